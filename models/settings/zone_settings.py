"""The settings that a buffer's zones are sized with, as the engine takes them."""

from typing import Any

from odoo import models
from odoo.exceptions import UserError

from ...display.failures import failure
from .adu_method import MAX_HORIZON_DAYS

# Arguments of ``engine.Sizing``, each with the setting that supplies it.
SIZING_SETTINGS = {
    "method": "red_zone_method",
    "distribution": "error_distribution",
    "min_quantity": "min_red_qty",
    "max_quantity": "max_red_qty",
    "min_days": "min_red_days",
    "max_days": "max_red_days",
    "min_service": "min_service",
    "max_service": "max_service",
    "service_target": "service_target",
    "service_measure": "service_measure",
    "service_basis": "service_basis",
    "cover_days": "cover_days",
    "holding_rate": "holding_rate",
    "obsolescence_rate": "obsolescence_rate",
    "order_cost": "order_cost",
}


def red_zone_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing`` for the rule, its limits and the zones."""
    settings = buffer._forecast_settings()
    inputs = {argument: settings[name] for argument, name in SIZING_SETTINGS.items()}
    if buffer.replenish_method == "replenish_override":
        inputs["method"] = "classic"
    whole = settings["whole_units"]
    return {
        **inputs,
        **zone_arguments(buffer),
        "whole_units": whole == "yes" or (whole == "auto" and counted_in_units(buffer)),
    }


def zone_arguments(buffer: models.Model) -> dict[str, Any]:
    """Return what ``ddmrp`` computes the zones from, besides the ADU and the lead time."""
    profile = buffer.buffer_profile_id
    return {
        "has_yellow": buffer.replenish_method != "min_max",
        "lead_time_factor": profile.lead_time_id.factor,
        "variability_factor": profile.variability_id.factor,
        "order_cycle": buffer.order_cycle,
        "minimum_order": buffer.minimum_order_quantity,
    }


def counted_in_units(buffer: models.Model) -> bool:
    unit_id = buffer.env["ir.model.data"]._xmlid_to_res_id("uom.product_uom_unit")
    return bool((buffer.product_uom.parent_path or "").startswith(f"{unit_id}/"))


def check_lead_time(buffer: models.Model, days: float) -> None:
    if days > MAX_HORIZON_DAYS:
        raise UserError(failure(buffer.env, "long_lead_time", days=MAX_HORIZON_DAYS))
