"""What cleaning does to accuracy, on a file as it is and with generated faults."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise
from time import process_time
from typing import NamedTuple

import numpy as np

from .. import engine
from ..engine import Cleaning, DemandRequest
from ..engine.common.arrays import Floats, Ints
from ..engine.forecasting.demand import period_histories
from .data import DataError, History, positive, read_demand
from .report import Report

_CLEANINGS = {
    "none": Cleaning("off", stockouts=False),
    "stock-outs": Cleaning("off", stockouts=True),
    "robust": Cleaning("correct", "robust", stockouts=False),
    "chen_liu": Cleaning("correct", "chen_liu", stockouts=False),
}
_LEAST_DAYS = 730
_YEARS_READ = 4
_FOUND = ("outlier", "temporary_change")


class Case(NamedTuple):
    """A history by day whose periods begin at `edges`, and the periods held out."""

    request: DemandRequest
    edges: Ints
    lengths: Ints
    actual: Floats
    level: float  # The mean demand in a period before the forecast origin.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="an item,date,quantity file")
    parser.add_argument(
        "--horizon", type=positive, default=3, help="weeks or months to hold out"
    )
    parser.add_argument(
        "--sample", type=positive, default=400, help="histories to draw"
    )


def run(options: argparse.Namespace) -> Report:
    period, histories = read_demand(options.file)
    cases = _draw(period, histories, options.horizon, options.sample)
    faults: dict[str, Callable[[Case, np.random.Generator], DemandRequest]] = {
        "as it is": lambda case, _: case.request,
        "spikes": _with_spikes,
        "lost sales": lambda case, random: _with_stockouts(case, random, False),
        "backorders": lambda case, random: _with_stockouts(case, random, True),
    }
    data: dict[str, dict[str, dict[str, float]]] = {
        score: {name: {} for name in _CLEANINGS} for score in ("error", "bias", "found")
    }
    for fault, inject in faults.items():
        random = np.random.default_rng(1)
        requests = [inject(case, random) for case in cases]
        for name, cleaning in _CLEANINGS.items():
            asked = [replace(request, cleaning=cleaning) for request in requests]
            for score, value in _scores(cases, engine.forecast_demand(asked)).items():
                data[score][name][fault] = value
    stocked = [_with_stockouts(case, random, False) for case in cases]
    data["time"] = {
        name: {"ms": _milliseconds(stocked, cleaning)}
        for name, cleaning in {**_CLEANINGS, "default": Cleaning()}.items()
    }
    titles = {
        "error": f"RMSE over mean demand, {len(cases)} histories",
        "bias": "Forecast less actual, over mean demand",
        "found": "Periods in 100 taken for outliers",
        "time": "Time to group and clean a history with stock-outs",
    }
    return Report(data, [(titles[key], rows) for key, rows in data.items()])


def _draw(
    period: str, histories: list[History], horizon: int, sample: int
) -> list[Case]:
    """Take each item in turn, with a random forecast origin in its last two years."""
    random = np.random.default_rng(0)
    year = 12 if period == "month" else 52
    cases = []
    for index in np.resize(random.permutation(len(histories)), sample):
        history = histories[index]
        daily, edges = _by_day(period, history)
        latest = len(edges) - 1 - horizon
        earliest = max(
            int(np.searchsorted(edges, edges[0] + _LEAST_DAYS)), latest - 2 * year
        )
        if earliest > latest:
            continue
        origin = int(random.integers(earliest, latest + 1))
        past = edges[max(origin - _YEARS_READ * year, 0) : origin + 1]
        held_out = edges[origin : origin + horizon + 1]
        actual = np.array([daily[begin:end].sum() for begin, end in pairwise(held_out)])
        known = daily[past[0] : past[-1]]
        if np.isnan(actual).any() or np.nansum(known) <= 0:
            continue
        request = DemandRequest(
            history.start + timedelta(int(past[0])),
            known,
            period="auto" if period == "day" else period,
        )
        level = float(np.nanmean(known) * np.diff(past).mean())
        cases.append(Case(request, past - past[0], np.diff(held_out), actual, level))
    if not cases:
        raise DataError("No item has two years of history before the hold-out.")
    return cases


def _by_day(period: str, history: History) -> tuple[Floats, Ints]:
    """Daily demand, and where its months or its weeks begin."""
    steps = np.arange(len(history.values) + 1)
    if period == "day":
        return history.values, steps[-history.start.weekday() % 7 :: 7]
    edges = 7 * steps
    if period == "month":
        days = (np.datetime64(history.start, "M") + steps).astype("datetime64[D]")
        edges = (days - days[0]).astype(np.int64)
    return np.repeat(history.values / np.diff(edges), np.diff(edges)), edges


def _period_ago(case: Case, random: np.random.Generator, least: int, most: int) -> int:
    """Pick the period of a day that lies `least` to `most` days before the origin."""
    day = case.edges[-1] - random.integers(least, most)
    return int(np.searchsorted(case.edges, day, side="right")) - 1


def _with_spikes(case: Case, random: np.random.Generator) -> DemandRequest:
    """Add two orders, one of them recent, of 3 to 8 times a period's usual sales."""
    daily = case.request.daily.copy()
    totals = np.add.reduceat(daily, case.edges[:-1])
    for ago in (1, 180), (180, 700):
        day = case.edges[_period_ago(case, random, *ago)]
        daily[day] += random.uniform(3, 8) * totals[totals > 0].mean()
    return replace(case.request, daily=daily)


def _with_stockouts(
    case: Case, random: np.random.Generator, backorders: bool
) -> DemandRequest:
    """Add two stock-outs of one or two periods, one of them recent.

    All backorders are delivered on the day that the goods are back.
    """
    daily, on_hand = case.request.daily.copy(), np.ones(len(case.request.daily))
    for ago in (1, 120), (240, 500):
        back = _period_ago(case, random, *ago)
        begin, end = case.edges[back - random.integers(1, 3)], case.edges[back]
        daily[end] += backorders * np.nansum(daily[begin:end])
        daily[begin:end] = on_hand[begin - 1 : end] = 0
    return replace(case.request, daily=daily, on_hand=on_hand)


def _scores(cases: list[Case], outlooks: list[engine.Outlook]) -> dict[str, float]:
    errors = []
    for case, outlook in zip(cases, outlooks, strict=True):
        ends = np.cumsum(case.lengths).tolist()
        totals = [outlook.adu(outlook.today, end) * end for end in ends]
        errors.append((np.diff(totals, prepend=0) - case.actual) / case.level)
    found = [row.reason in _FOUND for one in outlooks for row in one.periods()]
    return {
        "error": float(np.sqrt(np.square(errors).mean(axis=1)).mean()),
        "bias": float(np.mean(errors)),
        "found": 100 * float(np.mean(found)),
    }


def _milliseconds(requests: list[DemandRequest], cleaning: Cleaning) -> float:
    asked = [replace(request, cleaning=cleaning) for request in requests]
    begin = process_time()
    period_histories(asked)
    return 1000 * (process_time() - begin) / len(asked)
