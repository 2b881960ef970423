"""Stock so far over its target that the money in it is worth a planner's time."""

from odoo import models

from ..supply.terms import OrderTerms
from .kinds import Detail
from .stock_value import ON_HAND, consigned_quantities

# A surplus matters if it is worth this share of the target of the company's average buffer.
WORTH_A_LOOK = 0.5


def _usable(buffer: models.Model) -> float:
    """Return the stock that no order is waiting for."""
    return float(buffer[ON_HAND] - buffer.qualified_demand)


def may_be_overstocked(buffer: models.Model) -> bool:
    """A quiet lead time can leave as much stock over as a busy one takes from the red zone."""
    most = min(buffer.on_hand_target_max + buffer.top_of_red, buffer.top_of_green)
    return bool(buffer.sizing_cost > 0 and _usable(buffer) > most)


def _surplus(buffer: models.Model, consigned: float) -> float:
    """Return the company's own units above the target range, and above what one order brings."""
    rules = OrderTerms(buffer).rules
    most = max(
        buffer.on_hand_target_max,
        buffer.top_of_red + max(rules.multiple, rules.least_order),
    )
    return float(buffer.product_uom.round(_usable(buffer) - consigned - most))


def overstocks(buffers: models.Model) -> dict[models.Model, Detail]:
    """Return the details for those of ``buffers`` whose surplus is worth a look."""
    buffers = buffers.filtered(may_be_overstocked)
    if not buffers:
        return {}
    least = {
        company: WORTH_A_LOOK * (target or 0) / count
        for company, target, count in buffers._read_group(
            [("company_id", "in", buffers.company_id.ids)],
            ["company_id"],
            ["on_hand_target_value:sum", "__count"],
        )
    }
    consigned, found = consigned_quantities(buffers), {}
    for buffer in buffers:
        units = _surplus(buffer, consigned[buffer.id])
        if (cost := units * buffer.sizing_cost) > least.get(buffer.company_id, 0):
            values = {"quantity": units, "unit": buffer.product_uom.name, "cost": cost}
            found[buffer] = {"code": "overstock", "values": values}
    return found
