"""A cost of an order line to suggest to a company that has not stated one."""

from collections.abc import Iterator
from datetime import timedelta
from statistics import median

from odoo import fields, models

from ..settings.policy import Scope

# A line takes about a quarter of an hour to order, receive and pay. This is in US dollars.
LEAST_COST = 10
# A product's rhythm shows after so many receipts, and a company's in so many products.
LEAST_RECEIPTS, LEAST_PRODUCTS = 3, 5


def suggested_order_cost(company: models.Model) -> float:
    """Return the company policy's cost, or else the price of the work.

    If the company's own purchases imply a higher cost, that is suggested, so that it need
    not order more often than it does.
    """
    env = company.env
    for _id, own in env["ddmrp.forecast.policy"]._covering(
        company.id, Scope("", "", "")
    ):
        if "order_cost" in own:
            return float(own["order_cost"])
    cost = env.ref("base.USD")._convert(LEAST_COST, company.currency_id, company)
    implied = list(_implied_costs(company))
    if len(implied) >= LEAST_PRODUCTS:
        cost = max(cost, median(implied))
    return float(f"{cost:.2g}")


def _implied_costs(company: models.Model) -> Iterator[float]:
    """Yield for each product the cost at which its purchases were economic order quantities.

    That is the cost of holding half an order from one receipt to the next.
    """
    year = timedelta(days=365)
    moves = company.env["stock.move"].sudo().with_company(company)
    received = [
        ("company_id", "=", company.id),
        ("state", "=", "done"),
        ("location_id.usage", "=", "supplier"),
        ("location_dest_id.usage", "=", "internal"),
        ("date", ">=", fields.Datetime.now() - year),
    ]
    figures = ["__count", "product_qty:avg", "date:min", "date:max"]
    for product, _place, count, size, first, last in moves._read_group(
        received, ["product_id", "location_dest_id"], figures
    ):
        if count >= LEAST_RECEIPTS and product.standard_price > 0:
            cycle = (last - first) / (count - 1) / year
            yield size / 2 * product.standard_price * company.ddmrp_holding_rate * cycle
