"""Find whose demand becomes a buffer's demand: what it goes into, and whom it supplies."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from odoo import models
from odoo.exceptions import UserError

from ...display.failures import failure
from ..demand.bills import may_take, per_unit
from ..supply.terms import OrderTerms
from .usage import RecentUsage


class Parent(NamedTuple):
    """Each unit of ``product`` takes ``factor`` units of ours, ``days`` earlier."""

    product: models.Model
    buffer: models.Model  # empty for a product that is sold without a buffer
    factor: float
    days: float
    changed: datetime  # the last change of a bill on the way; the earliest for a shop
    is_shop: bool = False


class Parents:
    """The parents of one warehouse's buffers. Each product's bills are walked once."""

    def __init__(self, warehouse: models.Model) -> None:
        self.warehouse = warehouse
        self.usage = RecentUsage(warehouse, warehouse._forecast_today())
        self._found: dict[models.Model, list[Parent]] = {}

    def feeds_production(self, buffer: models.Model) -> bool:
        """Whether the bills take their component from this buffer.

        Of a product's buffers in one warehouse, that is the one nearest to production.
        """
        house, here = self.warehouse, self._buffers(buffer.product_id)
        if len(here) > 1:
            deepest_first = here.sorted(lambda one: -len(one.location_id.parent_path))
            for place in (
                house.manu_type_id.default_location_src_id | house.lot_stock_id
            ):
                for one in deepest_first:
                    if place.is_sublocation_of(one.location_id):
                        return bool(one == buffer)
        return True

    def of(self, buffer: models.Model) -> list[Parent]:
        """Return what the buffer's product goes into, and the shops that it supplies."""
        made = (
            self._above((buffer.product_id,)) if self.feeds_production(buffer) else []
        )
        return made + [
            _shop(other)
            for other in buffer.product_id.buffer_ids
            if _supplies(buffer, other) and not _supplies(other, buffer)
        ]

    def _buffers(self, product: models.Model) -> models.Model:
        return product.buffer_ids.filtered(
            lambda one: one.active and one.warehouse_id == self.warehouse
        )

    def _above(self, path: tuple[models.Model, ...]) -> list[Parent]:
        """Walk up from the last product of ``path``, as far as the next buffer on each way.

        That buffer passes on all that it knows, so nothing above it is counted again.
        """
        if path[-1] not in self._found:
            self._found[path[-1]] = _merged(
                parent._replace(
                    factor=parent.factor * factor,
                    days=parent.days + days,
                    changed=max(parent.changed, changed),
                )
                for product, factor, days, changed in self._uses(path[-1])
                for parent in self._through(product, path)
            )
        return self._found[path[-1]]

    def _uses(
        self, component: models.Model
    ) -> Iterator[tuple[models.Model, float, float, datetime]]:
        """Yield each product that takes ``component``, with the figures of a ``Parent``."""
        bills = self.usage.bills
        for line in component.bom_line_ids:
            bill = line.bom_id
            if not (bill.product_qty and bills.provides(bill, component)):
                continue
            days = 0 if bill.type == "phantom" else bill.produce_delay
            for product in bill.product_id or bill.product_tmpl_id.product_variant_ids:
                if bill == bills.of(product) and may_take(line, product):
                    factor = per_unit(line, product) * self.usage.share(line, product)
                    yield product, factor, days, max(bill.write_date, line.write_date)

    def _through(
        self, product: models.Model, path: tuple[models.Model, ...]
    ) -> list[Parent]:
        """Return the demand for which this warehouse makes ``product``, in its units."""
        if product in path:
            circle = (*path[path.index(product) :], product)
            names = " → ".join(one.display_name for one in circle)
            raise UserError(failure(product.env, "circle_of_products", products=names))
        # The walk goes on above a buffer too, to find a circle.
        above, here = self._above((*path, product)), self._buffers(product)
        own = Parent(product, here.browse(), 1.0, 0.0, datetime.min)
        if here and self.usage.bills.of(product).type != "phantom":
            # A distributed buffer tells the buffer that supplies it, or is made elsewhere.
            return [
                own._replace(buffer=one)
                for one in here
                if OrderTerms(one).kind != "distributed"
                or (self._fetches(one) and not any(_supplies(b, one) for b in here))
            ]
        return [own, *above, *map(_shop, product.buffer_ids.filtered(self._fetches))]

    def _fetches(self, buffer: models.Model) -> bool:
        """Whether ``buffer`` gets its goods by transfer from this warehouse."""
        return bool(
            buffer.active
            and buffer.company_id == self.warehouse.company_id
            and OrderTerms(buffer).source_location.warehouse_id == self.warehouse
        )


def _merged(parents: Iterable[Parent]) -> list[Parent]:
    """Add up the ways that lead to the same parent in the same time."""
    found: dict[tuple[models.Model, models.Model, float], Parent] = {}
    for parent in parents:
        key = parent.product, parent.buffer, parent.days
        same = found.get(key) or parent._replace(factor=0)
        found[key] = parent._replace(
            factor=parent.factor + same.factor,
            changed=max(parent.changed, same.changed),
        )
    return list(found.values())


def _shop(buffer: models.Model) -> Parent:
    return Parent(
        buffer.product_id, buffer, 1.0, buffer.dlt, datetime.min, is_shop=True
    )


def _supplies(source: models.Model, shop: models.Model) -> bool:
    return bool(
        shop != source and shop.active and OrderTerms(shop).source_buffer == source
    )
