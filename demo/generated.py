# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The default warehouse: ``products.csv`` with generated demand, and a real series."""

import csv
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from . import branches
from .files import read_history
from .item import Item, allocate, random_for
from .untidy import NOTES

FOLDER = Path(__file__).parent
DAYS = 4 * 365 + 1
RETAIL_WEEK = np.array([0.95, 0.9, 0.95, 1.0, 1.1, 1.25, 0.85])
TRADE_WEEK = np.array([1.9, 1.5, 1.35, 1.3, 0.95, 0.0, 0.0])
STORIES = {
    "seasonal": "peaks once a year",
    "trending": "grows",
    "steady": "is steady",
    "weekdays": "falls on working days, most of it early in the week",
    "sparse": "is rare and small",
    "lumpy": "is rare and of any size",
    "new": "began five months ago",
    "dying": "is fading away",
    "component": "is what production consumes",
}
EVENTS = {
    "": "",
    "stock-out": " Missed deliveries caused a stock-out.",
    "one-off": " It includes two large one-off orders.",
}
LATE_VENDOR, DAYS_LATE = "Imaginary Spares", 10
LATE_NOTE = " Its vendor is always late, and the buyers edit the dates to match."


def generated_items(today: date) -> list[Item]:
    """Every product of the default warehouse, with demand up to yesterday."""
    days = pd.date_range(end=today - timedelta(days=1), periods=DAYS)
    with (FOLDER / "products.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    at_branches = [item for row in rows for item in _at_branches(row, days)]
    return [*(_item(row, days) for row in rows), *at_branches, _apparel(today)]


def _at_branches(row: dict[str, str], days: pd.DatetimeIndex) -> list[Item]:
    sales = zip(branches.NAMES, branches.SALES.get(row["code"], ()), strict=False)
    return [
        replace(
            _item(row | {"code": row["code"] + branch, "per_day": str(per_day)}, days),
            code=row["code"],
            branch=branch,
            vendor=branch,
            lead_time=branches.LEAD_TIME,
        )
        for branch, per_day in sales
    ]


def _item(row: dict[str, str], days: pd.DatetimeIndex) -> Item:
    random = random_for(row["code"])
    demand = _demand(row, days, random).astype(float)
    outage = range(0)
    if row["event"] == "one-off":
        demand[DAYS - random.integers([40, 300], [200, 900])] += demand.mean() // 1 * 20
    elif row["event"] == "stock-out":
        first = DAYS - int(random.integers(250, 450))
        outage = range(first, first + 30 + 2 * int(row["lead_time"]))
    late = row["vendor"] == LATE_VENDOR
    least, _, most = row["rule"].partition(":")
    parts = (part.split(":") for part in row["components"].split())
    return Item(
        code=row["code"],
        name=row["name"],
        category=row["category"],
        note=f"Generated product. Its generated demand {STORIES[row['pattern']]}."
        + EVENTS[row["event"]]
        + LATE_NOTE * late
        + branches.NOTES.get(row["code"], ""),
        cost=float(row["cost"]),
        price=float(row["price"]),
        vendor=row["vendor"],
        lead_time=int(row["lead_time"]),
        start=days[0].date(),
        demand=demand,
        minimum=float(row["minimum"] or 0),
        multiple=float(row["multiple"] or 1),
        sizing=row["sizing"] or "expected_cost",
        outage=outage,
        components={code: float(quantity) for code, quantity in parts},
        delay=DAYS_LATE * late,
        rule=(float(least), float(most)) if most else None,
        may_run_out=row["pattern"] in ("seasonal", "trending", "steady", "dying")
        and row["code"] not in (*NOTES, *branches.SALES),
    )


def _demand(
    row: dict[str, str], days: pd.DatetimeIndex, random: np.random.Generator
) -> np.ndarray:
    pattern = row["pattern"]
    if pattern == "component":
        return np.zeros(DAYS)
    level = float(row["per_day"])
    if pattern in ("sparse", "lumpy"):
        size = 2 if pattern == "sparse" else 40
        return (random.random(DAYS) < level / size) * random.geometric(1 / size, DAYS)
    age = np.linspace(0, 1, DAYS)
    week = TRADE_WEEK if pattern == "weekdays" else RETAIL_WEEK
    mean = level * week[days.day_of_week]
    if pattern == "seasonal":
        months = (
            days.day_of_year.to_numpy() / 365.25 * 12 + 0.5 - int(row["peak_month"])
        )
        season = np.exp(np.cos(months / 12 * 2 * np.pi))
        mean *= season / season.mean() * (0.9 + 0.2 * age)
    elif pattern == "trending":
        mean *= 0.3 + 1.1 * age
    elif pattern == "dying":
        mean /= 1 + np.exp(12 * (age - 0.78))
    elif pattern == "new":
        mean *= 1 - np.exp(-np.maximum(np.arange(DAYS) - (DAYS - 150), 0) / 30)
    good_and_bad_weeks = random.gamma(60, 1 / 60, DAYS // 7 + 1).repeat(7)[:DAYS]
    return random.poisson(mean * good_and_bad_weeks * random.gamma(12, 1 / 12, DAYS))


def _apparel(today: date) -> Item:
    """The real monthly series, moved by whole years and cut off after yesterday."""
    rows = read_history(FOLDER / "apparel.csv")
    code = rows["item"].iloc[0]
    years = today.year - rows["date"].max().year
    months = pd.DatetimeIndex(rows["date"]) + pd.DateOffset(years=years)
    start = months[0].date()
    demand = allocate(
        code, rows["quantity"].to_numpy(), months.days_in_month.to_numpy()
    )
    return Item(
        code=code,
        name="Women's Wool Apparel",
        category="Apparel",
        note="Real monthly demand: US imports of women's wool apparel from India, "
        "1996 to 2005 (US Department of Commerce, as printed in Rahman, 2008), moved "
        "by whole years and spread over days. Price, cost and supply are generated.",
        # It sells in millions, so a price above a few cents would dominate all totals.
        cost=0.02,
        price=0.04,
        vendor="Make-Believe Textiles",
        lead_time=30,
        start=start,
        demand=demand[: (today - start).days],
    )
