"""Past purchases, manufacturing orders and transfers, read in bulk and in one shape.

The readers only collect dates. ``lead_times.measure`` decides what they mean. They read
with SQL, so the caller checks the user's rights.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from odoo import api, models
from odoo.tools import SQL

from .move_chains import MoveChains

# Of each vendor, so many of the latest purchase orders are read for borrowing.
LENT_ORDERS = 40
READ_MODELS = (
    "mail.tracking.value",
    "mrp.production",
    "product.supplierinfo",
    "purchase.order",
    "purchase.order.line",
    "res.partner",
    "stock.location",
    "stock.move",
    "stock.picking",
)

# The date that a transfer was scheduled for before anybody moved it. Its history is only
# searched if the present date is later than usual, and so may look like one that was asked for.
FIRST_SCHEDULED = """
    CASE WHEN picking.scheduled_date > %(usual)s THEN COALESCE((
        SELECT change.old_value_datetime
          FROM mail_message message
          JOIN mail_tracking_value change ON change.mail_message_id = message.id
         WHERE message.model = 'stock.picking' AND message.res_id = picking.id
           AND change.field_id = %(field)s AND change.old_value_datetime IS NOT NULL
      ORDER BY change.id LIMIT 1), picking.scheduled_date)
    ELSE picking.scheduled_date END
"""
# A buyer's new Expected Arrival changes the line, but not the receipt's scheduled date.
# A request that a procurement raised has a final location. Its wait for a buyer counts.
PURCHASES = """
    SELECT po.id, line.product_id, po.company_id, vendor.commercial_partner_id,
           line.product_uom_qty::float8,
           CASE WHEN line.create_date > GREATEST(po.date_approve, po.create_date)
                                        + interval '1 day'
                THEN line.create_date
                WHEN line.location_final_id IS NOT NULL
                THEN LEAST(po.date_approve, GREATEST(line.create_date, po.date_order))
                ELSE COALESCE(po.date_approve, po.date_order) END,
           po.date_order, LEAST(line.date_planned, receipt.scheduled),
           CASE WHEN line.location_final_id IS NOT NULL THEN po.date_order END,
           quoted.delay,
           receipt.ids, receipt.subcontracted, warehouse.lot_stock_id,
           (receipt.scheduled <= line.date_planned + interval '1 day') IS TRUE
      FROM purchase_order_line line
      JOIN purchase_order po ON po.id = line.order_id
      JOIN res_partner vendor ON vendor.id = po.partner_id
      JOIN product_product product ON product.id = line.product_id
      JOIN stock_picking_type operation ON operation.id = po.picking_type_id
 LEFT JOIN stock_warehouse warehouse ON warehouse.id = operation.warehouse_id
 LEFT JOIN LATERAL
           (SELECT offer.delay
              FROM product_supplierinfo offer
              JOIN res_partner seller ON seller.id = offer.partner_id
             WHERE offer.product_tmpl_id = product.product_tmpl_id
               AND seller.commercial_partner_id = vendor.commercial_partner_id
               AND COALESCE(offer.product_id, product.id) = product.id
               AND COALESCE(offer.company_id, po.company_id) = po.company_id
          ORDER BY (po.date_order::date < offer.date_start
                    OR po.date_order::date > offer.date_end) IS TRUE,
                   offer.min_qty > line.product_qty, offer.sequence, offer.min_qty DESC,
                   offer.id
             LIMIT 1) quoted ON TRUE,
   LATERAL (SELECT array_agg(move.id) AS ids,
                   max(move.date) FILTER (WHERE move.state = 'done') AS received,
                   min(%(scheduled)s) FILTER (WHERE move.state = 'done') AS scheduled,
                   bool_or(source.usage = 'internal') AS subcontracted
              FROM stock_move move
              JOIN stock_location source ON source.id = move.location_id
         LEFT JOIN stock_picking picking ON picking.id = move.picking_id
             WHERE move.purchase_line_id = line.id AND move.product_id = line.product_id
               AND move.origin_returned_move_id IS NULL AND source.warehouse_id IS NULL
           ) receipt
     WHERE receipt.received >= %(since)s AND %(lines)s
  ORDER BY line.id
