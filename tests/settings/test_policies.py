"""Settings handed down by policies, and a buffer's exceptions to them."""

from psycopg2 import IntegrityError

from odoo.exceptions import AccessError, ValidationError
from odoo.tests import Form, tagged
from odoo.tools import mute_logger

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestPolicies(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.parent = cls.env["product.category"].create({"name": "Tools"})
        cls.child = cls.parent.create({"name": "Saws", "parent_id": cls.parent.id})
        cls.buffer = cls.make_buffer(cls.make_product(categ_id=cls.child.id))
        cls.policies = cls.env["ddmrp.forecast.policy"]

    def source(self, name):
        return self.buffer.setting_sources[name]["source"]

    def test_the_narrowest_policy_wins_setting_by_setting(self):
        self.buffer.write({"abc_class": "a", "xyz_class": "z"})
        self.assertEqual(
            (self.buffer.cover_days, self.source("cover_days")), (7, "Default")
        )
        self.policies.create({"order_cost": 40})
        self.policies.create({"abc_class": "b", "cover_days": 99})
        for days, scope, name in (
            (11, {"xyz_class": "z"}, "Class Z"),
            (12, {"abc_class": "a"}, "Class A"),
            (13, {"abc_class": "a", "xyz_class": "z"}, "Class AZ"),
            (14, {"categ_id": self.parent.id}, "Tools"),
            (15, {"categ_id": self.child.id}, "Tools / Saws"),
        ):
            policy = self.policies.create({**scope, "cover_days": days})
            self.assertEqual(
                (self.buffer.cover_days, self.source("cover_days")), (days, name)
            )
        self.assertEqual((policy.order_cost, self.buffer.order_cost), (40, 40))
        self.assertEqual(self.source("order_cost"), "Company policy")
        self.assertEqual(policy.buffer_count, 1)
        policy.unlink()
        self.assertEqual(self.buffer.cover_days, 14)

    def test_zero_is_an_exception_too_and_the_inherited_value_ends_it(self):
        policy = self.policies.create({"obsolescence_rate": 0.1})
        with Form(self.buffer.with_user(self.maintainer)) as form:
            form.obsolescence_rate = 0
        policy.obsolescence_rate = 0.2
        self.assertEqual(self.buffer.own_settings, {"obsolescence_rate": 0})
        self.assertEqual(self.buffer.obsolescence_rate, 0)
        self.buffer.obsolescence_rate = 0.2
        policy.obsolescence_rate = 0.3
        self.assertEqual(self.buffer.obsolescence_rate, 0.3)

    def test_a_form_stores_only_what_was_changed(self):
        self.policies.create({"order_cost": 40})
        with Form(self.policies) as form:
            form.categ_id = self.parent
            self.assertEqual(form.order_cost, 40)
            form.min_red_days = 2
        self.assertEqual(form.record.own_settings, {"min_red_days": 2})

    def test_a_form_keeps_what_was_typed_before_the_scope_changed(self):
        with Form(self.policies) as form:
            form.min_red_days = 2
            form.categ_id = self.parent
        self.assertEqual(form.record.own_settings, {"min_red_days": 2})
        outside = self.make_buffer(adu_calculation_method=self.fixed.id)
        with Form(outside.with_user(self.maintainer)) as form:
            form.red_zone_method = "expected_cost"
            form.adu_calculation_method = self.auto
        self.assertEqual(outside.red_zone_method, "expected_cost")

    def test_a_pinned_value_stays_when_a_wider_policy_changes(self):
        tools = self.policies.create(
            {"categ_id": self.parent.id, "own_settings": {"cover_days": 7.0}}
        )
        tools.write({"cover_days": 7, "order_cost": 5})
        self.policies.create({"cover_days": 30})
        self.assertEqual(
            (self.buffer.cover_days, self.source("cover_days")), (7, "Tools")
        )

    def test_a_policy_sets_the_rule_but_opts_nobody_in(self):
        outside = self.make_buffer(adu_calculation_method=self.fixed.id)
        self.add_demand(self.buffer, [10] * 200).run_forecast()
        self.policies.create({"red_zone_method": "days_of_cover", "cover_days": 3})
        self.assertEqual(
            (outside | self.buffer).mapped("red_zone_method"),
            ["classic", "days_of_cover"],
        )
        self.assertTrue(self.buffer.forecast_outdated)
        self.buffer.run_forecast()
        self.assertEqual(self.buffer.red_zone_qty, 30)
        self.buffer.red_zone_method = "classic"
        self.assertEqual(self.buffer.red_zone_qty, 75)

    def test_run_forecast_starts_from_the_policies_rules(self):
        plain = {"adu_calculation_method": self.fixed.id}
        saw = self.make_buffer(self.make_product(categ_id=self.child.id), **plain)
        both = self.add_demand(saw, [10] * 200) | self.sized_buffer(
            red_zone_method="classic", **plain
        )
        self.policies.create({"red_zone_method": "service_level"})
        self.policies.create(
            {"categ_id": self.parent.id, "red_zone_method": "days_of_cover"}
        )
        model = "ddmrp.forecast.wizard"
        self.assertEqual(self.open_wizard(model, saw).red_zone_method, "days_of_cover")
        wizard = self.open_wizard(model, both)
        wizard.action_preview()
        wizard.action_apply()
        for records in (both, both.forecast_result_id):
            self.assertEqual(
                records.mapped("red_zone_method"), ["days_of_cover", "service_level"]
            )
        self.assertFalse(any(both.mapped("own_settings")))

    def test_a_category_that_moves_follows_its_new_parents_policy(self):
        garden = self.parent.create({"name": "Garden"})
        self.policies.create(
            {"categ_id": garden.id, "red_zone_method": "days_of_cover"}
        )
        self.assertEqual(self.buffer.red_zone_method, "classic")
        self.child.parent_id = garden
        self.assertEqual(self.buffer.red_zone_method, "days_of_cover")

    def test_another_companys_policy_does_not_apply(self):
        other = self.env["res.company"].create({"name": "Other"})
        self.policies.create({"company_id": other.id, "cover_days": 30})
        self.assertEqual(self.buffer.cover_days, 7)

    def test_bad_settings_are_refused(self):
        with self.assertRaisesRegex(
            ValidationError, "Service Target must be from 50% to 99.99%"
        ):
            self.make_buffer().service_target = 95
        with self.assertRaisesRegex(ValidationError, "Unknown settings: nonsense"):
            self.make_buffer().own_settings = {"nonsense": 1}
        self.policies.create({})
        with self.assertRaises(IntegrityError), mute_logger("odoo.sql_db"):
            self.policies.create({})
        with self.assertRaises(AccessError):
            self.policies.search([]).with_user(self.maintainer).cover_days = 3
