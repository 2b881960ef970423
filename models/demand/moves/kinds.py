"""Give every done move that touches a buffer its kind, in SQL.

The history sums these rows by day, and the planner's list shows them one by one. A move
whose meaning depends on other documents is *unsettled*: it is left out of the sums, and
``reading`` settles it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from odoo.fields import Domain
from odoo.tools import SQL

from .place import Entry, Place, has_usage

# What one unit of each kind adds to demand. All other kinds add nothing by themselves.
SIGNS = {"delivery": 1, "consumption": 1, "transfer": 1, "scrap": 1, "return": -1}
# Stands in for the sign of an unsettled move.
UNSETTLED = 2
# Stands in for the sign of a count, which is 0.
COUNTED = 3
CODES = {"count": COUNTED, **SIGNS} | dict.fromkeys(
    ("unbuilt", "unbuilt_part", "sent_back", "linked_return", "came_in"), UNSETTLED
)
# One move, in the bytes that PostgreSQL sends.
PACKED = np.dtype(
    [
        ("id", ">i4"),
        ("day", ">i2"),
        ("booked", ">i2"),
        ("sign", ">i2"),
        ("quantity", ">f8"),
        ("change", ">f8"),
    ]
)
MODELS = ("stock.move.line", "stock.location", "stock.rule", "mrp.bom")

KIND = """
    CASE WHEN change < 0 OR is_usage THEN CASE
        WHEN scrap_id IS NOT NULL THEN
            CASE WHEN is_usage THEN 'scrap' ELSE 'scrap_left_out' END
        WHEN %(to_loss)s AND NOT is_usage THEN 'count'
        WHEN %(to_vendor)s OR %(ends_at_vendor)s THEN 'to_vendor'
        WHEN is_purchase AND %(to_transit)s THEN 'to_vendor'
        WHEN NOT is_usage THEN 'excluded'
        WHEN is_repair AND NOT is_spare_part THEN 'repaired'
        WHEN unbuild_id IS NOT NULL THEN 'unbuilt'
        WHEN origin_returned_move_id IS NOT NULL THEN 'sent_back'
        WHEN is_sale OR %(to_customer)s THEN 'delivery'
        WHEN %(to_production)s THEN 'consumption'
        ELSE 'transfer' END
    WHEN change > 0 THEN CASE
        WHEN %(from_vendor)s THEN 'supply'
        WHEN is_excluded THEN 'excluded'
        WHEN origin_returned_move_id IS NOT NULL THEN 'linked_return'
        WHEN %(from_loss)s THEN 'count'
        WHEN %(from_customer)s THEN %(customer_return)s
        WHEN is_purchase OR is_subcontract OR is_repair THEN 'supply'
        WHEN production_id IS NOT NULL THEN 'supply'
        WHEN unbuild_id IS NOT NULL THEN 'unbuilt_part'
        -- A component with a negative quantity, and a rule that ran backwards because
        -- its order was reduced.
        WHEN raw_material_production_id IS NOT NULL THEN 'came_in'
        WHEN rule_id IN (SELECT id FROM stock_rule WHERE %(rule_takes_from_here)s)
            THEN 'came_in'
        WHEN rule_id IS NOT NULL THEN 'supply'
        WHEN %(from_internal)s THEN 'came_in'
        WHEN %(from_production)s AND product_id NOT IN (
            SELECT id FROM product_product
             WHERE product_tmpl_id IN (SELECT product_tmpl_id FROM mrp_bom)
        ) THEN 'came_in'
        ELSE 'supply' END
    ELSE 'within' END
"""
COLUMNS = """
    stock_move.id, stock_move.product_id, stock_move.date, stock_move.location_id,
    stock_move.location_dest_id, stock_move.location_final_id, stock_move.picking_id,
    stock_move.origin_returned_move_id, stock_move.procure_method, stock_move.rule_id,
    stock_move.scrap_id, stock_move.unbuild_id, stock_move.production_id,
    stock_move.raw_material_production_id
