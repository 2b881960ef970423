"""Hold out the end of each weekly or monthly series, and score forecasts of it."""

import json
import math
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .. import engine
from ..bin.stack import steps, virtualenv
from ..engine.common.arrays import Flags, Floats
from . import peers, season_coverage
from .data import DataError, History
from .report import Report

SAMPLE = 100
_LEAST_PERIODS = 24
_COVERED_PERIODS = 3
_TITLE = "{} series, the last {} periods held out"


@dataclass(frozen=True, eq=False)
class Entry:
    """A method's forecasts, one row for each series. A series that it skipped is NaN."""

    forecasts: Floats
    milliseconds: float  # CPU time for each series.
    failures: int = 0
    covered: Floats | None = None  # 1 where the interval held the total
    results: Sequence[engine.Forecast] = ()


def measure(
    histories: Sequence[History],
    horizon: int,
    season: int,
    *,
    with_peers: bool,
    all_series: bool,
) -> Report:
    usable = [
        history.values
        for history in histories
        if np.isfinite(history.values[:-horizon]).sum() >= _LEAST_PERIODS
    ]
    if not usable:
        raise DataError(
            f"No series has {_LEAST_PERIODS} periods before its last {horizon}."
        )
    pasts = [values[:-horizon] for values in usable]
    actual = np.maximum([values[-horizon:] for values in usable], 0)
    everything = np.ones(len(pasts), dtype=bool)
    sample = np.random.default_rng(0).permutation(len(pasts)) < SAMPLE
    sample |= all_series
    entries = {
        "auto": _ours(pasts, actual, season, "auto"),
        "3-month mean": _ours(pasts, actual, season, "moving_average"),
    }
    if with_peers:
        spare = entries["3-month mean"].forecasts
        for name in (*peers.FAST, *peers.SLOW):
            chosen = everything if name in peers.FAST else sample
            entries[name] = _peer(name, pasts, chosen, season, spare)
        ets, theta = entries["AutoETS"], entries["AutoTheta"]
        entries["AutoETS+AutoTheta"] = Entry(
            (ets.forecasts + theta.forecasts) / 2, ets.milliseconds + theta.milliseconds
        )
    scales = np.array([_scales(past, season) for past in pasts])
    groups = {"all": everything} | ({} if sample.all() else {"sample": sample})
    data, tables = {}, []
    for group, rows in groups.items():
        methods = {
            name: _row(entry, rows, actual, scales, entries["auto"].milliseconds)
            for name, entry in entries.items()
            if not np.isnan(entry.forecasts[rows]).any()
        }
        data[group] = {"series": int(rows.sum()), "methods": methods}
        tables.append(
            (_TITLE.format(f"{group.title()}: {rows.sum()}", horizon), methods)
        )
    seasons = season_coverage.by_season(pasts, actual, entries["auto"].results, season)
    tables.append((season_coverage.TITLE, seasons))
    return Report({"horizon": horizon, **data, "coverage_by_season": seasons}, tables)


def _ours(pasts: list[Floats], actual: Floats, season: int, method: str) -> Entry:
    horizon = actual.shape[1]
    engine.forecast(pasts[:1], horizon, season, method)  # Loading is not timed.
    start = time.process_time()
    results = engine.forecast(pasts, horizon, season, method)
    milliseconds = 1000 * (time.process_time() - start) / len(pasts)
    periods = min(_COVERED_PERIODS, horizon)
    low, high = np.array([result.total_interval(periods) for result in results]).T
    total = actual[:, :periods].sum(axis=1)
    covered = np.where(np.isnan(total), np.nan, (low <= total) & (total <= high))
    return Entry(
        np.array([r.mean for r in results]),
        milliseconds,
        covered=covered,
        results=results,
    )


def _peer(
    name: str, pasts: list[Floats], chosen: Flags, season: int, spare: Floats
) -> Entry:
    """Run another library. Where it fails, the `spare` forecast is scored instead."""
    python = virtualenv.ensure_peers() / "bin" / "python"
    rows = np.flatnonzero(chosen)
    request = {"name": name, "horizon": spare.shape[1], "season": season}
    request["histories"] = [pasts[row].tolist() for row in rows]
    with (
        steps.step(f"{name} on {len(rows)} series"),
        tempfile.TemporaryDirectory() as folder,
    ):
        file = Path(folder) / "exchange.json"
        file.write_text(json.dumps(request))
        steps.run([python, "-I", peers.__file__, file])
        answer = json.loads(file.read_text())
    forecasts = np.full_like(spare, np.nan)
    for row, forecast in zip(rows, answer["forecasts"], strict=True):
        forecasts[row] = np.maximum(forecast or spare[row], 0)
    failures = answer["forecasts"].count(None)
    return Entry(forecasts, 1000 * answer["seconds"] / len(rows), failures)


def mean_of_known(values: Floats) -> float:
    """Return the mean score, without the series whose scale is zero."""
    known = values[np.isfinite(values)]
    return float(known.mean()) if known.size else math.nan


def _scales(past: Floats, season: int) -> tuple[float, float]:
    yearly = np.abs(past[season:] - past[:-season])
    return mean_of_known(yearly), math.sqrt(mean_of_known(np.diff(past) ** 2))


def _row(
    entry: Entry, rows: Flags, actual: Floats, scales: Floats, our_time: float
) -> dict[str, float]:
    """Bias is total forecast over total demand, less 1: positive when too high."""
    forecasts, actual, scales = entry.forecasts[rows], actual[rows], scales[rows]
    errors = forecasts - actual
    with np.errstate(divide="ignore", invalid="ignore"):
        relative = np.where(errors == 0, 0, 200 * np.abs(errors) / (forecasts + actual))
        mean_square = np.nanmean(np.square(errors), axis=1)
        row = {
            "smape": mean_of_known(np.nanmean(relative, axis=1)),
            "mase": mean_of_known(np.nanmean(np.abs(errors), axis=1) / scales[:, 0]),
            "rmsse": mean_of_known(np.sqrt(mean_square) / scales[:, 1]),
            "bias": float(np.nansum(errors) / np.nansum(actual)),
        }
    if entry.covered is not None:
        row["coverage"] = mean_of_known(entry.covered[rows])
    row["ms_per_series"] = entry.milliseconds
    row["time_ratio"] = entry.milliseconds / our_time
    row["failures"] = entry.failures
    return row
