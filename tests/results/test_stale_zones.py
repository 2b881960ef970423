"""The zones of a stale buffer, caps on the zones, and what a duplicate takes with it."""

from datetime import timedelta

from freezegun import freeze_time

from odoo import Command
from odoo.tests import Form, tagged

from ...models.base.transactions import dry_run
from ...models.results.buffer_copy import PORTABLE_FIELDS
from ...models.results.estimates import _prepare_estimate
from ...models.runs.due import due_buffers
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestReorderLevel(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.min_max = cls.make_profile("min_max")
        cls.buffer = cls.sized_buffer(product=cls.make_product(lead_time=30))

    def assert_sane_after(self, start, records, values, share=0.01):
        """The reorder level just after the change is near the one that the next run gives."""
        buffer = self.buffer
        with self.subTest(start=start, change=values), dry_run(self.env):
            buffer.write(start)
            buffer.run_forecast()
            records.write(values)
            meanwhile = buffer.top_of_yellow
            self.assertGreater(meanwhile, 0)
            buffer._forecast_invalidate()
            self.assertTrue(buffer.forecast_outdated and due_buffers(buffer))
            buffer.run_forecast()
            self.assertAlmostEqual(
                meanwhile, buffer.top_of_yellow, delta=share * meanwhile
            )

    def test_after_a_change_of_profile_or_replenish_method(self):
        usual, min_max = (
            {"buffer_profile_id": p.id} for p in (self.profile, self.min_max)
        )
        self.assert_sane_after({}, self.buffer, min_max)
        self.assert_sane_after(min_max, self.buffer, usual)
        self.assert_sane_after({}, self.profile, {"replenish_method": "min_max"})
        self.assert_sane_after(
            {"red_zone_method": "days_of_cover"}, self.buffer, min_max
        )

    def test_after_a_change_of_lead_time(self):
        product = self.buffer.product_id
        fixed = {"adu_calculation_method": self.fixed.id, "adu_fixed": 2}
        for start in ({}, {"buffer_profile_id": self.min_max.id}, fixed):
            self.assert_sane_after(start, product.seller_ids, {"delay": 60}, 0.15)

    def test_after_a_change_of_unit(self):
        """Odoo renames the unit of all moves and keeps their numbers, so the zones stay."""
        self.buffer = self.make_buffer(red_zone_method="days_of_cover")
        for days in range(1, 15):
            self.move(self.buffer, 12, self.days_ago(days))
        dozen = self.env.ref("uom.product_uom_dozen")
        self.assert_sane_after({}, self.buffer.product_id, {"uom_id": dozen.id})

    def test_after_a_change_of_adu_method_or_fixed_adu(self):
        fixed = {"adu_calculation_method": self.fixed.id, "adu_fixed": 2}
        self.assert_sane_after({}, self.buffer, fixed)
        self.assert_sane_after(fixed, self.buffer, {"adu_fixed": 9})
        self.assert_sane_after(
            fixed, self.buffer, {"adu_calculation_method": self.auto.id}
        )

    def test_after_an_estimate_moves_ddmrps_own_adu(self):
        buffer = self.buffer
        buffer.adu_calculation_method = self.auto.create(
            {
                "name": "Estimates",
                "method": "future",
                "source_future": "estimates",
                "horizon_future": 30,
            }
        )
        buffer.run_forecast()
        self.env["stock.demand.estimate"].create(
            _prepare_estimate(buffer, self.TODAY, self.TODAY + timedelta(89), 900)
            | {"forecast_buffer_id": False}
        )
        buffer._calc_adu()
        meanwhile = buffer.top_of_yellow
        self.assertTrue(buffer.forecast_outdated and due_buffers(buffer))
        buffer.run_forecast()
        self.assertEqual(buffer.top_of_yellow, meanwhile)
        self.assertFalse(buffer.forecast_outdated)

    def test_a_run_brings_a_past_adu_up_to_date_with_its_red_zone(self):
        buffer = self.sized_buffer(adu_calculation_method=self.past.id)
        self.assertEqual(buffer.adu, 0)
        buffer.run_forecast()
        self.assertEqual(buffer.top_of_yellow, buffer.forecast_result_id.top_of_yellow)
        self.assertFalse(buffer.forecast_outdated)

    def test_a_form_shows_it_and_a_tolerance_holds_nothing_afterwards(self):
        self.buffer.run_forecast()
        self.buffer.approval, level = "tolerance", self.buffer.top_of_yellow
        with Form(self.buffer.with_user(self.maintainer)) as form:
            form.buffer_profile_id = self.min_max
            self.assertAlmostEqual(form.red_zone_qty, level, delta=1)
        self.buffer.run_forecast()
        self.assertFalse(self.buffer.held_result_id or self.buffer.forecast_outdated)


class CapCase(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        values = {
            "forecast_method": "moving_average",
            "red_zone_method": "days_of_cover",
        }
        cls.buffer = cls.add_demand(cls.make_buffer(**values), [100] * 200)
        cls.buffer.run_forecast()

    def run_with_caps(self, yellow, green):
        """Settle a result whose caps are below the zones of 1000 and 500. Return it."""
        result = self.buffer._forecast_propose()[0]
        result.write(
            {
                "yellow_cap": yellow,
                "green_cap": green,
                "top_of_yellow": 700 + yellow,
                "top_of_green": 700 + yellow + green,
            }
        )
        result._settle()
        return result

    def zones(self):
        self.buffer.refresh_buffer()
        return [self.buffer.top_of_yellow, self.buffer.top_of_green]


@tagged("post_install", "-at_install")
class TestCaps(CapCase):
    def test_caps_hold_until_the_result_is_stale(self):
        self.run_with_caps(200, 0)
        self.assertEqual(self.zones(), [900, 900])
        with freeze_time(self.days_ago(-15)):
            self.assertEqual(self.zones(), [1700, 2200])
        self.buffer.order_cycle = 1
        self.assertEqual(self.buffer.top_of_green, 2200)

    def test_the_dead_band_holds_a_small_change_of_a_cap_and_no_large_one(self):
        self.run_with_caps(200, 100)
        self.run_with_caps(210, 100)
        self.assertEqual(self.zones(), [900, 1000])
        self.run_with_caps(200, 200)
        self.assertEqual(self.zones(), [900, 1100])

    def test_a_cap_alone_waits_for_approval_and_can_be_rejected(self):
        self.buffer.approval = "tolerance"
        held = self.run_with_caps(200, 100)
        self.assertEqual(
            (held.state, held.old_top_of_green, self.zones()),
            ("held", 2200, [1700, 2200]),
        )
        held.action_reject()
        self.assertEqual(self.run_with_caps(210, 100).state, "discarded")
        self.assertEqual(self.run_with_caps(600, 100).state, "held")

    def test_revert_goes_back_one_change_of_a_cap(self):
        self.run_with_caps(600, 100)
        self.run_with_caps(200, 100).action_revert()
        self.assertEqual(self.zones(), [1300, 1400])
        decision = self.env["ddmrp.forecast.decision"].search([])
        self.assertEqual(
            (decision.old_top_of_green, decision.new_top_of_green), (1000, 1400)
        )


@tagged("post_install", "-at_install", "companions")
class TestAdjustedCaps(CapCase):
    def test_a_factor_applies_once_on_top_of_a_cap(self):
        self.run_with_caps(200, 100)
        dates = {"manual_date_start": self.TODAY, "manual_date_end": self.TODAY}
        for kind, value in (("YZAF", 2), ("GZAF", 3)):
            values = {
                "buffer_id": self.buffer.id,
                "adjustment_type": kind,
                "value": value,
            }
            self.env["ddmrp.adjustment"].create(values | dates)
        for _ in range(2):
            self.assertEqual(self.zones(), [1100, 1400])
        self.assertEqual(self.run_with_caps(200, 100).old_top_of_green, 1000)


@tagged("post_install", "-at_install")
class TestDuplicate(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        lender = cls.make_buffer()
        cls.buffer = cls.sized_buffer(
            cost_override=2,
            price_override=50,
            history_lender_id=lender.id,
            history_lender_factor=3,
            forecast_related_ids=lender.ids,
            min_red_qty=40,
            typed_lateness=4,
            review_days=7,
            forecast_period="week",
        )
        cls.buffer.run_forecast()
        cls.dear = cls.make_product("Dear", cost=400, price=420)

    def assert_like_new(self, buffer):
        new = self.make_buffer(
            red_zone_method="expected_cost",
            review_days=7,
            forecast_period="week",
            next_review_date=self.buffer.next_review_date,
        )
        ours = [
            name
            for name, field in new._fields.items()
            if field.store
            and set(field._modules) == {"ddmrp_forecast"}
            and not field.compute
        ]
        self.assertLess({"cost_override", *PORTABLE_FIELDS}, set(ours))
        self.assertEqual({n: buffer[n] for n in ours}, {n: new[n] for n in ours})
        self.assertEqual((buffer.sizing_cost, buffer.top_of_yellow), (400, 0))

    def duplicate(self, **values):
        wizards = self.env["ddmrp.duplicate.buffer"].with_context(
            active_model="stock.buffer", active_ids=self.buffer.ids
        )
        return self.buffer.browse(
            wizards.create(values).action_duplicate_buffer()["res_id"]
        )

    def test_for_another_product(self):
        self.assert_like_new(self.duplicate(type="product", product_id=self.dear.id))

    def test_given_another_product(self):
        day = {"date_from": self.TODAY, "date_to": self.TODAY, "reason": "Known"}
        self.buffer.override_ids = [Command.create({**day, "percent": 1})]
        self.buffer.correction_ids = [Command.create({**day, "action": "exclude"})]
        months = self.env["ddmrp.forecast.month"].search(
            [("buffer_id", "=", self.buffer.id)]
        )
        self.assertTrue(months)
        self.buffer.with_user(self.maintainer).product_id = self.dear
        self.assert_like_new(self.buffer)
        self.assertFalse(self.buffer.override_ids or self.buffer.correction_ids)
        self.assertFalse(months.exists())

    def test_what_is_entered_with_the_new_product_stays(self):
        self.buffer.write(
            {"product_id": self.dear.id, "cost_override": 7, "min_red_qty": 5}
        )
        self.assertRecordValues(
            self.buffer, [{"cost_override": 7, "price_override": 0, "min_red_qty": 5}]
        )

    def test_another_location_keeps_the_cost_but_nothing_measured(self):
        shelves = self.stock.create(
            [{"name": name, "location_id": self.stock.id} for name in "AB"]
        )
        copy = self.duplicate(type="location", location_id=shelves[0].id)
        self.buffer.location_id = shelves[1]
        expected = {
            "cost_override": 2,
            "forecast_result_id": False,
            "classified_on": False,
            "top_of_yellow": 0,
        }
        self.assertRecordValues(copy | self.buffer, [expected] * 2)
