"""Open purchase lines to hurry, postpone or cancel."""

from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from .buying_case import BuyingCase


@tagged("post_install", "-at_install")
class TestOrderChanges(BuyingCase):
    def changes(self, user=None):
        changes = self.env["ddmrp.forecast.order.change"].with_user(user or self.buyer)
        changes._opening_action()
        return changes.search([])

    def test_each_advice_is_applied_and_logged_and_then_is_gone(self):
        late = self.buy(self.item("Late", 30), 200, 9)
        early = self.buy(self.item("Early", 900), 200, 5)
        needless = self.buy(self.item("Needless", 100, adu=1), 3720, 5)
        self.buy(self.item("Fine", 150), 75, 6)
        needless.order_line.price_unit = 8
        changes = self.changes()
        self.assertEqual(
            [
                (c.action, c.order_name, c.new_date, c.new_quantity, c.at_stake)
                for c in changes
            ],
            [
                ("cancel", needless.name, self.day(92), 93, 3627 * 8),
                ("postpone", early.name, self.day(82), 200, 2000),
                ("hurry", late.name, self.day(3), 200, 60 * 15),
            ],
        )
        report = self.env["ir.actions.report"].with_user(self.buyer)
        letter = report._render_qweb_html(
            "ddmrp_forecast.report_order_changes", changes.ids
        )[0].decode()
        self.assertIn("Please Deliver Earlier", letter)
        self.assertNotIn("2,000", letter)
        for _click in range(2):
            changes.action_apply()
        line = needless.order_line
        self.assertEqual(
            (line.product_qty, line.price_unit, line.date_planned.date()),
            (93, 8, self.day(92)),
        )
        self.assertEqual(needless.picking_ids.move_ids.mapped("product_qty"), [93])
        self.assertEqual(early.order_line.date_planned.date(), self.day(82))
        self.assertIn("the arrival was moved", late.message_ids[0].body)
        self.assertFalse(self.changes())

    def test_what_filled_a_minimum_is_not_postponed(self):
        self.item("Low", 60)
        self.item("Later", 400)
        self.vendor.ddmrp_minimum_value = 9000
        order = self.create_order(self.opened())
        order.button_confirm()
        self.assertEqual(len(order.order_line), 2)
        self.assertEqual(self.changes().mapped("action"), ["hurry"])

    def test_a_locked_or_changed_order_and_other_users_are_refused(self):
        order = self.buy(self.item("Early", 900), 200, 5)
        with self.assertRaises(AccessError):
            self.changes(
                new_test_user(self.env, "worker", "stock.group_stock_user")
            ).action_apply()
        change = self.changes()
        order.locked = True
        with self.assertRaisesRegex(UserError, "is locked"):
            change.action_apply()
        order.locked = False
        order.order_line.product_qty = 150
        with self.assertRaisesRegex(UserError, "has changed since"):
            change.action_apply()
