"""What was made, consumed and delivered lately, to see whether a bill has changed."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from odoo import models
from odoo.fields import Domain

from ..demand.bills import default_bill, kits_sold, parts_per_unit

# A forecast has learnt a changed bill from its own history after this many days.
LEARNING_DAYS = 91
# The history no longer fits the bills if it is off by more than this share.
MISFIT = 0.2


def differ(expected: float, consumed: float) -> bool:
    return abs(expected - consumed) > MISFIT * max(expected, consumed)


class RecentUsage:
    """Quantities of the ``LEARNING_DAYS`` before this week, in one warehouse.

    They change once a week, so they make no buffer out of date in between.

    Attributes:
        made, consumed, delivered: By product, in its own unit. A kit counts as made when
            it is delivered, and its parts as consumed.
        changed_bills: The products that were consumed under a bill that has changed since.
    """

    def __init__(self, warehouse: models.Model, today: date) -> None:
        self.warehouse = warehouse
        self.monday = today - timedelta(today.weekday())
        end = datetime.combine(self.monday, time.min)
        self.since = end - timedelta(LEARNING_DAYS)
        self.made: dict[models.Model, float] = defaultdict(float)
        self.consumed: dict[models.Model, float] = defaultdict(float)
        self.delivered: dict[models.Model, float] = defaultdict(float)
        self.changed_bills: set[models.Model] = set()
        self._lately = [
            ("state", "=", "done"),
            ("date", ">=", self.since),
            ("date", "<", end),
        ]
        self._as_billed: dict[models.Model, bool] = {}
        self._kits: dict[models.Model, float] = {}

    def find_changed_bills(self, products: models.Model) -> None:
        """Fill in ``changed_bills`` from among ``products``."""
        edited = ("raw_material_production_id.bom_id.write_date", ">=", self.since)
        domain = [("product_id", "in", products.ids), *self._lately, edited]
        groups = self.warehouse.env["stock.move"]._read_group(domain, ["product_id"])
        self.changed_bills = {product for (product,) in groups}

    def read_quantities(self, products: models.Model) -> None:
        """Fill in what was made, consumed and delivered of ``products``."""
        house, company = self.warehouse, self.warehouse.company_id
        bills = {one: default_bill(one, company) for one in products}
        kits = products.filtered(lambda one: bills[one].type == "phantom")
        lines = {line for kit in kits for line in bills[kit].bom_line_ids}
        wanted = products.union(*(line.product_id for line in lines))
        shipped: dict[models.Model, float] = defaultdict(float)
        for product, source, target, line, quantity in house.env[
            "stock.move"
        ]._read_group(
            [("product_id", "in", wanted.ids), *self._lately],
            ["product_id", "location_id", "location_dest_id", "bom_line_id"],
            ["quantity_product_uom:sum"],
        ):
            left, arrived = source.warehouse_id == house, target.warehouse_id == house
            if arrived and source.usage == "production":
                self.made[product] += quantity
            elif left and target.usage == "production":
                self.consumed[product] += quantity
            elif left and not arrived and target.usage not in ("inventory", "supplier"):
                if line in lines and line.product_id == product:
                    self.consumed[product] += quantity
                    shipped[line] += quantity
                else:
                    self.delivered[product] += quantity
        self._kits = kits_sold(kits, shipped, company)
        for kit, count in self._kits.items():
            self.made[kit] = self.delivered[kit] = count

    def consumed_as_billed(self, part: models.Model, parents: models.Model) -> bool:
        """Whether the manufacturing orders would take as much of ``part`` again today.

        A bill may have been saved for another reason, or not be its product's first.
        ``parents`` are products that take the part by their present bills.
        """
        if part not in self._as_billed:
            took = Domain("move_raw_ids.product_id", "in", part.ids)
            billed = sum(
                quantity * parts_per_unit(bill, product).get(part, 0)
                for product, bill, quantity, _since in self._orders(
                    took | Domain("product_id", "in", parents.ids)
                )
                if bill
            )
            company = self.warehouse.company_id
            billed += sum(
                count * parts_per_unit(default_bill(kit, company), kit).get(part, 0)
                for kit, count in self._kits.items()
                if count and kit in parents
            )
            # A part that orders still took after their bill was saved is added by hand.
            by_hand = not billed and any(since for *_rest, since in self._orders(took))
            self._as_billed[part] = by_hand or not differ(billed, self.consumed[part])
        return self._as_billed[part]

    def _orders(
        self, domain: Domain
    ) -> Iterator[tuple[models.Model, models.Model, float, bool]]:
        """Yield each product that was made, with the bill that such an order has today.

        The quantity follows, and whether an order was created since that bill was saved.
        """
        house = self.warehouse
        for product, bill, quantity, last in house.env["mrp.production"]._read_group(
            domain
            & Domain("state", "=", "done")
            & Domain("location_src_id.warehouse_id", "=", house.id)
            & Domain("move_finished_ids", "any", self._lately),
            ["product_id", "bom_id"],
            ["product_uom_qty:sum", "create_date:max"],
        ):
            usual = default_bill(product, house.company_id)
            newer = usual and (usual.create_date, usual.id) > (last, bill.id)
            if bill.active and not newer:
                yield product, bill, quantity, last > bill.write_date
            else:
                yield product, usual, quantity, False
