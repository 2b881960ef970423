"""Forecast many histories at once, each with its backtest, scores and reasons."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats
from ..common.errors import EngineError
from ..common.notes import Code, Note
from ..common.packing import plain
from ..history.classes import demand_pattern
from .backtest import Backtest, fill_origins
from .context import NO_CONTEXT, Context
from .fallback import run_method
from .intervals import drawn_bounds, period_bounds, total_bounds
from .method import Prediction
from .methods import METHODS, involved
from .methods.moving_average import moving_average
from .options import Options, check_periods
from .scores import Scorer, Scores
from .series import Series, Task

# A batch holds about this many numbers at most. That is enough to hide numpy's overhead
# per call, and a larger batch would only use more memory.
_CELLS = 1_000_000
# The methods hold about this many numbers for each period of a history.
_TABLES = 5
# By default, a backtest looks at most this many periods ahead.
_DEFAULT_BACKTEST_STEPS = 120
# A larger quantity is refused, so that sums of squares cannot overflow.
_LARGEST_QUANTITY = 1e100


class Job(NamedTuple):
    """The checked arguments for one history. Unlike a `Series`, it may lack demand."""

    history: Floats
    task: Task
    context: Context
    tested: bool = True  # False saves the time of a backtest


@dataclass(frozen=True, eq=False)
class Forecast:
    """The forecast of one history, as `forecast` returns it.

    Attributes:
        mean: The expected demand of each period ahead, in the history's unit.
        method: The key of the method really used. Several keys are joined by "+".
        notes: The reasons to show to the planner.
        demand_class: "smooth", "erratic", "intermittent", "lumpy" or "none".
        backtest: The forecasts from past origins.
        scores: The backtest's scores, or None if there is nothing to score.
        baseline_scores: The scores of the moving average, from the same origins.
        details: Figures that the method shows, as JSON.
        memory: The backtest cache, to pass to the next `Context`.

    >>> (result,) = forecast([[8, 12] * 10], horizon=2, season_length=1)
    >>> low, high = result.total_interval(periods=2, level=0.9)
    >>> bool(low < result.mean.sum() < high)
    True
    """

    mean: Floats
    method: str
    notes: tuple[Note, ...]
    demand_class: str
    backtest: Backtest
    scores: Scores | None
    baseline_scores: Scores | None
    details: dict[str, Any] = field(default_factory=dict)
    memory: dict[str, Any] = field(default_factory=dict)
    _filled: Backtest | None = None

    @property
    def risk_backtest(self) -> Backtest:
        """The backtest for intervals and red zones.

        For a slow method it includes the origins that `fill_origins` estimates.
        """
        return self._filled or self.backtest

    _draws: Callable[[int], Floats] | None = field(default=None, repr=False)

    def interval(self, level: float = 0.9) -> tuple[Floats, Floats]:
        """Return bounds that hold each period's demand with the probability `level`."""
        if self._draws is not None:
            return drawn_bounds(self.mean, self._draws(len(self.mean)), level)
        return period_bounds(self.mean, self.risk_backtest, level)

    def total_interval(self, periods: int, level: float = 0.9) -> tuple[float, float]:
        """Return such bounds for the total demand of the first `periods` periods."""
        check_periods("periods", periods)
        if periods > len(self.mean):
            raise EngineError(
                f"periods is {periods}, beyond the horizon of {len(self.mean)}."
            )
        mean = self.mean[:periods]
        if self._draws is None:
            low, high = total_bounds(mean, self.risk_backtest, level)
        else:
            totals = self._draws(periods).sum(axis=0, keepdims=True)
            low, high = drawn_bounds(mean.cumsum()[-1:], totals, level)
        return float(low[-1]), float(high[-1])


def forecast(
    histories: Iterable[ArrayLike],
    horizon: int,
    season_length: int,
    method: str = "auto",
    *,
    backtest_steps: int | None = None,
    options: Options | None = None,
    contexts: Sequence[Context | None] | None = None,
) -> list[Forecast]:
    """Forecast each history. No result depends on the other histories.

    A method that cannot forecast a history falls back to a simpler one, and says why in
    the notes. Bad arguments raise `EngineError`. docs/methods.md describes the methods.

    Args:
        histories: Sequences of demand per period, of any lengths, oldest first. NaN
            means unknown.
        horizon: The number of periods to forecast.
        season_length: The periods in one season, or 1 for no season.
        method: A key of `METHODS`.
        backtest_steps: The periods forecast from each past origin. By default it is the
            horizon, up to 120.
        options: The settings of the methods.
        contexts: A `Context` or None for each history.

    >>> (result,) = forecast([[9, 2, 4, 6]], 2, 12, method="moving_average")
    >>> result.mean.round(2).tolist(), result.method
    ([4.0, 4.0], 'moving_average')
    """
    if not isinstance(method, str) or method not in METHODS:
        raise EngineError(f"Unknown method {method!r}. Use {', '.join(METHODS)}.")
    check_periods("horizon", horizon)
    check_periods("season_length", season_length)
    if backtest_steps is None:
        backtest_steps = min(horizon, _DEFAULT_BACKTEST_STEPS)
    check_periods("backtest_steps", backtest_steps)
    task = Task(
        int(horizon), int(season_length), int(backtest_steps), options or Options()
    )
    arrays = [_read_history(history, i) for i, history in enumerate(histories)]
    known = _read_contexts(contexts, arrays, task.horizon)
    jobs = [
        Job(array, task, context) for array, context in zip(arrays, known, strict=True)
    ]
    return forecast_jobs(jobs, method)


