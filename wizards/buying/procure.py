"""Let Procure pass over buffers that need nothing, and warn of a source that is short."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ...display import buying as display
from ...models.buying.sources import lacks_of, read_sources, source_buffers


class MakeProcurement(models.TransientModel):
    _inherit = "make.procurement.buffer"

    ddmrp_warning = fields.Char(
        string="Short at the Source",
        compute="_compute_ddmrp_warning",
        help="The products of which these branches ask more than their source has free.",
    )

    @api.depends("item_ids.qty")
    @api.depends_context("lang")
    def _compute_ddmrp_warning(self) -> None:
        for wizard in self:
            branches = wizard.item_ids.buffer_id._origin._filtered_access("read").sudo()
            fed_by = source_buffers(branches)
            sources = read_sources(branches.browse().union(*fed_by.values()))
            free = {buffer: source.free for buffer, source in sources.items()}
            for item in wizard.item_ids:
                if source := fed_by.get(item.buffer_id._origin):
                    free[source] -= item.uom_id._compute_quantity(
                        item.qty, source.product_uom
                    )
            short = [buffer.product_id for buffer in free if free[buffer] < 0]
            wizard.ddmrp_warning = display.short_source(self.env, short)

    def make_procurement(self) -> Any:
        self.ensure_one()
        self.check_access("write")
        if idle := self.item_ids.filtered(lambda item: not item.qty):
            if idle == self.item_ids:
                raise ValidationError(
                    self.env._(
                        "None of these buffers needs an order today. To order all the "
                        "same, type a quantity."
                    )
                )
            idle.unlink()
        done = super().make_procurement()
        if unsupplied := list(lacks_of(self.item_ids.buffer_id.sudo())):
            branches = unsupplied[0].union(*unsupplied)
            branches._forecast_refresh_position()
            branches.env["ddmrp.forecast.exception"]._sync(branches)
        return done
