"""The stored red zone in a real buffer, and what follows from it."""

from odoo import Command
from odoo.tests import Form, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestRedZone(BufferCase):
    def test_published_buffer_arithmetic(self):
        buffer = self.make_buffer(
            self.make_product(lead_time=7), minimum_order_quantity=20, qty_multiple=0
        )
        self.add_demand(buffer, [10] * 200)
        self.set_on_hand(buffer, 97)
        buffer.run_forecast()
        self.assertEqual(self.figures(buffer)[:4], [10, 52.5, 70, 35])
        self.assertEqual(buffer.planning_priority_level, "2_yellow")
        self.assertAlmostEqual(buffer.net_flow_position_percent, 61.6, places=1)
        self.assertEqual(buffer.procure_recommended_qty, 60.5)

    def test_the_rounding_of_the_adu_does_not_move_the_reorder_level(self):
        product = self.make_product(lead_time=30)
        buffer = self.make_buffer(product, red_zone_method="expected_cost")
        self.add_demand(buffer, self.noisy())
        # Stored as 10.283 a day, this total makes 308.49, which rounds the other way.
        total = {"kind": "quantity", "quantity": 308.5, "reason": "Known"}
        days = {"date_from": self.TODAY, "date_to": self.days_ago(-29).date()}
        buffer.override_ids = [Command.create(total | days)]
        buffer.run_forecast()
        self.assertEqual(buffer.yellow_zone_qty, 308)
        self.assertEqual(buffer.top_of_yellow, buffer.forecast_result_id.top_of_yellow)

    def test_everything_follows_at_once_but_an_order(self):
        for method in ("expected_cost", "monte_carlo"):
            with self.subTest(method):
                buffer = self.sized_buffer(red_zone_method=method)
                self.set_on_hand(buffer, 20)
                self.assertEqual(buffer.planning_priority_level, "3_green")
                buffer.auto_procure = True
                buffer.run_forecast()
                result = buffer.forecast_result_id
                self.assertEqual(result.red_zone_method, method)
                self.assertEqual(buffer.red_zone_qty, result.red_zone_qty)
                self.assertNotAlmostEqual(
                    buffer.red_zone_qty, result.classic_red_zone_qty, 0
                )
                self.assertAlmostEqual(
                    buffer.top_of_green, buffer.red_zone_qty + 15 * buffer.adu, delta=1
                )
                self.assertEqual(buffer.planning_priority_level, "1_red")
                self.assertAlmostEqual(
                    buffer.procure_recommended_qty, buffer.top_of_green - 20, delta=1
                )
                self.assertFalse(buffer.purchase_line_ids)

    def test_ddmrps_jobs_keep_the_red_zone(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        figures = self.figures(buffer)
        jobs = buffer.with_context(queue_job__no_delay=True)
        jobs.cron_ddmrp_adu()
        jobs.cron_ddmrp()
        self.assertEqual(self.figures(buffer), figures)

    def test_back_to_classic(self):
        buffer = self.sized_buffer()
        buffer.run_forecast()
        with Form(buffer) as form:
            form.red_zone_method = "classic"
        self.assertAlmostEqual(buffer.red_zone_qty, 7.5 * buffer.adu, 1)

    def test_buffer_that_is_not_opted_in_keeps_its_values(self):
        buffer = self.sized_buffer(
            adu_calculation_method=self.fixed.id, adu_fixed=3, red_zone_method="classic"
        )
        before = self.figures(buffer)
        buffer._cron_forecast()
        self.assertFalse(buffer.forecast_result_id)
        buffer.run_forecast()
        self.assertEqual(self.figures(buffer), before)

    def test_lead_times(self):
        distributed = self.make_profile("replenish", "distributed")
        for days, extra in ((10, 5), (0, 0), (2, 0.5), (900, 0)):
            with self.subTest(days=days, extra=extra):
                buffer = self.sized_buffer(
                    buffer_profile_id=distributed.id,
                    lead_days=days,
                    extra_lead_time=extra,
                )
                buffer.run_forecast()
                result = buffer.forecast_result_id
                self.assertEqual(result.inputs["sizing"]["lead_time"], days + extra)
                self.assertAlmostEqual(buffer.adu, 10, delta=2)
                self.assertAlmostEqual(
                    buffer.yellow_zone_qty, buffer.adu * (days + extra), delta=0.51
                )
                self.assertGreater(buffer.red_zone_qty, 0)
                reach = result._outlook().chart().forecast_dates[-1] - self.TODAY
                self.assertGreaterEqual(reach.days + 31, days)

    def test_missing_figures_keep_the_classic_red_zone(self):
        component = self.make_product("Component", cost=0.2, price=1)
        self.env["mrp.bom"].create(
            {
                "product_tmpl_id": self.make_product("Assembly").product_tmpl_id.id,
                "bom_line_ids": [Command.create({"product_id": component.id})],
            }
        )
        for product, advice in (
            (self.make_product(cost=0), "enter a cost"),
            (self.make_product(price=8), "above the cost"),
            (self.make_product(sale_ok=False), "enter a sales price"),
            (component, "enter a sales price"),
        ):
            with self.subTest(advice):
                buffer = self.sized_buffer(product=product)
                buffer.run_forecast()
                self.assertAlmostEqual(buffer.red_zone_qty, 7.5 * buffer.adu, 1)
                self.assertIn(advice, buffer.red_zone_reason)
                self.assertTrue(buffer.red_zone_needs_figures)
                buffer.write({"cost_override": 5, "price_override": 9})
                buffer.run_forecast()
                self.assertEqual(
                    buffer.forecast_result_id.red_zone_method, "expected_cost"
                )

    def test_each_company_uses_its_own_cost_and_currency(self):
        currency = self.env.ref("base.CHF")
        currency.active = True
        other = self.env["res.company"].create(
            {"name": "Other", "currency_id": currency.id}
        )
        self.env["res.currency.rate"].create(
            {
                "currency_id": currency.id,
                "company_id": other.id,
                "rate": 2,
                "name": "2020-01-01",
            }
        )
        warehouse = self.env["stock.warehouse"].search([("company_id", "=", other.id)])
        product = self.make_product(cost=10, price=25)
        product.with_company(other).standard_price = 48
        buffers = self.sized_buffer(product=product) | self.sized_buffer(
            product=product, warehouse=warehouse
        )
        buffers.run_forecast()
        inputs = [buffer.forecast_result_id.inputs["sizing"] for buffer in buffers]
        self.assertEqual(
            [(i["unit_cost"], i["unit_price"]) for i in inputs], [(10, 25), (48, 50)]
        )
        self.assertGreater(buffers[0].red_zone_qty, buffers[1].red_zone_qty)
        self.assertFalse(any(buffers.mapped("forecast_outdated")))

    def test_min_max_covers_the_lead_time_with_red_and_typed_zones_stay(self):
        usual = self.sized_buffer()
        min_max = self.sized_buffer(buffer_profile_id=self.make_profile("min_max").id)
        typed = self.sized_buffer(
            buffer_profile_id=self.make_profile("replenish_override").id, red_override=4
        )
        (usual | min_max | typed).run_forecast()
        self.assertAlmostEqual(min_max.red_zone_qty, usual.top_of_yellow, delta=1)
        self.assertEqual(typed.red_zone_qty, 4)

    def test_lean_red_zone_does_not_make_every_order_a_spike(self):
        buffer = self.make_buffer(
            red_zone_method="expected_cost", order_spike_horizon=10
        )
        self.add_demand(buffer, [10] * 200)
        for days, quantity in ((2, 10), (3, 80)):
            values = self.move_values(buffer, quantity, date=self.days_ago(-days))
            self.env["stock.move"].create(values)._action_confirm(merge=False)
        buffer.run_forecast()
        self.assertLess(buffer.red_zone_qty, 20)
        self.assertEqual(buffer.qualified_demand, 80)
        self.assertEqual(buffer.net_flow_position, -80)

    def test_changed_inputs_are_flagged(self):
        buffer = self.sized_buffer()
        outdated = [("forecast_outdated", "=", True)]
        for record, values in (
            (buffer.product_id, {"standard_price": 11}),
            (buffer.product_id, {"list_price": 30}),
            (buffer.product_id.seller_ids, {"delay": 20}),
            (buffer, {"extra_lead_time": 2}),
            (self.company, {"ddmrp_holding_rate": 0.4}),
        ):
            with self.subTest(values):
                buffer.run_forecast()
                self.assertNotIn(buffer, buffer.search(outdated))
                record.write(values)
                self.assertIn(buffer, buffer.search(outdated))
