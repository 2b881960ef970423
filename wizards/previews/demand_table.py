"""The demand review's rows, and how a figure for a row is shared among its buffers."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo import api, fields, models
from odoo.exceptions import UserError

from ...display import demand_review as words
from ...engine.analysis.agreeing import in_proportion, rounded
from ...engine.common.arrays import Floats
from ...models.previews.monthly_demand import MONTHS, MonthlyDemand, read_monthly_demand
from .override_preview import why_skipped

MEASURES = ("revenue", "units")
LINES = ("last_year", "forecast", "agreed")
TOTAL = "total"
# A figure under half of this is shown as 0.
CENT = 0.01


class Cell(NamedTuple):
    """A figure for the row with the key ``row``, in the month with the index ``month``."""

    row: str
    month: int
    figure: float
    measure: str


def row_keys(product: models.Model) -> list[str]:
    """Return the keys of the rows that hold a product, from the total down to its own."""
    path = (product.categ_id.parent_path or "0/").split("/")[:-1]
    return [TOTAL, *(f"c{id_}" for id_ in path), f"p{product.id}"]


def worth(demand: MonthlyDemand, measure: str) -> float:
    return demand.price if measure == "revenue" else 1.0


class DemandTable:
    """The current company's buffers that take their ADU from a forecast, by month."""

    def __init__(self, env: api.Environment) -> None:
        self.env = env
        today = fields.Date.context_today(env.user.with_env(env))
        self.months = [today + relativedelta(months=n, day=1) for n in range(MONTHS)]
        every = env["stock.buffer"].search([("company_id", "=", env.company.id)])
        self.buffers = every.filtered(lambda buffer: not why_skipped(buffer))
        self.left_out = len(every) - len(self.buffers)
        self.digits = env["decimal.precision"].precision_get("Product Unit")

    def month_of(self, day: date) -> int | None:
        return self.months.index(day) if day in self.months else None

    def under(self, rows: set[str]) -> dict[str, list[MonthlyDemand]]:
        """Read the buffers under ``rows``. Return them by the key of each row above them."""
        wanted = self.buffers.filtered(
            lambda buffer: not rows.isdisjoint(row_keys(buffer.product_id))
        )
        found = defaultdict(list)
        for one in read_monthly_demand(wanted, self.months[0], set(self.buffers.ids)):
            # A buffer that only supplies others has no figures of its own.
            if one.agreed.any() or one.last_year.any() or one.own_share:
                for key in row_keys(one.buffer.product_id):
                    found[key].append(one)
        return dict(found)

    def name(self, key: str) -> str:
        if key == TOTAL:
            return str(self.env._("Total"))
        if key == "c0":
            return str(self.env._("No category"))
        model = "product.product" if key[0] == "p" else "product.category"
        record = self.env[model].browse(int(key[1:]))
        return str(record.display_name if key[0] == "p" else record.name)

    @cached_property
    def products(self) -> dict[models.Model, list[MonthlyDemand]]:
        """All products with their buffers, by category and name."""
        found = {int(k[1:]): v for k, v in self.under({TOTAL}).items() if k[0] == "p"}
        products = self.buffers.product_id.browse(found).sorted(
            lambda p: (p.categ_id.complete_name or "", p.display_name.casefold())
        )
        return {product: found[product.id] for product in products}

    def rows(self) -> list[dict[str, Any]]:
        """Return the groups and the products. The screen adds up the groups' figures."""
        rows: dict[str, dict[str, Any]] = {}
        for product, demands in self.products.items():
            keys = row_keys(product)
            for parent, key in zip([None, *keys], keys, strict=False):
                if key not in rows:
                    rows[key] = {"key": key, "parent": parent, "name": self.name(key)}
            rows[keys[-1]]["unit"] = product.uom_id.name
            for measure in MEASURES:
                if any(worth(one, measure) for one in demands):
                    rows[keys[-1]][measure] = {
                        line: total_of(demands, line, measure).round(3).tolist()
                        for line in LINES
                    }
        return list(rows.values())

    def share(
        self, cells: list[Cell], under: dict[str, list[MonthlyDemand]]
    ) -> dict[MonthlyDemand, dict[int, float]]:
        """Return each buffer's new demand on the coming days of a month, by its index.

        A figure for a narrower row stands, and the wider row shares out what is left.
        """

        def depth(cell: Cell) -> int:
            return row_keys(under[cell.row][0].buffer.product_id).index(cell.row)

        settled: dict[MonthlyDemand, dict[int, float]] = defaultdict(dict)
        for cell in sorted(cells, key=depth, reverse=True):
            month, fixed, free = cell.month, 0.0, []
            for one in under[cell.row]:
                price = worth(one, cell.measure)
                fixed += price * (one.sold[month] + settled[one].get(month, 0))
                if price and one.open_days[month] and month not in settled[one]:
                    free.append(one)
            for one, rest in zip(free, self._shares(cell, free, fixed), strict=True):
                settled[one][month] = rest
        return settled

    def _shares(
        self, cell: Cell, free: list[MonthlyDemand], fixed: float
    ) -> list[float]:
        """Share by the agreed figures, or else the forecast, last year, or evenly."""
        month, rest = cell.month, cell.figure - fixed
        if rest < -CENT or (rest > CENT and not free):
            place = self.name(cell.row), self.months[month]
            raise UserError(words.out_of_reach(self.env, *place, fixed, low=rest < 0))
        prices = np.array([worth(one, cell.measure) for one in free])
        weights = (
            [one.agreed[month] - one.sold[month] for one in free],
            [one.forecast[month] - one.sold[month] for one in free],
            [one.last_year[month] for one in free],
            [one.own_share for one in free],
            [1.0] * len(free),
        )
        shares = in_proportion(max(rest, 0), (prices * one for one in weights))
        if shares is None:
            return []
        return list(rounded(shares / prices, prices, self.digits).tolist())


def total_of(demands: list[MonthlyDemand], line: str, measure: str) -> Floats:
    return np.sum([getattr(one, line) * worth(one, measure) for one in demands], axis=0)
