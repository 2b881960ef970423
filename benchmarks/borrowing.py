"""Shorten the histories, and score forecasts with and without their category's season."""

from collections.abc import Mapping, Sequence

import numpy as np

from .. import engine
from ..engine.common.arrays import Floats
from ..engine.forecasting.context import Context
from .data import DataError, History
from .holdout import mean_of_known
from .report import Report

_MONTHS = (6, 12, 18)
_ORIGINS = 4  # The forecast origins lie a quarter of a year apart.


def measure(
    period: str,
    histories: Sequence[History],
    items: Mapping[str, Mapping[str, str]],
    horizon: int,
) -> Report:
    """Score the series that end on the last date. Daily demand is added up to weeks."""
    year = 12 if period == "month" else 52
    pairs = _with_categories(period, histories, items)
    ends = [horizon + origin * year // _ORIGINS for origin in range(_ORIGINS)]
    rows = {}
    for months in _MONTHS:
        length = months * year // 12
        cases = [
            (values[-end - length : -end], values[-end:][:horizon], others[:-end])
            for values, others in pairs
            for end in ends
            if len(values) >= end + length and (values[-end - length : -end] > 0).any()
        ]
        if not cases:
            raise DataError(f"No item with a category has over {months} months.")
        pasts, actual, categories = zip(*cases, strict=True)
        contexts = [Context(category=category) for category in categories]
        runs = {
            "3-month mean": engine.forecast(pasts, horizon, year, "moving_average"),
            "auto": engine.forecast(pasts, horizon, year),
            "with category": engine.forecast(pasts, horizon, year, contexts=contexts),
        }
        levels = np.nanmean(pasts, axis=1)
        rows[f"{months} months"] = {
            name: mean_of_known(
                np.sqrt(
                    np.square(np.array([r.mean for r in run]) - actual).mean(axis=1)
                )
                / levels
            )
            for name, run in runs.items()
        }
    title = f"RMSE over mean demand, {horizon} periods ahead, by length of history"
    return Report(rows, [(title, rows)])


def _with_categories(
    period: str, histories: Sequence[History], items: Mapping[str, Mapping[str, str]]
) -> list[tuple[Floats, Floats]]:
    """Each item's demand, and the total of the other items in its category."""
    unit, step = ("M", 1) if period == "month" else ("D", 7 if period == "week" else 1)
    ends = [
        np.datetime64(h.start).astype(f"datetime64[{unit}]") + step * len(h.values)
        for h in histories
    ]
    last = max(ends)
    groups: dict[str, list[Floats]] = {}
    for history, end in zip(histories, ends, strict=True):
        values, category = history.values, items.get(history.item, {}).get("category")
        if period == "day":
            values = values[len(values) % 7 :].reshape(-1, 7).sum(axis=1)
        if category and end == last:
            groups.setdefault(category, []).append(values)
    pairs: list[tuple[Floats, Floats]] = []
    for members in groups.values():
        longest = max(map(len, members))
        padded = np.nan_to_num([np.pad(v, (longest - len(v), 0)) for v in members])
        pairs += zip(members, padded.sum(axis=0) - padded, strict=True)
    return pairs