"""
# The lines of one order mostly arrive together, so one line stands for the order.
VENDORS_LINES = """
    SELECT line.id
      FROM (SELECT po.id, row_number() OVER (
                       PARTITION BY vendor.commercial_partner_id, po.company_id
                       ORDER BY po.effective_date DESC, po.id DESC) AS rank
              FROM purchase_order po
              JOIN res_partner vendor ON vendor.id = po.partner_id
             WHERE vendor.commercial_partner_id = ANY(%s) AND po.state = 'purchase'
               AND EXISTS (SELECT FROM purchase_order_line
                            WHERE order_id = po.id AND qty_received > 0)) latest,
   LATERAL (SELECT id FROM purchase_order_line
             WHERE order_id = latest.id AND qty_received_method = 'stock_moves'
               AND qty_received > 0
          ORDER BY date_planned, id LIMIT 1) line
     WHERE rank <= %s
"""
# An order and its backorders share a group. A subcontractor's order is in no warehouse:
# it is measured as the purchase that it belongs to.
PRODUCTIONS = """
    SELECT min(mo.id), mo.product_id, mo.company_id,
           CASE WHEN bool_or(mo.buffer_id IS NOT NULL)
                THEN min(LEAST(mo.create_date, mo.date_start))
                ELSE min(mo.date_start) END,
           min(mo.create_date), min(mo.date_start), min(mo.date_deadline),
           array_agg(move.id)
      FROM mrp_production mo
      JOIN stock_location target ON target.id = mo.location_dest_id
      JOIN stock_move move ON move.production_id = mo.id AND move.product_id = mo.product_id
      JOIN stock_location source ON source.id = move.location_id
     WHERE mo.product_id = ANY(%s) AND mo.state != 'cancel'
       AND target.warehouse_id IS NOT NULL AND source.usage = 'production'
  GROUP BY COALESCE(mo.production_group_id, -mo.id), mo.product_id, mo.company_id
    HAVING max(move.date) FILTER (WHERE move.state = 'done') >= %s
  ORDER BY 1
"""
TRANSFERS_IN = """
    SELECT move.id, move.picking_id
      FROM unnest(%s::int[], %s::text[]) AS buffer(product_id, path)
      JOIN stock_move move USING (product_id)
      JOIN stock_location source ON source.id = move.location_id
      JOIN stock_location target ON target.id = move.location_dest_id
     WHERE move.state = 'done' AND move.date >= %s AND move.origin_returned_move_id IS NULL
       AND source.usage IN ('internal', 'transit')
       AND starts_with(target.parent_path, buffer.path)
       AND NOT starts_with(source.parent_path, buffer.path)
  ORDER BY move.id
"""
# A transfer and its backorders are one order.
FIRST_STEPS = """
    WITH RECURSIVE family(move_id, picking_id) AS (
        SELECT id, picking_id FROM stock_move WHERE id = ANY(%(ids)s)
         UNION
        SELECT move_id, backorder_id FROM family JOIN stock_picking ON id = picking_id
         WHERE backorder_id IS NOT NULL
    ), original AS (
        SELECT move_id, min(picking_id) AS picking_id FROM family GROUP BY move_id
    )
    SELECT min(move.product_id), min(move.location_id),
           min(COALESCE(move.create_date, move.date)), min(move.date), min(%(scheduled)s),
           bool_or(EXISTS (SELECT FROM stock_buffer_stock_move_rel
                            WHERE stock_move_id = move.id)),
           array_agg(move.id)
      FROM original
      JOIN stock_move move ON move.id = original.move_id
 LEFT JOIN stock_picking picking ON picking.id = original.picking_id
  GROUP BY COALESCE(original.picking_id, -move.id), move.product_id
  ORDER BY min(move.id)
