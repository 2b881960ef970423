"""Let Procure pass over the ticked buffers that need nothing."""

from typing import Any

from odoo import models
from odoo.exceptions import ValidationError


class MakeProcurement(models.TransientModel):
    _inherit = "make.procurement.buffer"

    def make_procurement(self) -> Any:
        self.ensure_one()
        if idle := self.item_ids.filtered(lambda item: not item.qty):
            if idle == self.item_ids:
                raise ValidationError(
                    self.env._(
                        "None of these buffers needs an order today. To order all the "
                        "same, type a quantity."
                    )
                )
            idle.unlink()
        return super().make_procurement()
