"""The days on which a till really sold, where Point of Sale is installed.

A till may book its stock moves when its session closes, or when it is back online. Its
orders tell how those moves divide among the days, and what an open session has sold.
"""

from collections import defaultdict

from odoo.tools import SQL

from ..bills import parts_per_unit
from .kinds import SIGNS, Move
from .place import Entry, Place

MODELS = ("pos.order", "pos.order.line", "pos.session", "pos.config", "stock.picking")

# Sales and refunds by transfer and day. A transfer belongs to one order, or else to all
# the orders of its session that have none of their own. Without a transfer, the sale is
# not booked yet.
QUERY = """
    WITH sold AS (
        SELECT session.id AS session_id, session.name, session.state, own.pos_order_id,
               line.product_id, line.qty > 0 AS is_sale, %(day)s AS day,
               sum(line.qty)::float8 AS quantity
          FROM pos_order_line line
          JOIN pos_order sale ON sale.id = line.order_id
          JOIN pos_session session ON session.id = sale.session_id
          JOIN pos_config till ON till.id = session.config_id
          JOIN stock_picking_type operation ON operation.id = till.picking_type_id
          LEFT JOIN (SELECT DISTINCT pos_order_id FROM stock_picking) own
                 ON own.pos_order_id = sale.id
         WHERE line.product_id = ANY(%(products)s) AND %(sells_from_here)s
           AND sale.state NOT IN ('draft', 'cancel') AND sale.shipping_date IS NULL
           AND line.qty <> 0 AND sale.date_order >= %(since)s - interval '1 year'
         GROUP BY 1, 2, 3, 4, 5, 6, 7
    )
    SELECT picking_id, name, product_id, day, quantity FROM (
        SELECT picking.id AS picking_id, sold.*,
               bool_or(day < %(booked)s) OVER (PARTITION BY picking.id) AS is_late
          FROM sold
          LEFT JOIN stock_picking picking
                 ON picking.pos_session_id = sold.session_id AND picking.state = 'done'
                AND COALESCE(picking.pos_order_id, 0) = COALESCE(sold.pos_order_id, 0)
                AND sold.is_sale = %(leaves_here)s
    ) days
     WHERE is_late OR (picking_id IS NULL AND state <> 'closed')
"""


class Tills:
    """What the tills of a ``place`` booked on a later day, and what they have yet to book."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.unbooked: list[Entry] = []
        # The quantity sold on each day, by transfer and product.
        self._sold: dict[tuple[int | None, int], dict[int, float]] = defaultdict(
            lambda: defaultdict(float)
        )
        if "pos.order" in place.env:
            self._read()

    @property
    def picking_ids(self) -> list[int]:
        """The transfers that were booked late."""
        return list({picking for picking, _product in self._sold if picking})

    def entries(self, move: Move) -> list[Entry]:
        """Divide ``move`` among the days of its orders. Return nothing for any other move."""
        sold = self._sold.get((move.picking_id, move.product_id))
        if not sold or move.kind not in SIGNS:
            return []
        total, sign = sum(sold.values()), SIGNS[move.kind]
        kind = "till" if sign > 0 else move.kind
        return [
            move.entry(kind, move.quantity * quantity / total, sign)._replace(day=day)
            for day, quantity in sorted(sold.items())
        ]

    def _read(self) -> None:
        place, contents = self.place, self._contents()
        query = SQL(
            QUERY,
            products=list(contents),
            since=place.since,
            day=place.day("sale.date_order"),
            booked=place.day("picking.date_done"),
            sells_from_here=place.inside("operation.default_location_src_id"),
            leaves_here=place.inside("picking.location_id"),
        )
        for picking_id, session, sold_id, day, sold in place.fetch(query, *MODELS):
            for product_id, each in contents[sold_id].items():
                quantity = abs(sold) * each
                if picking_id:
                    self._sold[picking_id, product_id][day] += quantity
                elif sold > 0 or place.company.ddmrp_net_returns:
                    values = (day, day, quantity, sold * each, session)
                    self.unbooked.append(Entry(None, product_id, "till_open", *values))

    def _contents(self) -> dict[int, dict[int, float]]:
        """Return, for each product and each kit that holds one, how much a unit sold takes."""
        place, boms = self.place, self.place.env["mrp.bom"]
        products = place.buffers.product_id
        products |= products.browse(place.product_ids or ())
        contents = {id_: {id_: 1.0} for id_ in products.ids}
        kits, parts = products.browse(), products
        while parts:
            found = boms.search(
                [("type", "=", "phantom"), ("bom_line_ids.product_id", "in", parts.ids)]
            )
            parts = found.product_tmpl_id.product_variant_ids - kits
            kits |= parts
        chosen = boms.with_context(active_test=True)._bom_find(
            kits, company_id=place.company.id, bom_type="phantom"
        )
        for kit in kits.filtered(lambda kit: chosen[kit]):
            contents[kit.id] = {
                part.id: quantity
                for part, quantity in parts_per_unit(chosen[kit], kit).items()
                if quantity and part in products
            }
        return contents
