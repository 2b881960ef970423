"""Forecast totals with and without the promotions that a file's `promo` column flags.

Each item is forecast from origins 28 days apart, the last of which ends with its data.
Its past and coming promotions are given as events. The figure is the item's RMSE divided
by that of a 91-day mean, averaged over the items.
"""

import argparse
import time
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from .. import engine
from ..engine.common.arrays import Floats
from .data import DataError, positive, read_table
from .holdout import mean_of_known
from .report import Report

_DAYS_APART = 28
_BASELINE_DAYS = 91


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="item,date,quantity,promo rows, by day or week")
    parser.add_argument("--horizon", type=positive, default=14, help="days to add up")
    parser.add_argument("--origins", type=positive, default=12)


def run(options: argparse.Namespace) -> Report:
    horizon = options.horizon
    items, requests, actual = [], [], []
    for item, whole in enumerate(read_requests(options.file)):
        for step in range(options.origins):
            origin = len(whole.daily) - horizon - step * _DAYS_APART
            if origin < _BASELINE_DAYS:
                break
            daily = whole.daily[:origin]
            requests.append(replace(whole, daily=daily, lead_time=horizon))
            items.append(item)
            actual.append(whole.daily[origin : origin + horizon].sum())
    if not requests:
        raise DataError(f"No series has {_BASELINE_DAYS + horizon} days.")
    means = [r.daily[-_BASELINE_DAYS:].mean() * horizon for r in requests]
    usual = np.bincount(items, np.square(np.subtract(means, actual)))
    rows = {}
    for name, asked in (
        ("without events", [replace(r, events=()) for r in requests]),
        ("with events", requests),
    ):
        totals, milliseconds = _totals(asked, horizon)
        squares = np.bincount(items, np.square(totals - actual))
        rows[name] = {
            "relative_rmse": mean_of_known(
                np.sqrt(squares / np.where(usual > 0, usual, np.nan))
            ),
            "bias": float(totals.sum() / sum(actual) - 1),
            "ms_per_series": milliseconds,
        }
    title = f"Totals over {horizon} days, {len(requests)} forecasts"
    return Report({"forecasts": len(requests), **rows}, [(title, rows)])


def _totals(
    requests: Sequence[engine.DemandRequest], days: int
) -> tuple[Floats, float]:
    """The forecast totals, and the milliseconds of CPU time that each forecast took."""
    start = time.process_time()
    outlooks = engine.forecast_demand(requests)
    milliseconds = 1000 * (time.process_time() - start) / len(requests)
    return np.array([o.adu(o.today, days) * days for o in outlooks]), milliseconds


def read_requests(file: str) -> list[engine.DemandRequest]:
    """Return each item's whole history with its promotions.

    A day without a row has no demand. A week's figure is one order on its first day.
    """
    table = read_table(file, ("item", "date", "quantity", "promo"))
    try:
        table["date"] = pd.to_datetime(table["date"], format="ISO8601")
        table[["quantity", "promo"]] = table[["quantity", "promo"]].astype(float)
    except ValueError as error:
        raise DataError(f"Cannot read {file}: {error}") from error
    span = 7 if table["date"].dt.weekday.nunique() == 1 else 1
    requests = []
    for _item, rows in table.groupby("item"):
        start = rows["date"].min()
        at = (rows["date"] - start).dt.days.to_numpy() // span
        values = np.bincount(at, rows["quantity"]).astype(float)
        promoted = np.bincount(at, rows["promo"]) > 0
        edges = span * np.flatnonzero(np.diff(promoted, prepend=False, append=False))
        first = start.date()
        events = tuple(
            engine.Event("promo", first + timedelta(a), first + timedelta(b - 1))
            for a, b in edges.reshape(-1, 2).tolist()
        )
        daily = np.zeros(span * len(values))
        daily[::span] = values
        requests.append(engine.DemandRequest(first, daily, events=events))
    return requests
