"""Goods that were bought, made or fetched for one order, and only passed through the buffer.

Odoo also marks a move as "make to order" if it is a later step inside the warehouse, or
if somebody allocated a receipt to it. Neither has caused a supply, so both are demand.
"""

from odoo.tools import SQL

from .place import Place

# Follows each move up its chain of supply, as far as the chain stays in the warehouse.
QUERY = """
    WITH RECURSIVE chain(first_id, id) AS (
        SELECT id, id FROM unnest(%(ids)s) id
        UNION
        SELECT chain.first_id, supply.id
          FROM chain
          JOIN stock_move step ON step.id = chain.id
          JOIN stock_location source ON source.id = step.location_id
          JOIN stock_move_move_rel link ON link.move_dest_id = step.id
          JOIN stock_move supply ON supply.id = link.move_orig_id
         WHERE step.procure_method = 'make_to_order' AND NOT (%(outside)s)
           AND supply.state = 'done' AND supply.origin_returned_move_id IS NULL
    )
    SELECT first_id, sum(step.quantity_product_uom) FILTER (WHERE %(outside)s),
           max(%(day)s) FILTER (WHERE NOT %(started_inside)s)
      FROM chain
      JOIN stock_move step ON step.id = chain.id
      JOIN stock_location source ON source.id = step.location_id
      LEFT JOIN stock_rule rule ON rule.id = step.rule_id
     GROUP BY first_id
    HAVING bool_or(%(outside)s) AND bool_or(NOT (%(outside)s) AND (
               step.created_production_id IS NOT NULL
               OR EXISTS (SELECT FROM stock_move_created_purchase_line_rel
                           WHERE move_id = step.id)
               OR CASE WHEN rule.action = 'push' THEN step.id = first_id
                       ELSE rule.procure_method = 'make_to_order' END))
"""
BOUGHT = """
    SELECT product_id FROM stock_move
     WHERE product_id = ANY(%s) AND company_id = %s AND state = 'done'
     GROUP BY product_id
    HAVING sum(quantity_product_uom) FILTER (WHERE purchase_line_id IS NOT NULL)
           >= COALESCE(sum(quantity_product_uom) FILTER (WHERE production_id IS NOT NULL), 0)
"""


def supplied_to_order(place: Place, ids: list[int]) -> dict[int, tuple[float, int]]:
    """Return, by move id, the quantity that came in for that move and the day that it came."""
    if not ids:
        return {}
    started_inside = place.inside("step.location_id")
    outside = SQL(
        "NOT %s AND source.warehouse_id IS DISTINCT FROM %s",
        started_inside,
        place.warehouse.id,
    )
    query = SQL(
        QUERY,
        ids=ids,
        outside=outside,
        started_inside=started_inside,
        day=place.day("step.date"),
    )
    rows = place.fetch(query, "purchase.order.line")
    return {id_: (float(quantity or 0), day) for id_, quantity, day in rows}


def bought_products(place: Place, product_ids: set[int]) -> set[int]:
    """Return those of the products of which the company has bought at least what it made."""
    if not product_ids:
        return set()
    query = SQL(BOUGHT, list(product_ids), place.company.id)
    return {product_id for [product_id] in place.fetch(query)}
