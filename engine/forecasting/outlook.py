"""One buffer's stored forecast, with all that charts and sizing need later."""

import math
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, Ints, running_total
from ..common.calendars import period_grid
from ..common.notes import Note
from ..common.packing import finite, notes_to_list, pack, reading, unpack
from ..history.ledger import HistoryPeriod, Ledger
from .backtest_errors import BacktestErrors
from .events.event import Event, EventEffect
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
        forecast: The statistical forecast of those periods, with the events.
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
        record: The backtest errors, from which red zones are sized. Like the scores,
            they are free of the effects of events.
        details: Figures that the method shows, as JSON.
        memory: The backtest cache, to pass to the next `DemandRequest`.
        event_effects: What each kind of event does to this item.
        events: The request's events, from the first period that is kept.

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
    event_effects: tuple[EventEffect, ...] = ()
    # The rates without events. If this is set, `_rates` has one rate for each day.
    _baseline: Rates | None = None
    events: tuple[Event, ...] = ()

    @property
    def period(self) -> str:
        return (self._baseline or self._rates).period

    def rates(self) -> Rates:
        """Return the rates and the overrides, which are all that the ADU needs.

        If events are coming, the rates are by day, whatever the outlook's period.
        """
        return self._rates

    def baseline_rates(self) -> Rates:
        """Return the forecast without events and overrides, by the outlook's period."""
        return self._baseline or replace(self._rates, overrides=())

    def with_rates(self, rates: Rates) -> "Outlook":
        """Return this outlook with other `rates`, such as its own with one more override."""
        return replace(self, _rates=rates)

    def periods(self) -> tuple[HistoryPeriod, ...]:
        """The closed periods that are kept, oldest first."""
        return self._ledger.rows(self._rates.calendar, self.period)

    def taken_out(self) -> list[tuple[HistoryPeriod, dict[str, float]]]:
        """The closed periods that events or overrides changed, and the part of each."""
        ledger = self._ledger
        if ledger.from_events is None and ledger.from_overrides is None:
            return []
        rows = enumerate(self.periods())
        return [(row, parts) for at, row in rows if (parts := ledger.taken_out(at))]

    def adu(self, on: date, days: float) -> float:
        """Forecast demand over `days` working days from `on`, divided by `days`."""
        return self._rates.adu(on, days)

    def chart(self) -> Chart:
        """Return the history and the forecast as demand per period."""
        rates, usual = self._rates, self.baseline_rates()
        past = self.periods()
        ahead, edges = period_grid(
            usual.calendar, self.period, usual.start, len(usual.per_day)
        )
        low, high = self._interval
        mean = usual.per_day
        lines = np.array([mean, np.minimum(low, mean), np.maximum(high, mean)])
        lines = lines * np.diff(edges)
        if self._baseline:
            totals = _totals(replace(rates, overrides=()), edges)
            scale = np.divide(totals, lines[0], np.ones(len(mean)), where=lines[0] > 0)
            lines = np.maximum(totals + (lines - lines[0]) * scale, 0)
        forecast, least, most = map(tuple, lines.tolist())
        overridden = _totals(rates, edges).tolist() if rates.overrides else []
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
        } | self._events_to_dict()

    def _events_to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        if self.event_effects:
            data["event_effects"] = [dict(vars(one)) for one in self.event_effects]
        if self.events:
            data["events"] = [event.to_list() for event in self.events]
        if self._baseline:
            data["baseline"] = self._baseline.to_dict()
        return data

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
                tuple(EventEffect(**one) for one in data.get("event_effects", ())),
                Rates.from_dict(data["baseline"]) if "baseline" in data else None,
                tuple(map(Event.from_list, data.get("events", ()))),
            )


def _totals(rates: Rates, edges: Ints) -> Floats:
    """Return the demand between each two `edges`, which count working days."""
    return np.diff(running_total(rates.daily(np.arange(edges[-1])))[edges])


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
