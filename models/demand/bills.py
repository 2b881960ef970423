"""Which bill of materials a product is made with, and how much it takes of a component."""

from statistics import median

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


def kits_sold(
    kits: models.Model, shipped: dict[models.Model, float], company: models.Model
) -> dict[models.Model, float]:
    """Return how many of each kit were sold, from what was ``shipped`` for each bill line.

    Odoo moves only the parts of a kit. The median over the lines stays right when one of
    them has changed. Variants share a line equally, unless they have lines of their own.
    """
    counts = {}
    for kit in kits:
        bill = default_bill(kit, company)
        variants = bill.product_id or bill.product_tmpl_id.product_variant_ids
        shown: dict[int, list[float]] = {}
        for line in bill.bom_line_ids if bill.product_qty else ():
            users = [one for one in variants if not line._skip_bom_line(one)]
            own = len(users) < len(variants)
            if kit in users and line.product_qty and (shipped.get(line) or own):
                count = shipped.get(line, 0) / per_unit(line, kit) / len(users)
                shown.setdefault(len(users), []).append(count)
        counts[kit] = median(shown[min(shown)]) if shown else 0.0
    sold = dict(counts)
    # The lines of a kit within a kit show the sales of both.
    for kit, count in counts.items():
        for line in default_bill(kit, company).bom_line_ids if count else ():
            if (inner := line.product_id) in sold and not line._skip_bom_line(kit):
                sold[inner] = max(sold[inner] - count * per_unit(line, kit), 0)
    return sold


def components(products: models.Model) -> models.Model:
    """Return the buffers of these products, and of all that goes into them."""
    found = products
    while products:
        products = products.product_tmpl_id.bom_ids.bom_line_ids.product_id - found
        found |= products
    return found.buffer_ids.filtered("active")
