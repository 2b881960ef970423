"""Stock that was past its removal date, where expiry dates are installed."""

from odoo.tools import SQL

from .place import Place, Unavailable

# Works back from today's stock of each lot, through its moves since it expired.
QUERY = """
    WITH expired AS (
        SELECT lot.id, COALESCE(lot.removal_date, lot.expiration_date) AS since
          FROM stock_lot lot WHERE lot.product_id = ANY(%(products)s)
    )
    SELECT product_id, %(first)s, until, sum(quantity)::float8 FROM (
        SELECT quant.product_id, since, %(length)s AS until, quant.quantity
          FROM expired JOIN stock_quant quant ON quant.lot_id = expired.id
         WHERE since IS NOT NULL AND %(stored_here)s
        UNION ALL
        SELECT move.product_id, since, %(day)s,
               line.quantity_product_uom * (%(left)s::int - %(arrived)s::int)
          FROM expired
          JOIN stock_move_line line ON line.lot_id = expired.id
          JOIN stock_move move ON move.id = line.move_id
         WHERE move.state = 'done' AND move.date > since AND %(covered)s
    ) stock GROUP BY 1, 2, 3
"""


def expired_stock(place: Place) -> list[Unavailable]:
    """Return the stock that Odoo would not have reserved, because it had expired."""
    products = place.buffers.product_id
    if "use_expiration_date" not in products._fields:
        return []
    if not (perishable := products.filtered("use_expiration_date")):
        return []
    query = SQL(
        QUERY,
        products=perishable.ids,
        first=place.day("since"),
        length=place.length,
        day=place.day("move.date"),
        stored_here=place.inside("quant.location_id"),
        left=place.inside("line.location_id"),
        arrived=place.inside("line.location_dest_id"),
        covered=place.covers("move"),
    )
    rows = place.fetch(query, "stock.lot", "stock.quant", "stock.move.line")
    return list(map(Unavailable._make, rows))
