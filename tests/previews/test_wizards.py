"""Run Forecast and the Red Zone Calculator, as a buffer maintainer uses them."""

from odoo.exceptions import UserError
from odoo.tests import Form, tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestRunForecast(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        classic = {"adu_calculation_method": cls.fixed.id, "red_zone_method": "classic"}
        cls.buffers = cls.sized_buffer("One", **classic) | cls.sized_buffer(
            "Two", **classic
        )
        cls.buffers.auto_procure = True

    def preview(self):
        wizard = self.open_wizard("ddmrp.forecast.wizard", self.buffers)
        wizard.action_preview()
        return wizard

    def test_preview_changes_nothing_and_discard_leaves_nothing(self):
        before = self.buffers.read(
            ["adu", "red_zone_qty", "red_zone_method", "write_date"]
        )
        wizard = self.preview()
        self.assertEqual(wizard.line_ids.mapped("old_adu"), [1, 1])
        self.assertAlmostEqual(wizard.line_ids[0].new_adu, 10, delta=2)
        results = wizard.line_ids.result_id
        wizard.action_discard()
        self.assertEqual(self.buffers.read(list(before[0])), before)
        self.assertFalse(results.exists())
        self.assertFalse(self.buffers.purchase_line_ids)

    def test_apply_gives_what_was_previewed_to_the_ticked_buffers(self):
        wizard = self.preview()
        first, second = wizard.line_ids
        previewed = [first.new_adu, first.new_red, first.new_yellow, first.new_green]
        order, buffer, left = (
            first.new_order,
            first.result_id.buffer_id,
            second.result_id.buffer_id,
        )
        second.selected = False
        wizard.action_apply()
        self.assertEqual(self.figures(buffer)[:4], previewed)
        self.assertEqual(buffer.procure_recommended_qty, order)
        self.assertEqual(
            (buffer.adu_calculation_method, buffer.red_zone_method),
            (self.auto, "expected_cost"),
        )
        self.assertFalse(buffer.forecast_outdated)
        self.assertFalse(left.forecast_enabled)
        self.assertFalse(self.buffers.purchase_line_ids)

    def test_a_stale_preview_is_refused_for_its_buffer_alone(self):
        wizard = self.preview()
        self.buffers[1].product_id.standard_price = 20
        outcome = Form.from_action(wizard.env, wizard.action_apply())
        self.assertIn("Two: It has changed", outcome.failures)
        self.assertEqual(self.buffers.mapped("forecast_enabled"), [True, False])

    def test_a_failure_is_named_and_the_rest_previewed(self):
        self.buffers[0].extra_lead_time = 1e6
        wizard = self.preview()
        self.assertEqual(wizard.line_ids.product_id.name, "Two")
        self.assertIn("One: ", wizard.failures)


@tagged("post_install", "-at_install")
class TestCalculator(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.sized_buffer()

    def open(self):
        action = self.buffer.with_user(self.maintainer).action_red_zone_calculator()
        return Form.from_action(self.env(user=self.maintainer), action)

    def test_starts_from_the_red_zone_in_use_and_follows_each_figure(self):
        self.buffer.run_forecast()
        form = self.open()
        self.assertAlmostEqual(form.red_zone_qty, self.buffer.red_zone_qty, 1)
        for name, value, direction in (
            ("unit_profit", 300, 1),
            ("unit_cost", 2000, -1),
            ("lead_time", 40, 1),
        ):
            before = form.red_zone_qty
            form[name] = value
            self.assertGreater((form.red_zone_qty - before) * direction, 0, name)
        chosen, _classic, total = form.cost_chart["series"][:3]
        self.assertAlmostEqual(
            chosen["y"][0], min(total["y"]), delta=0.001 * min(total["y"])
        )

    def test_distribution(self):
        form = self.open()
        form.red_zone_method = "monte_carlo"
        form.error_distribution = "cauchy"
        self.assertIn("Cauchy", form.reason)
        self.assertFalse(self.buffer.forecast_result_id)

    def test_use_on_the_buffer(self):
        form = self.open()
        form.unit_profit = 90
        expected = form.red_zone_qty
        form.save().action_apply()
        self.assertEqual(
            (self.buffer.cost_override, self.buffer.price_override), (0, 100)
        )
        self.assertAlmostEqual(self.buffer.red_zone_qty, expected, 1)

    def test_a_buffer_with_a_penalty_keeps_to_penalties(self):
        self.buffer.write({"shortage_basis": "penalty", "shortage_penalty": 70})
        form = self.open()
        self.assertEqual(form.unit_profit, 70)
        form.unit_profit = 90
        form.save().action_apply()
        self.assertEqual(
            (self.buffer.shortage_penalty, self.buffer.price_override), (90, 0)
        )

    def test_bad_figures_are_named(self):
        form = self.open()
        form.lead_time = -1
        self.assertIn("negative", form.problem)
        form.lead_time = 1e7
        self.assertIn("lead time", form.problem)
        with self.assertRaisesRegex(UserError, "lead time"):
            form.save().action_apply()
