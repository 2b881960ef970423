from unittest.mock import patch

from lxml import html

from odoo.exceptions import UserError
from odoo.tests import tagged

from ...display import sentences, what_if
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestWhatIf(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # A fixed ADU far below the demand: cheap in stock, dear in shortages.
        values = {
            "adu_calculation_method": cls.fixed.id,
            "adu_fixed": 4,
            "red_zone_method": "classic",
        }
        cheap = cls.make_product("Cheap", cost=10, price=10.5)
        cls.buffers = cls.sized_buffer("<b>Dear</b>", **values) | cls.sized_buffer(
            product=cheap, **values
        )

    def replay(self, buffers=None, **values):
        wizard = self.open_wizard(
            "ddmrp.forecast.whatif", buffers or self.buffers, days=120, **values
        )
        wizard.action_replay()
        self.assertFalse(wizard.failures)
        return wizard, wizard.line_ids.grouped("key")

    def test_nothing_changes_until_an_alternative_is_adopted(self):
        before = [self.figures(buffer) for buffer in self.buffers]
        wizard, lines = self.replay()
        now, new = lines["current"], lines["expected_cost"]
        self.assertEqual([self.figures(buffer) for buffer in self.buffers], before)
        self.assertNotIn("classic", lines)
        self.assertLess(now.fill_rate, 0.8)
        self.assertGreater(new.fill_rate, 0.95)
        self.assertAlmostEqual(new.total_cost, new.holding_cost + new.shortage_cost, 1)
        self.assertIn("would have saved", wizard.summary)
        self.assertIn("holds more stock", new.verdict)
        lines["service_level"].action_adopt()
        self.assertEqual(
            self.buffers.forecast_result_id.mapped("red_zone_method"),
            ["service_level"] * 2,
        )
        self.assertEqual(self.buffers.adu_calculation_method, self.auto)

    def test_what_really_happened_stands_beside_the_replay(self):
        buffer = self.add_demand(
            self.make_buffer(adu_calculation_method=self.fixed.id),
            [10] * 200 + [0] * 21,
        )
        # The shelf ran down from 2,000 and was empty for the last 21 days.
        self.env["stock.quant"].search(
            [("product_id", "=", buffer.product_id.id)]
        ).unlink()
        wizard, lines = self.replay(buffer)
        real = lines["actual"]
        self.assertEqual((real.days_empty, real.can_adopt), (21, False))
        self.assertAlmostEqual(real.stock_value, 10 * sum(range(0, 990, 10)) / 120, 1)
        self.assertAlmostEqual(real.shortage_cost, 21 * 10 * 15, delta=1)
        self.assertIn("were out for 21 days", wizard.warning)
        self.assertIn("Really on hand", str(wizard.stock_chart))
        new = lines["expected_cost"]
        saving = lines["current"].total_cost - new.total_cost
        self.assertGreater(new.saving_low, 0)
        self.assertLess(new.saving_low, saving)
        # The amounts are rounded to cents.
        self.assertLess(saving, new.saving_high + 0.02)

    def test_a_product_that_has_ended_was_not_out_of_stock(self):
        buffer = self.make_buffer(adu_calculation_method=self.fixed.id)
        self.add_demand(buffer, [10] * 100 + [0] * 100)
        buffer.product_id.stock_quant_ids.unlink()
        lines = self.replay(buffer)[1]
        self.assertEqual(lines["actual"].shortage_cost, 0)
        self.assertEqual(
            (lines["actual"].days_empty, lines["current"].days_empty), (0, 0)
        )

    def test_a_new_product_was_not_out_of_stock_before_its_launch(self):
        buffer = self.make_buffer()
        self.add_demand(buffer, [10] * 40)
        # Its first goods came on the day of its first sale.
        vendors = self.env.ref("stock.stock_location_suppliers")
        way = {"location_id": vendors.id, "location_dest_id": buffer.location_id.id}
        self.move(buffer, 900, self.days_ago(40), **way)
        self.set_on_hand(buffer, 500)
        lines = self.replay(buffer)[1]
        self.assertLess(lines["current"].days_empty, 40)
        self.assertEqual(
            (lines["actual"].days_empty, lines["actual"].fill_rate), (0, 1)
        )

    def test_without_demand_there_is_nothing_to_compare(self):
        wizard, lines = self.replay(self.make_buffer())
        self.assertFalse(lines)
        self.assertIn("no demand", wizard.summary)

    def test_without_a_cost_nothing_is_said_about_money(self):
        buffer = self.sized_buffer(product=self.make_product(cost=0))
        wizard, lines = self.replay(buffer)
        self.assertIn("no cost", wizard.summary)
        self.assertNotIn("cost", lines["service_level"].verdict or "")

    def test_imported_history_is_replayed_but_not_called_real(self):
        buffer = self.make_buffer()
        row = {"product_id": buffer.product_id.id, "location_id": buffer.location_id.id}
        self.env["ddmrp.demand.history"].create(
            [
                row | {"date": self.days_ago(n).date(), "period": "day", "quantity": 10}
                for n in range(1, 241)
            ]
        )
        wizard, lines = self.replay(buffer)
        self.assertFalse(wizard.warning or lines.get("actual"))
        self.assertGreater(lines["current"].fill_rate, 0.95)
        self.assertIn("cannot be compared with what really happened", wizard.caveats)

    def test_a_saving_is_no_surer_than_the_real_past_allows(self):
        # The replay of the low ADU runs out all the time, but the real shelf never did.
        wizard, lines = self.replay(self.buffers[0])
        now, real, new = (lines[key] for key in ("current", "actual", "expected_cost"))
        self.assertTrue(wizard.warning)
        self.assertAlmostEqual(new.saving_low, real.total_cost - new.total_cost, 1)
        self.assertLess(new.saving_high, now.total_cost - new.holding_cost + 0.02)

    def test_a_lead_time_is_not_shortened_to_nothing(self):
        buffer = self.sized_buffer(
            adu_calculation_method=self.fixed.id,
            adu_fixed=40,
            red_zone_method="classic",
        )
        lines = self.replay(buffer, lead_time_change=-30)[1]
        self.assertGreater(lines["tried"].fill_rate, 0.9)

    def test_without_stock_in_the_books_nothing_is_called_real(self):
        buffer = self.buffers[0]
        self.set_on_hand(buffer, -100_000)
        wizard, lines = self.replay(buffer)
        self.assertFalse(wizard.warning or lines.get("actual"))
        self.assertIn("not in the books", wizard.caveats)

    def test_other_terms_are_tried_on_the_current_settings(self):
        buffer = self.sized_buffer("Tried")
        lines = self.replay(buffer, lead_time_change=30)[1]
        self.assertGreater(
            lines["tried"].stock_value, 1.5 * lines["current"].stock_value
        )
        self.assertIn("30 days longer", lines["tried"].name)
        self.assertFalse(lines["tried"].can_adopt)
        lines = self.replay(buffer, minimum_order=400, review_days=7, cover_days=30)[1]
        self.assertLessEqual(lines["tried"].orders, 4)
        self.assertGreater(lines["days_of_cover"].stock_value, 2500)
        self.assertNotIn("monte_carlo", lines)
        self.assertIn("monte_carlo", self.replay(buffer, monte_carlo=True)[1])
        lines["tried"].action_adopt()
        self.assertEqual((buffer.procure_min_qty, buffer.review_days), (400, 7))

    def test_the_summary_names_terms_that_cost_less(self):
        buffer = self.sized_buffer("Tried", minimum_order_quantity=900)
        wizard, lines = self.replay(buffer, minimum_order=10)
        self.assertLess(lines["tried"].total_cost, lines["current"].total_cost)
        self.assertIn(f"the cheapest was: {lines['tried'].name}", wizard.summary)

    def test_a_dearer_real_past_is_explained_without_a_warning(self):
        buffer = self.sized_buffer("Hoarded")
        self.set_on_hand(buffer, 5000)
        wizard, lines = self.replay(buffer)
        self.assertGreater(lines["actual"].total_cost, 2 * lines["current"].total_cost)
        self.assertFalse(wizard.warning)
        self.assertIn("What really happened cost more", wizard.caveats)

    def test_says_when_an_alternative_does_worse(self):
        self.replay()[1]["expected_cost"].action_adopt()
        _wizard, lines = self.replay(self.buffers[0], service_target=0.5)
        self.assertIn("does worse", lines["service_level"].verdict)
        self.assertIn("serves less", lines["service_level"].verdict)
        self.assertNotIn("expected_cost", lines)
        self.assertIn("classic", lines)

    def test_the_curve_of_stock_against_service_never_turns_back(self):
        writer = sentences.Writer(self.env, "day", self.company.currency_id)
        rungs = [(0.94, 500), (0.99, 620), (0.98, 750), (0.999, 840)]
        ladder = [{"fill_rate": fill, "stock_value": stock} for fill, stock in rungs]
        [curve] = what_if.service_chart(writer, ladder, [])["series"]
        self.assertEqual((curve["x"], curve["y"]), ([94, 99, 99.9], [500, 620, 840]))

    def test_a_budget_goes_where_shortages_cost_most(self):
        _wizard, lines = self.replay(budget=1500, choose_method=True)
        lines["budget"].action_adopt()
        dear, cheap = self.buffers
        self.assertGreater(dear.service_target, cheap.service_target)
        self.assertLessEqual(
            sum(b.on_hand_target_position * 10 for b in self.buffers), 1500
        )
        lines["methods"].action_adopt()
        self.assertTrue(all(self.buffers.mapped("forecast_method")))
        self.assertIn("too small", self.replay(budget=1)[0].caveats)

    def adopt_budget(self, budget):
        """Return the budget's verdict and target, once Adopt has given that target."""
        line = self.replay(budget=budget)[1]["budget"]
        line.action_adopt()
        given = sum(b.on_hand_target_position * 10 for b in self.buffers)
        self.assertAlmostEqual(line.target_value, given, 2)
        return line.verdict, given

    def test_a_budget_gives_the_target_that_it_shows(self):
        dear, cheap = self.buffers
        self.env["ddmrp.forecast.override"].create(
            {"buffer_id": dear.id, "percent": 2, "reason": "A fair"}
        )
        cheap.demand_end_date = self.days_ago(-14).date()
        verdict, least = self.adopt_budget(1)
        self.assertIn("cannot be met", verdict)
        verdict, most = self.adopt_budget(1e6)
        self.assertIn("not needed", verdict)
        budget = round((least + most) / 2)
        self.assertTrue(least < self.adopt_budget(budget)[1] <= budget)

    def test_methods_are_chosen_for_a_buffer_that_sees_spikes(self):
        self.buffers[0].order_spike_horizon = 10
        lines = self.replay(self.buffers[0], choose_method=True)[1]
        self.assertGreater(lines["methods"].fill_rate, 0.9)

    def test_the_background_gives_the_same_figures(self):
        figures = ["stock_value", "fill_rate", "total_cost", "orders"]
        at_once = self.replay()[0].line_ids
        with patch.object(
            self.registry["ddmrp.forecast.whatif"], "_chunk_size", lambda *_: 1
        ):
            wizard, lines = self.replay()
        self.assertEqual((wizard.state, lines), ("running", {}))
        self.run_in_background()
        for name in figures:
            self.assertEqual(wizard.line_ids.mapped(name), at_once.mapped(name))

    def test_prints(self):
        wizard, _lines = self.replay(self.buffers[0])
        page = wizard.env["ir.actions.report"]._render_qweb_html(
            "ddmrp_forecast.report_what_if", wizard.ids
        )[0]
        text = html.fromstring(page).text_content()
        for expected in (
            "<b>Dear</b>",
            "Total Cost",
            "Net flow",
            wizard.summary,
        ):
            self.assertIn(expected, text)
        # Without an order cost, this row would repeat the total.
        self.assertNotIn("Above Perfect Foresight", text)

    def test_one_company_at_a_time(self):
        other = self.env["res.company"].create({"name": "Other"})
        self.maintainer.company_ids |= other
        warehouse = self.env["stock.warehouse"].search([("company_id", "=", other.id)])
        with self.assertRaisesRegex(UserError, "one company"):
            self.replay(self.buffers | self.make_buffer(warehouse=warehouse))
