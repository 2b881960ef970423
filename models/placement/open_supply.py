"""What is on order goes with the job of ordering, so that a switch orders nothing twice."""

from datetime import datetime, timedelta

from odoo import Command, models

# An order that no rule placed, and that is due this long after a new one would be, is for
# later demand. To count it would leave the shelf empty until it comes.
FOR_LATER = timedelta(days=30)


def pass_to_buffers(buffers: models.Model) -> None:
    """Let ``buffers`` count what was ordered before they took over."""
    _link_requests(buffers)
    for buffer in buffers:
        # What is within the lead time today may not be tomorrow, as on a vendor's weekday.
        moves = buffer._search_stock_moves_incoming(outside_dlt=True)
        moves |= buffer._search_stock_moves_incoming()
        requests = buffer._get_rfq_dlt()
        latest = buffer._get_incoming_supply_date_limit() + FOR_LATER
        latest += timedelta(buffer.extra_lead_time)
        due = [(move.date, _rule_of(move)) for move in moves]
        due += [(line.date_planned, line.orderpoint_id) for line in requests]
        buffer.taken_over_supply_until = max(
            (moment for moment, rule in due if rule or moment <= latest), default=False
        )
        buffer.env["mrp.production"].search(
            [
                ("orderpoint_id", "in", buffer.replaced_rule_ids.ids),
                ("product_id", "=", buffer.product_id.id),
                ("state", "not in", ("done", "cancel")),
            ]
        ).buffer_id = buffer


def _rule_of(move: models.Model) -> models.Model:
    return (
        move.orderpoint_id
        or move.purchase_line_id.orderpoint_id
        or move.production_id.orderpoint_id
    )


def _link_requests(buffers: models.Model) -> None:
    """Link the open requests for quotation. One that feeds a move counts through that."""
    lines = buffers.env["purchase.order.line"].search(
        [
            ("product_id", "in", buffers.product_id.ids),
            ("company_id", "in", buffers.company_id.ids),
            ("state", "in", buffers._get_unconfirmed_po_states()),
            ("move_dest_ids", "=", False),
        ]
    )
    by_product = lines.grouped("product_id")
    # ``ddmrp`` takes any purchased buffer in the warehouse. The rule or the place tells which.
    for buffer in buffers:
        for line in by_product.get(buffer.product_id, ()):
            place = line.location_final_id or line.order_id._get_final_location_record()
            if line.orderpoint_id & buffer.replaced_rule_ids or (
                place
                and place.is_sublocation_of(buffer.location_id)
                and not line.buffer_ids
            ):
                line.buffer_ids = buffer
    lines._find_buffer_link()
    buffers.invalidate_model(["purchase_line_ids"])


def draft_productions(buffers: models.Model) -> models.Model:
    return buffers.mrp_production_ids.filtered(lambda order: order.state == "draft")


def pass_to_rules(buffer: models.Model) -> None:
    """Let the rules that ``buffer`` replaced count what it has on order.

    A rule counts a request only for its very location, a draft manufacturing order only
    if it is its own, and a receipt only within the company's horizon.
    """
    if not (rules := buffer.replaced_rule_ids):
        return
    target = buffer._forecast_receiving_location()
    heir = (rules.filtered(lambda rule: rule.location_id == target) or rules)[0]
    requests = buffer._get_rfq_dlt()
    for orders in requests, draft_productions(buffer):
        orders.filtered(lambda order: not order.orderpoint_id).orderpoint_id = heir
    moves = buffer._search_stock_moves_incoming()
    later = buffer._search_stock_moves_incoming(outside_dlt=True)
    moves |= later.with_context(active_test=False).filtered(
        lambda move: (
            buffer in move.buffer_ids | move.purchase_line_id.buffer_ids
            or buffer == move.production_id.buffer_id
        )
    )
    due: list[datetime] = moves.mapped("date") + requests.mapped("date_planned")
    rules.write(
        {"ddmrp_supply_until": max(due, default=False), "qty_to_order_manual": 0}
    )
    rules.invalidate_recordset(["qty_forecast"])
    rules.env.add_to_compute(rules._fields["qty_to_order_computed"], rules)


def disown(buffer: models.Model) -> None:
    """Stop counting the open orders, which are for the buffer's former product or place."""
    draft_productions(buffer).buffer_id = False
    buffer.purchase_line_ids = [
        Command.unlink(id_) for id_ in buffer._get_rfq_dlt().ids
    ]