def forecast_jobs(jobs: Sequence[Job], method: str) -> list[Forecast]:
    """Forecast checked histories, whose tasks share the season length and options."""
    return [
        result for chunk in _chunks(jobs) for result in _forecast_chunk(chunk, method)
    ]


def _chunks(jobs: Sequence[Job]) -> Iterator[Sequence[Job]]:
    """Split the jobs into batches of at most `_CELLS` numbers, padding included."""
    start = largest = 0
    for end, (history, task, *_) in enumerate(jobs):
        size = task.origins(len(history) + 1) * task.backtest_steps + task.horizon
        size += _TABLES * len(history)
        largest = max(largest, size)
        if end > start and (end + 1 - start) * largest > _CELLS:
            yield jobs[start:end]
            start, largest = end, size
    if jobs:
        yield jobs[start:]


def _read_contexts(
    contexts: Sequence[Context | None] | None, histories: list[Floats], horizon: int
) -> list[Context]:
    if contexts is None:
        return [NO_CONTEXT] * len(histories)
    if len(contexts) != len(histories):
        raise EngineError(
            f"There are {len(contexts)} contexts for {len(histories)} histories."
        )
    for context, history in zip(contexts, histories, strict=True):
        if isinstance(context, Context):
            context.check(len(history), horizon)
        elif context is not None:
            raise EngineError(f"A context must be a Context or None, not {context!r}.")
    return [context or NO_CONTEXT for context in contexts]


def _read_history(history: ArrayLike, index: int) -> Floats:
    try:
        values = np.asarray(history, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise EngineError(
            f"History {index} is not a sequence of numbers: {error}"
        ) from error
    if values.ndim != 1:
        raise EngineError(
            f"History {index} has {values.ndim} dimensions. Pass a list of "
            "one-dimensional histories, even for a single item."
        )
    huge = np.abs(values) > _LARGEST_QUANTITY
    if huge.any():
        raise EngineError(
            f"History {index} is infinite or absurdly large in period {huge.argmax()}. "
            "Use NaN for an unknown period."
        )
    return values


def _forecast_chunk(jobs: Sequence[Job], key: str) -> list[Forecast]:
    batch = {
        i: Series.prepare(*job) for i, job in enumerate(jobs) if (job.history > 0).any()
    }
    full, histories = list(batch.values()), [jobs[i].history for i in batch]
    slow = any(entry.slow for entry in involved(key, jobs[0].task.options))
    tested = [series.thinned() for series in full] if slow else full
    results = _results(histories, tested, key) if batch else []
    if slow:
        many = map(_backtest, histories, full, run_method(METHODS, "auto", full))
        results = [
            replace(result, _filled=fill_origins(result.backtest, backtest))
            for result, backtest in zip(results, many, strict=True)
        ]
    made = dict(zip(batch, results, strict=True))
    return [
        made.get(i) or _no_demand(job.history, job.task) for i, job in enumerate(jobs)
    ]


def _backtest(history: Floats, series: Series, prediction: Prediction) -> Backtest:
    origins = series.origins[:-1] + series.offset
    return Backtest.of(history, origins, prediction.past * series.unit)


def _no_demand(history: Floats, task: Task) -> Forecast:
    nothing = np.empty((0, task.backtest_steps))
    return Forecast(
        mean=np.zeros(task.horizon),
        method="moving_average",
        notes=(Note(Code.NO_DEMAND),),
        demand_class="none",
        backtest=Backtest.of(history, np.empty(0, dtype=np.int64), nothing),
        scores=None,
        baseline_scores=None,
    )


def _results(histories: list[Floats], batch: list[Series], key: str) -> list[Forecast]:
    task, predictions = batch[0].task, run_method(METHODS, key, batch)
    backtests = list(map(_backtest, histories, batch, predictions))
    scorer = Scorer(backtests, [s.values * s.unit for s in batch], task.season_length)
    scores = scorer.score([backtest.forecasts for backtest in backtests])
    window = task.options.baseline_window
    baselines = scorer.score([moving_average(s, window).past * s.unit for s in batch])
    results = []
    for i, (series, prediction) in enumerate(zip(batch, predictions, strict=True)):
        used = prediction.method or key
        asked = [Note(Code.METHOD_REQUESTED, {"method": key})] if used == key else []
        pattern = demand_pattern(series.values, int(series.idle_lead[-1]))
        results.append(
            Forecast(
                mean=prediction.mean * series.unit,
                method=used,
                notes=(
                    *asked,
                    *prediction.notes,
                    *_history_notes(histories[i], series),
                ),
                demand_class=pattern.demand_class,
                backtest=backtests[i],
                scores=scores[i],
                baseline_scores=baselines[i],
                _draws=prediction.draws,
                details=plain(prediction.details) if prediction.details else {},
                memory=dict(prediction.memory),
            )
        )
    return results


def _history_notes(history: Floats, series: Series) -> list[Note]:
    idle_lead = int(series.idle_lead[-1])
    counts = {
        Code.DORMANT: int(series.dormant[-1]),
        Code.LATE_LAUNCH: series.leading_zeros - idle_lead,
        Code.NEGATIVE_PERIODS: int(np.count_nonzero(history < 0)),
    }
    notes = [Note(code, {"periods": n}) for code, n in counts.items() if n]
    periods = int(series.known[-1]) + idle_lead
    needed = max(series.task.quarter, 12)
    if periods < needed:
        notes.append(Note(Code.SHORT_HISTORY, {"periods": periods, "needed": needed}))
    return notes
