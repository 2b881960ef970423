"""What one reading covers, and the entries that it finds.

A day is given as its index: 0 is the first day read, -1 is any earlier day, and
``Place.length`` is today or any later day.
"""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import pytz

from odoo import api, models
from odoo.fields import Domain
from odoo.tools import SQL

# A smaller quantity is a rounding error.
TINY = 1e-7


class Entry(NamedTuple):
    """A move, or a part of one, and what it adds to the demand of one day."""

    move_id: int | None
    product_id: int
    # A key of ``display.history.KINDS``.
    kind: str
    day: int
    # The day on which the move was booked.
    booked: int
    quantity: float
    # Negative for what came back, and 0 for what is left out.
    demand: float = 0.0
    # The name of the document, if there is no move.
    reference: str = ""


class Unavailable(NamedTuple):
    """Stock on the books that could not serve demand, from ``first`` until before ``end``."""

    product_id: int
    first: int
    end: int
    quantity: float


@lru_cache(maxsize=32)
def _midnights(zone: str, start: date, length: int) -> str:
    """Return the moment in UTC at which each day begins, as a PostgreSQL array."""
    local = pytz.timezone(zone)
    days = (datetime.combine(start + timedelta(n), time.min) for n in range(length + 1))
    moments = (local.localize(day).astimezone(pytz.utc) for day in days)
    return "{" + ",".join(f"{moment:%Y-%m-%dT%H:%M:%S}" for moment in moments) + "}"


def has_usage(location: str, *usages: str) -> SQL:
    """Return the condition that the column ``location`` names a location of these types."""
    return SQL(
        "%s IN (SELECT id FROM stock_location WHERE usage IN %s)", SQL(location), usages
    )


@dataclass(frozen=True, eq=False)
class Place:
    """Buffers that share a location and a definition of demand, and the days to read.

    Args:
        buffers: The buffers, with full rights.
        locations: Their location and all below it.
        usage: ``ddmrp``'s domain of past moves, without its condition on the product.
        product_ids: The products to read. None reads all.
        start: The first day.
        length: The number of days up to yesterday.
        by_wanted_date: Whether a late delivery counts on the day that it was wanted.
        lost_sales: Whether sales that were cancelled for lack of stock count.
        to_order_until: Goods that were supplied to order before this day count.
    """

    buffers: models.Model
    locations: models.Model
    usage: Domain
    product_ids: list[int] | None
    start: date
    length: int
    by_wanted_date: bool
    lost_sales: bool
    to_order_until: date | None = None

    @property
    def env(self) -> api.Environment:
        return self.buffers.env

    @cached_property
    def company(self) -> models.Model:
        return self.buffers[0].company_id

    @cached_property
    def warehouse(self) -> models.Model:
        return self.buffers[0].warehouse_id

    @cached_property
    def parent_ids(self) -> list[int]:
        """The locations above the buffers' own."""
        path = self.buffers[0].location_id.parent_path
        return [int(id_) for id_ in path.split("/")[:-2]]

    @cached_property
    def since(self) -> datetime:
        """A moment in UTC that lies before the first day in every time zone."""
        return datetime.combine(self.start - timedelta(1), time.min)

    def day(self, moment: str) -> SQL:
        """Return the day of the SQL expression ``moment``.

        PostgreSQL is not given the time zone, because a server may not know its name.
        """
        zone = self.warehouse._forecast_timezone()
        midnights = _midnights(zone, self.start, self.length)
        return SQL("(width_bucket(%s, %s::timestamp[]) - 1)", SQL(moment), midnights)

    def inside(self, location: str) -> SQL:
        """Return the condition that the column ``location`` lies in the buffers."""
        return SQL("(%s = ANY(%s))", SQL(location), self.locations.ids)

    def covers(self, alias: str) -> SQL:
        """Return the condition that a move or move line is of the products that are read."""
        conditions = [SQL("TRUE")]
        if self.product_ids is not None:
            product = SQL.identifier(alias, "product_id")
            conditions.append(SQL("%s = ANY(%s)", product, self.product_ids))
        if not self.buffers[0].location_id.company_id:
            # Other companies move goods through a shared location too.
            company = SQL.identifier(alias, "company_id")
            conditions.append(SQL("%s = %s", company, self.company.id))
        return SQL(" AND ").join(conditions)

    def is_set(self, alias: str, name: str) -> SQL:
        """Return the condition that a move has a value in the field of an optional add-on."""
        field = self.env["stock.move"]._fields.get(name)
        if not (field and field.store):
            return SQL("FALSE")
        test = "%s IS TRUE" if field.type == "boolean" else "%s IS NOT NULL"
        return SQL(test, SQL.identifier(alias, name))

    def fetch(self, query: SQL, *model_names: str) -> list[Any]:
        """Run ``query``, which reads stock moves and the tables of these other models."""
        for name in ("stock.move", *model_names):
            self.env[name].flush_model()
        return list(self.env.execute_query(query))
