"""Read `item,date,quantity` files, and the files that describe their items."""

import argparse
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from .. import engine
from ..engine.common.arrays import Floats
from ..engine.common.calendars import period_grid


class DataError(Exception):
    """A file that cannot be measured, shown without a traceback."""


@dataclass(frozen=True, eq=False)
class History:
    """One item's demand in each period from `start`."""

    item: str
    start: date
    values: Floats


def positive(text: str) -> int:
    """Parse a command-line argument that must be a positive whole number."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 1 up")
    return int(text)


def read_demand(file: str, *, as_written: bool = False) -> tuple[str, list[History]]:
    """The file's period (day, week or month), and its histories by item name.

    A day without a row has no demand, up to the last date of the file. A week or month
    without a row is unknown, and a weekly or monthly history ends at its own last row.
    With `as_written`, the file must be a plain CSV, and items whose names differ only in
    letter case stay apart.
    """
    try:
        if as_written:
            table = read_table(file, ("item", "date", "quantity"))
            table = table.astype({"quantity": float, "date": "datetime64[s]"})
        else:
            table = engine.read_demand(Path(file).read_bytes(), file)
    except (OSError, ValueError) as error:
        raise DataError(f"Cannot read {file}. {error}") from error
    quantities = table["quantity"].to_numpy()
    days = table["date"].to_numpy().astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    period, positions = "day", days.astype(np.int64)
    if (days == months).all():
        period, positions = "month", months.astype(np.int64)
    elif not np.ptp(positions % 7):
        period, positions = "week", positions // 7
    histories, last = [], positions.max()
    for item, rows in sorted(table.groupby("item").indices.items()):
        first = positions[rows].min()
        at = positions[rows] - first
        length = last - first + 1 if period == "day" else 0
        values = np.bincount(at, quantities[rows], length).astype(float)
        if period != "day":
            values[np.bincount(at) == 0] = np.nan
        histories.append(History(item, days[rows].min().item(), values))
    return period, histories


def sample(histories: list[History], count: int | None) -> list[History]:
    """Return `count` of the histories, always the same ones, or all if it is None."""
    chosen = np.random.default_rng(0).permutation(len(histories))[:count]
    return [histories[index] for index in sorted(chosen)]


def as_orders(histories: list[History], period: str) -> list[History]:
    """Put the histories on one axis of days. A period's figure is one order on its first.

    A period without a row has no demand.
    """
    first = min(history.start for history in histories)
    grids = [
        period_grid(engine.WorkCalendar(), period, history.start, len(history.values))[
            1
        ]
        + (history.start - first).days
        for history in histories
    ]
    days = np.zeros((len(histories), max(edges[-1] for edges in grids)))
    for row, edges, history in zip(days, grids, histories, strict=True):
        row[edges[:-1]] = np.nan_to_num(history.values)
    return [History(h.item, first, row) for h, row in zip(histories, days, strict=True)]


def read_items(file: str, *needed: str) -> dict[str, dict[str, str]]:
    """Return each item's row as text. An unknown cell is empty."""
    rows = read_table(file, ("item", *needed)).to_dict("records")
    return {row["item"]: row for row in rows}


def read_table(file: str, columns: tuple[str, ...]) -> pd.DataFrame:
    """Return a CSV file as text, and refuse one that lacks any of the `columns`."""
    try:
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
    except (OSError, ValueError, EOFError) as error:
        raise DataError(f"Cannot read {file}: {error}") from error
    if missing := [column for column in columns if column not in table]:
        raise DataError(f"{file} lacks the columns: {', '.join(missing)}.")
    if table.empty:
        raise DataError(f"{file} has no rows.")
    return table
