"""One override for many buffers."""

from unittest.mock import patch

from odoo import Command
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

    def target(self):
        return sum(10 * buffer.on_hand_target_position for buffer in self.buffers)

    def test_the_preview_is_what_apply_gives_beside_a_large_open_order(self):
        self.buffers.write(
            {"red_zone_method": "expected_cost", "order_spike_horizon": 10}
        )
        values = self.move_values(self.buffers[0], 400, date=self.days_ago(-5))
        self.env["stock.move"].create(values)._action_confirm()
        self.buffers.run_forecast()
        wizard = self.wizard(self.buffers)
        wizard.action_preview()
        self.assertAlmostEqual(wizard.stock_value, self.target(), 2)
        self.assertFalse(self.buffers.override_ids)
        wizard.action_apply()
        self.assertAlmostEqual(wizard.new_stock_value, self.target(), 2)

    def test_a_component_is_previewed_with_a_parent_from_another_chunk(self):
        stool, leg = self.buffers[:2]
        line = Command.create({"product_id": leg.product_id.id})
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": stool.product_id.product_tmpl_id.id,
                "bom_line_ids": [line],
            }
        )
        self.buffers.run_forecast()
        stool.override_ids = [
            Command.create(
                {
                    "date_from": self.days_ago(0).date(),
                    "date_to": self.days_ago(-60).date(),
                    "percent": 1,
                    "reason": "Tender",
                }
            )
        ]
        wizard = self.wizard(self.buffers)
        with (
            patch.object(type(wizard), "_chunk_size", lambda *_: 1),
            patch.object(type(wizard), "_is_quick", lambda _: True),
        ):
            wizard.action_preview()
        wizard.action_apply()
        self.assertAlmostEqual(wizard.new_stock_value, self.target(), 2)

    def test_it_names_what_it_leaves_out_and_what_will_wait(self):
        classic = self.make_buffer(
            self.make_product("Rake"), adu_calculation_method=self.fixed.id
        )
        fresh = self.make_buffer(self.make_product("Hoe"))
        self.buffers[0].product_id.name = "Spade"
        self.buffers[0].approval = "review"
        wizard = self.wizard(self.buffers | classic | fresh)
        wizard.action_preview()
        self.assertRegex(
            wizard.notes,
            "ADU from a forecast: Rake.*\n.*Run Forecast.*Hoe.*\n.*Review.*Spade",
        )
        wizard.action_apply()
        self.assertEqual(self.buffers.mapped("adu"), [10, 15, 15])
        self.buffers[0].held_result_id.with_user(self.maintainer).action_accept()
        self.assertEqual(wizard.new_stock_value, self.target())
        with self.assertRaisesRegex(UserError, "Rake"):
            self.wizard(classic).action_preview()

    def test_a_later_first_day_is_previewed_on_that_day(self):
        first, last = (self.days_ago(-days).date() for days in (40, 70))
        wizard = self.wizard(self.buffers, date_from=first, date_to=last)
        wizard.action_preview()
        self.assertEqual((wizard.stock_value, wizard.new_stock_value), (3000, 4500))
        wizard.action_apply()
        self.assertEqual(self.target(), 3000)
        far = self.days_ago(-800).date()
        with self.assertRaisesRegex(UserError, "two years"):
            self.wizard(self.buffers, date_from=far, date_to=far).action_preview()
