"""Play the VN2 inventory contest on weekly demand with an `in_stock` column.

Each Monday one order is placed, and it arrives two weeks later. A unit that is left at
the end of a week costs 0.2, and a lost sale 1. A week out of stock is unknown demand. The
organiser's rule orders up to four weeks of a 13-week mean, with one seasonal index a
week for all items. Every policy starts at that rule's level with nothing on order, and
the cost of the first two weeks is left out.
"""

import argparse
from datetime import date

import numpy as np
import pandas as pd

from .. import engine
from ..engine.common.arrays import Floats
from ..engine.inventory.simulator import Ordering, simulate
from .data import DataError, positive, read_table
from .report import Report

_HOLDING, _LEAD_WEEKS, _COVER_WEEKS, _MEAN_WEEKS = 0.2, 2, 4, 13
# A cost of 41.7 at 25% a year is 0.2 a week.
_BUFFER = {
    "lead_time": 7 * _LEAD_WEEKS,
    "adu": 0,
    "lead_time_factor": 0,
    "minimum_order": 1,
    "review_days": 7,
    "whole_units": True,
    "unit_cost": 41.7,
    "shortage_basis": "penalty",
    "shortage_penalty": 1,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="CSV with item,date,quantity,in_stock"
    )
    parser.add_argument(
        "--weeks", type=positive, default=26, metavar="N", help="weeks to play"
    )


def run(options: argparse.Namespace) -> Report:
    table = read_table(options.file, ("item", "date", "quantity", "in_stock"))
    try:
        known = (
            table["quantity"].astype(float).where(table["in_stock"].astype(float) > 0)
        )
        weekly = table.assign(date=pd.to_datetime(table["date"]), quantity=known).pivot(
            index="date", columns="item", values="quantity"
        )
    except ValueError as error:
        raise DataError(f"Cannot read {options.file}: {error}") from error
    weeks = options.weeks
    if len(weekly) < weeks + _MEAN_WEEKS:
        raise DataError(
            f"{options.file} needs {_MEAN_WEEKS} weeks before those played."
        )
    levels = np.array([_organiser(weekly[:-back]) for back in range(weeks, 0, -1)])
    demand = weekly.to_numpy()
    rows = {
        "organiser": _play(demand[-weeks:], levels, levels, levels[0]),
        "expected_cost": _play(
            demand[-weeks:],
            *_our_zones(weekly.index[0].date(), demand, weeks),
            levels[0],
        ),
    }
    return Report(rows, [(f"{demand.shape[1]:,} items, {weeks} weeks", rows)])


def _organiser(past: pd.DataFrame) -> Floats:
    """The level that the organiser's rule orders up to, after these weeks."""
    numbers = past.index.isocalendar().week.to_numpy()
    season = past.mean(axis=1).groupby(numbers).mean()
    season /= season.mean()
    level = past.div(season[numbers].to_numpy(), axis=0)[-_MEAN_WEEKS:].mean().fillna(0)
    coming = pd.date_range(past.index[-1], periods=_COVER_WEEKS + 1, freq="7D")[1:]
    index = season.reindex(coming.isocalendar().week.to_numpy()).fillna(1).sum()
    return np.asarray(np.rint(level.to_numpy() * index))


def _our_zones(start: date, weekly: Floats, weeks: int) -> tuple[Floats, Floats]:
    """Each Monday's top of yellow and top of green, as the replay sizes them."""
    daily = np.zeros((7 * len(weekly), weekly.shape[1]))
    daily[::7] = weekly
    daily[np.isnan(weekly).repeat(7, axis=0)] = np.nan
    category = np.ma.masked_invalid(daily).mean(axis=1).filled(np.nan)
    sizing = engine.Sizing("expected_cost", **_BUFFER)  # type: ignore[arg-type]
    results = engine.replay(
        [
            engine.ReplayCase(
                engine.DemandRequest(
                    start, own, lead_time=sizing.lead_time, category=category
                ),
                sizing,
                7 * weeks,
            )
            for own in daily.T
        ]
    )
    return (
        np.column_stack([result.top_of_yellow[::7] for result in results]),
        np.column_stack([result.top_of_green[::7] for result in results]),
    )


def _play(
    demand: Floats, levels: Floats, targets: Floats, stock: Floats
) -> dict[str, float]:
    demand = np.nan_to_num(demand)
    arrival = np.arange(len(demand))[:, None] + _LEAD_WEEKS
    flows = simulate(demand, Ordering(levels, targets, arrival, 1), stock.copy())
    holding = _HOLDING * float(flows.on_hand[_LEAD_WEEKS:].sum())
    shortage = float((demand - flows.served)[_LEAD_WEEKS:].sum())
    return {"holding": holding, "shortage": shortage, "total": holding + shortage}
