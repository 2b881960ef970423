"""Find the buffers whose demand runs one period ahead of another buffer's.

Torres Mosquera (2018) groups series by their cross-correlation at lag 1, and keeps a
VAR where it forecasts better. Among hundreds of candidates, some always correlate by
luck, and a backtest on the same periods repeats that luck. So there are two steps:

1. The earlier periods make a shortlist. The test allows for the number of candidates.
2. The later periods, which had no part in that choice, must confirm each one: with it,
   the backtest must be better by more than chance.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats
from ..common.calendars import period_grid
from ..forecasting.demand import forecast_periods, period_histories
from ..forecasting.pipeline import Forecast
from ..forecasting.request import DemandRequest
from ..history.periods import PeriodHistory, rates_on_grid

# A search needs this many known periods.
LEAST_PERIODS = 36
# This share of them, the latest, is held out to confirm the shortlist.
_HELD_OUT = 1 / 3
# A candidate needs this many of the earlier periods in common with the buffer.
_LEAST_PAIRS = 18
# The chance that any unrelated candidate reaches the shortlist is about this.
_SHORTLIST_LEVEL = 0.05
# The chance that the held-out periods then confirm it is at most about this.
_CONFIRMATION_LEVEL = 0.1
_LONGEST_SHORTLIST = 8
# A related buffer must lower the error over the lead time by at least this share.
_LEAST_GAIN = 0.02


class Suggestion(NamedTuple):
    """The outcome of `suggest_related`.

    Attributes:
        period: "day", "week" or "month".
        periods: The known periods of the buffer's history.
        held_out: How many of them were kept for the confirmation. It is 0 if the
            history was too short for a search.
        chosen: The indices of the candidates to use together, the strongest first.
        gain: The share of the RMSE that they avoid in the held-out periods.
    """

    period: str
    periods: int
    held_out: int = 0
    chosen: tuple[int, ...] = ()
    gain: float = 0.0


def suggest_related(
    request: DemandRequest, candidates: Sequence[Floats], most: int = 5
) -> Suggestion:
    """Choose the candidates with which VAR forecasts a buffer better.

    VAR must beat both the automatic method and the request's own. A slow method is left
    out of that comparison, because it is tested from too few origins.

    Args:
        request: The buffer, with the settings that it has now.
        candidates: Other buffers' demand, on the same days as `request.daily`.
        most: The largest number to choose.

    >>> from datetime import date
    >>> other, leader = np.random.default_rng(0).uniform(5, 15, (2, 105)).repeat(7, 1)
    >>> follower = DemandRequest(date(2024, 1, 1), leader[:-7])
    >>> suggest_related(follower, [other[7:], leader[7:]]).chosen
    (1,)
    """
    automatic = replace(request, method="auto")
    [history] = period_histories([automatic])
    (known,) = (~np.isnan(history.rates)).nonzero()
    if len(known) < LEAST_PERIODS:
        return Suggestion(history.period, len(known))
    held_out = round(_HELD_OUT * len(known))
    split = int(known[-held_out])
    nothing = Suggestion(history.period, len(known), held_out)
    shortlist = _shortlist(request, history, candidates, split)
    if not shortlist:
        return nothing

    def backtest(one: DemandRequest) -> Forecast:
        [(_index, result)] = forecast_periods([one], [history])
        return result

    present = [backtest(one) for one in (automatic, request) if not one.slow]
    best = start = min(present, key=lambda result: _rmse(result, split))
    chosen: list[int] = []
    for index in shortlist:
        related = tuple(candidates[i] for i in (*chosen, index))
        trial = backtest(replace(request, method="var", related=related))
        # VAR drops a related buffer whose weight is not significant.
        used = f"related_{len(related)}" in trial.details.get("statistics", ())
        if used and len(chosen) < most and _is_better(trial, best, split):
            chosen.append(index)
            best = trial
    if not chosen:
        return nothing
    gain = 1 - _rmse(best, split) / _rmse(start, split)
    return nothing._replace(chosen=tuple(chosen), gain=gain)


def _shortlist(
    request: DemandRequest,
    history: PeriodHistory,
    candidates: Sequence[Floats],
    split: int,
) -> list[int]:
    """Return the candidates that lead in the periods before `split`, the clearest first.

    Each p value is multiplied by the number of candidates tested (Bonferroni).
    """
    calendar = request.calendar
    bounds, _edges = period_grid(calendar, history.period, history.start, split)
    p_values = np.array(
        [
            _lead_p_value(
                history.rates[:split],
                rates_on_grid(request.start, daily, calendar, bounds),
            )
            for daily in candidates
        ]
    )
    tested = np.count_nonzero(~np.isnan(p_values))
    clearest = np.argsort(p_values, kind="stable")[:_LONGEST_SHORTLIST].tolist()
    return [i for i in clearest if p_values[i] * tested < _SHORTLIST_LEVEL]


def _lead_p_value(own: Floats, other: Floats) -> float:
    """Test whether `other` says more about the next period of `own` than `own` does.

    This is the partial correlation at lag 1. It is taken on ranks, so that two spikes
    that happen to follow each other prove nothing. NaN means that no test is possible.
    """
    from scipy import special, stats

    rows = np.array([own[1:], own[:-1], other[:-1]])
    rows = rows[:, ~np.isnan(rows).any(axis=0)]
    if rows.shape[1] < _LEAST_PAIRS or not np.ptp(rows, axis=1).all():
        return np.nan
    correlations = np.corrcoef(stats.rankdata(rows, axis=1))
    itself, lead, together = correlations[(0, 0, 1), (1, 2, 2)]
    unexplained = (1 - itself**2) * (1 - together**2)
    if unexplained < 1e-9:
        return np.nan
    squared = min((lead - itself * together) ** 2 / unexplained, 1.0)
    # This is the two-sided t test of a correlation.
    return float(special.betainc((rows.shape[1] - 3) / 2, 0.5, 1 - squared))


def _squared_errors(result: Forecast, split: int) -> Floats:
    """Return the squared errors of the forecasts made from period `split` on."""
    backtest = result.backtest
    return np.asarray(np.square(backtest.errors[backtest.origins >= split]))


def _rmse(result: Forecast, split: int) -> float:
    return float(np.sqrt(np.nanmean(_squared_errors(result, split))))


def _is_better(trial: Forecast, best: Forecast, split: int) -> bool:
    """Return whether `trial` beats `best` in the held-out periods, and in the whole backtest.

    A lead of one period shows in the first step, so the test for chance is made there.
    It is the paired t test of the squared errors (Diebold and Mariano, 1995).
    """
    from scipy import special

    if not (trial.scores and best.scores and trial.scores.rmse < best.scores.rmse):
        return False
    if _rmse(trial, split) > (1 - _LEAST_GAIN) * _rmse(best, split):
        return False
    saved = (_squared_errors(best, split) - _squared_errors(trial, split))[:, 0]
    saved = saved[~np.isnan(saved)]
    if len(saved) < 2:
        return False
    critical = special.stdtrit(len(saved) - 1, 1 - _CONFIRMATION_LEVEL)
    return bool(saved.mean() > critical * saved.std(ddof=1) / len(saved) ** 0.5)
