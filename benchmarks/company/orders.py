"""The orders that Odoo has really placed: purchases, manufacturing orders and transfers."""

from dataclasses import dataclass

from odoo import models

from .company import Company


@dataclass(frozen=True)
class Order:
    """`quantity` is in the product's unit. Only a purchase has `terms`."""

    key: str
    day: int
    quantity: float
    # The vendor, the unit, the price of that unit, and the currency.
    terms: tuple[str, str, float, str] | None = None

    def __str__(self) -> str:
        terms = " from {} in {} at {:g} {}".format(*self.terms) if self.terms else ""
        return f"{self.quantity:g} on day {self.day}{terms}"


def terms(
    vendor: models.Model, unit: models.Model, price: float, currency: models.Model
) -> tuple[str, str, float, str]:
    return vendor.name, unit.name, round(price, 2), currency.name


def placed(company: Company, *keys: str) -> list[Order]:
    """Return all the orders so far for some items, or else for all."""
    env, keys = company.env, keys or tuple(company.items)
    products = [company.products[key].id for key in keys]
    alive = [("product_id", "in", products), ("state", "!=", "cancel")]
    found = [
        (
            line,
            line.order_id.picking_type_id.warehouse_id,
            line.product_uom_qty,
            terms(
                line.partner_id, line.product_uom_id, line.price_unit, line.currency_id
            ),
        )
        for line in env["purchase.order.line"].search(alive, order="id")
    ]
    own = ("picking_type_id", "=", company.warehouse.manu_type_id.id)
    others = [
        (made, company.warehouse, made.product_uom_qty, None)
        for made in env["mrp.production"].search([*alive, own], order="id")
    ]
    arriving = ("picking_type_id", "=", company.shop.in_type_id.id)
    others += [
        (move, company.shop, move.product_qty, None)
        for move in env["stock.move"].search([*alive, arriving], order="id")
        if not move.purchase_line_id
    ]
    orders = [
        Order(
            company.key_of(one.product_id, house),
            company.day_of(one.create_date),
            quantity,
            bought,
        )
        for one, house, quantity, bought in (*found, *others)
    ]
    return [order for order in orders if order.key in keys]


def total(company: Company, key: str) -> float:
    return sum(order.quantity for order in placed(company, key))
