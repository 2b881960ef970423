# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The generated products that are still on reordering rules, to try Where to Put Buffers on."""

from odoo import models

from .supply import Flow


def replace_by_rules(buffers: models.Model, flows: list[Flow]) -> models.Model:
    """Swap the buffer of each item that has a rule for that rule. Return the other buffers."""
    ruled = {b: f.item.rule for b, f in zip(buffers, flows, strict=True) if f.item.rule}
    # Odoo deletes the superuser's manual rules as soon as they have nothing to order.
    admin = buffers.env.ref("base.user_admin")
    buffers.env["stock.warehouse.orderpoint"].with_user(admin).create(
        [
            {
                "product_id": buffer.product_id.id,
                "location_id": buffer.location_id.id,
                "product_min_qty": least,
                "product_max_qty": most,
                "trigger": "manual",
            }
            for buffer, (least, most) in ruled.items()
        ]
    )
    buffers.browse([buffer.id for buffer in ruled]).unlink()
    return buffers.exists()
