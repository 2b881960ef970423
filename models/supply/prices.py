"""What a product sells for: its list price, and what customers really paid.

Prices are without tax, for the product's own unit, and in the company's currency. Sales and
Point of Sale are read where they are installed. Neither is a dependency.
"""

from datetime import timedelta
from typing import NamedTuple

from odoo import api, fields, models
from odoo.tools import SQL

from .discounts import Discounts

# The sales price that Odoo gives every new product.
UNSET_PRICE = 1.0
YEAR = timedelta(days=365)
# The price paid comes from the lines of these last days. If they are too few, it comes
# from the latest lines of the year.
LATELY = timedelta(days=90)
LEAST_LINES = 3

# What was invoiced for each order line, and what was credited. A credit note that names a
# product and no order belongs to that customer's latest order of it.
BILLED = """
    SELECT COALESCE(link.order_line_id, CASE WHEN %(stands_alone)s THEN (
               SELECT sold.id FROM sale_order_line sold
                 JOIN sale_order sale ON sale.id = sold.order_id
                 JOIN res_partner client ON client.id = sale.partner_invoice_id
                WHERE sold.product_id = item.product_id AND sold.price_subtotal > 0
                  AND sale.state = 'sale' AND sale.company_id = bill.company_id
                  AND client.commercial_partner_id = bill.commercial_partner_id
                  AND sale.date_order < bill.date + 1
             ORDER BY sale.date_order DESC, sold.id DESC LIMIT 1) END) AS line_id,
           -sum(item.balance) AS amount,
           sum(item.quantity * unit.factor) FILTER (
               WHERE bill.move_type = 'out_invoice') AS quantity
      FROM account_move_line item
      JOIN account_move bill ON bill.id = item.move_id
 LEFT JOIN uom_uom unit ON unit.id = item.product_uom_id
 LEFT JOIN sale_order_line_invoice_rel link ON link.invoice_line_id = item.id
     WHERE item.product_id = ANY(%(products)s) AND item.display_type = 'product'
       AND bill.move_type IN ('out_invoice', 'out_refund') AND bill.state = 'posted'
       AND bill.company_id = %(company)s AND bill.date >= %(since)s
  GROUP BY 1
"""
STANDS_ALONE = "bill.move_type = 'out_refund' AND bill.reversed_entry_id IS NULL"
NOT_FROM_A_TILL = "NOT EXISTS (SELECT FROM pos_order WHERE account_move = bill.id)"
# A free line counts if it is a reward, or comes with paid units of the same product.
NO_SAMPLE = """
    (line.price_subtotal > 0 OR (line.price_subtotal = 0 AND (%(reward)s OR EXISTS (
        SELECT FROM %(table)s WHERE order_id = head.id AND product_id = line.product_id
                                AND price_subtotal > 0))))
"""
# Both queries give the product, warehouse, date, id, quantity and amount of each line.
# What is not invoiced yet counts at the order's price. Credit for units that the customer
# does not have takes those units off too, so a return leaves the price as it is.
SALE_LINES = """
    SELECT line.product_id, %(warehouse)s, head.date_order, line.id,
           (sold.quantity - CASE WHEN price > 0 THEN GREATEST(LEAST(
               sold.quantity - line.qty_delivered, sold.quantity - amount_paid / price), 0)
               ELSE 0 END) * unit.factor / own_unit.factor,
           amount_paid * %(kept)s
      FROM sale_order_line line
      JOIN sale_order head ON head.id = line.order_id
      JOIN uom_uom unit ON unit.id = line.product_uom_id
      JOIN product_product product ON product.id = line.product_id
      JOIN product_template template ON template.id = product.product_tmpl_id
      JOIN uom_uom own_unit ON own_unit.id = template.uom_id
 LEFT JOIN (%(billed)s) billed ON billed.line_id = line.id,
   LATERAL (SELECT GREATEST(line.product_uom_qty, line.qty_delivered) AS quantity,
                   line.price_subtotal / NULLIF(line.product_uom_qty, 0)
                       / COALESCE(NULLIF(head.currency_rate, 0), 1) AS price) sold,
   LATERAL (SELECT COALESCE(billed.amount, 0) + price * GREATEST(
                       sold.quantity - COALESCE(billed.quantity, 0) / unit.factor, 0)
                   AS amount_paid) paid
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
             WHERE quantity > 1e-6 AND place IS NOT NULL) AS ranked
  GROUP BY product_id, place
    HAVING sum(amount) FILTER (WHERE lately) > 0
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

    It is what was paid for all units, after discounts, rewards and credit notes.
    Quotations, cancelled orders, returns and free samples are left out.
    """
    env, now = products.env, fields.Datetime.now()
    if not (products and records_sales(env)):
        return {}
    env.flush_all()
    discounts = Discounts(company)
    scope = {"products": products.ids, "company": company.id, "since": now - YEAR}

    def shared(model: models.Model) -> dict[str, SQL]:
        reward = (
            "line.reward_id IS NOT NULL" if "reward_id" in model._fields else "FALSE"
        )
        wanted = SQL(
            """line.product_id = ANY(%(products)s) AND head.company_id = %(company)s
               AND head.date_order >= %(since)s AND %(counts)s""",
            counts=SQL(
                NO_SAMPLE, reward=SQL(reward), table=SQL.identifier(model._table)
            ),
            **scope,
        )
        return {"wanted": wanted, "kept": discounts.kept(model._table)}

    parts = []
    if "sale.order.line" in env:
        sold = env["sale.order.line"]
        house = SQL(
            "line.warehouse_id" if "warehouse_id" in sold._fields else "NULL::int"
        )
        tills = NOT_FROM_A_TILL if "pos.order" in env else "TRUE"
        alone = SQL("%s AND %s", SQL(STANDS_ALONE), SQL(tills))
        billed = SQL(BILLED, stands_alone=alone, **scope)
        parts.append(SQL(SALE_LINES, warehouse=house, billed=billed, **shared(sold)))
    if "pos.order.line" in env:
        parts.append(SQL(TILL_LINES, **shared(env["pos.order.line"])))
    lines = SQL(" UNION ALL ").join(parts)
    query = SQL(PAID, lines=lines, lately=now - LATELY, least=LEAST_LINES)
    return {
        (product_id, place): Paid(round(price, 6), count, sold)
        for product_id, place, price, count, sold in env.execute_query(query)
    }


def without_tax(
    price: float, taxes: models.Model, currency: models.Model, product: models.Model
) -> float:
    """Take those of the ``taxes`` out of a price that are included in it."""
    if not any((taxes | taxes.children_tax_ids).mapped("price_include")):
        return price
    exact = taxes.with_context(round_base=False)
    return float(exact.compute_all(price, currency, product=product)["total_excluded"])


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
        taxes = taxes._filter_taxes_by_company(company)
        # Prices are in the currency of the company that owns the product.
        currency = alike[0].product_tmpl_id.with_prefetch().currency_id
        foreign = company and currency != company.currency_id
        for product in alike:
            price = without_tax(product.lst_price, taxes, currency, product)
            if foreign:
                price = currency._convert(
                    price, company.currency_id, company, round=False
                )
            prices[product.id] = float(price)
    return prices
