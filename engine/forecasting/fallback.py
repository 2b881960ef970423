"""Run a method, and let its fallback forecast wherever the method could not.

The choice is made at each origin, from what was known there. A backtest therefore shows
what would really have been forecast at the time.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..common.arrays import Flags
from ..common.errors import EngineError, Refusal
from ..common.notes import Code, Note
from .method import Method, Prediction, Registry
from .series import Series
from .slow_run import SlowRun

# A forecast above this multiple of the largest demand so far is rejected.
_MAX_GROWTH = 5.0


def run_method(
    methods: Registry, key: str, batch: Sequence[Series]
) -> list[Prediction]:
    """Return a finite, non-negative prediction for each series.

    Args:
        methods: The registry, in which the method and its fallbacks are found.
        key: The method to run.
        batch: Series that share their season length and options.

    >>> from .options import Options
    >>> from .series import Task
    >>> task = Task(2, 1, 1, Options())
    >>> series = Series.prepare(np.array([2.0, 4.0]), task)
    >>> from .methods import METHODS
    >>> run_method(METHODS, "theta", [series])[0].method  # too short for Theta
    'moving_average'
    """
    method = methods[key]
    if method.slow and not method.composite:
        predictions = [slow_run(key, method, series).alone() for series in batch]
    else:
        predictions = attempt(method, batch) if batch else []
    gaps = [_unusable(s, p) for s, p in zip(batch, predictions, strict=True)]
    needy = [i for i, gap in enumerate(gaps) if gap.any()]
    if needy:
        if method.fallback == key:
            cause = predictions[needy[0]].refusal
            raise EngineError(Refusal.NO_FALLBACK, method=key, cause=cause)
        spares = run_method(methods, method.fallback, [batch[i] for i in needy])
        for i, spare in zip(needy, spares, strict=True):
            predictions[i] = _patch(key, method, predictions[i], spare, gaps[i])
    return [
        Prediction(
            np.maximum(p.past, 0.0),
            np.maximum(p.mean, 0.0),
            p.notes,
            p.method or key,
            details=p.details,
            draws=p.draws,
            memory=p.memory,
        )
        for p in predictions
    ]


def slow_run(key: str, method: Method, series: Series) -> SlowRun:
    """Prepare the fits of a slow method for one series, without starting them."""
    return SlowRun(key, series, lambda s: attempt(method, [s])[0], method.installed)


def usable(series: Series, prediction: Prediction) -> Prediction:
    """Return the prediction with NaN at each origin whose forecast is implausible."""
    gaps = _unusable(series, prediction)
    return prediction.except_at(gaps, Note(Code.FALLBACK_IMPLAUSIBLE))


def attempt(method: Method, batch: Sequence[Series]) -> list[Prediction]:
    """Run the method without a fallback. An exception refuses only its own series.

    When a batch raises, its series are tried one by one to find the cause.
    """
    if len(batch) == 1 or not method.slow:
        try:
            with np.errstate(all="ignore"):
                predictions = method.predict(batch)
            for series, prediction in zip(batch, predictions, strict=True):
                _check_shape(series, prediction)
            return predictions
        except Exception as error:
            if len(batch) == 1:
                cause = {"error": f"{type(error).__name__}: {error}"}
                return [Prediction.refused(batch[0], Note(Code.FALLBACK_FAILED, cause))]
    return [attempt(method, [series])[0] for series in batch]


def _check_shape(series: Series, prediction: Prediction) -> None:
    shapes = prediction.past.shape, prediction.mean.shape
    task = series.task
    if shapes != ((len(series.origins) - 1, task.backtest_steps), (task.horizon,)):
        raise EngineError(f"The forecasts have the wrong shapes: {shapes}.")


def _unusable(series: Series, prediction: Prediction) -> Flags:
    """Flag the origins whose forecast is NaN or implausibly large."""
    highest = np.abs(prediction.past).max(initial=np.abs(prediction.mean).max())
    if highest <= _MAX_GROWTH * series.peak[0]:
        return np.zeros(len(series.origins), dtype=bool)
    largest = np.empty(len(series.origins))
    np.abs(prediction.past).max(axis=1, out=largest[:-1])
    largest[-1] = np.abs(prediction.mean).max()
    return ~(largest <= _MAX_GROWTH * series.peak)


def _patch(
    key: str, method: Method, own: Prediction, spare: Prediction, gaps: Flags
) -> Prediction:
    """Take the fallback's forecasts, `spare`, at the origins flagged in `gaps`."""
    past = np.where(gaps[:-1, None], spare.past, own.past)
    if not gaps[-1]:
        return replace(own, past=past)
    reason = own.refusal or Note(Code.FALLBACK_IMPLAUSIBLE)
    values = {**reason.values, "method": key, "fallback": method.fallback}
    return replace(
        spare,
        past=past,
        notes=(Note(reason.code, values), *spare.notes),
        memory=own.memory,
    )
