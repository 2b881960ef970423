"""Demand over a lead time that itself varies."""

from collections.abc import Callable

import numpy as np

from .distribution import Distribution

# Standard scores of the lead times that are mixed, a row for each band of them.
_SCORES = np.linspace(-4, 4.5, 9 * 11).reshape(9, 11)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_GRID_POINTS = 4096
_LEAST_DAYS = 0.1


def with_spread(
    demand_over: Callable[[float], Distribution],
    days: float,
    spread: float,
    longest: float,
    in_lots: bool,
) -> Distribution:
    """Mix `demand_over` a log-normal span with mean `days` and deviation `spread`.

    Demand is worked out once for each band of spans, and stretched to each span of
    the band. Demand `in_lots` is not stretched, so that it stays in whole lots.
    """
    sigma = np.sqrt(np.log1p((spread / days) ** 2))
    bands = np.clip(days * np.exp(sigma * _SCORES - sigma**2 / 2), _LEAST_DAYS, longest)
    values, chances = [], []
    for spans, weights in zip(bands, _WEIGHTS, strict=True):
        middle = float(np.average(spans, weights=weights))
        demand = demand_over(middle)
        if in_lots:
            values.append(demand.values)
            chances.append(demand.chances * weights.sum())
        else:
            values.append(np.outer(spans / middle, demand.values).ravel())
            chances.append(np.outer(weights, demand.chances).ravel())
    value, chance = np.concatenate(values), np.concatenate(chances)
    if in_lots:
        grid, cells = np.unique(value, return_inverse=True)
        return Distribution(grid, np.bincount(cells, chance).astype(np.float64))
    step = value.max() / _GRID_POINTS or 1.0
    merged = np.bincount(np.rint(value / step).astype(np.int64), chance)
    return Distribution(np.arange(len(merged)) * step, merged.astype(np.float64))
