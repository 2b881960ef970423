"""Ordering by hand, and news from a vendor."""

from datetime import timedelta
from random import Random

from odoo import models

from ....report.order_list import order_lists
from .. import orders
from ..company import Company
from ..promises import AS_SHOWN, NOT_IGNORED, expect, expect_equal
from .register import action, has_buffer, is_forecast


def _lines(company: Company, key: str, *states: str) -> models.Model:
    return company.as_manager("purchase.order.line").search(
        [("product_id", "=", company.products[key].id), ("state", "in", states)]
    )


def _may_procure(company: Company, key: str) -> bool:
    return bool(
        company.items[key].supply in ("buy", "subcontract")
        and has_buffer(company, key)
        and not _lines(company, key, "draft")
    )


@action(_may_procure)
def procure(company: Company, key: str, random: Random) -> None:
    """A count finds the shelf empty. Print the order list, and press Procure."""
    buffer = company.buffer(key).with_user(company.manager)
    product = company.products[key]
    quants = company.env["stock.quant"].search(
        [("product_id", "=", product.id), ("location_id", "=", buffer.location_id.id)]
    )
    quants.inventory_quantity = 0
    quants.action_apply_inventory()
    automatic, buffer.auto_procure = buffer.auto_procure, False
    buffer.refresh_buffer()
    buffer.auto_procure = automatic
    for listed in order_lists(buffer):
        [order] = listed["orders"]
        [line] = order.lines
        company.as_manager("make.procurement.buffer", buffer).create(
            {}
        ).make_procurement()
        real = _lines(company, key, "draft").sudo()
        shown = orders.terms(line.source, line.unit, line.price, line.currency)
        given = orders.terms(
            real.partner_id, real.product_uom_id, real.price_unit, real.currency_id
        )
        expect_equal(
            AS_SHOWN,
            f"The order list for {key}",
            {"terms": shown, "quantity": round(line.quantity, 2)},
            {"terms": given, "quantity": real.product_qty},
        )


def _awaited(company: Company, key: str) -> models.Model:
    """Return the confirmed lines that are due after today, and are for the stock."""
    tomorrow = company.moment(company.day + 1, 12)
    return _lines(company, key, "purchase").filtered(
        lambda line: (
            not line.qty_received
            and line.date_planned > tomorrow
            and not line.sudo().move_dest_ids
        )
    )


@action(
    lambda c, key: is_forecast(c, key) and not c.items[key].shop_of and _awaited(c, key)
)
def postpone_arrival(company: Company, key: str, random: Random) -> None:
    buffer, line = company.buffer(key), _awaited(company, key)[0]
    before = buffer.plan_chart
    line.date_planned += timedelta(random.randint(8, 12))
    company.wait()
    moved = buffer.plan_chart != before
    # An order that is due while its vendor is shut comes after that, whatever its date.
    closed = company.env["ddmrp.forecast.closure"]._closed_days(company.env.company)
    day = company.date_of(company.day_of(line.date_planned))
    shut = day in closed[line.partner_id._ddmrp_source_key()]
    text = f"Looking Ahead of {key} ignores a later arrival."
    expect(moved or shut, NOT_IGNORED, text)
