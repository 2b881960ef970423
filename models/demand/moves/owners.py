"""Stock that lies in a buffer, but belongs to a vendor or a customer."""

from collections import defaultdict

import numpy as np

from odoo.tools import SQL

from ....engine.common.arrays import Floats
from .place import Place

# Works back from today's stock, through the moves of each day.
QUERY = """
    SELECT product_id, %(length)s, sum(quantity)::float8 FROM stock_quant
     WHERE %(stored)s AND %(stored_here)s AND owner_id <> %(own)s
  GROUP BY 1
 UNION ALL
    SELECT move.product_id, %(day)s,
           sum(line.quantity_product_uom * (%(left)s::int - %(arrived)s::int))::float8
      FROM stock_move_line line JOIN stock_move move ON move.id = line.move_id
     WHERE %(moved)s AND move.state = 'done' AND move.date >= %(since)s
       AND line.owner_id <> %(own)s
  GROUP BY 1, 2
"""


def consigned_stock(place: Place) -> dict[int, Floats]:
    """Return, by product id, what others owned at the end of each day, if they owned any."""
    query = SQL(
        QUERY,
        length=place.length,
        own=place.company.partner_id.id,
        stored=place.covers("stock_quant"),
        stored_here=place.inside("location_id"),
        moved=place.covers("line"),
        since=place.since,
        day=place.day("move.date"),
        left=place.inside("line.location_id"),
        arrived=place.inside("line.location_dest_id"),
    )
    stock: dict[int, Floats] = defaultdict(lambda: np.zeros(place.length))
    for id_, end, quantity in place.fetch(query, "stock.quant", "stock.move.line"):
        stock[id_][: max(end, 0)] += quantity
    return dict(stock)
