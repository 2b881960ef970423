"""The weekly look at the screens: each opens, and each total equals its list."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from lxml import etree

from odoo import models

from .company import Company
from .promises import AS_SHOWN, TOTALS, expect, expect_equal


def _figures(found: Any) -> Iterator[dict[str, Any]]:
    """Yield every figure of the overview that has a count and opens a list."""
    if isinstance(found, dict):
        if "count" in found and "action" in found:
            yield found
        found = [value for key, value in found.items() if key != "action"]
    if isinstance(found, list):
        for part in found:
            yield from _figures(part)


def _listed(company: Company, figure: dict[str, Any]) -> models.Model:
    action = figure["action"]
    found = company.as_planner(action["res_model"]).search(action["domain"])
    if action.get("context", {}).get("search_default_open"):
        return found.filtered(lambda exception: exception.state == "open")
    return found


def overview(company: Company) -> None:
    shown = company.as_planner("ddmrp.forecast.overview").get_figures()
    for figure in _figures(shown):
        count = {"count": len(_listed(company, figure))}
        expect_equal(TOTALS, figure["action"]["name"], count, figure)
    buffers = _listed(company, shown["stock"])
    sums = {
        "value": float(sum(buffers.mapped("on_hand_value"))),
        "target": float(sum(buffers.mapped("on_hand_target_value"))),
    }
    expect_equal(TOTALS, "Stock", sums, shown["stock"])
    at_stake = float(sum(_listed(company, shown["review"]).mapped("at_stake")))
    expect_equal(TOTALS, "To Review", {"at_stake": at_stake}, shown["review"])
    for name in ("colours", "standings"):
        count = {"count": sum(figure["count"] for figure in shown[name])}
        expect_equal(TOTALS, f"The {name}", count, shown["buffers"])
    owned = sum(
        max(b.product_id.with_context(location=b.location_id.id).qty_available, 0)
        * b.sizing_cost
        for b in buffers.sudo()
    )
    # The overview is as of the night, so this is checked before any goods move.
    value = shown["stock"]["value"]
    expect(value <= owned + 0.01, TOTALS, f"Stock is worth {owned}, and not {value}.")


def purchase_plan(company: Company) -> None:
    """The stored plan has each order once, and keeps to a buffer's review days."""
    buffers = _some_buffers(company, 4) | company.buffer("weekly")
    company.as_planner("ddmrp.forecast.plan", buffers).create({}).action_plan()
    company.wait()
    stored = company.as_planner("ddmrp.forecast.plan.line").search(
        [("buffer_id", "in", buffers.ids), ("kind", "!=", "stock")]
    )
    listed = Counter(
        (one["buffer_id"], one["order_date"], round(one["quantity"]))
        for one in buffers.planned_orders()
    )
    lines = Counter((one.buffer_id.id, one.date, round(one.quantity)) for one in stored)
    differing = list((lines - listed) + (listed - lines))[:3]
    expect(not differing, TOTALS, f"The plan and its orders differ in {differing}.")
    payments = company.as_planner("ddmrp.forecast.plan.payment").search(
        [("buffer_id", "in", buffers.ids), ("status", "=", "planned")]
    )
    bought = stored.filtered(lambda line: line.kind == "purchased")
    spent, home = sum(bought.mapped("spend")), buffers.company_id
    paid = sum(
        one.currency_id._convert(one.amount, home.currency_id, home) for one in payments
    )
    agrees = abs(paid - spent) <= 0.02 * len(payments) + 1e-4 * spent
    expect(agrees, TOTALS, f"The plan buys for {spent}, and its cash is {paid}.")
    for buffer, own in stored.grouped("buffer_id").items():
        days = sorted(set(own.mapped("date")))
        if buffer.forecast_enabled and (every := buffer.review_days) > 1:
            gaps = [(later - day).days for day, later in pairwise(days)]
            # A review that falls on a day off may move to a working day.
            expect(
                min(gaps, default=every) >= every - 2,
                AS_SHOWN,
                f"{buffer.product_id.name} is reviewed every {every:g} days, and its "
                f"plan has orders on {len(days)} days.",
            )


def results(company: Company) -> None:
    """Results in Money is worked out for every buffer, and its range holds its saving."""
    if not (buffers := _some_buffers(company, 4).filtered("forecast_enabled")):
        return
    found = company.as_planner("ddmrp.forecast.outcome", buffers).create({})
    found.action_compute()
    company.wait()
    expect(not found.failures, AS_SHOWN, f"Results in Money: {found.failures}")
    saved = found.former_cost - found.real_cost
    inside = found.saving_low - 0.02 <= saved <= found.saving_high + 0.02
    expect(inside, TOTALS, f"A saving of {saved} is outside its range.")


def schedule(company: Company) -> None:
    """The zone schedule begins with the zones that the buffers have now."""
    buffers = company.buffers()
    for row in buffers.zones_ahead(days=1):
        buffer = buffers.browse(row["buffer_id"])
        zones = {
            name: buffer[f"{name}_zone_qty"] for name in ("red", "yellow", "green")
        }
        what = f"Today in the schedule of {buffer.product_id.name}"
        expect_equal(AS_SHOWN, what, {"adu": buffer.adu, **zones}, row)


def last_orders(company: Company) -> None:
    """Last Order names the minimum, where that is more than what will still sell."""
    for buffer in company.buffers().filtered("demand_end_date"):
        advice, least = buffer.last_order_advice or "", buffer.procure_min_qty
        if wanted := re.search(r"About ([\d,.]+) are still to be ordered", advice):
            enough = float(wanted[1].replace(",", "")) > least - 1
            expect(enough, AS_SHOWN, f"The least order is {least:g}, but: {advice}")


def screens(company: Company) -> None:
    """A buffer's form, a vendor's form and the printed summary open."""
    vendor = company.random("vendor", company.day).choice(
        list(company.vendors.values())
    )
    for record in (_some_buffers(company, 1), vendor.with_user(company.planner)):
        form = etree.fromstring(record.get_view(view_type="form")["arch"])
        record.read(form.xpath("//field[not(ancestor::field)]/@name"))
    company.as_planner("ir.actions.report")._render_qweb_html(
        "ddmrp_forecast.report_stock_buffer_summary", company.buffers().ids
    )


def _some_buffers(company: Company, count: int) -> models.Model:
    buffers = company.buffers()
    return buffers.browse(
        company.random("look", company.day).sample(buffers.ids, count)
    )


CHECKS = (overview, purchase_plan, results, schedule, last_orders, screens)
