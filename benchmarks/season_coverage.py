"""Measure how often the 90% interval holds a period's demand, in low and high season."""

import math
from collections.abc import Sequence

import numpy as np

from .. import engine
from ..engine.common.arrays import Floats

TITLE = "Coverage of the 90% interval of a period, by season"
# A period is in the low or the high season if, in the two years before the forecast,
# the same time of year sold under or over these shares of the average.
_LOW, _HIGH = 0.8, 1.25
# Daily demand is forecast by week, a quarter ahead, from each quarter of its last year.
_QUARTER, _YEAR = 13, 52


def by_season(
    pasts: Sequence[Floats],
    actual: Sequence[Floats] | Floats,
    results: Sequence[engine.Forecast],
    season: int,
) -> dict[str, dict[str, float]]:
    """Return the number of periods and their coverage, for each part of the season.

    The parts are found from the past alone, and without the method's own season.
    """
    held, indices = [np.empty(0)], [np.empty(0)]
    for past, demand, result in zip(pasts, actual, results, strict=True):
        low, high = result.interval()
        known = ~np.isnan(demand)
        held.append(((low <= demand) & (demand <= high))[known])
        indices.append(np.resize(_past_indices(past, season), len(demand))[known])
    covered, index = np.concatenate(held), np.concatenate(indices)
    parts = {
        "low": index < _LOW,
        "middle": (index >= _LOW) & (index <= _HIGH),
        "high": index > _HIGH,
    }
    return {
        name: {
            "periods": int(rows.sum()),
            "coverage": float(covered[rows].mean()) if rows.any() else math.nan,
        }
        for name, rows in parts.items()
    }


def of_days(histories: Sequence[Floats]) -> dict[str, dict[str, float]]:
    """Return `by_season` for the weekly totals of daily histories."""
    weeks = [days[len(days) % 7 :].reshape(-1, 7).sum(axis=1) for days in histories]
    cases = [
        (values[:-held_out], np.maximum(values[-held_out:][:_QUARTER], 0))
        for values in weeks
        for held_out in range(_QUARTER, _YEAR + 1, _QUARTER)
        if len(values) >= held_out + _YEAR
    ]
    pasts, actual = [past for past, _ in cases], [demand for _, demand in cases]
    return by_season(pasts, actual, engine.forecast(pasts, _QUARTER, _YEAR), _YEAR)


def _past_indices(past: Floats, season: int) -> Floats:
    """Return each coming period's past demand over the average, or NaN if unknown."""
    years = min(len(past) // season, 2)
    table = past[len(past) - years * season :].reshape(years, season)
    known = ~np.isnan(table)
    with np.errstate(divide="ignore", invalid="ignore"):
        totals = np.where(known, table, 0.0).sum(axis=0)
        return np.asarray(totals / known.sum(axis=0) / (totals.sum() / known.sum()))
