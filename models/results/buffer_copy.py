"""What a buffer keeps when it is duplicated for another product, or is given one.

The two lists name what is kept. Every other field and setting of this add-on belongs to
the product, so one that is added later is left behind unless somebody lists it.
"""

from typing import Any

from odoo import fields, models
from odoo.tools.misc import clean_context

from ..base.guard import MODULE

# How the planner wants to work, whatever the product.
PORTABLE_FIELDS = {
    "own_settings",
    "planner_id",
    "next_review_date",
    "previous_adu_method_id",
    "forecast_method",
    "forecast_period",
    "forecast_window_days",
    "forecast_combination_ids",
    "arima_order",
    "arima_transform",
    "arima_calendar",
}
PORTABLE_SETTINGS = {
    "red_zone_method",
    "error_distribution",
    "service_target",
    "service_measure",
    "service_basis",
    "cover_days",
    "holding_rate",
    "review_days",
    "when_short",
    "min_red_days",
    "max_red_days",
    "min_service",
    "max_service",
    "approval",
    "approval_tolerance",
    "dead_band",
    "outlier_action",
    "outlier_detector",
    "stockouts_unknown",
    "demand_date",
    "count_lost_sales",
    "publish_estimates",
}
# A planner's edits are about one product's demand.
EDITS = ("override_ids", "correction_ids")
# Another company has its own costs, currency and vendors for the same product.
OWNER = ("product_id", "company_id")


def product_fields(buffers: models.Model) -> list[fields.Field]:
    """Return this add-on's stored fields whose values belong to the buffer's product."""
    return [
        field
        for name, field in buffers._fields.items()
        if field.store
        and set(field._modules) == {MODULE}
        and not (field.compute or field.type == "one2many")
        and name not in (*PORTABLE_FIELDS, *models.MAGIC_COLUMNS)
    ]


def changed_by(
    buffers: models.Model, values: dict[str, Any], names: tuple[str, ...]
) -> models.Model:
    """Return the buffers for which ``values`` changes one of the many2one fields ``names``."""
    new = {
        name: buffers._fields[name].convert_to_cache(values[name], buffers.browse())
        or False
        for name in names
        if name in values
    }
    if not new:
        return buffers.browse()
    return buffers.filtered(
        lambda b: any(b[name].id != id_ for name, id_ in new.items())
    )


def _portable_settings(buffer: models.Model) -> dict[str, Any]:
    own = buffer.own_settings or {}
    return {name: own[name] for name in own.keys() & PORTABLE_SETTINGS}


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def copy_data(self, default: dict[str, Any] | None = None) -> list[dict[str, Any]]:
        default = default or {}
        copies: list[dict[str, Any]] = super().copy_data(default)
        foreign = changed_by(self, default, OWNER)
        for buffer, values in zip(self, copies, strict=True):
            if values and buffer in foreign:
                for field in product_fields(self):
                    if field.name not in default:
                        values.pop(field.name, None)
                if "own_settings" not in default:
                    values["own_settings"] = _portable_settings(buffer)
        return copies

    def _forecast_reset(self, written: dict[str, Any], *, typed: bool) -> None:
        """Forget what was measured for these buffers, and with ``typed`` what was entered too.

        The values that were ``written`` with the new product or location stay.
        """
        names = [
            field.name
            for field in product_fields(self)
            if (typed or field.readonly) and field.name not in written
        ]
        plain = self.env(context=clean_context(self.env.context))
        defaults = self.with_env(plain).default_get(names)
        self.write({name: defaults.get(name, False) for name in names})
        for name in EDITS if typed else ():
            if name not in written:
                self.mapped(name).unlink()
        for buffer in self.filtered("own_settings") if typed else ():
            # A form sends all of ``own_settings`` back, but names only the settings it changed.
            own = buffer.own_settings
            chosen = {name: own[name] for name in own.keys() & written.keys()}
            buffer.own_settings = _portable_settings(buffer) | chosen
