"""The former settings of a buffer that took over are those of its reordering rules."""

from odoo import models

from ... import engine
from ...engine.analysis.stocking import under_rule


class Outcome(models.TransientModel):
    _inherit = "ddmrp.forecast.outcome"

    def _former_case(
        self, buffer: models.Model, request: engine.DemandRequest, days: int
    ) -> tuple[engine.ReplayCase | None, str]:
        rules = buffer.replaced_rule_ids
        most = sum(rules.mapped("product_max_qty"))
        if buffer.replaced_route_ids or (rules and not most):
            return None, "to_order"
        found: tuple[engine.ReplayCase | None, str]
        found = super()._former_case(buffer, request, days)
        if not (rules and found[0]):
            return found
        return under_rule(found[0], sum(rules.mapped("product_min_qty")), most), ""
