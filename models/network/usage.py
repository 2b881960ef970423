"""What was made, consumed and delivered lately, to see whether a bill has changed."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from odoo import models
from odoo.fields import Domain

from ..demand.bills import kits_shown, kits_sold, options_of, parts_per_unit, per_unit
from .bills import WarehouseBills, at_subcontractor

# A forecast has learnt a changed bill from its own history after this many days.
LEARNING_DAYS = 91
# The history no longer fits the bills if it is off by more than this share.
MISFIT = 0.2
# The field of a manufacturing order with its options that create no variants.
OPTIONS = "never_product_template_attribute_value_ids"


def differ(expected: float, consumed: float) -> bool:
    return abs(expected - consumed) > MISFIT * max(expected, consumed)


class Made(NamedTuple):
    """Manufacturing orders that are alike, with the ``bill`` that they would have today."""

    product: models.Model
    bill: models.Model
    options: models.Model
    quantity: float
    since_saved: bool  # whether one of them was created after the bill was last saved


class RecentUsage:
    """Quantities of the ``LEARNING_DAYS`` before this week, in one warehouse.

    They change once a week, so they make no buffer out of date in between.

    Attributes:
        made, consumed, delivered: By product, in its own unit. A kit counts as made when
            it is delivered, and its parts as consumed. What subcontractors made and
            consumed for the warehouse counts too, so the parts sent to them do not.
        bills: The bill that the warehouse uses for each product.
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
        self._recent_orders = (
            Domain("state", "=", "done")
            & Domain("move_finished_ids", "any", self._lately)
            & (
                Domain("location_src_id.warehouse_id", "=", warehouse.id)
                | Domain("location_src_id.warehouse_id", "=", False)
                & Domain("picking_type_id.warehouse_id", "=", warehouse.id)
            )
        )
        self.bills = WarehouseBills(warehouse, self._recent_orders)
        self._choices: dict[models.Model, list[Made]] = {}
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
        kits = products.filtered(lambda one: self.bills.of(one).type == "phantom")
        lines = {line for kit in kits for line in self.bills.of(kit).bom_line_ids}
        wanted = products.union(*(line.product_id for line in lines))
        totals = {"made": self.made, "used": self.consumed, "left": self.delivered}
        shipped: dict[models.Model, float] = defaultdict(float)
        for product, line, kind, quantity in self._moves(wanted):
            if kind == "left" and line in lines and line.product_id == product:
                self.consumed[product] += quantity
                shipped[line] += quantity
            else:
                totals[kind][product] += quantity
        self._kits = kits_sold(kits, shipped, self.warehouse.company_id)
        for kit, count in self._kits.items():
            self.made[kit] = self.delivered[kit] = count

    def _moves(
        self, products: models.Model
    ) -> Iterator[tuple[models.Model, models.Model, str, float]]:
        """Yield what was "made", "used" or "left", by product and bill line."""
        house, moves = self.warehouse, self.warehouse.env["stock.move"]
        groups = moves._read_group(
            [("product_id", "in", products.ids), *self._lately],
            [
                "product_id",
                "location_id",
                "location_dest_id",
                "picking_type_id",
                "bom_line_id",
            ],
            ["quantity_product_uom:sum"],
        )
        for product, source, target, operation, line, quantity in groups:
            left, arrived = source.warehouse_id == house, target.warehouse_id == house
            ours = operation.warehouse_id == house
            if source.usage == "production":
                if arrived or (ours and at_subcontractor(target)):
                    yield product, line, "made", quantity
            elif target.usage == "production":
                away = ours and at_subcontractor(source)
                if left or (away and self.bills.sends(product)):
                    yield product, line, "used", quantity
            elif at_subcontractor(target) and self.bills.sends(product):
                continue
            elif left and not arrived and target.usage not in ("inventory", "supplier"):
                yield product, line, "left", quantity

    def share(self, line: models.Model, product: models.Model) -> float:
        """Return the share of ``product`` that takes ``line``, which may be for an option.

        If none was made lately, the values of an option are taken to be equally likely.
        """
        if not (options := options_of(line)):
            return 1.0
        if line.bom_id.type == "phantom":
            chosen, total = self._kits_with(line, product)
        else:
            if product not in self._choices:
                own = Domain("product_id", "=", product.id)
                self._choices[product] = list(self._orders(own))
            orders = self._choices[product]
            total = sum(one.quantity for one in orders)
            chosen = sum(
                one.quantity
                for one in orders
                if not line._skip_bom_line(product, one.options)
            )
        if not total:
            offered = options.attribute_line_id.product_template_value_ids
            chosen, total = len(options), len(offered.filtered("ptav_active") | options)
        return chosen / total

    def _kits_with(self, line: models.Model, kit: models.Model) -> tuple[float, float]:
        """Return how many of a kit were sold with ``line``, and how many in all."""
        shipped: dict[models.Model, float] = defaultdict(float)
        for _part, own, kind, quantity in self._moves(
            line.bom_id.bom_line_ids.product_id
        ):
            shipped[own] += quantity * (kind == "left")
        company = self.warehouse.company_id
        _users, count = kits_shown(kit, shipped, company).get(line, (1, 0.0))
        return count, kits_sold(kit, shipped, company)[kit]

    def consumed_as_billed(self, part: models.Model, parents: models.Model) -> bool:
        """Whether the manufacturing orders would take as much of ``part`` again today.

        A bill may have been saved for another reason, or not be its product's first.
        ``parents`` are products that take the part by their present bills.
        """
        if part not in self._as_billed:
            took = Domain("move_raw_ids.product_id", "in", part.ids)
            billed = sum(
                one.quantity
                * parts_per_unit(one.bill, one.product, one.options).get(part, 0)
                for one in self._orders(took | Domain("product_id", "in", parents.ids))
                if one.bill and self.bills.provides(one.bill, part)
            )
            billed += sum(
                count * self._in_kit(part, kit)
                for kit, count in self._kits.items()
                if count and kit in parents
            )
            # A part that orders still took after their bill was saved is added by hand.
            by_hand = not billed and any(one.since_saved for one in self._orders(took))
            self._as_billed[part] = by_hand or not differ(billed, self.consumed[part])
        return self._as_billed[part]

    def _in_kit(self, part: models.Model, kit: models.Model) -> float:
        """Return how much of ``part`` a kit takes on average, with its options."""
        bill = self.bills.of(kit)
        return parts_per_unit(bill, kit).get(part, 0) + sum(
            per_unit(line, kit) * self.share(line, kit)
            for line in bill.bom_line_ids
            if line.product_id == part and options_of(line)
        )

    def _orders(self, domain: Domain) -> Iterator[Made]:
        """Yield the warehouse's recent manufacturing orders that are in ``domain``."""
        model = self.warehouse.env["mrp.production"]
        for product, bill, quantity, last, ids in model._read_group(
            domain & self._recent_orders,
            ["product_id", "bom_id"],
            ["product_uom_qty:sum", "create_date:max", "id:array_agg"],
        ):
            usual = self.bills.of(product)
            newer = usual and (usual.create_date, usual.id) > (last, bill.id)
            kept = bill.active and not newer
            since_saved = kept and last > bill.write_date
            chosen = {model[OPTIONS]: quantity}
            attributes = product.attribute_line_ids.attribute_id
            if "no_variant" in attributes.mapped("create_variant"):
                alike = model.browse(ids).grouped(OPTIONS)
                chosen = {
                    options: sum(orders.mapped("product_uom_qty"))
                    for options, orders in alike.items()
                }
            for options, made in chosen.items():
                yield Made(product, bill if kept else usual, options, made, since_saved)
