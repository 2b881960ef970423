"""What customers wanted and did not get, where Sales is installed and a setting asks for it."""

from collections.abc import Iterator, Mapping

from odoo.tools import SQL

from ....engine.common.arrays import Floats
from .kinds import WANTED
from .place import TINY, Entry, Place

# The moves of sales orders that have not shipped in full. A later move of the same order
# line takes the place of a cancelled one, as when the order is confirmed again.
QUERY = """
    SELECT stock_move.id, stock_move.product_id, stock_move.state, %(wanted)s, %(booked)s,
           (stock_move.product_qty
            - CASE stock_move.state WHEN 'done' THEN stock_move.quantity_product_uom ELSE 0 END
            - CASE WHEN stock_move.state IN ('done', 'cancel') THEN (
                  SELECT COALESCE(sum(later.product_qty), 0) FROM stock_move later
                   WHERE later.sale_line_id = stock_move.sale_line_id
                     AND later.product_id = stock_move.product_id
                     AND later.id > stock_move.id
                     AND later.location_id = stock_move.location_id
              ) ELSE 0 END)::float8
      FROM stock_move
      JOIN sale_order_line line ON line.id = stock_move.sale_line_id
      JOIN sale_order sale ON sale.id = line.order_id
      LEFT JOIN stock_rule rule ON rule.id = stock_move.rule_id
     WHERE %(covered)s AND %(left)s AND NOT %(arrived)s AND NOT %(excluded)s
       AND stock_move.origin_returned_move_id IS NULL AND stock_move.state <> 'draft'
       AND (rule.action = 'push' OR rule.procure_method IS DISTINCT FROM 'make_to_order')
       AND (stock_move.state <> 'done'
            OR stock_move.product_qty > stock_move.quantity_product_uom)
"""


def unserved(place: Place, on_hand: Mapping[int, Floats]) -> Iterator[Entry]:
    """Yield the overdue deliveries, and what was cancelled or never shipped.

    Odoo keeps no reason for a cancellation. It is taken to be lack of stock if the buffer
    held less than the missing quantity at the end of the day on which that was due.
    ``on_hand`` has each product's stock at the end of each day.
    """
    if not (place.by_wanted_date or place.lost_sales):
        return
    query = SQL(
        QUERY,
        wanted=place.day(WANTED),
        booked=place.day("stock_move.date"),
        covered=place.covers("stock_move"),
        left=place.inside("stock_move.location_id"),
        arrived=place.inside("stock_move.location_dest_id"),
        excluded=place.is_set("stock_move", "exclude_from_adu"),
    )
    rows = place.fetch(query, "sale.order", "sale.order.line")
    for move_id, product_id, state, wanted, booked, missing in rows:
        day = booked if state == "done" else wanted
        if missing < TINY or not 0 <= day < place.length:
            continue
        if state not in ("done", "cancel"):
            kind, counts = "overdue", place.by_wanted_date
        else:
            short = on_hand[product_id][day] < missing - TINY
            kind, counts = "lost" if short else "cancelled", place.lost_sales
        if counts:
            demand = 0.0 if kind == "cancelled" else missing
            due = min(day, wanted) if place.by_wanted_date else day
            yield Entry(move_id, product_id, kind, due, day, missing, demand)
