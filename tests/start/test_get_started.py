from unittest.mock import patch

from odoo.exceptions import AccessError, UserError
from odoo.tests import new_test_user, tagged

from ...wizards.start import get_started as ddmrp_forecast_start
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestGetStarted(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["stock.buffer"].search([]).active = False
        plain = {"adu_calculation_method": cls.fixed.id, "adu_fixed": 4}

        def buffer(days, **product):
            made = cls.make_buffer(cls.make_product(**product), **plain)
            return cls.add_demand(made, cls.noisy(days)) if days else made

        cls.good, cls.new, cls.idle = buffer(400, cost=20), buffer(30), buffer(0)
        cls.bare = buffer(400, cost=0, lead_time=0)
        cls.bare.write({"adu_calculation_method": cls.past.id, "lead_days": 0})
        cls.all = cls.good | cls.new | cls.idle | cls.bare

    def checked(self, **values):
        model = self.env["ddmrp.forecast.start"].with_user(self.maintainer)
        wizard = model.create(values)
        wizard.action_check()
        return wizard

    def test_each_finding_opens_its_buffers(self):
        wizard = self.checked()
        expected = (self.idle, self.new, self.bare, self.bare)
        for check, buffer in zip(ddmrp_forecast_start.CHECKS, expected, strict=True):
            action = wizard.with_context(check=check).action_open_finding()
            self.assertEqual(
                (wizard[check], buffer.search(action["domain"])), (1, buffer)
            )
        self.assertEqual(wizard.ready_count, 2)
        wizard.skip_unproven = False
        self.assertEqual(wizard.ready_count, 4)

    def test_pick_by_class_before_any_buffer_has_one(self):
        with patch.object(ddmrp_forecast_start, "CHECK_CHUNK", 2):
            wizard = self.checked(abc_classes="a")
            with self.assertRaisesRegex(UserError, "Check the data first"):
                wizard.action_switch()
            self.run_in_background()
        self.assertEqual((wizard.buffer_ids, wizard.no_demand), (self.good, 0))

    def test_nothing_to_switch_is_said(self):
        category = self.env["product.category"].create({"name": "Empty"})
        with self.assertRaisesRegex(UserError, "No buffer matches"):
            self.checked(category_ids=category.ids)
        with self.assertRaisesRegex(UserError, "No buffer is left"):
            self.checked(picked_ids=self.idle.ids).action_replay()

    def test_replay_a_sample_switch_all_and_go_back(self):
        before = [self.figures(buffer) for buffer in self.all]
        wizard = self.checked()
        with patch.object(ddmrp_forecast_start, "SAMPLE", 1):
            wizard.action_replay()
        self.assertIn("1 of your 2 buffers", wizard.replay_sample)
        self.assertEqual([self.figures(buffer) for buffer in self.all], before)
        wizard.action_switch()
        self.assertEqual(self.all.filtered("forecast_enabled"), self.good | self.bare)
        self.assertNotEqual(self.figures(self.good), before[0])
        stop = wizard.action_stop()
        wizard.env[stop["res_model"]].browse(stop["res_id"]).action_stop()
        self.assertEqual([self.figures(buffer) for buffer in self.all], before)
        self.assertEqual(self.bare.adu_calculation_method, self.past)
        self.assertFalse(self.all.forecast_result_id)

    def test_a_policys_red_zone_method_is_not_overruled(self):
        self.env["ddmrp.forecast.policy"].create(
            {"red_zone_method": "days_of_cover", "cover_days": 3}
        )
        self.checked(picked_ids=self.good.ids).action_switch()
        self.assertEqual(self.good.forecast_result_id.red_zone_method, "days_of_cover")
        self.assertEqual(self.good.red_zone_method, "days_of_cover")
        self.assertFalse(self.good.own_settings or self.good.forecast_outdated)

    def test_the_way_back_from_a_form_and_from_birth(self):
        self.good.adu_calculation_method = self.auto
        self.good.adu_calculation_method = self.auto.copy()
        born = self.make_buffer()
        (self.good | born).run_forecast()
        self.open_wizard("ddmrp.forecast.stop", self.all | born).action_stop()
        self.assertEqual(self.good.adu_calculation_method, self.fixed)
        self.assertEqual(born.adu_calculation_method.method, "past")
        self.assertFalse((self.good | born).forecast_result_id)

    def test_only_maintainers(self):
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        for model in ("ddmrp.forecast.start", "ddmrp.forecast.stop"):
            with self.assertRaises(AccessError):
                self.env[model].with_user(worker).create({})
