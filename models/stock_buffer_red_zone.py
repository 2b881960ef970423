"""The red zone from the stored result, and the figures it is sized on."""

from typing import Any

from odoo import api, fields, models

from ..display import labels

# The sales price that Odoo gives every new product.
UNSET_PRICE = 1.0
# An order is no spike unless it exceeds this many days of usage.
MIN_SPIKE_DAYS = 3
# What ``ddmrp_adjustment`` keeps in ``rzaf_applied`` when there is no factor.
NO_FACTOR = -1


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    red_zone_method = fields.Selection(
        selection=labels.RED_ZONE_METHODS,
        default="classic",
        required=True,
        help="Classic: from the two factors of the buffer profile.\n"
        "Lowest expected cost (recommended): weighs the cost of holding stock against "
        "the cost of running out.\n"
        "Monte Carlo: the level with the least median cost over simulated lead times.",
    )
    error_distribution = fields.Selection(
        selection=labels.DISTRIBUTIONS,
        default="best",
        required=True,
        help="The shape that Monte Carlo assumes for the forecast's daily errors.",
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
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
        compute="_compute_sizing_cost_price",
        min_display_digits="Product Price",
        help="The cost that the red zone is sized on, in the company's currency.",
    )
    sizing_price = fields.Float(
        string="Unit Price",
        compute="_compute_sizing_cost_price",
        min_display_digits="Product Price",
        help="The sales price that the red zone is sized on, in the company's currency. "
        "It is 0 for a product that is not sold.",
    )

    _overrides_not_negative = models.Constraint(
        "CHECK (cost_override >= 0 AND price_override >= 0)",
        "The cost and price of a buffer cannot be negative.",
    )

    @api.depends(
        "company_id",
        "cost_override",
        "price_override",
        "product_id.standard_price",
        "product_id.lst_price",
        "product_id.sale_ok",
    )
    def _compute_sizing_cost_price(self) -> None:
        for company, buffers in self.grouped("company_id").items():
            for buffer in buffers.with_company(company):
                buffer.sizing_cost = (
                    buffer.cost_override or buffer.product_id.standard_price
                )
                buffer.sizing_price = buffer.price_override or buffer._product_price()

    def _product_price(self) -> float:
        """The product's sales price in the company's currency; 0 if it has none."""
        product = self.product_id.sudo()
        if not product.sale_ok or (
            product.lst_price == UNSET_PRICE and product.bom_line_ids
        ):
            return 0.0
        if product.currency_id == self.currency_id or not self.company_id:
            return float(product.lst_price)
        return float(
            product.currency_id._convert(
                product.lst_price, self.currency_id, self.company_id, round=False
            )
        )

    def _forecast_sizing_inputs(self) -> dict[str, Any]:
        """The arguments of ``engine.Sizing``, the ADU aside. Stored with each result."""
        profile = self.buffer_profile_id
        typed_zones = self.replenish_method == "replenish_override"
        return {
            "method": "classic" if typed_zones else self.red_zone_method,
            "lead_time": self._sizing_lead_time(),
            "has_yellow": self.replenish_method != "min_max",
            "lead_time_factor": profile.lead_time_id.factor,
            "variability_factor": profile.variability_id.factor,
            "order_cycle": self.order_cycle,
            "minimum_order": self.minimum_order_quantity,
            "unit_cost": self.sizing_cost,
            "unit_price": self.sizing_price,
            "holding_rate": self.company_id.ddmrp_holding_rate,
            "calendar_days": self.item_type == "purchased",
            "distribution": self.error_distribution,
        }

    def _has_sized_red_zone(self) -> bool:
        """Whether the red zone comes from the stored result rather than the profile."""
        return (
            self.red_zone_method != "classic"
            and self.replenish_method in ("replenish", "min_max")
            and self.forecast_result_id.red_zone_method not in (False, "classic")
        )

    @api.depends("red_zone_method", "forecast_result_id")
    def _compute_red_zone(self) -> None:
        """Put the stored red zone in place of the classic one.

        ``ddmrp_adjustment`` multiplies the red zone after its own ``super()`` call. If
        it ran inside ours it left its factor in ``rzaf_applied``, and we apply that. If
        it runs around us the field still says "no factor", and it applies it itself.
        """
        sized = self.filtered(lambda buffer: buffer._has_sized_red_zone())
        adjustable = "rzaf_applied" in self._fields
        if adjustable:
            sized.filtered(
                lambda buffer: buffer.rzaf_applied != NO_FACTOR
            ).rzaf_applied = NO_FACTOR
        super()._compute_red_zone()
        for buffer in sized:
            factor = (
                buffer.rzaf_applied
                if adjustable and buffer.rzaf_applied != NO_FACTOR
                else 1
            )
            buffer.red_zone_qty = buffer.forecast_result_id.red_zone_qty * factor

    @api.depends("adu")
    def _compute_order_spike_threshold(self) -> None:
        """A lean red zone must not turn every ordinary order into a spike."""
        super()._compute_order_spike_threshold()
        for buffer in self.filtered(lambda buffer: buffer._has_sized_red_zone()):
            floor = MIN_SPIKE_DAYS * buffer.adu
            buffer.order_spike_threshold = max(buffer.order_spike_threshold, floor)
