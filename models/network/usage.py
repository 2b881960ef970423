"""What was made, consumed and delivered lately, to see whether a bill has changed."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta

from odoo import models

# A forecast has learnt a changed bill from its own history after this many days.
LEARNING_DAYS = 91


class RecentUsage:
    """Quantities of the ``LEARNING_DAYS`` before this week, in one warehouse.

    They change once a week, so they make no buffer out of date in between.

    Attributes:
        made, consumed, delivered: By product, in its own unit.
        changed_bills: The products that were consumed under a bill that has changed since.
    """

    def __init__(
        self, warehouse: models.Model, products: models.Model, today: date
    ) -> None:
        self.monday = today - timedelta(today.weekday())
        end = datetime.combine(self.monday, time.min)
        self.since = end - timedelta(LEARNING_DAYS)
        self.made: dict[models.Model, float] = defaultdict(float)
        self.consumed: dict[models.Model, float] = defaultdict(float)
        self.delivered: dict[models.Model, float] = defaultdict(float)
        moves = warehouse.env["stock.move"]
        recent = [
            ("product_id", "in", products.ids),
            ("state", "=", "done"),
            ("date", ">=", self.since),
            ("date", "<", end),
        ]
        for product, source, target, quantity in moves._read_group(
            recent,
            ["product_id", "location_id", "location_dest_id"],
            ["quantity_product_uom:sum"],
        ):
            left, arrived = (
                source.warehouse_id == warehouse,
                target.warehouse_id == warehouse,
            )
            if arrived and source.usage == "production":
                self.made[product] += quantity
            elif left and target.usage == "production":
                self.consumed[product] += quantity
            elif left and not arrived and target.usage not in ("inventory", "supplier"):
                self.delivered[product] += quantity
        edited = ("raw_material_production_id.bom_id.write_date", ">=", self.since)
        self.changed_bills = {
            product
            for (product,) in moves._read_group([*recent, edited], ["product_id"])
        }
