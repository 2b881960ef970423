"""Which bill of materials a product is made with, and how much it takes of a component."""

from odoo import models


def default_bill(product: models.Model, company: models.Model) -> models.Model:
    """Return the bill that Odoo makes ``product`` with, unless told otherwise."""
    bills = product.product_tmpl_id.bom_ids.filtered(
        lambda bill: (
            bill.active
            and bill.product_id.id in (False, product.id)
            and bill.company_id.id in (False, company.id)
        )
    )
    return bills.sorted(lambda bill: (bill.sequence, not bill.product_id, bill.id))[:1]


def per_unit(line: models.Model, parent: models.Model) -> float:
    """Return how much of the line's component one unit of ``parent`` takes."""
    bill, unit = line.bom_id, line.product_id.uom_id
    used = line.product_uom_id._compute_quantity(line.product_qty, unit, round=False)
    made = bill.product_uom_id._compute_quantity(
        bill.product_qty, parent.uom_id, round=False
    )
    return float(used / made)


def parts_per_unit(
    bill: models.Model, product: models.Model
) -> dict[models.Model, float]:
    """Return how much one unit of ``product`` takes of each part, with kits opened up."""
    made = bill.product_uom_id._compute_quantity(
        bill.product_qty, product.uom_id, round=False
    )
    parts: dict[models.Model, float] = {}
    for line, data in bill.explode(product, 1)[1]:
        part = line.product_id
        used = line.product_uom_id._compute_quantity(
            data["qty"], part.uom_id, round=False
        )
        parts[part] = parts.get(part, 0) + used / made
    return parts
