"""A limit on what one day's orders may cost, and the cost of a transfer."""

from datetime import timedelta

from odoo import fields, models


class Company(models.Model):
    _inherit = "res.company"

    ddmrp_cash_limit = fields.Monetary(
        string="Daily Cash Limit",
        help="One day's suggested orders stay within this amount, without tax. The units "
        "that are worth most are kept. With 0, there is no limit.",
    )
    ddmrp_transfer_cost = fields.Monetary(
        string="Cost of a Transfer",
        default=5,
        help="What it costs to pick and send one product to another warehouse. Spare stock "
        "is moved only if that saves more in holding and lost sales.",
    )

    _ddmrp_transfer_cost_range = models.Constraint(
        "CHECK (ddmrp_transfer_cost BETWEEN 0 AND 1e15)",
        "The cost of a transfer cannot be negative or absurdly large.",
    )
    _ddmrp_cash_limit_range = models.Constraint(
        "CHECK (ddmrp_cash_limit BETWEEN 0 AND 1e15)",
        "The daily cash limit cannot be negative or absurdly large.",
    )

    def _ddmrp_cash_left(self) -> float:
        """Return the limit, less what was ordered for buffers today."""
        lines = self.env["purchase.order.line"].search(
            [
                ("company_id", "=", self.id),
                ("buffer_ids", "!=", False),
                ("state", "!=", "cancel"),
                ("order_id.date_order", ">=", fields.Datetime.now() - timedelta(1)),
            ]
        )
        spent = 0.0
        for line in lines:
            house = line.buffer_ids[:1].warehouse_id
            if (
                house
                and house._forecast_day(line.date_order) == house._forecast_today()
            ):
                spent += line.currency_id._convert(
                    line.price_subtotal, self.currency_id, self
                )
        return float(max(self.ddmrp_cash_limit - spent, 0))


class Settings(models.TransientModel):
    _inherit = "res.config.settings"

    ddmrp_cash_limit = fields.Monetary(
        related="company_id.ddmrp_cash_limit",
        readonly=False,
        currency_field="ddmrp_currency_id",
    )
    ddmrp_transfer_cost = fields.Monetary(
        related="company_id.ddmrp_transfer_cost",
        readonly=False,
        currency_field="ddmrp_currency_id",
    )
    ddmrp_currency_id = fields.Many2one(
        related="company_id.currency_id", string="Currency of Buffers"
    )
