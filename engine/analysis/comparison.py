"""Every method's backtest of a buffer, on the same period and the same origins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import nan

import numpy as np

from ..common.calendars import season_length
from ..common.errors import EngineError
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

# Requests at a time: each holds a whole backtest for every method.
_CHUNK = 64


@dataclass(frozen=True, eq=False)
class Trial:
    """One method on one buffer."""

    method: str  # the key asked for
    fallback: str | None  # what forecast in its place, if it gave way
    scores: Scores | None  # on the shared origins; None if there are none
    gain: float  # the share of the moving average's RMSE that it avoids, or NaN
    outlook: Outlook  # what pinning the method would give

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.outlook.notes


@dataclass(frozen=True, eq=False)
class Comparison:
    """The trials of one buffer, in the order in which the methods were listed."""

    period: str
    origins: int
    trials: tuple[Trial, ...]
    baseline_scores: Scores | None
    winner: str | None  # least squared error among those that did not give way


def compare_methods(
    requests: Sequence[DemandRequest], methods: Sequence[str] | None = None
) -> list[Comparison]:
    """Try `methods`, by default all the fast ones, whatever a request's own method.

    With a slow method among them, all are scored on its few origins.
    """
    if methods is not None and (isinstance(methods, str) or not methods):
        raise EngineError("List at least one method to compare.")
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
    """The baseline, then the request under each method."""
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
    gave_way = any(
        note.code.startswith("fallback_") and note.values["method"] == key
        for note in result.notes
    )
    return result.method if gave_way else None


def _winner(trials: Sequence[Trial]) -> str | None:
    """Of methods that tie, the first listed."""
    errors = {t.method: t.scores.rmse for t in trials if t.scores and not t.fallback}
    least = min(errors.values(), default=nan)
    return next(
        (key for key, error in errors.items() if error <= least * (1 + TIE)), None
    )