"""


@dataclass
class Order:
    """One product's part of an order. Times are naive UTC.

    ``placed`` is when Odoo recorded the order, and ``typed`` is its date as a user may
    have typed it. ``due`` is when it was first expected. ``release`` is when it was meant
    to start, if the order says so. ``quoted`` is the vendor's lead time on file, in days.
    ``source_id`` is the vendor's company, or the location that a transfer came from.
    ``stock_id`` is the stock location of the warehouse that a purchase was for.
    ``due_is_first`` is false if the first date is lost, so that ``due`` may have been moved.
    """

    model: str
    id: int
    product_id: int
    company_id: int | None = None
    source_id: int | None = None
    quantity: float = 0.0
    placed: datetime = datetime.max
    typed: datetime | None = None
    due: datetime | None = None
    release: datetime | None = None
    quoted: float | None = None
    move_ids: list[int] = field(default_factory=list)
    subcontracted: bool = False
    stock_id: int | None = None
    due_is_first: bool = True


def _query(env: api.Environment, query: SQL) -> list[Any]:
    for name in READ_MODELS:
        env[name].flush_model()
    return list(env.execute_query(query))


def _first_scheduled(env: api.Environment, usual: SQL) -> SQL:
    field_ids = env["ir.model.fields"]._get_ids("stock.picking")
    return SQL(FIRST_SCHEDULED, usual=usual, field=field_ids["scheduled_date"])


def _purchases(env: api.Environment, lines: SQL, since: datetime) -> list[Order]:
    usual = SQL("po.date_approve + COALESCE(quoted.delay, 0) * interval '1 day'")
    scheduled = _first_scheduled(env, usual)
    query = SQL(PURCHASES, lines=lines, since=since, scheduled=scheduled)
    return [Order("purchase.order", *row) for row in _query(env, query)]


def purchases(products: models.Model, since: datetime) -> list[Order]:
    """Return the purchase lines of ``products`` with a receipt after ``since``."""
    lines = SQL("line.product_id = ANY(%s)", products.ids)
    return _purchases(products.env, lines, since) if products else []


def vendor_purchases(vendors: models.Model, since: datetime) -> list[Order]:
    """Return one line of each of the latest purchase orders of ``vendors``."""
    lines = SQL(
        "line.id = ANY(ARRAY(%s))", SQL(VENDORS_LINES, vendors.ids, LENT_ORDERS)
    )
    return _purchases(vendors.env, lines, since) if vendors else []


def productions(products: models.Model, since: datetime) -> list[Order]:
    """Return the manufacturing orders that finished some of ``products`` after ``since``."""
    query = SQL(PRODUCTIONS, products.ids, since)
    return [
        Order(
            "mrp.production",
            id_,
            product_id,
            company_id,
            placed=created,
            typed=start,
            due=deadline,
            release=release,
            move_ids=move_ids,
        )
        for id_, product_id, company_id, release, created, start, deadline, move_ids in (
            _query(products.env, query) if products else ()
        )
    ]


def transfers(buffers: models.Model, since: datetime) -> list[Order]:
    """Return the transfers that reached the locations of ``buffers`` after ``since``.

    A transfer in several steps is dated by its first step. It is named after its last
    step, because the first may belong to another company.
    """
    if not buffers:
        return []
    env = buffers.env
    product_ids = [buffer.product_id.id for buffer in buffers]
    paths = [buffer.location_id.parent_path for buffer in buffers]
    pickings = dict(_query(env, SQL(TRANSFERS_IN, product_ids, paths, since)))
    chains = MoveChains(env, backward=pickings)
    last_steps = defaultdict(list)
    for last_id in pickings:
        for first_id in chains.first_steps(last_id):
            if not chains.moves[first_id].is_return:
                last_steps[first_id].append(last_id)
    scheduled = _first_scheduled(env, SQL("move.create_date + interval '13 days'"))
    query = SQL(FIRST_STEPS, ids=list(last_steps), scheduled=scheduled)
    orders = []
    for product_id, source_id, created, left, due, by_buffer, move_ids in (
        env.execute_query(query) if last_steps else ()
    ):
        last_id = min(id_ for first_id in move_ids for id_ in last_steps[first_id])
        orders.append(
            Order(
                "stock.picking" if pickings[last_id] else "stock.move",
                pickings[last_id] or last_id,
                product_id,
                source_id=source_id,
                placed=created,
                typed=left,
                due=due,
                release=created if by_buffer else None,
                move_ids=move_ids,
            )
        )
    return orders
