"""What the Orders screen stores of a vendor's order."""

from datetime import timedelta
from typing import Any

import numpy as np

from odoo import api, models

from ...display import buying as display
from ...display.sentences import Writer
from ...engine.analysis.buying import Proposal
from ...models.buying.items import Item
from ...models.buying.vendor_order import VendorOrder

_URGENCY = ("due", "blocked", "cash", "later", "wait", "nothing")


def urgency(order: VendorOrder) -> tuple[int, float, float]:
    """Return a sort key: today's orders first, and among them the most margin at risk."""
    at_risk = order.margin_at_risk / order.rate if order.has_need else 0
    fullest = min(need.buffer.net_flow_position_percent for need in order.needs)
    return _URGENCY.index(order.status), -at_risk, fullest


def lacking(order: VendorOrder) -> dict[str, models.Model]:
    """Return the products that lack a figure which the order rests on, by that figure."""
    terms, products = order.terms, order.vendor.env["product.product"]
    every = products.union(*(need.buffer.product_id for need in order.needs))
    asked = {
        "weight": terms.minimum_weight or terms.container_weight,
        "volume": terms.minimum_volume or terms.container_volume,
    }
    found = {
        name: every.filtered_domain([(name, "=", 0)]) for name in asked if asked[name]
    }
    if order.has_need:
        found["price"] = products.union(
            *(
                item.buffer.product_id
                for item in order.items
                if item.needed and not item.price
            )
        )
    return {name: some for name, some in found.items() if some}


def row_values(env: api.Environment, order: VendorOrder) -> dict[str, Any]:
    missing, status = lacking(order), order.status
    drafts = {
        line.order_id.id
        for need in order.needs
        for line in need.position.documents
        if line._name == "purchase.order.line"
    }
    return {
        "company_id": order.company.id,
        "partner_id": order.vendor.id,
        "warehouse_id": order.warehouse.id,
        "currency_id": order.currency.id,
        "status": "draft" if drafts and status == "nothing" else status,
        "next_date": order.next_day,
        "margin_at_risk": order.margin_at_risk if status != "nothing" else 0,
        "problem": display.problems(env, missing, unmet=status == "blocked"),
        "lacking_ids": [id_ for some in missing.values() for id_ in some.ids],
        "draft_ids": sorted(drafts),
    }


def line_values(
    env: api.Environment, order: VendorOrder, filled: Proposal | None = None
) -> list[dict[str, Any]]:
    """Return a line for each buffer: the suggested ones first, then the soonest due."""
    writer, figures = Writer(env, "day", order.currency), order.figures
    proposal = filled or order.proposal
    quantities = filled.quantities if filled else order.quantities
    codes = np.where(quantities == proposal.quantities, proposal.reasons, "cash")
    if not (filled or proposal.due):
        codes = np.where(quantities > 0, "needed", "")
    rows = []
    for n, item in enumerate(order.items):
        above, daily = (
            item.need.flow - figures.reorder_level[n],
            float(figures.daily[n]),
        )
        due_in = max(above, 0) / daily if daily > 0 else None
        raised = codes[n] == "needed" and figures.least[n] > max(
            item.need.quantity, item.unit_size
        )
        amount = item.amount(float(quantities[n]))
        code = "least" if raised else str(codes[n])
        text = display.reason(writer, code, due_in, amount, proposal.savings[n])
        rank = not amount, not item.needed, np.inf if due_in is None else above / daily
        rows.append((rank, _line(item, amount, text, float(figures.left[n]), daily)))
    rows.sort(key=lambda row: row[0])
    return [row | {"sequence": n} for n, (_rank, row) in enumerate(rows)]


def _line(
    item: Item, amount: float, reason: str, left: float, daily: float
) -> dict[str, Any]:
    product, size = item.buffer.product_id, item.unit_size
    return {
        "buffer_id": item.buffer.id,
        "uom_id": item.unit.id,
        "quantity": amount,
        "suggested": amount,
        "suggested_reason": reason,
        "arrival_date": item.need.terms.today + timedelta(item.lead_days),
        "figures": {
            "tiers": item.amount_tiers,
            "weight": product.weight * size,
            "volume": product.volume * size,
            "units": size,
            "flow": item.need.flow,
            "left": left,
            "daily": daily,
        },
    }
