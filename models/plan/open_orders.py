"""When open orders can really arrive, where that is later than their dates say.

The caller checks the user's rights.
"""

from datetime import date, timedelta

from odoo import models

from ...engine.analysis.projection import OpenOrder
from ..supply.closure import ClosedDays
from ..supply.receipts import expected_at
from ..supply.terms import OrderTerms
from .position import Position, read_positions, step_of


def expected_positions(buffers: models.Model) -> dict[int, Position]:
    """Return the positions by buffer id, with each open order on the day to expect it."""
    positions = read_positions(buffers)
    waiting = buffers.filtered(lambda buffer: positions[buffer.id].orders)
    if waiting:
        closed = buffers.env["ddmrp.forecast.closure"]._closed_days(waiting.company_id)
    for buffer in waiting:
        position = positions[buffer.id]
        position.orders = [
            _after_closures(buffer, _dated(buffer, order, document), document, closed)
            for order, document in zip(position.orders, position.documents, strict=True)
        ]
    return positions


def expected_day(
    buffer: models.Model, document: models.Model, closed: ClosedDays
) -> date:
    """Return the day on which the plan expects one open receipt or request."""
    is_move = document._name == "stock.move"
    due = expected_at(document) if is_move else document.date_planned
    order = _dated(buffer, OpenOrder(step_of(buffer, due), 0), document)
    step = _after_closures(buffer, order, document, closed).step
    today: date = buffer.warehouse_id._forecast_today()
    return today + timedelta(step)


def _dated(buffer: models.Model, order: OpenOrder, document: models.Model) -> OpenOrder:
    """Note how late a confirmed order is. Put off a request by the time that it has lain."""
    house = buffer.warehouse_id
    today = house._forecast_today()
    if document._name == "stock.move":
        late = (today - house._forecast_day(expected_at(document))).days
        return order._replace(overdue=max(late, 0))
    lead_time = int(OrderTerms(buffer).arrivals(1, closed=False)[0])
    if house._forecast_day(document.date_planned or document.date_order) < today:
        return order._replace(step=lead_time)
    lain = (today - house._forecast_day(document.date_order)).days
    return order._replace(step=max(order.step, min(order.step + lain, lead_time)))


def _after_closures(
    buffer: models.Model, order: OpenOrder, document: models.Model, closed: ClosedDays
) -> OpenOrder:
    """Move an order that is due while its source is shut to the day on which that opens.

    An order that its vendor has acknowledged keeps its date. It may be on its way already.
    """
    is_move, company_id = document._name == "stock.move", buffer.company_id.id
    purchase = (document.purchase_line_id if is_move else document).order_id
    if purchase and not purchase.acknowledged:
        source = company_id, "purchased", purchase.partner_id.commercial_partner_id.id
    elif is_move and (production := document.production_id):
        source = company_id, "manufactured", production.picking_type_id.warehouse_id.id
    else:
        return order
    today, step = buffer.warehouse_id._forecast_today(), order.step
    while today + timedelta(step) in closed.get(source, ()):
        step += 1
    return order if step == order.step else order._replace(step=step, overdue=0)
