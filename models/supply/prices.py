"""What a product sells for: its list price, and what customers really paid.

Prices are without tax, for the product's own unit, and in the company's currency. Sales and
Point of Sale are read where they are installed. Neither is a dependency.
"""

from datetime import timedelta
from typing import NamedTuple

from odoo import api, fields, models
from odoo.tools import SQL

# The sales price that Odoo gives every new product.
UNSET_PRICE = 1.0
YEAR = timedelta(days=365)
# The price paid comes from the lines of these last days. If they are too few, it comes
# from the latest lines of the year.
LATELY = timedelta(days=90)
LEAST_LINES = 3

# Both queries give the product, warehouse, date, id, quantity and amount of each line.
SALE_LINES = """
    SELECT line.product_id, %(warehouse)s, head.date_order, line.id,
           line.product_uom_qty * unit.factor / own_unit.factor,
           line.price_subtotal * %(kept)s / COALESCE(NULLIF(head.currency_rate, 0), 1)
      FROM sale_order_line line
      JOIN sale_order head ON head.id = line.order_id
      JOIN uom_uom unit ON unit.id = line.product_uom_id
      JOIN product_product product ON product.id = line.product_id
      JOIN product_template template ON template.id = product.product_tmpl_id
      JOIN uom_uom own_unit ON own_unit.id = template.uom_id
     WHERE head.state = 'sale' AND line.product_uom_qty > 0 AND %(wanted)s
"""
TILL_LINES = """
    SELECT line.product_id, operation.warehouse_id, head.date_order, line.id, line.qty,
           line.price_subtotal * %(kept)s / COALESCE(NULLIF(head.currency_rate, 0), 1)
      FROM pos_order_line line
      JOIN pos_order head ON head.id = line.order_id
 LEFT JOIN pos_config till ON till.id = head.config_id
 LEFT JOIN stock_picking_type operation ON operation.id = till.picking_type_id
     WHERE head.state IN ('paid', 'done') AND line.qty > 0 AND %(wanted)s
"""
# The share of an order's value that is left after the discounts on the whole order.
KEPT = """
    CASE WHEN head.id IN (SELECT order_id FROM %(table)s WHERE product_id = ANY(%(discounts)s))
    THEN (SELECT 1 + COALESCE(sum(price_subtotal) FILTER (
                         WHERE price_subtotal < 0 AND product_id = ANY(%(discounts)s)), 0)
                     / sum(price_subtotal) FILTER (WHERE price_subtotal > 0)
            FROM %(table)s WHERE order_id = head.id)
    ELSE 1 END
"""
# Each line counts for its warehouse, and for the whole company as warehouse 0.
PAID = """
    SELECT product_id, place,
           (sum(amount) FILTER (WHERE lately) / sum(quantity) FILTER (WHERE lately))::float8,
           count(*) FILTER (WHERE lately), sum(quantity)::float8
      FROM (SELECT product_id, place, quantity, amount,
                   date >= %(lately)s OR row_number() OVER (
                       PARTITION BY product_id, place ORDER BY date DESC, id DESC
                   ) <= %(least)s AS lately
              FROM (%(lines)s) AS line(product_id, warehouse_id, date, id, quantity, amount),
           LATERAL (VALUES (warehouse_id), (0)) AS places(place)
             WHERE amount > 0 AND place IS NOT NULL) AS ranked
  GROUP BY product_id, place
"""


class Paid(NamedTuple):
    """The mean price paid lately, over so many ``lines``, and the quantity sold in a year."""

    price: float
    lines: int
    sold: float


def records_sales(env: api.Environment) -> bool:
    return "sale.order.line" in env or "pos.order.line" in env


def paid_prices(
    products: models.Model, company: models.Model
) -> dict[tuple[int, int], Paid]:
    """Return what customers paid, by product id and warehouse id. Warehouse 0 is all of them.

    The price is weighted by quantity. Quotations, cancelled orders, refunds and free
    samples are left out.
    """
    env, now = products.env, fields.Datetime.now()
    if not (products and records_sales(env)):
        return {}
    env.flush_all()
    wanted = SQL(
        """line.product_id = ANY(%s) AND head.company_id = %s AND head.date_order >= %s
           AND line.price_subtotal > 0""",
        products.ids,
        company.id,
        now - YEAR,
    )
    discounts = _discount_products(company.sudo()).ids

    def kept(table: str) -> SQL:
        return SQL(KEPT, table=SQL.identifier(table), discounts=discounts)

    parts = []
    if "sale.order.line" in env:
        stocked = "warehouse_id" in env["sale.order.line"]._fields
        house = SQL("line.warehouse_id") if stocked else SQL("NULL::int")
        share = kept("sale_order_line")
        parts.append(SQL(SALE_LINES, warehouse=house, kept=share, wanted=wanted))
    if "pos.order.line" in env:
        parts.append(SQL(TILL_LINES, kept=kept("pos_order_line"), wanted=wanted))
    lines = SQL(" UNION ALL ").join(parts)
    query = SQL(PAID, lines=lines, lately=now - LATELY, least=LEAST_LINES)
    return {
        (product_id, place): Paid(round(price, 6), count, sold)
        for product_id, place, price, count, sold in env.execute_query(query)
    }


def _discount_products(company: models.Model) -> models.Model:
    """Return the products that stand for a discount on a whole order.

    A gift card, a wallet or a down payment also gives a negative line, but is a payment.
    """
    env = company.with_context(active_test=False).env
    products = env["product.product"]
    if "sale_discount_product_id" in company._fields:
        products |= company.sale_discount_product_id
    if "pos.config" in env and "discount_product_id" in env["pos.config"]._fields:
        tills = env["pos.config"].search([("company_id", "=", company.id)])
        products |= tills.discount_product_id
    if "loyalty.reward" in env:
        payments = ("gift_card", "ewallet")
        rewards = env["loyalty.reward"].search([("program_type", "not in", payments)])
        products |= rewards.discount_line_product_id
    return products


def net_prices(products: models.Model, company: models.Model) -> dict[int, float]:
    """Return the sales prices by product id, without tax and in the company's currency.

    Products that are not sold are left out.
    """
    sold = products.filtered(
        lambda product: (
            product.product_tmpl_id.sale_ok
            and not (product.lst_price == UNSET_PRICE and product.bom_line_ids)
        )
    )
    groups = sold.grouped(
        lambda p: (p.product_tmpl_id.taxes_id, p.product_tmpl_id.company_id)
    )
    prices = {}
    for (taxes, _owner), alike in groups.items():
        taxes = taxes._filter_taxes_by_company(company).with_context(round_base=False)
        included = any((taxes | taxes.children_tax_ids).mapped("price_include"))
        # Prices are in the currency of the company that owns the product.
        currency = alike[0].product_tmpl_id.with_prefetch().currency_id
        foreign = company and currency != company.currency_id
        for product in alike:
            price = product.lst_price
            if included:
                amounts = taxes.compute_all(price, currency, product=product)
                price = amounts["total_excluded"]
            if foreign:
                price = currency._convert(
                    price, company.currency_id, company, round=False
                )
            prices[product.id] = float(price)
    return prices