"""
# The flags that the kind depends on, and the field of a move behind each.
FLAGS = {
    "is_purchase": "purchase_line_id",
    "is_sale": "sale_line_id",
    "is_subcontract": "is_subcontract",
    "is_repair": "repair_id",
    "is_spare_part": "repair_line_type",
    "is_excluded": "exclude_from_adu",
}
# When the customer wanted ``stock_move``, whose sales order is ``sale``.
WANTED = "COALESCE(sale.commitment_date, stock_move.date_deadline, stock_move.date)"


class Move(NamedTuple):
    """A done move with its kind. ``quantity`` is the part that crossed the buffer's edge."""

    id: int
    product_id: int
    kind: str
    day: int
    booked: int
    quantity: float
    moment: datetime
    source_id: int
    destination_id: int
    returned_id: int | None
    picking_id: int | None
    waited_for_supply: bool

    def entry(self, kind: str, quantity: float, sign: int = 0) -> Entry:
        values = (self.day, self.booked, quantity, sign * quantity)
        return Entry(self.id, self.product_id, kind, *values)


@dataclass(frozen=True)
class Moves:
    """The done moves of a ``place``.

    The moves in ``move_ids`` and those of ``picking_ids`` are unsettled, whatever their kind.
    """

    place: Place
    move_ids: list[int]
    picking_ids: list[int]

    def packed(self) -> Iterator[tuple[int, NDArray[np.void]]]:
        """Yield each product's id, and its recent moves as an array of ``PACKED``.

        Grouping by day in SQL would take longer than reading the moves does.
        """
        signs = SQL(" ").join(SQL("WHEN %s THEN %s", *pair) for pair in CODES.items())
        query = SQL(
            """SELECT product_id, string_agg(
                          int4send(id) || int2send(day::int2) || int2send(booked::int2)
                          || int2send((CASE
                              WHEN (waited AND change < 0) OR id = ANY(%s)
                                   OR picking_id = ANY(%s) THEN %s
                              ELSE CASE kind %s ELSE 0 END END)::int2)
                          || float8send(quantity) || float8send(change), '')
                 FROM (%s) moves GROUP BY product_id""",
            self.move_ids,
            self.picking_ids,
            UNSETTLED,
            signs,
            self._classified(self.recent()),
        )
        for product_id, data in self._fetch(query):
            yield product_id, np.frombuffer(data, PACKED)

    def recent(self) -> SQL:
        """Return the condition that a move is not older than the days that are read."""
        return SQL("stock_move.date >= %s", self.place.since)

    def where(self, condition: SQL) -> list[Move]:
        """Return the moves that meet ``condition``, which is on the table ``stock_move``."""
        query = SQL(
            """SELECT id, product_id, kind, day, booked, quantity, date, location_id,
                      location_dest_id, origin_returned_move_id, picking_id, waited
                 FROM (%s) moves""",
            self._classified(condition),
        )
        return list(map(Move._make, self._fetch(query)))

    def by_id(self, ids: list[int]) -> list[Move]:
        return self.where(SQL("stock_move.id = ANY(%s)", ids)) if ids else []

    def _fetch(self, query: SQL) -> list[tuple[Any, ...]]:
        sales = ("sale.order", "sale.order.line") if self.place.by_wanted_date else ()
        return self.place.fetch(query, *MODELS, *sales)

    def _classified(self, condition: SQL) -> SQL:
        place = self.place
        source, target = "location_id", "location_dest_id"
        netted = place.company.ddmrp_net_returns
        kind = SQL(
            KIND,
            to_loss=has_usage(target, "inventory"),
            to_vendor=has_usage(target, "supplier"),
            ends_at_vendor=has_usage("location_final_id", "supplier"),
            to_transit=has_usage(target, "transit"),
            to_customer=has_usage(target, "customer"),
            to_production=has_usage(target, "production"),
            from_vendor=has_usage(source, "supplier"),
            from_loss=has_usage(source, "inventory"),
            from_customer=has_usage(source, "customer"),
            from_internal=has_usage(source, "internal"),
            from_production=has_usage(source, "production"),
            rule_takes_from_here=place.inside("location_src_id"),
            customer_return="return" if netted else "return_left_out",
        )
        day = SQL("booked")
        if place.by_wanted_date:
            day = SQL(
                "CASE WHEN is_sale AND is_usage THEN LEAST(booked, %s) ELSE booked END",
                place.day("wanted"),
            )
        # OFFSET 0 makes PostgreSQL work out each column once, not at every use of it.
        return SQL(
            """SELECT id, product_id, date, location_id, location_dest_id, picking_id,
                      origin_returned_move_id, quantity, change, booked, %s AS day,
                      procure_method = 'make_to_order' AS waited, %s AS kind
                 FROM ((%s OFFSET 0) UNION ALL (%s OFFSET 0)) flows""",
            day,
            kind,
            self._flows(condition, by_line=False),
            self._flows(condition, by_line=True),
        )

    def _flows(self, condition: SQL, *, by_line: bool) -> SQL:
        """Select moves with their change in stock, and whether ``ddmrp`` calls them usage.

        A move that names a location above the buffer may have been picked from the buffer
        or put away in it. Only its lines tell, so such moves are read ``by_line``.
        """
        place, moves = self.place, self.place.env["stock.move"]
        query = moves._search(Domain("state", "=", "done"))
        usage = place.usage.optimize_full(moves)._to_sql(moves, query.table, query)
        left = place.inside("stock_move.location_id")
        arrived = place.inside("stock_move.location_dest_id")
        from_above = SQL("stock_move.location_id = ANY(%s)", place.parent_ids)
        above = SQL(
            "(%s OR stock_move.location_dest_id = ANY(%s))",
            from_above,
            place.parent_ids,
        )
        if by_line:
            change = SQL(
                """(SELECT sum(line.quantity_product_uom * (%s::int - %s::int))::float8
                      FROM stock_move_line line WHERE line.move_id = stock_move.id)""",
                place.inside("line.location_dest_id"),
                place.inside("line.location_id"),
            )
            quantity = SQL("abs(%s)", change)
            usage = SQL(
                "%s < 0 AND (%s OR (%s AND NOT %s AND NOT %s))",
                change,
                usage,
                from_above,
                has_usage("stock_move.location_dest_id", "inventory"),
                place.is_set("stock_move", "exclude_from_adu"),
            )
            query.add_where(SQL("%s AND %s <> 0", above, change))
        else:
            quantity = SQL("stock_move.quantity_product_uom::float8")
            change = SQL("%s * (%s::int - %s::int)", quantity, arrived, left)
            query.add_where(
                SQL("NOT %s AND (%s OR %s OR %s)", above, left, arrived, usage)
            )
        query.add_where(SQL("stock_move.quantity_product_uom <> 0"))
        query.add_where(SQL("%s AND (%s)", place.covers("stock_move"), condition))
        columns = [
            SQL(COLUMNS),
            SQL("%s AS quantity, %s AS change", quantity, change),
            SQL("(%s) IS TRUE AS is_usage", usage),
            SQL("%s AS booked", place.day("stock_move.date")),
            *(
                SQL("%s AS %s", place.is_set("stock_move", field), SQL.identifier(name))
                for name, field in FLAGS.items()
            ),
        ]
        if place.by_wanted_date:
            for alias, table, link in (
                ("sale_line", "sale_order_line", "stock_move.sale_line_id"),
                ("sale", "sale_order", "sale_line.order_id"),
            ):
                on = SQL("%s = %s", SQL.identifier(alias, "id"), SQL(link))
                query.add_join("LEFT JOIN", alias, table, on)
            columns.append(SQL("%s AS wanted", SQL(WANTED)))
        return query.select(*columns)
