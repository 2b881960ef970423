"""How a buffer really orders, and how long its goods keep, as the simulation needs them."""

from typing import Any

from odoo import models


def ordering_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing`` that shape the simulated buffer."""
    company, per_unit = buffer.company_id, procure_unit_size(buffer)
    return {
        "backorders": buffer._forecast_settings()["when_short"] == "wait",
        "order_multiple": max(buffer.qty_multiple, 0) * per_unit,
        "minimum_quantity": max(buffer.procure_min_qty, 0) * per_unit,
        "shelf_life": shelf_life_of(buffer),
        "peer_deviation": company.ddmrp_peer_deviation,
        "peer_stop_rate": company.ddmrp_peer_stop_rate,
    }


def procure_unit_size(buffer: models.Model) -> float:
    """The product's units in one unit of procurement, in which order limits are typed."""
    if not buffer.procure_uom_id:
        return 1.0
    return float(
        buffer.procure_uom_id._compute_quantity(
            1, buffer.product_uom, round=False, raise_if_failure=False
        )
    )


def shelf_life_of(buffer: models.Model) -> int:
    """The calendar days from receipt to removal, or 0 for goods that keep."""
    product = buffer.product_id.product_tmpl_id
    if "use_expiration_date" not in product._fields:
        return 0
    if not product.use_expiration_date or product.expiration_time <= 0:
        return 0
    return int(max(product.expiration_time - max(product.removal_time, 0), 1))
