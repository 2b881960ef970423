"""Two transactions never both settle a result for one buffer."""

from odoo import models


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def _settle(self) -> dict[int, str]:
        # Holding a result writes nothing on its buffer, so two runs could each hold one.
        # A new version of the row makes the second clash, which a mere lock would not.
        self.env.cr.execute(
            "UPDATE stock_buffer SET write_date = write_date WHERE id = ANY(%s)",
            [self.buffer_id.ids],
        )
        failures: dict[int, str] = super()._settle()
        return failures
