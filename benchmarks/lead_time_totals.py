"""Score the demand forecast over a lead time, from rolling origins of daily data."""

import time
from collections.abc import Sequence

import numpy as np

from .. import engine
from ..engine.common.arrays import Floats, Ints, running_total
from . import season_coverage
from .data import DataError, History
from .holdout import mean_of_known
from .report import Report

_LEAD_TIMES = (7, 14, 37)
# A year of origins, which fall on every weekday and all over the month.
_ORIGINS, _DAYS_APART = 14, 26
_BASELINE_DAYS = 90
_BASELINE = "90-day mean"


def measure(histories: Sequence[History], horizon: int | None) -> Report:
    lead_times = sorted({*_LEAD_TIMES, horizon or _LEAD_TIMES[0]})
    cases = [
        (item, history, origin)
        for item, history in enumerate(histories)
        for step in range(_ORIGINS)
        if (origin := len(history.values) - lead_times[-1] - step * _DAYS_APART)
        >= _BASELINE_DAYS
    ]
    if not cases:
        raise DataError(f"No series has {_BASELINE_DAYS + lead_times[-1]} days.")
    items = np.array([item for item, _, _ in cases])
    pasts = [(history, origin) for _, history, origin in cases]
    actual = np.array(
        [running_total(h.values[origin:])[lead_times] for h, origin in pasts]
    )
    means = [h.values[origin - _BASELINE_DAYS : origin].mean() for h, origin in pasts]
    baseline = np.outer(means, lead_times)
    entries = {_BASELINE: (baseline, np.nan)}
    for period in ("auto", "day", "week", "month"):
        entries[f"period {period}"] = _totals(pasts, period, lead_times)
    data, tables = {}, []
    for column, days in enumerate(lead_times):
        demand, usual = actual[:, column], baseline[:, column]
        rows = {
            name: _row(totals[:, column], usual, demand, items) | {"ms_per_series": ms}
            for name, (totals, ms) in entries.items()
        }
        data[str(days)] = rows
        title = f"Totals over {days} days, {len(cases)} forecasts, against the"
        tables.append((f"{title} {_BASELINE}", rows))
    seasons = season_coverage.of_days([history.values for history in histories])
    tables.append((season_coverage.TITLE, seasons))
    found = {"forecasts": len(cases), "lead_times": data, "coverage_by_season": seasons}
    return Report(found, tables)


def _totals(
    pasts: list[tuple[History, int]], period: str, lead_times: list[int]
) -> tuple[Floats, float]:
    """The forecast totals, and the milliseconds of CPU time that each forecast took."""
    requests = [
        engine.DemandRequest(
            history.start,
            history.values[:origin],
            period=period,
            lead_time=lead_times[-1],
        )
        for history, origin in pasts
    ]
    start = time.process_time()
    outlooks = engine.forecast_demand(requests)
    milliseconds = 1000 * (time.process_time() - start) / len(requests)
    totals = [[o.adu(o.today, days) * days for days in lead_times] for o in outlooks]
    return np.array(totals), milliseconds


def _row(
    totals: Floats, baseline: Floats, demand: Floats, items: Ints
) -> dict[str, float]:
    """Divide each item's error by the baseline's, and average that over the items."""
    row = {}
    with np.errstate(divide="ignore", invalid="ignore"):
        for name, power in ("relative_rmse", 2), ("relative_mae", 1):
            ours, theirs = (
                np.bincount(items, np.abs(forecast - demand) ** power)
                for forecast in (totals, baseline)
            )
            row[name] = mean_of_known((ours / theirs) ** (1 / power))
        return row | {"bias": float(totals.sum() / demand.sum() - 1)}
