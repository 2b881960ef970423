"""Vector autoregression, VAR(1), for a small group of related buffers.

    demand[t] = constants + slopes @ demand[t - 1]

`demand[t]` holds one value per buffer. Only the first buffer's forecast is returned.
"""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Flags, Floats, Ints
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series

# A slope is kept only if it is significant at this level.
_SIGNIFICANCE = 0.05
# The fit needs at least this many pairs of consecutive known periods.
_LEAST_PAIRS = 12
# It also needs this many pairs for each coefficient of an equation.
_PAIRS_PER_COEFFICIENT = 4
# This ridge keeps the equations solvable for constant or duplicated histories. It is
# too small to affect any other.
_RIDGE = 1e-10


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    return [_var(series) for series in batch]


def _var(series: Series) -> Prediction:
    given = enumerate(series.context.related, 1)
    numbers = [n for n, row in given if not np.isnan(row).all()]
    related = [np.maximum(series.context.related[n - 1], 0.0) for n in numbers]
    if not related:
        return Prediction.refused(series, Note(Code.FALLBACK_NO_RELATED))
    units = np.array([series.unit, *(next(iter(row[row > 0]), 1) for row in related)])
    group = np.column_stack([series.values, *related / units[1:, None]])
    pairs, means, products = _moments(group, series.origins)
    size = len(units)
    slopes = np.stack([_equation(products, pairs, size + i) for i in range(size)], 1)
    constants = means[:, size:] - np.einsum("cij,cj->ci", slopes, means[:, :size])

    task = series.task
    last = group[series.origins - 1]
    state = np.where(np.isnan(last), means[:, size:], last)
    past = _roll(slopes[:-1], constants[:-1], state[:-1], task.backtest_steps)
    (mean,) = _roll(slopes[-1:], constants[-1:], state[-1:], task.horizon)
    own = slopes[-1, 0] * units[0] / units
    linked = {"count": int(np.count_nonzero(own[1:]))}
    statistics = {"constant": constants[-1, 0] * units[0], "own_lag": own[0]}
    statistics |= {
        f"related_{n}": b for n, b in zip(numbers, own[1:], strict=True) if b
    }

    needed = max(_LEAST_PAIRS, _PAIRS_PER_COEFFICIENT * (size + 1))
    short = {"periods": int(pairs[-1]) + 1, "needed": needed + 1}
    explosive = np.abs(np.linalg.eigvals(slopes)).max(axis=1) >= 1
    return (
        Prediction(
            past,
            mean,
            (Note(Code.RELATED_FOLLOWED, linked),),
            details={"statistics": statistics},
        )
        .except_at(explosive, Note(Code.FALLBACK_IMPLAUSIBLE))
        .except_at(
            np.count_nonzero(slopes[:, 0, 1:], axis=1) == 0,
            Note(Code.FALLBACK_UNRELATED),
        )
        .except_at(series.dormant > 0, Note(Code.FALLBACK_DORMANT))
        .except_at(pairs < needed, Note(Code.FALLBACK_SHORT_HISTORY, short))
    )


def _moments(group: Floats, origins: Ints) -> tuple[Ints, Floats, Floats]:
    """Return the count, means and centred sums of products at each origin.

    They are taken over the pairs of consecutive periods that are known for all buffers.
    """
    rows = np.hstack([np.vstack([np.full_like(group[:1], np.nan), group[:-1]]), group])
    known = ~np.isnan(rows).any(axis=1)
    rows[~known] = 0
    pairs = np.cumsum(known, dtype=np.int64)[origins - 1]
    sums = rows.cumsum(axis=0)[origins - 1]
    means = sums / np.maximum(pairs, 1)[:, None]
    products = (rows[:, :, None] * rows[:, None, :]).cumsum(axis=0)[origins - 1]
    return pairs, means, products - sums[:, :, None] * means[:, None, :]


def _equation(products: Floats, pairs: Ints, target: int) -> Floats:
    """Fit one buffer's slopes by least squares, at each origin.

    The weakest term is dropped until all that remain are significant.
    """
    from scipy.special import stdtrit

    size = products.shape[1] // 2
    sum_of_squares = np.einsum("cii->ci", products)[:, :size]
    kept: Flags = sum_of_squares > _RIDGE * np.maximum(pairs, 1)[:, None]
    while True:
        gram = products[:, :size, :size] * (kept[:, :, None] & kept[:, None, :])
        diagonal = np.where(kept, _RIDGE * sum_of_squares, 1.0)
        inverse = np.linalg.inv(gram + diagonal[:, :, None] * np.eye(size))
        joint = products[:, :size, target] * kept
        slopes: Floats = np.einsum("cij,cj->ci", inverse, joint)
        freedom = np.maximum(pairs - kept.sum(axis=1) - 1, 1)
        left = np.maximum(products[:, target, target] - (slopes * joint).sum(axis=1), 0)
        variances = (left / freedom)[:, None] * np.einsum("cii->ci", inverse)
        t = np.where(kept, np.abs(slopes) / np.sqrt(variances + 1e-300), np.inf)
        weak = t.min(axis=1) < stdtrit(freedom, 1 - _SIGNIFICANCE / 2)
        if not weak.any():
            return slopes
        kept[weak, t.argmin(axis=1)[weak]] = False


def _roll(slopes: Floats, constants: Floats, state: Floats, steps: int) -> Floats:
    """Apply the equations `steps` times, and return the first buffer's forecasts."""
    forecasts = np.empty((len(state), steps))
    for step in range(steps):
        state = np.maximum(constants + np.einsum("cij,cj->ci", slopes, state), 0.0)
        forecasts[:, step] = state[:, 0]
    return forecasts


VAR = Method(_predict, fallback="auto", needs="related")
