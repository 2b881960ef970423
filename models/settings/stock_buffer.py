"""Whether a buffer uses the forecast, and which policy settings apply to it."""

from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from ...display import labels
from ..base.json_field import FrozenJson
from .policy import scope_of

OPTED_IN = Domain("adu_calculation_method.uses_forecast", "=", True) | Domain(
    "red_zone_method", "!=", "classic"
)
# The fields that decide which policies cover a buffer.
SCOPE = (
    *("company_id", "main_supplier_id", "product_categ_id", "abc_class", "xyz_class"),
    "adu_calculation_method.uses_forecast",
)


class StockBuffer(models.Model):
    _name = "stock.buffer"
    _inherit = ["stock.buffer", "ddmrp.forecast.settings"]

    _ddmrp_also_checked = (
        "company_id",
        "warehouse_id",
        "location_id",
        "product_id",
        "adu_calculation_method",
        "lead_days",
        "extra_lead_time",
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    forecast_enabled = fields.Boolean(
        string="Uses Forecast",
        compute="_compute_forecast_enabled",
        search="_search_forecast_enabled",
        help="The ADU or the red zone of this buffer comes from the forecast.",
    )
    adu_uses_forecast = fields.Boolean(
        related="adu_calculation_method.uses_forecast", string="ADU Uses Forecast"
    )
    red_zone_method = fields.Selection(
        compute="_compute_forecast_red_zone_method",
        store=True,
        readonly=False,
        compute_sudo=True,
    )
    abc_class = fields.Selection(
        selection=labels.ABC_CLASSES,
        string="ABC",
        readonly=True,
        copy=False,
        help="The A buffers make the first 80% of the warehouse's usage value, B the next "
        "15%, and C the rest.",
    )
    xyz_class = fields.Selection(
        selection=labels.XYZ_CLASSES,
        string="XYZ",
        readonly=True,
        copy=False,
        help="Weekly demand varies by less than half its average for X, by up to its average "
        "for Y, and by more for Z.",
    )
    covering_policies = FrozenJson(
        compute="_compute_forecast_covering_policies",
        compute_sudo=True,
        help="The id and the settings of each policy that covers this buffer, widest first.",
    )

    @api.depends("adu_calculation_method.uses_forecast", "red_zone_method")
    def _compute_forecast_enabled(self) -> None:
        for buffer in self:
            buffer.forecast_enabled = (
                buffer.adu_uses_forecast or buffer.red_zone_method != "classic"
            )

    def _search_forecast_enabled(self, operator: str, value: object) -> Domain:
        return OPTED_IN if operator == "in" else NotImplemented

    @api.depends(*SCOPE)
    def _compute_forecast_covering_policies(self) -> None:
        policies = self.env["ddmrp.forecast.policy"]
        for buffer in self:
            by_vendor = policies._names_vendors(buffer.company_id.id)
            vendor = buffer.main_supplier_id if by_vendor else None
            scope = scope_of(buffer.product_categ_id, buffer, vendor)
            # A policy must not opt a buffer in, so its red zone method may be left out.
            unused = (
                ()
                if buffer.adu_calculation_method.uses_forecast
                else ("red_zone_method",)
            )
            buffer.covering_policies = [
                (id_, {name: own[name] for name in own if name not in unused})
                for id_, own in policies._covering(buffer.company_id.id, scope)
            ]

    def _forecast_policies(self) -> list[tuple[int, dict[str, Any]]]:
        return list(self.covering_policies or ())

    def _forecast_setting_depends(self) -> list[str]:
        return [*super()._forecast_setting_depends(), *SCOPE]

    @api.depends(lambda self: self._forecast_setting_depends())
    def _compute_forecast_red_zone_method(self) -> None:
        for buffer in self:
            buffer.red_zone_method = buffer._forecast_settings()["red_zone_method"]

    def _forecast_follow_policies(self) -> None:
        """Bring the stored red zone method in line with the policies."""
        changed = self.filtered(
            lambda b: b.red_zone_method != b._forecast_settings()["red_zone_method"]
        )
        changed.modified(["own_settings"])
        changed._forecast_refresh_position()

    def _forecast_drafts(self, values: dict[str, Any] | None) -> models.Model:
        """Return drafts: copies of these buffers in memory, with ``values`` set on them.

        A buffer has one draft at a time, because the ORM caches it under the buffer's id.
        """
        if not values:
            return self
        chosen, rest = self._forecast_split_settings(values)
        drafts = self.browse([api.NewId(origin=id_) for id_ in self.ids])
        drafts.invalidate_recordset(flush=False)
        for draft in drafts:
            draft._update_cache(rest)
        # Only now, because the policies of all drafts are looked up together.
        for draft in drafts:
            draft._update_cache(
                {"own_settings": draft._forecast_own_settings_with(chosen)}
            )
        return drafts

    def _forecast_lead_time(self) -> float:
        """The days that ``ddmrp`` sizes zones on. Works on a draft of a saved buffer."""
        return max(float((self._origin or self).dlt + self.extra_lead_time), 0.0)

    @api.depends_context("ddmrp_show_product")
    def _compute_display_name(self) -> None:
        """Show the product and location in pickers, where the buffer's number says too little."""
        super()._compute_display_name()
        if self.env.context.get("ddmrp_show_product"):
            for buffer in self:
                place = buffer.location_id.display_name
                buffer.display_name = f"{buffer.product_id.display_name} ({place})"

    @api.model
    def _search_display_name(self, operator: str, value: object) -> Domain:
        domain = Domain(super()._search_display_name(operator, value))
        if operator == "ilike" and self.env.context.get("ddmrp_show_product"):
            domain |= Domain("product_id", "ilike", value)
        return domain
