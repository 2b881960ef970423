from odoo.exceptions import AccessError, ValidationError
from odoo.tests import new_test_user, tagged

from .common import MAINTAINER, BufferCase


@tagged("post_install", "-at_install")
class TestAccess(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.sized_buffer()
        cls.buffer._cron_forecast()
        cls.result = cls.buffer.forecast_result_id
        other = cls.env["res.company"].create({"name": "Other"})
        cls.outsider = new_test_user(
            cls.env, "outsider", groups=MAINTAINER, company_id=other.id
        )
        cls.worker = new_test_user(cls.env, "worker", groups="stock.group_stock_user")
        cls.employee = new_test_user(cls.env, "employee", groups="base.group_user")

    def test_only_maintainers_of_the_company_change_a_buffer(self):
        for user in (self.worker, self.employee, self.outsider):
            for method in ("run_forecast", "action_red_zone_calculator"):
                with (
                    self.subTest(user=user.login, method=method),
                    self.assertRaises(AccessError),
                ):
                    getattr(self.buffer.with_user(user), method)()
        self.buffer.with_user(self.maintainer).run_forecast()
        self.assertNotEqual(self.buffer.forecast_result_id, self.result)

    def test_stock_users_of_the_company_read_results(self):
        for record in (self.result, self.result.chunk_id, self.result.run_id):
            self.assertTrue(record.with_user(self.worker).read())
            for user in (self.employee, self.outsider):
                self.assertFalse(record.with_user(user).has_access("read"))
            self.assertFalse(record.with_user(self.maintainer).has_access("write"))

    def test_a_buffer_cannot_borrow_anothers_result(self):
        with self.assertRaises(ValidationError):
            self.make_buffer().forecast_result_id = self.result

    def test_every_model_with_company_data_has_a_rule(self):
        ours = {
            name
            for name, model in self.registry.items()
            if model._original_module == "ddmrp_forecast" and not model._abstract
        }
        self.assertIn("ddmrp.forecast.result", ours)
        ruled = (
            self.env["ir.rule"].search([("global", "=", True)]).model_id.mapped("model")
        )
        self.assertEqual(ours - set(ruled), {"ddmrp.forecast.method"})
