"""A vendor with priced products, and a buyer."""

from odoo import Command
from odoo.tests import Form, new_test_user

from ..plan_case import PlanCase


class BuyingFixtures:
    def item(self, name, on_hand, adu=10, tiers=((0, 10),), offer=None, **values):
        """A classic buffer. With 10 a day, its tops are 75, 175 and 225."""
        offers = [
            {
                "partner_id": self.vendor.id,
                "delay": 10,
                "min_qty": least,
                "price": price,
            }
            | (offer or {})
            for least, price in tiers
        ]
        values = {"seller_ids": list(map(Command.create, offers)), **values}
        buffer = self.make_buffer(
            self.make_product(name, **values),
            adu_calculation_method=self.fixed.id,
            adu_fixed=adu,
        )
        buffer._calc_adu()
        self.set_on_hand(buffer, on_hand)
        return buffer

    def suggested(self):
        rows = self.vendor.with_user(self.buyer).suggested_order()
        buffers = self.env["stock.buffer"]
        return {buffers.browse(row["buffer_id"]): row["quantity"] for row in rows}

    def rows(self, user=None):
        orders = self.env["ddmrp.forecast.order"].with_user(user or self.buyer)
        orders._opening_action()
        return orders.search([])

    def opened(self, user=None):
        row = self.rows(user).filtered(lambda one: one.partner_id == self.vendor)
        row.action_open()
        return row

    def line(self, row, buffer):
        return row.line_ids.filtered(lambda line: line.buffer_id == buffer)

    def type_quantity(self, row, buffer, quantity):
        """Type as in the form. Return the value that it shows before it is saved."""
        with Form(row) as form:
            with form.line_ids.edit(
                list(row.line_ids).index(self.line(row, buffer))
            ) as line:
                line.quantity = quantity
            return form.value

    def create_order(self, row):
        return self.env["purchase.order"].browse(row.action_create_order()["res_id"])

    def purchases(self):
        return self.env["purchase.order"].search([("partner_id", "=", self.vendor.id)])


class BuyingCase(BuyingFixtures, PlanCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        groups = "stock.group_stock_user,purchase.group_purchase_user"
        cls.buyer = new_test_user(cls.env, "buyer", groups=groups)
