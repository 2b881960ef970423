"""The cost and price that a red zone is sized on."""

from math import isclose
from typing import Any

from odoo import api, fields, models

from ...display import supply as wording
from .parent_margins import Margins, Volumes, read_volumes, with_expected
from .prices import Paid, net_prices, paid_prices, records_sales

# The stored price stays while the price paid is within this share of it. So a buffer is
# not resized for every small change in the mix of its customers.
PRICE_DEAD_BAND = 0.01


def cost_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing`` that price a unit and a shortage."""
    settings = buffer._forecast_settings()
    penalty = settings["shortage_penalty"]
    if settings["shortage_basis"] == "parents":
        penalty = parent_margins(buffer, buffer.product_id).margin
    return {
        "unit_cost": buffer.sizing_cost,
        "unit_price": buffer.sizing_price,
        "shortage_basis": settings["shortage_basis"],
        "shortage_penalty": penalty,
        "emergency_factor": settings["emergency_factor"],
    }


def parent_margins(buffer: models.Model, component: models.Model) -> Margins:
    company = buffer.company_id
    volumes = (buffer._origin or buffer).sudo().parent_volumes or {}
    return Margins(component.sudo().with_company(company), company, volumes)


def _present_paid_price(buffer: models.Model) -> dict[str, Any]:
    """Return ``paid_price``, unless it is another product's or the product is not sold."""
    paid = (buffer._origin or buffer).paid_price
    holds = paid and paid["of"] == [buffer.product_id.id, buffer.warehouse_id.id]
    return dict(paid) if holds and buffer.product_id.sudo().sale_ok else {}


def read_price_values(selection: models.Model) -> dict[int, dict[str, Any]]:
    """Measure sales and production. Return the values to store on each buffer, by its id."""
    values = {}
    for company, buffers in selection.sudo().grouped("company_id").items():
        products = buffers.with_company(company).product_id
        paid = paid_prices(products, company)
        volumes = read_volumes(products, company)
        expected = buffers._forecast_expected_volumes()
        for buffer in buffers:
            own = with_expected(
                volumes[buffer.product_id.id], expected.get(buffer.id, {})
            )
            values[buffer.id] = {
                "paid_price": _prepare_paid_price(buffer, paid) or False,
                "parent_volumes": own or False,
            }
    return values


def _prepare_paid_price(
    buffer: models.Model, prices: dict[tuple[int, int], Paid]
) -> dict[str, Any]:
    place = (buffer.product_id.id, buffer.warehouse_id.id)
    if not (paid := prices.get(place) or prices.get((buffer.product_id.id, 0))):
        return {}
    old = _present_paid_price(buffer).get("price", 0)
    steady = isclose(paid.price, old, rel_tol=PRICE_DEAD_BAND)
    return {
        "of": list(place),
        "price": old if steady else paid.price,
        "lines": paid.lines,
        "here": place in prices,
    }


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    cost_override = fields.Float(
        min_display_digits="Product Price",
        help="Size the red zone on this unit cost instead of the product's. 0 uses the product's.",
    )
    price_override = fields.Float(
        min_display_digits="Product Price",
        help="Size the red zone on this sales price instead of the product's. "
        "0 uses the product's.",
    )
    sizing_cost = fields.Float(
        string="Unit Cost",
        compute="_compute_forecast_sizing_cost_price",
        min_display_digits="Product Price",
        help="The cost that the red zone is sized on, in the company's currency.",
    )
    sizing_price = fields.Float(
        string="Unit Price",
        compute="_compute_forecast_sizing_cost_price",
        min_display_digits="Product Price",
        help="The price that the red zone is sized on, without tax and in the company's "
        "currency: what customers paid lately, or else the product's sales price. It is 0 "
        "for a product that is not sold.",
    )
    price_reason = fields.Char(
        string="Price Used",
        compute="_compute_forecast_price_reason",
        help="Where the unit price comes from.",
    )
    parents_margin_reason = fields.Char(
        string="Margin Used",
        compute="_compute_forecast_parents_margin_reason",
        help="The margin of the products that this component goes into, weighted by how "
        "much of it each one uses.",
    )
    paid_price = fields.Json(
        readonly=True,
        copy=False,
        help="What customers paid for the product lately, as last measured.",
    )
    parent_volumes = fields.Json(
        readonly=True,
        copy=False,
        prefetch=False,
        groups="base.group_system",
        help="How much was made and sold of the products that this one goes into, and at "
        "what prices, as last measured.",
    )

    _overrides_not_negative = models.Constraint(
        "CHECK (cost_override BETWEEN 0 AND 1e12 AND price_override BETWEEN 0 AND 1e12)",
        "The cost and price of a buffer cannot be negative or absurdly large.",
    )

    def _forecast_expected_volumes(self) -> dict[int, Volumes]:
        """Return, by buffer id, what the products that it goes into will need in a year."""
        return {}

    @api.depends(
        "company_id",
        "cost_override",
        "price_override",
        "paid_price",
        "product_id.standard_price",
        "product_id.lst_price",
        "product_id.sale_ok",
        "product_id.taxes_id",
    )
    def _compute_forecast_sizing_cost_price(self) -> None:
        for company, buffers in self.grouped("company_id").items():
            buffers = buffers.with_company(company)
            prices = net_prices(buffers.product_id.sudo(), company)
            for buffer in buffers:
                product = buffer.product_id
                buffer.sizing_cost = buffer.cost_override or product.standard_price
                buffer.sizing_price = (
                    buffer.price_override
                    or _present_paid_price(buffer).get("price")
                    or prices.get(product.id, 0)
                )

    @api.depends("sizing_price")
    @api.depends_context("lang")
    def _compute_forecast_price_reason(self) -> None:
        for buffer in self:
            paid = _present_paid_price(buffer)
            if buffer.price_override:
                source = "typed"
            elif paid:
                source = "paid_here" if paid["here"] else "paid"
            elif not buffer.sizing_price:
                source = "none"
            else:
                measured = records_sales(self.env) and buffer.supply_basis
                source = "unsold" if measured else "listed"
            buffer.price_reason = wording.price_reason(
                self.env, source, paid.get("lines", 0)
            )

    @api.depends("product_id", "shortage_basis")
    @api.depends_context("lang")
    def _compute_forecast_parents_margin_reason(self) -> None:
        self.parents_margin_reason = False
        for buffer in self.filtered(lambda b: b.shortage_basis == "parents"):
            margins = parent_margins(buffer, buffer.product_id)
            if margins.margin:
                buffer.parents_margin_reason = wording.margin_reason(
                    self.env,
                    buffer.currency_id,
                    margins.margin,
                    [(parent.display_name, w.volume) for parent, w in margins.shares],
                )
