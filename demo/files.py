# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Items from the user's own demand file and, if there is one, their item list."""

import zlib
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from ..engine import inspect_demand, read_demand
from .item import Item, allocate

DEFAULT_PRICE = 10.0
DEFAULT_LEAD_TIME = 14
COST_SHARE = 0.7
DAYS_IN = {"": 1, "day": 1, "week": 7, "month": 30}
LONGEST_HISTORY_YEARS = 50
LARGEST_NUMBER = 1e12


def read_history(path: Path) -> pd.DataFrame:
    """The ``item, date, quantity`` rows of a file, one for each item and date."""
    try:
        rows = read_demand(path.read_bytes(), path.name)
    except (OSError, ValueError) as error:
        raise ValueError(f"{path.name} cannot be read. {error}") from error
    for bad, why in (
        (rows["quantity"] < 0, "is negative"),
        (rows["quantity"] > LARGEST_NUMBER, "is too large"),
    ):
        if bad.any():
            item, day, _quantity = rows.loc[bad.idxmax()]
            raise ValueError(
                f"{path.name}: the demand of {item!r} on {day.date()} {why}."
            )
    if not rows["quantity"].any():
        raise ValueError(f"{path.name} holds no demand.")
    return rows


def file_items(history: Path, items: Path | None, today: date) -> list[Item]:
    """Return an item for each series, with dates moved by whole weeks to reach yesterday.

    Days that then lie in the future are left out. If the series ended before yesterday
    instead, the forecast would take the last days for days without demand.
    """
    rows = read_history(history)
    details = _read_details(items) if items else {}
    period = _frequency(history, rows["date"].iloc[0])
    rows["period"] = rows["date"].dt.to_period(period)
    groups = {
        str(code): group.groupby("period")["quantity"].sum()
        for code, group in rows.groupby("item")
    }
    # In a file that lists every period, a series that stops early is unknown from
    # there on. In any other, a missing row means that nothing was sold.
    complete = all(
        len(series) == (series.index[-1] - series.index[0]).n + 1
        for series in groups.values()
    )
    file_end = rows["period"].max()
    result = []
    for code, series in groups.items():
        first, last = series.index[0], series.index[-1] if complete else file_end
        if last.year - first.year > LONGEST_HISTORY_YEARS:
            raise ValueError(
                f"{history.name}: the history of {code!r} runs from {first.year} to "
                f"{last.year}, more than {LONGEST_HISTORY_YEARS} years."
            )
        periods = pd.period_range(first, last)
        lengths = (periods + 1).asfreq("D", "start").asi8 - periods.asfreq(
            "D", "start"
        ).asi8
        demand = allocate(
            code, series.reindex(periods, fill_value=0).to_numpy(), lengths
        )
        start = first.start_time.date()
        start += timedelta(weeks=-((len(demand) - (today - start).days) // 7))
        demand = demand[: (today - start).days + 1]
        result.append(_item(code, details.get(code, {}), start, demand))
    return result


def _item(code: str, detail: dict, start: date, demand: np.ndarray) -> Item:
    price = detail.get("price", detail.get("cost", 0) / COST_SHARE or DEFAULT_PRICE)
    return Item(
        code=code,
        name=detail.get("description") or code,
        category=detail.get("category") or "Imported",
        note="Demand from a file, moved by whole weeks. Supply, stock and open "
        "orders are generated.",
        cost=detail.get("cost", COST_SHARE * price),
        price=price,
        vendor="Example Supplier",
        lead_time=round(detail.get("lead_time", DEFAULT_LEAD_TIME)),
        start=start,
        demand=demand,
    )


def _frequency(history: Path, first: pd.Timestamp) -> str:
    """Return the file's period as a pandas frequency. A period starts on ``first``."""
    period = inspect_demand(history.read_bytes(), history.name).period
    if period == "week":
        return f"W-{(first - timedelta(days=1)).day_name()[:3].upper()}"
    return period[0].upper()


def _read_details(path: Path) -> dict[str, dict]:
    """The filled cells of the item list, by item; lead times in days."""
    rows = _read_csv(path, ["item"])
    _refuse(path, rows["item"], rows["item"].duplicated(), "is listed twice")
    for column in ("price", "cost", "lead_time"):
        if column in rows:
            rows[column] = _numbers(path, rows[column])
    if "lead_time" in rows and "lead_time_unit" in rows:
        unit = rows["lead_time_unit"]
        days = unit.str.lower().str.removesuffix("s").map(DAYS_IN)
        _refuse(path, unit, days.isna(), "is not days, weeks or months")
        rows["lead_time"] *= days
    return {
        row["item"]: {key: value for key, value in row.items() if pd.notna(value)}
        for row in rows.to_dict("records")
    }


def _read_csv(path: Path, columns: list[str]) -> pd.DataFrame:
    """The cells as text, indexed by line number."""
    try:
        with path.open("rb") as file:
            zipped = file.read(2) == b"\x1f\x8b"
        cells = pd.read_csv(
            path,
            header=None,
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            compression="gzip" if zipped else None,
        )
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise ValueError(f"{path.name} cannot be read as CSV: {error}") from error
    cells = cells.apply(lambda column: column.str.strip())
    cells.index += 1
    rows = cells.iloc[1:].set_axis(cells.iloc[0].str.lower().tolist(), axis="columns")
    if missing := [column for column in columns if column not in rows]:
        raise ValueError(f"{path.name} has no column {', '.join(missing)}.")
    if twice := [name for name in rows.columns[rows.columns.duplicated()] if name]:
        raise ValueError(f"{path.name} has the column {twice[0]} twice.")
    rows = rows.loc[(rows != "").any(axis="columns"), rows.columns != ""].copy()
    _refuse(path, rows["item"], rows["item"] == "", "is empty")
    return rows


def _numbers(path: Path, cells: pd.Series) -> pd.Series:
    """The cells as numbers, NaN where blank."""
    numbers = pd.to_numeric(cells, errors="coerce").astype(float)
    _refuse(path, cells, ~np.isfinite(numbers) & (cells != ""), "is not a number")
    _refuse(path, cells, numbers < 0, "is negative")
    _refuse(path, cells, numbers > LARGEST_NUMBER, "is too large")
    return numbers


def _refuse(path: Path, cells: pd.Series, bad: pd.Series, why: str) -> None:
    if bad.any():
        line = bad.idxmax()
        raise ValueError(
            f"{path.name}, line {line}: {cells.name} {cells[line]!r} {why}."
        )
