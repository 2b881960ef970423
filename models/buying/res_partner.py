"""A vendor's suggested order for scripts, and the orders that go out by themselves."""

from typing import Any

from odoo import models

from ..base.transactions import isolate
from .placing import place
from .vendor_order import vendor_orders


class Partner(models.Model):
    _inherit = "res.partner"

    def suggested_order(self) -> list[dict[str, Any]]:
        """Return what to order from these vendors today, for the present company.

        Each line has ``buffer_id``, ``quantity`` in the product's unit, and ``value`` in the
        vendor's currency, without tax. No order is placed.
        """
        self.check_access("read")
        self.env["stock.buffer"].check_access("read")
        rows = []
        for order in vendor_orders(self.env, self.commercial_partner_id):
            if order.is_due:
                quantities = order.quantities
                values = order.figures.prices(quantities) * quantities
                rows += [
                    {
                        "buffer_id": item.buffer.id,
                        "quantity": round(quantity, 6),
                        "value": value,
                    }
                    for item, quantity, value in zip(
                        order.items, quantities.tolist(), values.tolist(), strict=True
                    )
                    if quantity > 0
                ]
        return rows

    def _ddmrp_order_automatically(self) -> None:
        """Place these vendors' orders that are due. A failure is noted on its vendor."""
        for order in vendor_orders(self.env, self):

            def work(_vendor: models.Model, order: Any = order) -> None:
                if order.is_due:
                    place(order, order.amounts())

            for cause in isolate(order.vendor, work).values():
                order.vendor.message_post(
                    body=self.env._("The automatic order could not be made: %s", cause)
                )
