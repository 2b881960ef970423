"""The purchase lines to hurry, postpone or cancel. Call it with full rights, in one company."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

from odoo import models

from ...engine.analysis.buying.changes import LEAST_POSTPONEMENT, Change, find_changes
from ...engine.analysis.projection import OpenOrder
from ..plan.open_orders import expected_positions
from ..plan.position import Position, counted_by_successor
from ..results.expected import ExpectedDemand
from ..results.schedule import LONGEST_DAYS
from ..settings.zone_settings import counted_in_units
from ..supply.terms import OrderTerms, procure_unit_size
from .items import unit_costs


@dataclass(frozen=True)
class LineChange:
    """What to ask of the vendor.

    Attributes:
        day: When the line should arrive.
        quantity: What should still come, in the line's unit.
        at_stake: The margin that hurrying saves, or the value that is put off or cancelled,
            in the company's currency.
    """

    line: models.Model
    buffer: models.Model
    action: str
    day: date
    quantity: float
    at_stake: float


def line_changes(buffers: models.Model) -> list[LineChange]:
    """Return at most one change for each confirmed purchase line of these buffers."""
    buffers = buffers.filtered(lambda buffer: not counted_by_successor(buffer))
    positions, found = expected_positions(buffers), {}
    for buffer in buffers:
        lines, position = _by_line(positions[buffer.id])
        if any(lines):
            for change in _judged(buffer, position):
                if (line := lines[change.number]) and (
                    one := _asked(buffer, line, change)
                ):
                    found[line] = one
    return list(found.values())


def _by_line(position: Position) -> tuple[list[models.Model | None], Position]:
    """Join the receipts of each purchase line. Other supply has no line."""
    joined: dict[models.Model, OpenOrder] = {}
    for order, document in zip(position.orders, position.documents, strict=True):
        key = (document._name == "stock.move" and document.purchase_line_id) or document
        before = joined[key].quantity if key in joined else 0
        joined[key] = order._replace(quantity=order.quantity + before)
    lines = [
        key if key._name == "purchase.order.line" and key.state == "purchase" else None
        for key in joined
    ]
    return lines, replace(position, orders=list(joined.values()))


def _judged(buffer: models.Model, position: Position) -> list[Change]:
    last = max(order.step for order in position.orders)
    days = min(last + buffer.company_id.ddmrp_excess_days, LONGEST_DAYS)
    demand = ExpectedDemand(buffer).by_day(days).total
    pack = max(buffer.qty_multiple * procure_unit_size(buffer), 1)
    return find_changes(
        position.stock,
        position.orders,
        demand,
        buffer.red_zone_qty,
        buffer.top_of_green,
        pack,
    )


def _asked(
    buffer: models.Model, line: models.Model, change: Change
) -> LineChange | None:
    """Put a change in the line's terms. Return None if it is not worth asking for."""
    terms, company, unit = OrderTerms(buffer), buffer.company_id, line.product_uom_id
    day, open_ = (
        terms.today + timedelta(change.step),
        line.product_qty - line.qty_received,
    )
    price = line.currency_id._convert(
        line.price_subtotal / (line.product_qty or 1),
        company.currency_id,
        company,
        round=False,
    )
    if change.action == "hurry":
        return LineChange(
            line, buffer, "hurry", day, open_, change.units * unit_costs(buffer)[0]
        )
    amount = buffer.product_uom._compute_quantity(change.units, unit, round=False)
    # A part of the line may be for a customer, whose date stands.
    whole = unit.compare(amount, open_) >= 0
    if change.action == "postpone":
        if line.ddmrp_bought_early or not whole:
            return None
        return LineChange(line, buffer, "postpone", day, open_, open_ * price)
    if not whole:
        # What stays is still of whole packs, and at least the least order.
        size = unit._compute_quantity(1, buffer.product_uom, round=False)
        rules = terms.rules
        rules = replace(
            rules, multiple=rules.multiple or size * counted_in_units(buffer)
        )
        amount = (
            open_
            - math.ceil(100 * rules.size(open_ * size - change.units) / size - 1e-6)
            / 100
        )
    if unit.compare(amount, 0) <= 0:
        return None
    due = buffer.warehouse_id._forecast_day(line.date_planned)
    amount = min(amount, open_)
    if (
        amount < open_
        and (day - due).days >= LEAST_POSTPONEMENT
        and not line.sudo().move_dest_ids
    ):
        due = day
    return LineChange(line, buffer, "cancel", due, open_ - amount, amount * price)
