"""What holds for all screens: a reader's buttons work, and groups add up no percentage."""

from lxml import etree

from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from .common import BufferCase

KINDS = ("list", "kanban", "form")


@tagged("post_install", "-at_install")
class TestScreens(BufferCase):
    def views(self, model):
        """Return the model's views as its user gets them."""
        own = [("model", "=", model._name), ("mode", "=", "primary")]
        for view in self.env["ir.ui.view"].search([*own, ("type", "in", KINDS)]):
            yield etree.fromstring(model.get_view(view.id, view.type)["arch"])

    def press(self, record, button):
        if button.get("type") == "object":
            action = getattr(record, button.get("name"))()
        else:
            action = self.env["ir.actions.actions"].browse(int(button.get("name")))
            action = self.env[action.type].browse(action.id).read()[0]
        self.assert_opens(record.env, action)

    def assert_opens(self, env, action):
        if isinstance(action, dict) and action.get("res_model"):
            model = env[action["res_model"]]
            creates = model._transient and action.get("target") == "new"
            model.check_access(
                "create" if creates and not action.get("res_id") else "read"
            )

    def test_a_reader_is_offered_no_button_that_refuses_them(self):
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        buffer = self.sized_buffer(product=self.make_product(cost=0))
        buffer._cron_forecast()
        buffer = buffer.with_user(worker)
        opened = buffer.action_review_history()
        review = buffer.env[opened["res_model"]].browse(opened["res_id"])
        self.assertTrue(review.read()[0]["chart"])
        result, pressed = buffer.forecast_result_id, set()
        for record in (buffer, result, result.run_id, buffer.exception_ids[0], review):
            for arch in self.views(record):
                for button in arch.xpath("//button[@type='object' or @type='action']"):
                    within = button.xpath("ancestor::field/@name")
                    target = record[within[0]][:1] if within else record
                    with self.subTest(model=target._name, button=button.get("name")):
                        try:
                            self.press(target, button)
                        except UserError as error:
                            self.assertNotIsInstance(error, AccessError)
                    pressed.add(button.get("name"))
        self.assertLessEqual(
            {"action_view_moves", "action_view_supply_orders"}, pressed
        )
        actions = buffer.env["ir.actions.actions"]
        for bound in actions.get_bindings("stock.buffer")["action"]:
            kind = actions.sudo().browse(bound["id"]).type
            with self.subTest(action=bound["name"]):
                self.assert_opens(
                    buffer.env, self.env[kind].browse(bound["id"]).read()[0]
                )
        with self.assertRaises(AccessError):
            review.period_ids[0].action_reject()

    def test_no_group_adds_up_percentages(self):
        for name, model in self.env.items():
            ours = model._original_module == "ddmrp_forecast" and not model._abstract
            if (ours and not model._transient) or name == "stock.buffer":
                shares = (
                    "/list/field[@widget='percentage' or contains(@name, 'percent')]"
                )
                for arch in self.views(model):
                    for field in arch.xpath(f"{shares}/@name"):
                        described = model.fields_get([field])[field]
                        self.assertNotEqual(described.get("aggregator"), "sum", field)

    def test_a_previews_total_is_that_of_the_ticked_rows(self):
        buffers = self.sized_buffer("One") | self.sized_buffer("Two")
        wizard = self.open_wizard("ddmrp.forecast.wizard", buffers)
        wizard.action_preview()
        one, two = wizard.line_ids
        self.assertTrue(two.stock_value_change)
        self.assertAlmostEqual(wizard.stock_value_change, 2 * one.stock_value_change)
        two.selected = False
        self.assertAlmostEqual(wizard.stock_value_change, one.stock_value_change)
