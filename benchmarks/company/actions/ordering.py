"""Buying by vendor: its terms, the Orders screen, and changes to open orders."""

from random import Random
from typing import Any

from .. import orders
from ..company import Company
from ..promises import AS_SHOWN, NOT_IGNORED, expect, expect_equal
from .register import action, has_buffer
from .watching import attempt

NO_TERMS = dict.fromkeys(
    (
        *("ddmrp_minimum_value", "ddmrp_freight", "ddmrp_free_above"),
        *("ddmrp_order_mon", "ddmrp_order_thu", "ddmrp_auto_order"),
    ),
    False,
)
TERMS: tuple[dict[str, Any], ...] = (
    {},
    {"ddmrp_minimum_value": 4000},
    {"ddmrp_minimum_value": 2500, "ddmrp_auto_order": True},
    {"ddmrp_freight": 60, "ddmrp_free_above": 3000},
    {"ddmrp_order_mon": True, "ddmrp_order_thu": True},
)


def _is_bought(company: Company, key: str) -> bool:
    return company.items[key].supply == "buy" and has_buffer(company, key)


@action(_is_bought, wide=True)
def set_vendor_terms(company: Company, key: str, random: Random) -> None:
    buffer, terms = company.buffer(key), random.choice(TERMS)
    vendors = company.products[key].seller_ids.partner_id
    vendors.write(NO_TERMS | terms)
    company.wait()
    if (
        "ddmrp_order_mon" in terms
        and not buffer.warehouse_id._forecast_calendar().holidays
    ):
        days = {order["order_date"].weekday() for order in buffer.planned_orders(60)}
        expect(
            days <= {0, 3}, NOT_IGNORED, f"The plan of {key} ignores its vendor's days."
        )


@action(_is_bought, wide=True)
def order_by_vendor(company: Company, key: str, random: Random) -> None:
    """Open a row of Orders, add to a line, fill the order, and press Create Order twice."""
    screen = company.as_manager("ddmrp.forecast.order")
    screen._opening_action()
    vendors = company.products[key].seller_ids.partner_id
    for row in screen.search([("partner_id", "in", vendors.ids)], limit=1):
        row.action_open()
        random.choice(row.line_ids).quantity += 12
        row.action_fill()
        before = company.env["purchase.order"].search([])
        for _click in range(2):
            row.action_create_order()
        real = before.search([]) - before
        lines = row.line_ids.filtered("quantity")
        counts = {"orders": len(real), "lines": len(real.order_line)}
        expect_equal(
            AS_SHOWN, "Create Order", {"orders": 1, "lines": len(lines)}, counts
        )
        for line in lines:
            made = real.order_line.filtered_domain(
                [("buffer_ids", "in", line.buffer_id.ids)]
            )
            shown = orders.terms(
                row.partner_id, line.uom_id, line.price, row.currency_id
            )
            given = orders.terms(
                real.partner_id, made.product_uom_id, made.price_unit, real.currency_id
            )
            expect_equal(
                AS_SHOWN,
                f"The order for {line.product_id.name}",
                {"terms": shown, "quantity": line.quantity},
                {"terms": given, "quantity": made.product_qty},
            )


@action(_is_bought, wide=True)
def change_open_order(company: Company, key: str, random: Random) -> None:
    screen = company.as_manager("ddmrp.forecast.order.change")
    screen._opening_action()
    for change in screen.search([], limit=1):
        line = change.line_id
        if not attempt(company, change.action_apply)[1]:
            day = change.warehouse_id._forecast_day(line.date_planned)
            expect_equal(
                AS_SHOWN,
                f"The change of {change.order_name}",
                {"day": str(change.new_date), "quantity": change.new_quantity},
                {"day": str(day), "quantity": line.product_qty - line.qty_received},
            )


@action(
    lambda company, key: company.items[key].shop_of and has_buffer(company, key),
    wide=True,
)
def transfer(company: Company, key: str, random: Random) -> None:
    """A count finds the shop's shelf empty. Open its row of Orders, and press Create Transfer."""
    buffer, screen = company.buffer(key), company.as_manager("ddmrp.forecast.order")
    quants = company.env["stock.quant"].search(
        [
            ("product_id", "=", buffer.product_id.id),
            ("location_id", "=", buffer.location_id.id),
        ]
    )
    quants.inventory_quantity = 0
    quants.action_apply_inventory()
    screen._opening_action()
    into = [("status", "=", "transfer"), ("warehouse_id", "=", buffer.warehouse_id.id)]
    for row in screen.search(into, limit=1):
        row.action_open()
        lines = row.line_ids.filtered("quantity")
        shown = {
            one.buffer_id.name: one.buffer_id.net_flow_position + one.quantity
            for one in lines
        }
        for _click in range(2):
            row.action_create_transfer()
        given = {one.name: one.net_flow_position for one in lines.buffer_id}
        expect_equal(AS_SHOWN, "The net flow after Create Transfer", shown, given)
