"""Find whose demand becomes a buffer's demand: what it goes into, and whom it supplies."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from odoo import models
from odoo.exceptions import UserError


class Parent(NamedTuple):
    """Each unit of ``product`` takes ``factor`` units of ours, ``days`` earlier."""

    product: models.Model
    buffer: models.Model  # empty for a product that is sold without a buffer
    factor: float
    days: float
    changed: datetime  # the last change of a bill on the way; the earliest for a shop
    is_shop: bool = False


def bill_parents(buffer: models.Model) -> list[Parent]:
    """Walk up the bills of materials, as far as the next buffer on each path.

    That buffer passes on all that it knows, so nothing above it is counted again.
    """
    return list(_above(buffer, [buffer.product_id], 1.0, 0.0, datetime.min))


def _above(
    buffer: models.Model,
    path: list[models.Model],
    factor: float,
    days: float,
    changed: datetime,
) -> Iterator[Parent]:
    component = path[-1]
    for line in component.bom_line_ids:
        bill = line.bom_id
        if (
            not bill.active
            or bill.company_id - buffer.company_id
            or not bill.product_qty
        ):
            continue
        used = line.product_uom_id._compute_quantity(
            line.product_qty, component.uom_id, round=False
        )
        for product in bill.product_id or bill.product_tmpl_id.product_variant_ids:
            if (
                line._skip_bom_line(product)
                or _bill_of(product, buffer.company_id) != bill
            ):
                continue
            if product in path:
                names = [
                    one.display_name for one in (*path[path.index(product) :], product)
                ]
                raise UserError(
                    buffer.env._(
                        "The bills of materials go round in a circle: %s. Remove one of these "
                        "products from a bill.",
                        " → ".join(names),
                    )
                )
            made = bill.product_uom_id._compute_quantity(
                bill.product_qty, product.uom_id, round=False
            )
            is_kit = bill.type == "phantom"
            step = (
                factor * used / made,
                days + (0 if is_kit else bill.produce_delay),
                max(changed, bill.write_date, line.write_date),
            )
            own = product.buffer_ids.filtered(
                lambda other: other.active and other.warehouse_id == buffer.warehouse_id
            )
            if own and not is_kit:
                yield from (Parent(product, one, *step) for one in own)
                # The walk goes on only to find a circle.
                list(_above(buffer, [*path, product], *step))
            else:
                yield Parent(product, own.browse(), *step)
                yield from _above(buffer, [*path, product], *step)


def _bill_of(product: models.Model, company: models.Model) -> models.Model:
    """The bill that Odoo would make ``product`` with: the first of those that fit."""
    fitting = product.product_tmpl_id.bom_ids.filtered(
        lambda bill: (
            bill.active
            and bill.product_id in (product, product.browse())
            and not bill.company_id - company
        )
    )
    return fitting.sorted(lambda bill: (bill.sequence, not bill.product_id, bill.id))[
        :1
    ]


def shops(buffer: models.Model) -> list[Parent]:
    """Return the buffers of the same product that are supplied from this one."""
    return [
        Parent(other.product_id, other, 1.0, other.dlt, datetime.min, is_shop=True)
        for other in buffer.product_id.buffer_ids
        if _supplies(buffer, other) and not _supplies(other, buffer)
    ]


def _supplies(source: models.Model, shop: models.Model) -> bool:
    return bool(
        shop != source
        and shop.active
        and shop.item_type == "distributed"
        and shop.company_id == source.company_id
        and shop.distributed_source_location_id
        and shop.distributed_source_location_id.is_sublocation_of(source.location_id)
    )


def components(products: models.Model) -> models.Model:
    """Return the buffers of these products, and of all that goes into them."""
    found = products
    while products:
        products = products.product_tmpl_id.bom_ids.bom_line_ids.product_id - found
        found |= products
    return found.buffer_ids.filtered("active")
