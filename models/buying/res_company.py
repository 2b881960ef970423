"""A limit on what one day's orders may cost."""

from datetime import timedelta

from odoo import fields, models


class Company(models.Model):
    _inherit = "res.company"

    ddmrp_cash_limit = fields.Monetary(
        string="Daily Cash Limit",
        help="One day's suggested orders stay within this amount, without tax. The units "
        "that are worth most are kept. With 0, there is no limit.",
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
                ("create_date", ">=", fields.Datetime.now() - timedelta(1)),
            ]
        )
        spent = 0.0
        for line in lines:
            house = line.buffer_ids[:1].warehouse_id
            if (
                house
                and house._forecast_day(line.create_date) == house._forecast_today()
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
    ddmrp_currency_id = fields.Many2one(
        related="company_id.currency_id", string="Currency of the Cash Limit"
    )
