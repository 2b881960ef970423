"""Compare forecasting methods on a buffer, with the same period and forecast origins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import nan

import numpy as np

from ..common.calendars import season_length
from ..common.errors import EngineError, Refusal
from ..common.notes import Note
from ..forecasting.backtest import Backtest
from ..forecasting.demand import forecast_periods, outlook_of, period_histories
from ..forecasting.methods import METHODS
from ..forecasting.options import Options
from ..forecasting.outlook import Outlook
from ..forecasting.pipeline import Forecast
from ..forecasting.request import DemandRequest
from ..forecasting.scores import Scorer, Scores
from ..history.periods import PeriodHistory
from .ranking import TIE

# This many requests are compared at a time, because each holds a backtest per method.
_CHUNK = 64


@dataclass(frozen=True, eq=False)
class Trial:
    """How one method did on one buffer. `compare_methods` has an example.

    Args:
        method: The key of the method that was asked for.
        fallback: The method that was used instead, or None if there was no need.
        scores: The errors on the shared forecast origins, or None if there are none.
        gain: 1 - RMSE / RMSE of the moving average. NaN if that is not known.
        outlook: The forecast that the buffer would get with this method.
    """

    method: str
    fallback: str | None
    scores: Scores | None
    gain: float
    outlook: Outlook

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.outlook.notes


@dataclass(frozen=True, eq=False)
class Comparison:
    """How all the methods did on one buffer. `compare_methods` has an example.

    Args:
        period: "day", "week" or "month".
        origins: The number of forecast origins that all methods share.
        trials: One for each method, in the order in which they were listed.
        baseline_scores: The errors of the moving average on the same origins.
        winner: The method with the least RMSE, among those that needed no fallback.
    """

    period: str
    origins: int
    trials: tuple[Trial, ...]
    baseline_scores: Scores | None
    winner: str | None


def compare_methods(
    requests: Sequence[DemandRequest], methods: Sequence[str] | None = None
) -> list[Comparison]:
    """Backtest several methods on each request, by rolling-origin evaluation.

    All methods are scored on the origins that they share. A slow method has only a few
    origins, so including one shortens the test for all.

    Args:
        requests: One for each buffer. A request's own method is ignored.
        methods: Keys of `METHODS`. By default, all the fast methods are compared.

    >>> from datetime import date
    >>> growing = DemandRequest(date(2024, 1, 1), np.arange(1.0, 211))
    >>> (comparison,) = compare_methods([growing], ["moving_average", "naive"])
    >>> comparison.winner, comparison.trials[1].gain > 0
    ('naive', True)
    """
    if methods is not None and (isinstance(methods, str) or not methods):
        raise EngineError(Refusal.NOTHING_TO_COMPARE)
    comparisons = []
    for start in range(0, len(requests), _CHUNK):
        comparisons += _compare_chunk(requests[start : start + _CHUNK], methods)
    return comparisons


def _compare_chunk(
    requests: Sequence[DemandRequest], methods: Sequence[str] | None
) -> list[Comparison]:
    histories = period_histories([replace(r, method="auto") for r in requests])
    entries = [_entries(request, methods) for request in requests]
    results = dict(
        forecast_periods(
            [entry for own in entries for entry in own],
            [h for h, own in zip(histories, entries, strict=True) for _ in own],
        )
    )
    ordered = (results[index] for index in range(len(results)))
    return [
        _compare(history, own, [next(ordered) for _ in own])
        for history, own in zip(histories, entries, strict=True)
    ]


def _entries(
    request: DemandRequest, methods: Sequence[str] | None
) -> list[DemandRequest]:
    """Return a request for the baseline, followed by one for each method."""
    window = (request.options or Options()).baseline_window
    baseline = replace(
        request,
        method="moving_average",
        options=Options(moving_average_window=window),
        window_days=None,
    )
    entries = [
        replace(request, method=key) for key in dict.fromkeys(methods or METHODS)
    ]
    return [baseline, *(entry for entry in entries if methods or not entry.slow)]


def _compare(
    history: PeriodHistory, entries: list[DemandRequest], results: list[Forecast]
) -> Comparison:
    origins = reduce(np.intersect1d, [result.backtest.origins for result in results])
    tables = [
        r.backtest.forecasts[np.isin(r.backtest.origins, origins)] for r in results
    ]
    rates = history.rates
    launched = rates[np.argmax(rates > 0) :] if rates.size else rates
    season = season_length(entries[0].calendar, history.period)
    scorer = Scorer([Backtest.of(rates, origins, tables[0])], [launched], season)
    baseline, *scores = (scorer.score([table])[0] for table in tables)
    trials = tuple(
        Trial(
            entry.method,
            _fallback(entry.method, result),
            own,
            1 - own.rmse / baseline.rmse if own and baseline and baseline.rmse else nan,
            outlook_of(entry, history, result),
        )
        for entry, result, own in zip(entries[1:], results[1:], scores, strict=True)
    )
    return Comparison(history.period, len(origins), trials, baseline, _winner(trials))


def _fallback(key: str, result: Forecast) -> str | None:
    """Return the method that was used instead of `key`, or None if `key` was used."""
    fell_back = any(
        note.code.startswith("fallback_") and note.values["method"] == key
        for note in result.notes
    )
    return result.method if fell_back else None


def _winner(trials: Sequence[Trial]) -> str | None:
    """Return the method with the least RMSE. In a tie, the one listed first wins."""
    errors = {t.method: t.scores.rmse for t in trials if t.scores and not t.fallback}
    least = min(errors.values(), default=nan)
    return next(
        (key for key, error in errors.items() if error <= least * (1 + TIE)), None
    )
