"""Each rule and setting, from a real buffer to its red zone."""

from odoo import Command
from odoo.tests import tagged

from ..common import BufferCase
from ..supply_flows import measured_delays


@tagged("post_install", "-at_install")
class TestSizingInputs(BufferCase):
    def red(self, buffer, **values):
        buffer.write(values)
        buffer.run_forecast()
        self.assertFalse(buffer.forecast_failure)
        return buffer.red_zone_qty

    def test_each_setting_moves_the_red_zone_its_way(self):
        buffer = self.sized_buffer()
        usual = self.red(buffer)
        for direction, values in (
            (-1, {"obsolescence_rate": 3}),
            (-1, {"holding_rate": 3}),
            (1, {"shortage_basis": "penalty", "shortage_penalty": 5000}),
            (-1, {"shortage_basis": "emergency", "emergency_factor": 1.05}),
            (1, {"review_days": 14}),
            (1, {"lead_time_source": "typed", "typed_spread": 4}),
            (1, {"lead_time_source": "typed", "typed_lateness": 4}),
            (1, {"min_red_days": 30}),
            (-1, {"max_red_qty": 5}),
            (-1, {"max_service": 0.8}),
            (-1, {"red_zone_method": "service_level", "service_target": 0.8}),
            (-1, {"red_zone_method": "days_of_cover", "cover_days": 1}),
        ):
            with self.subTest(values):
                buffer.write(
                    {
                        "own_settings": False,
                        "red_zone_method": "expected_cost",
                        **values,
                    }
                )
                self.assertTrue(buffer.forecast_outdated)
                self.assertGreater((self.red(buffer) - usual) * direction, 0)
                self.assertTrue(buffer.red_zone_reason)
                self.assertTrue(buffer.forecast_result_id.sizing_table)

    def test_whole_units_get_whole_zones_and_weighed_goods_do_not(self):
        weighed = self.make_product(uom_id=self.env.ref("uom.product_uom_kgm").id)
        for buffer, whole in (
            (self.sized_buffer(), True),
            (self.sized_buffer(product=weighed), False),
        ):
            buffer.run_forecast()
            buffer.refresh_buffer()
            tops = [buffer.top_of_red, buffer.top_of_yellow, buffer.top_of_green]
            self.assertEqual(all(top == round(top) for top in tops), whole)

    def test_component_takes_the_margin_of_what_it_goes_into(self):
        screw = self.make_product("Screw", cost=0.1, sale_ok=False)
        frame = self.make_product("Frame", cost=5, sale_ok=False)
        for parent, part, quantity in (
            (frame, screw, 4),
            (self.make_product(cost=60, price=100), frame, 2),
        ):
            line = Command.create({"product_id": part.id, "product_qty": quantity})
            self.env["mrp.bom"].create(
                {"product_tmpl_id": parent.product_tmpl_id.id, "bom_line_ids": [line]}
            )
        buffer = self.sized_buffer(product=screw)
        self.red(buffer, shortage_basis="parents")
        self.assertEqual(
            buffer.forecast_result_id.inputs["sizing"]["shortage_penalty"], 5
        )
        self.assertEqual(buffer.forecast_result_id.red_zone_method, "expected_cost")

    def test_late_receipts_raise_the_red_zone_unless_overridden(self):
        buffer = self.sized_buffer()
        punctual = self.red(buffer)
        for number, late in enumerate((0, 2, 4, 10)):
            due = self.days_ago(200 - 30 * number)
            line = {
                "product_id": buffer.product_id.id,
                "product_qty": 5,
                "date_planned": due,
            }
            order = self.env["purchase.order"].create(
                {"partner_id": self.vendor.id, "order_line": [Command.create(line)]}
            )
            order.button_confirm()
            self.finish(
                order.picking_ids.move_ids, self.days_ago(200 - 30 * number - late)
            )
        self.assertGreater(self.red(buffer), punctual + 40)
        self.assertEqual(buffer.supply_delays, [0, 2, 4, 10])
        self.assertIn("late: 4 on average, give or take 4.3", buffer.supply_summary)
        self.assertEqual(self.red(buffer, lead_time_source="typed"), punctual)

    def test_a_subcontractors_receipts_are_measured(self):
        buffer = self.make_buffer()
        line = {"product_id": buffer.product_id.id, "date_planned": self.days_ago(9)}
        order = self.env["purchase.order"].create(
            {"partner_id": self.vendor.id, "order_line": [Command.create(line)]}
        )
        order.button_confirm()
        receipt = order.picking_ids.move_ids
        receipt.location_id = self.stock.create({"name": "Subcontracting"})
        self.finish(receipt, self.days_ago(4))
        self.assertEqual(measured_delays(buffer), {buffer.id: [5]})

    def test_tax_in_the_sales_price_is_no_margin(self):
        country = {"country_id": self.env.ref("base.be").id}
        group = self.env["account.tax.group"].create({"name": "VAT", **country})
        for kind, price in (("tax_included", 20), ("tax_excluded", 25)):
            values = {"name": kind, "amount": 25, "price_include_override": kind}
            tax = self.env["account.tax"].create(
                {**values, **country, "tax_group_id": group.id}
            )
            buffer = self.make_buffer(self.make_product(price=25, taxes_id=tax.ids))
            self.assertAlmostEqual(buffer.sizing_price, price)

    def test_late_manufacturing_orders_are_measured(self):
        buffer = self.make_buffer(
            buffer_profile_id=self.make_profile("replenish", "manufactured").id
        )
        order = self.env["mrp.production"].create(
            {"product_id": buffer.product_id.id, "date_deadline": self.days_ago(3)}
        )
        order.action_confirm()
        order.button_mark_done()
        buffer.run_forecast()
        self.assertEqual(buffer.supply_delays, [3])
        self.assertIn("Too few", buffer.supply_summary)
