"""One override for many buffers."""

from odoo.exceptions import UserError
from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestBulkOverride(BufferCase):
    def setUp(self):
        super().setUp()
        categories = self.env["product.category"]
        self.tools = categories.create({"name": "Tools"})
        saws = categories.create({"name": "Saws", "parent_id": self.tools.id})
        self.buffers = self.env["stock.buffer"]
        for category in (self.tools, saws, categories.create({"name": "Paint"})):
            buffer = self.make_buffer(self.make_product(categ_id=category.id))
            self.buffers |= self.add_demand(buffer, [10] * 100)
        self.buffers.run_forecast()

    def wizard(self, buffers, **values):
        model = "ddmrp.forecast.bulk.override"
        return self.open_wizard(model, buffers, percent=0.5, reason="Fair", **values)

    def test_a_category_is_previewed_and_then_overridden(self):
        wizard = self.wizard(self.buffers.browse(), categ_id=self.tools)
        wizard.action_preview()
        # Each holds a red zone of 75 and half a green zone of 50, at a cost of 10.
        self.assertEqual((wizard.stock_value, wizard.new_stock_value), (2000, 3000))
        self.assertEqual(self.buffers.mapped("adu"), [10, 10, 10])
        wizard.action_apply()
        self.assertEqual(self.buffers.mapped("adu"), [15, 15, 10])

    def test_a_selection_is_overridden_alone(self):
        wizard = self.wizard(self.buffers[1:], warehouse_id=self.warehouse)
        with self.assertRaisesRegex(UserError, "Preview"):
            wizard.action_apply()
        wizard.action_preview()
        wizard.action_apply()
        self.assertEqual(self.buffers.mapped("adu"), [10, 15, 15])
