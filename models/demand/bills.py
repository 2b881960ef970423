"""Which bill of materials a product is made with, and how much it takes of a component."""

from statistics import median

from odoo import models


def bills_of(
    product: models.Model, company: models.Model, kind: str | None = None
) -> models.Model:
    """Return the bills that Odoo chooses from, or only those of one ``kind``."""
    bills = product.product_tmpl_id.bom_ids
    return bills and bills.filtered_domain(
        bills._bom_find_domain(product, company_id=company.id, bom_type=kind)
    )


def find_bill(
    product: models.Model,
    company: models.Model,
    kind: str,
    operation: models.Model | None = None,
) -> models.Model:
    """Return Odoo's choice of a bill of this ``kind``. A search is made only if needed."""
    bills = bills_of(product, company, kind)
    if len(bills) > 1 or (operation and bills.picking_type_id):
        return bills._bom_find(product, operation, company.id, kind)[product]
    return bills


def default_bill(product: models.Model, company: models.Model) -> models.Model:
    """Return the bill of ``product`` where no warehouse or vendor is known.

    Odoo opens up a kit before it looks for any other bill.
    """
    bills = bills_of(product, company)
    if len(bills) < 2:
        return bills
    kinds = bills.mapped("type")
    kind = next((one for one in ("phantom", "normal") if one in kinds), kinds[0])
    return find_bill(product, company, kind)


def options_of(line: models.Model) -> models.Model:
    """Return the values that a line is for, of the attributes that create no variants."""
    return line.bom_product_template_attribute_value_ids.filtered(
        lambda value: value.attribute_id.create_variant == "no_variant"
    )


def may_take(line: models.Model, parent: models.Model) -> bool:
    """Whether ``parent`` takes this line, at least when the line's option is chosen."""
    values = line.bom_product_template_attribute_value_ids
    return not (values and line._skip_bom_line(parent, values))


def per_unit(line: models.Model, parent: models.Model) -> float:
    """Return how much of the line's component one unit of ``parent`` takes."""
    bill, unit = line.bom_id, line.product_id.uom_id
    used = line.product_uom_id._compute_quantity(line.product_qty, unit, round=False)
    made = bill.product_uom_id._compute_quantity(
        bill.product_qty, parent.uom_id, round=False
    )
    return float(used / made)


def parts_per_unit(
    bill: models.Model, product: models.Model, options: models.Model | None = None
) -> dict[models.Model, float]:
    """Return how much one unit of ``product`` takes of each part, with kits opened up."""
    made = bill.product_uom_id._compute_quantity(
        bill.product_qty, product.uom_id, round=False
    )
    parts: dict[models.Model, float] = {}
    for line, data in bill.explode(product, 1, never_attribute_values=options)[1]:
        part = line.product_id
        used = line.product_uom_id._compute_quantity(
            data["qty"], part.uom_id, round=False
        )
        parts[part] = parts.get(part, 0) + used / made
    return parts


def kits_shown(
    kit: models.Model, shipped: dict[models.Model, float], company: models.Model
) -> dict[models.Model, tuple[int, float]]:
    """Return, for each line of a kit, how many variants share it and how many kits it shows.

    Variants share a line equally. One that all of them take, and that was never
    ``shipped``, is new and shows nothing.
    """
    bill = default_bill(kit, company)
    variants = (bill.product_id or bill.product_tmpl_id.product_variant_ids).filtered(
        lambda one: default_bill(one, company) == bill
    )
    shown = {}
    for line in bill.bom_line_ids if bill.product_qty else ():
        users = [one for one in variants if may_take(line, one)]
        own = len(users) < len(variants)
        if kit in users and line.product_qty and (shipped.get(line) or own):
            count = shipped.get(line, 0) / per_unit(line, kit) / len(users)
            shown[line] = len(users), count
    return shown


def kits_sold(
    kits: models.Model, shipped: dict[models.Model, float], company: models.Model
) -> dict[models.Model, float]:
    """Return how many of each kit were sold, from what was ``shipped`` for each bill line.

    Odoo moves only the parts of a kit. The median over the lines stays right when one of
    them has changed. A variant's own lines come first, and the line of an option shows
    only the least that was sold.
    """
    counts = {}
    for kit in kits:
        sure: dict[int, list[float]] = {}
        least = 0.0
        for line, (users, count) in kits_shown(kit, shipped, company).items():
            if options_of(line):
                least = max(least, count)
            else:
                sure.setdefault(users, []).append(count)
        counts[kit] = median(sure[min(sure)]) if sure else least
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
