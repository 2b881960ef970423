"""A planner's edit takes effect, or the screen says why it does not."""

from datetime import date, timedelta
from unittest.mock import patch

from psycopg2 import IntegrityError

from odoo.exceptions import UserError, ValidationError
from odoo.tests import Form, tagged
from odoo.tools import mute_logger

from ... import engine
from ...models.base.bulk import MOST_AT_ONCE
from ..common import BufferCase


class EditCase(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.steady().with_user(cls.maintainer)
        cls.buffer.run_forecast()
        cls.results = cls.env["ddmrp.forecast.result"].with_user(cls.maintainer)

    @classmethod
    def steady(cls):
        values = {
            "forecast_method": "moving_average",
            "red_zone_method": "days_of_cover",
        }
        return cls.add_demand(cls.make_buffer(**values), [100] * 100)

    def classic(self):
        return self.make_buffer(adu_calculation_method=self.past.id)

    def override(self, buffer=None, **values):
        overrides = self.env["ddmrp.forecast.override"].with_user(self.maintainer)
        buffer_id = (buffer or self.buffer).id
        return overrides.create(
            {"buffer_id": buffer_id, "percent": 1, "reason": "Fair", **values}
        )

    def held(self):
        return self.results.search([("state", "=", "held")])


@tagged("post_install", "-at_install")
class TestEdits(EditCase):
    def load_end_dates(self, buffers, day):
        rows = [[str(id_), str(day)] for id_ in buffers.ids]
        loaded = self.buffer.browse().load([".id", "demand_end_date"], rows)
        self.assertEqual(loaded["messages"], [])

    def test_an_import_forecasts_few_buffers_together_and_leaves_many_to_a_run(self):
        buffers = self.buffer.sudo().union(
            *(self.make_buffer() for _ in range(MOST_AT_ONCE))
        )
        buffers.run_forecast()
        cron = self.env.ref("ddmrp_forecast.ir_cron_forecast")
        calls = [("cron_id", "=", cron.id)]
        triggers = self.env["ir.cron.trigger"].search_count(calls)
        overrides = self.env["ddmrp.forecast.override"].with_user(self.maintainer)

        def load(some):
            rows = [[str(id_), "1", "Fair"] for id_ in some.ids]
            ids = overrides.load(["buffer_id/.id", "percent", "reason"], rows)["ids"]
            rows = [[str(id_), "0.5"] for id_ in ids]
            forecast = patch.object(
                engine, "forecast_demand", wraps=engine.forecast_demand
            )
            with forecast as spy:
                self.assertTrue(overrides.load([".id", "percent"], rows)["ids"])
            return spy.call_count

        self.assertEqual((load(buffers[:3]), self.buffer.adu), (1, 150))
        self.assertEqual(self.env["ir.cron.trigger"].search_count(calls), triggers)
        self.assertEqual((load(buffers), self.buffer.adu), (0, 150))
        self.assertGreater(self.env["ir.cron.trigger"].search_count(calls), triggers)
        self.assertIn("next forecast", self.buffer.override_ids[0].note)
        made = self.results.search_count([])
        self.load_end_dates(buffers, self.TODAY + timedelta(300))
        self.assertEqual(self.results.search_count([]), made)
        buffers._cron_forecast()
        self.assertEqual(self.buffer.adu, 225)

    def test_an_edit_recomputes_a_classic_buffer_and_orders_nothing(self):
        buffer = self.add_demand(self.classic(), [12] * 100)
        buffer.write({"auto_procure": True, "auto_procure_option": "standard"})
        buffer._forecast_after_edit()
        self.assertEqual(buffer.adu, 10)
        self.assertEqual(buffer.planning_priority_level, "1_red")
        self.assertTrue(buffer.procure_recommended_qty)
        self.assertFalse(buffer.purchase_line_ids or buffer.forecast_result_id)

    def test_a_maintainer_moves_both_dates_of_a_product_at_once(self):
        for days in (5, 40):
            with Form(self.buffer) as form:
                form.demand_launch_date = self.TODAY + timedelta(days)
                form.demand_end_date = self.TODAY + timedelta(days + 20)
        self.assertEqual(
            self.buffer.product_id.demand_end_date, self.TODAY + timedelta(60)
        )
        self.assertEqual(self.buffer.adu, 0)

    def test_impossible_dates_are_refused_in_plain_words(self):
        self.buffer.demand_launch_date = self.TODAY
        for day, text in (
            (self.TODAY - timedelta(1), "before its"),
            (date.min, "1900"),
        ):
            with self.subTest(day), self.assertRaises(ValidationError) as caught:
                self.buffer.demand_end_date = day
            self.assertIn(text, str(caught.exception))
        with self.assertRaises(ValidationError):
            self.override(date_from=date.min, date_to=date.min)
        override = self.override()
        # Odoo turns this error into the constraint's own message.
        with self.assertRaises(IntegrityError), mute_logger("odoo.sql_db"):
            override.date_to = self.TODAY - timedelta(1)

    def test_an_edit_says_why_it_does_not_count(self):
        classic = self.classic().with_user(self.maintainer)
        self.assertIn("does not use the forecast", self.override(classic).note)
        action = classic.action_review_history()
        review = classic.env[action["res_model"]].browse(action["res_id"])
        self.assertIn("does not use the forecast", review.note)
        self.assertFalse(self.override().note)
        self.buffer.approval = "review"
        self.assertIn("To Review", self.override().note)

    def test_run_forecast_switches_the_classic_buffers_of_a_mixed_selection(self):
        classic = self.add_demand(self.classic(), [10] * 100)
        wizard = self.open_wizard("ddmrp.forecast.wizard", classic | self.buffer)
        wizard.action_preview()
        self.assertEqual(wizard.action_apply()["params"]["type"], "success")
        self.assertEqual((classic.adu_calculation_method, classic.adu), (self.auto, 10))
        self.assertEqual(self.buffer.red_zone_method, "days_of_cover")

    def test_run_forecast_says_when_a_buffer_stays_classic(self):
        choices = {"adu_calculation_method": self.past, "red_zone_method": "classic"}
        wizard = self.open_wizard("ddmrp.forecast.wizard", self.classic(), **choices)
        wizard.action_preview()
        self.assertIn("stay classic", wizard.action_apply()["params"]["message"])

    def test_revert_restores_all_that_was_applied_and_nothing_else(self):
        values = {"minimum_order_quantity": 5000, "procure_min_qty": 5000}
        settings = {self.buffer.id: values | {"cover_days": 20}}
        before = self.figures(self.buffer)
        self.buffer.env["ddmrp.forecast.apply"]._start(self.buffer, settings=settings)
        self.assertEqual(self.buffer.green_zone_qty, 5000)
        self.buffer.write({"dead_band": 0.01, "cost_override": 4})
        self.buffer.action_revert_forecast()
        kept = {"cover_days": 7, "dead_band": 0.01, "cost_override": 4}
        self.assertRecordValues(self.buffer, [dict.fromkeys(values, 0) | kept])
        self.assertEqual(self.figures(self.buffer), before)

    def test_deleting_a_category_takes_its_policies_and_leaves_the_others(self):
        categories, policies = (
            self.env["product.category"],
            self.env["ddmrp.forecast.policy"],
        )
        parent = categories.create({"name": "Tools"})
        child = categories.create({"name": "Saws", "parent_id": parent.id})
        policies.create([{"cover_days": 9}, {"categ_id": child.id, "cover_days": 3}])
        self.buffer.sudo().product_id.categ_id = child
        self.assertEqual(self.buffer.cover_days, 3)
        parent.unlink()
        product = self.make_product(categ_id=categories.create({"name": "New"}).id)
        buffers = self.buffer | self.make_buffer(product)
        self.assertEqual(buffers.mapped("cover_days"), [9, 9])

    def test_a_buffers_form_opens_without_the_inputs_or_the_plan(self):
        self.override()
        self.env.invalidate_all()
        self.assertEqual(Form(self.buffer).adu, 200)
        arch = self.buffer.get_view(view_type="form")["arch"]
        self.assertIn('field="plan_chart"', arch)
        for name in ("plan_chart", "plan_summary", "forecast_outdated", "cost_chart"):
            self.assertNotIn(f'<field name="{name}"', arch)

    def test_a_vendors_form_opens_without_the_engine_and_despite_a_failure(self):
        self.buffer.write({"lead_time_source": "typed", "typed_lateness": 4})
        self.buffer.run_forecast()
        vendor = self.vendor.with_user(self.maintainer)
        with patch.object(engine, "size_red_zones") as size:
            self.assertIn("No order", vendor.ddmrp_lead_time_summary)
        size.assert_not_called()
        vendor.invalidate_recordset()
        with patch(
            "odoo.addons.ddmrp_forecast.models.supply.supply_orders.vendor_purchases",
            side_effect=UserError("Broken."),
        ):
            self.assertIn("Broken.", vendor.ddmrp_lead_time_summary)


@tagged("post_install", "-at_install")
class TestToReview(EditCase):
    def setUp(self):
        super().setUp()
        self.buffer.approval = "review"

    def assert_gives_what_it_shows(self):
        held, names = (
            self.held(),
            ("adu", "red_zone_qty", "top_of_yellow", "top_of_green"),
        )
        self.assertEqual(
            [held[f"old_{name}"] for name in names], [self.buffer[n] for n in names]
        )
        shown = [held.new_adu, held.new_red_zone_qty, *(held[n] for n in names[2:])]
        self.assertEqual(held.action_accept()["params"]["type"], "success")
        self.assertEqual([self.buffer[name] for name in names], shown)

    def close(self):
        values = {"name": "Holiday", "partner_id": self.vendor.id}
        days = {
            "date_from": self.TODAY + timedelta(1),
            "date_to": self.TODAY + timedelta(21),
        }
        self.buffer.env["ddmrp.forecast.closure"].create(values | days)

    def test_it_shows_what_use_new_gives_after_a_closure(self):
        self.override()
        before = self.held().top_of_green
        self.close()
        self.assertGreater(self.held().top_of_green, before)
        self.assert_gives_what_it_shows()
        # The closure's stock is no change to review.
        self.buffer.run_forecast()
        self.assertFalse(self.held())

    def test_it_shows_what_use_new_gives_before_an_end(self):
        self.override()
        self.buffer.demand_end_date = self.TODAY + timedelta(12)
        self.assert_gives_what_it_shows()

    def test_the_night_brings_a_held_result_up_to_date(self):
        self.override()
        held = self.held()
        held.sudo().write({"old_adu": 0, "at_stake": 0})
        self.buffer.sudo()._cron_forecast()
        self.assertEqual((self.held(), held.old_adu, held.at_stake), (held, 100, 9500))

    def test_kept_zones_are_not_offered_again_and_the_form_says_so(self):
        self.close()
        override = self.override()
        self.held().action_reject()
        self.assertFalse(self.buffer.forecast_outdated)
        self.assertEqual(self.buffer.forecast_kept_until, self.TODAY + timedelta(30))
        self.assertIn("old zones were kept", override.note)
        self.buffer.run_forecast()
        self.assertFalse(self.held())
        self.buffer.cover_days = 9
        self.buffer._forecast_invalidate()
        self.assertTrue(self.buffer.forecast_outdated)

    def test_an_undone_edit_leaves_nothing_to_review(self):
        self.override().unlink()
        self.assertEqual((len(self.held()), self.buffer.adu), (0, 100))

    def test_keep_old_says_when_a_colleague_was_first(self):
        self.override()
        first = self.held()
        first.action_accept()
        with self.assertRaisesRegex(UserError, "Somebody has decided"):
            first.action_reject()
        self.override()
        action = (first | self.held()).action_reject()
        self.assertIn("Widget", action["params"]["message"])
        self.assertEqual((first.state, len(self.held())), ("applied", 0))

    def test_a_cent_does_not_block_use_new(self):
        self.override()
        self.buffer.sudo().product_id.standard_price += 0.01
        self.assert_gives_what_it_shows()
        self.assertFalse(self.buffer.forecast_outdated)

    def test_a_result_that_has_moved_is_offered_again(self):
        self.override()
        self.buffer.cover_days = 14
        action = self.held().action_accept()
        outcome = self.buffer.env[action["res_model"]].browse(action["res_id"])
        self.assertIn("again under To Review", outcome.failures)
        self.assertEqual((self.buffer.adu, self.held().red_zone_qty), (100, 2800))
        self.assert_gives_what_it_shows()
