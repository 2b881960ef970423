"""A result's statistical pictures.

They are no fields, because a form reads the fields of all its pages when it opens. The
page that shows them asks for them itself.
"""

from odoo import models

from ...display import diagnostics
from ...display.pictures import Picture
from ..settings.options import engine_options


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def get_diagnostic_pictures(self) -> list[Picture]:
        """Return the pictures of this result's history and errors. A failed one has none."""
        self.ensure_one()
        self.check_access("read")
        if not self.method:
            return []
        return diagnostics.pictures(
            self._writer(),
            self._outlook(),
            engine_options(self.inputs["demand"]),
            self.product_id.uom_id.name,
        )
