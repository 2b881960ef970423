"""One buffer's stored forecast, with all that charts and sizing need later."""

import math
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import running_total
from ..common.calendars import period_grid
from ..common.notes import Note
from ..common.packing import finite, notes_to_list, pack, reading, unpack
from ..history.ledger import HistoryPeriod, Ledger
from .backtest_errors import BacktestErrors
from .rates import Rates
from .scores import Scores

_VERSION = 1


@dataclass(frozen=True)
class Chart:
    """The lines of a buffer's chart, in demand per period. See `Outlook.chart`.

    Attributes:
        history_dates: The first day of each closed period.
        history: The recorded demand of those periods, None if unknown.
        forecast_dates: The first day of each period ahead, from the unfinished one on.
        forecast: The statistical forecast of those periods.
        low: The low bound of its 90% interval.
        high: The high bound of that interval.
        used: The cleaned history that the forecast used, None if unknown.
        overridden: The forecast with the overrides applied. It is empty without any.

    >>> from .demand import DemandRequest, forecast_demand
    >>> (outlook,) = forecast_demand([DemandRequest(date(2024, 1, 1), [5.0] * 70)])
    >>> outlook.chart().history[-1], round(outlook.chart().forecast[0], 2)
    (35.0, 35.0)
    """

    history_dates: tuple[date, ...]
    history: tuple[float | None, ...]
    forecast_dates: tuple[date, ...]
    forecast: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    used: tuple[float | None, ...] = ()
    overridden: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Outlook:
    """One buffer's forecast on its calendar, as `forecast_demand` returns it.

    Attributes:
        today: The day after the last day of the history.
        method: The key of the method really used.
        notes: The reasons to show to the planner.
        demand_class: "smooth", "erratic", "intermittent", "lumpy" or "none".
        scores: The backtest's scores, or None if the history was too short. Scores that
            have a unit are in demand per working day.
        baseline_scores: The same for the 90-day moving average.
        record: The backtest errors, from which red zones are sized.
        details: Figures that the method shows, as JSON.
        memory: The backtest cache, to pass to the next `DemandRequest`.

    >>> from .demand import DemandRequest, forecast_demand
    >>> (outlook,) = forecast_demand([DemandRequest(date(2024, 1, 1), [5.0] * 70)])
    >>> stored = outlook.to_dict()
    >>> round(Outlook.from_dict(stored).adu(outlook.today, days=14), 2)
    5.0
    """

    today: date
    method: str
    notes: tuple[Note, ...]
    demand_class: str
    scores: Scores | None
    baseline_scores: Scores | None
    record: BacktestErrors
    _rates: Rates
    _interval: NDArray[np.float32]  # two rows, low and high, per working day
    _ledger: Ledger
    details: dict[str, Any] = field(default_factory=dict)
    memory: dict[str, Any] = field(default_factory=dict)

    @property
    def period(self) -> str:
        return self._rates.period

    def rates(self) -> Rates:
        """Return the rates and the overrides, which are all that the ADU needs."""
        return self._rates

    def periods(self) -> tuple[HistoryPeriod, ...]:
        """The closed periods that are kept, oldest first."""
        return self._ledger.rows(self._rates.calendar, self.period)

    def adu(self, on: date, days: float) -> float:
        """Forecast demand over `days` working days from `on`, divided by `days`."""
        return self._rates.adu(on, days)

    def chart(self) -> Chart:
        """Return the history and the forecast as demand per period."""
        rates = self._rates
        past = self.periods()
        ahead, edges = period_grid(
            rates.calendar, self.period, rates.start, len(rates.per_day)
        )
        low, high = self._interval
        mean = rates.per_day
        lines = np.array([mean, np.minimum(low, mean), np.maximum(high, mean)])
        forecast, least, most = map(tuple, (lines * np.diff(edges)).tolist())
        overridden = []
        if rates.overrides:
            so_far = running_total(rates.daily(np.arange(edges[-1])))
            overridden = np.diff(so_far[edges]).tolist()
        return Chart(
            tuple(row.first for row in past),
            tuple(row.recorded for row in past),
            tuple(ahead[:-1].tolist()),
            forecast,
            least,
            most,
            tuple(row.used for row in past),
            tuple(overridden),
        )

    def to_dict(self) -> dict[str, Any]:
        """JSON from which `from_dict` rebuilds this outlook exactly."""
        return {
            "version": _VERSION,
            "today": self.today.isoformat(),
            "method": self.method,
            "notes": notes_to_list(self.notes),
            "demand_class": self.demand_class,
            "scores": _scores_to_dict(self.scores),
            "baseline_scores": _scores_to_dict(self.baseline_scores),
            "record": self.record.to_dict(),
            "rates": self._rates.to_dict(),
            "interval": pack(self._interval),
            "ledger": self._ledger.to_dict(),
            "details": self.details,
            "memory": self.memory,
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Outlook":
        with reading(data, _VERSION):
            return cls(
                date.fromisoformat(data["today"]),
                data["method"],
                tuple(Note(note["code"], note["values"]) for note in data["notes"]),
                data["demand_class"],
                _scores_from_dict(data["scores"]),
                _scores_from_dict(data["baseline_scores"]),
                BacktestErrors.from_dict(data["record"]),
                Rates.from_dict(data["rates"]),
                unpack(data["interval"]),
                Ledger.from_dict(data["ledger"]),
                data.get("details", {}),
                data.get("memory", {}),
            )


def _scores_to_dict(scores: Scores | None) -> dict[str, float | None] | None:
    if scores is None:
        return None
    return {name: finite(value) for name, value in vars(scores).items()}


def _scores_from_dict(data: dict[str, float] | None) -> Scores | None:
    """A score that was undefined, or did not exist yet, is NaN."""
    if data is None:
        return None
    stored = (data.get(score.name) for score in fields(Scores))
    return Scores(*(math.nan if value is None else value for value in stored))
