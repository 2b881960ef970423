"""A buffer's settings: those of the policies that cover it, and its own exceptions."""

from typing import Any

from odoo import api, fields, models

from .forecast_policy import scope_of


class StockBuffer(models.Model):
    _name = "stock.buffer"
    _inherit = ["stock.buffer", "ddmrp.forecast.settings"]
    _also_guarded = (
        "company_id",
        "warehouse_id",
        "location_id",
        "product_id",
        "adu_calculation_method",
        "lead_days",
        "extra_lead_time",
    )

    currency_id = fields.Many2one(related="company_id.currency_id")
    red_zone_method = fields.Selection(
        compute="_compute_red_zone_method",
        store=True,
        readonly=False,
        compute_sudo=True,
    )

    def _policies_above(self) -> list[tuple[int, dict[str, Any]]]:
        scope = scope_of(self.product_categ_id, self)
        policies = self.env["ddmrp.forecast.policy"]._covering(
            self.company_id.id, scope
        )
        if self.adu_calculation_method.uses_forecast:
            return list(policies)
        # A policy opts nobody in.
        return [
            (
                policy_id,
                {
                    name: value
                    for name, value in own.items()
                    if name != "red_zone_method"
                },
            )
            for policy_id, own in policies
        ]

    def _setting_depends(self) -> list[str]:
        scope = ["company_id", "product_categ_id", "abc_class", "xyz_class"]
        return [
            *super()._setting_depends(),
            *scope,
            "adu_calculation_method.uses_forecast",
        ]

    @api.depends(lambda self: self._setting_depends())
    def _compute_red_zone_method(self) -> None:
        for buffer in self:
            buffer.red_zone_method = buffer._settings()["red_zone_method"]

    def _follow_policies(self) -> None:
        """Bring the stored red zone method in line with the policies."""
        changed = self.filtered(
            lambda b: b.red_zone_method != b._settings()["red_zone_method"]
        )
        changed.modified(["own_settings"])
        changed._forecast_refresh_position()

    def _forecast_drafts(self, values: dict[str, Any] | None) -> models.Model:
        """These buffers as they would be with ``values`` written, in memory only.

        A buffer has one draft at a time: the ORM caches it under the buffer's id.
        """
        if not values:
            return self
        chosen, rest = self._split_settings(values)
        drafts = self.browse([api.NewId(origin=id_) for id_ in self.ids])
        drafts.invalidate_recordset(flush=False)
        for draft in drafts:
            draft._update_cache(rest)
            draft._update_cache({"own_settings": draft._own_settings_with(chosen)})
        return drafts
