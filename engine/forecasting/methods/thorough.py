"""A weighted average of `auto` and the slow methods that do well in their backtests.

Each method gets a merit from its squared error against auto's. Its weight is that merit
divided by the number of methods in the average, beside a fixed weight for auto. On most
demand the result is therefore close to auto's. It gains where a method sees what auto
cannot, such as a driver's plan.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..backtest import Backtest
from ..fallback import attempt, run_method, slow_run, usable
from ..method import Method, Prediction, Registry
from ..series import Series
from ..slow_run import SlowRun

# A method joins the average only after it was tested at this many origins.
_LEAST_ORIGINS = 3
# A method gets extra weight only below this share of auto's squared error. So few
# origins cannot rank methods that are closer, so those get equal weights.
_CLEARLY_BETTER = 0.25
# A method with this multiple of auto's squared error, or more, is left out.
_CLEARLY_WORSE = 2.0
# Auto weighs this many times as much as all methods of ordinary merit together.
_AUTO_MERIT = 3
# Auto always keeps at least this share of the weight.
_LEAST_AUTO_WEIGHT = 0.25
# A backtest says little about a year ahead. A method's forecast is therefore limited to
# this many of auto's root mean squared errors away from auto's.
_REACH = 3.0
# If auto's error is below this share of the largest demand, auto is exact.
_ROUNDING = 1e-9
# These methods are never tried. Auto already smooths a trend and a season, and their
# trend is not damped, so it can run far off within the year that is forecast.
_LEFT_OUT = (
    "holt_winters_least_squares_additive",
    "holt_winters_least_squares_multiplicative",
)


def _predict(methods: Registry, batch: Sequence[Series]) -> list[Prediction]:
    return [_thorough(methods, series) for series in batch]


def _thorough(methods: Registry, series: Series) -> Prediction:

    (auto,) = run_method(methods, "auto", [series])
    judge = _Judge(series, auto)
    able = {
        key: method
        for key, method in methods.items()
        if not method.composite and key not in _LEFT_OUT and method.able(series)
    }
    runs = [
        slow_run(key, method, series) for key, method in able.items() if method.slow
    ]
    unfinished = _spend_budget(runs, judge)

    members = {
        key: attempt(method, [series])[0]
        for key, method in able.items()
        if method.needs and not method.slow
    }
    for run in runs:
        mean = run.final.mean if run.final else np.full_like(auto.mean, np.nan)
        members[run.key] = Prediction(run.past, mean)
    members = {key: usable(series, member) for key, member in members.items()}

    past = auto.past.copy()
    for row in range(len(past)):
        offers = {key: member.past[row] for key, member in members.items()}
        past[row], _ = judge.blend(row, auto.past[row], offers, members)
    offers = {key: member.mean for key, member in members.items()}
    mean, weights = judge.blend(len(past), auto.mean, offers, members)

    notes = (
        [
            Note(
                Code.THOROUGH_BLEND,
                {"method": "+".join(weights), "share": sum(weights.values())},
            )
        ]
        if weights
        else []
    )
    if unfinished:
        notes.append(Note(Code.OUT_OF_TIME, {"fits": unfinished}))
    elif not weights:
        notes.append(Note(Code.THOROUGH_AUTO_ALONE))
    return Prediction(
        past,
        mean,
        (*notes, *auto.notes),
        details={"weights": {"auto": 1 - sum(weights.values()), **weights}},
        memory={key: entry for run in runs for key, entry in run.cache_entry.items()},
    )


class _Judge:
    """Weights methods against auto, using at each origin only the errors known there."""

    def __init__(self, series: Series, auto: Prediction):
        self._origins, self._peak, self._auto = series.origins, series.peak, auto.past
        self._actuals = Backtest.of(
            series.values, series.origins[:-1], auto.past
        ).actuals
        self._periods = series.origins[:-1, None] + np.arange(auto.past.shape[1])

    def merit(self, past: Floats, row: int = -1) -> tuple[float, float]:
        """Return a method's merit, and how far from auto its forecast may lie.

        The merit is 0 if it is left out, 1 if it is about as good as auto, and more if
        it is clearly better. `past` is its backtest, judged at origin number `row`.
        """
        known = (self._periods < self._origins[row]) & ~np.isnan(past + self._actuals)
        origins = np.count_nonzero(known.any(axis=1))
        if origins < _LEAST_ORIGINS:
            return 0.0, 0.0
        own, auto = (
            float(np.square(self._actuals - forecasts)[known].mean())
            for forecasts in (np.maximum(past, 0.0), self._auto)
        )
        if own >= _CLEARLY_WORSE * auto or auto**0.5 <= _ROUNDING * self._peak[row]:
            return 0.0, 0.0
        lead = max(_CLEARLY_BETTER * auto / max(own, auto / 100), 1.0)
        return lead ** (origins / 2), _REACH * auto**0.5

    def blend(
        self,
        row: int,
        auto: Floats,
        offers: dict[str, Floats],
        members: dict[str, Prediction],
    ) -> tuple[Floats, dict[str, float]]:
        """Return the forecast from one origin, and the weights of all but auto."""
        merits = {
            key: self.merit(members[key].past, row)
            for key, offer in offers.items()
            if not np.isnan(offer).any()
        }
        merits = {key: merit for key, merit in merits.items() if merit[0]}
        if not merits:
            return auto, {}
        total = sum(weight for weight, _ in merits.values())
        share = min(total / (total + _AUTO_MERIT * len(merits)), 1 - _LEAST_AUTO_WEIGHT)
        weights = {key: share * weight / total for key, (weight, _) in merits.items()}
        moves = [
            weights[key] * np.clip(offers[key] - auto, -reach, reach)
            for key, (_, reach) in merits.items()
        ]
        return auto + np.add.reduce(moves), weights


def _spend_budget(runs: Sequence[SlowRun], judge: _Judge) -> int:
    """Fit one method after another, and return the number of fits left undone.

    One missing origin is fitted first, so that even the smallest budget makes progress.
    """
    queue = sorted(runs, key=lambda run: len(run.missing))
    for run in [run for run in queue if run.missing][:1]:
        run.fit_origins(most=1)
    undone = 0
    for run in queue:
        run.fit_origins()
        undone += len(run.missing)
        if judge.merit(run.past)[0]:
            run.fit_final()
            undone += run.final is None
    return undone


def method(methods: Registry) -> Method:
    """Return this method, which runs others from the registry `methods`."""
    return Method(
        partial(_predict, methods),
        fallback="auto",
        seasonal=True,
        slow=True,
        composite=True,
    )
