"""What a buffer learns from its parents and from the buffers that it supplies."""

from typing import Any

from odoo import models


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _override_rows(self) -> list[list[Any]]:
        """Return all that is known of coming demand, as arguments of ``engine.Override``."""
        return list(self.override_ids._as_rows())
