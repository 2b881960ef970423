"""Absurd values are refused when they are written, with a message that names them."""

from psycopg2 import IntegrityError

from odoo.exceptions import ValidationError
from odoo.tests import tagged
from odoo.tools import mute_logger

from ... import engine
from ...models.results.inputs import sizing_inputs
from ..common import BufferCase

NO_NUMBERS = (float("nan"), float("inf"), float("-inf"))


@tagged("post_install", "-at_install")
class TestLimits(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.buffer = cls.sized_buffer()
        cls.buffer.run_forecast()

    def make(self, name, /, **values):
        return self.env[f"ddmrp.{name}"].create(values)

    def refusal(self, record, name, value):
        """The message that the user would get."""
        record = record.with_user(self.env.ref("base.user_admin"))
        try:
            with mute_logger("odoo.sql_db"), self.env.cr.savepoint():
                record.write({name: value})
        except ValidationError as error:
            return str(error)
        except IntegrityError as error:
            return record._sql_error_to_message(error)
        return "accepted"

    def test_absurd_values_are_refused_when_written(self):
        edit = {"buffer_id": self.make_buffer().id, "reason": "Fair"}
        override = self.make("forecast.override", **edit)
        day = {"date": "2020-01-01", "quantity": 1}
        driver = self.make("forecast.driver", name="Plan")
        value = self.make("forecast.driver.value", driver_id=driver.id, **day)
        row = self.make("demand.history", product_id=self.buffer.product_id.id, **day)
        admin = self.env.ref("base.user_admin")
        replay = self.env["ddmrp.forecast.whatif"].with_user(admin).create({})
        for record, name, cause in (
            (self.auto, "horizon_future", "horizon must be from 0 to 3650"),
            (self.auto, "forecast_window_days", "window must be from 1 to 3650"),
            (self.company, "ddmrp_history_years", "from 1 to 10 years"),
            (self.company, "ddmrp_holding_rate", "holding rate must be"),
            (self.buffer, "cover_days", "Days of Cover must be"),
            (self.buffer, "typed_lateness", "Lateness"),
            (self.buffer, "cost_override", "(?i)cost"),
            (self.buffer, "history_lender_factor", "factor|Times"),
            (replay, "days", "from 28 to 1,825 days"),
            (replay, "budget", "(?i)budget"),
            (override, "percent", "(?i)percentage"),
            (override, "quantity", "(?i)quantity"),
            (value, "quantity", "driver's value|Quantity"),
            (row, "quantity", "(?i)quantity"),
        ):
            whole = record._fields[name].type == "integer"
            for absurd in (10**9, -1) if whole else (1e18, *NO_NUMBERS):
                with self.subTest(name=name, value=absurd):
                    self.assertRegex(self.refusal(record, name, absurd), cause)

    def test_an_absurd_lead_time_fails_the_forecast_and_keeps_the_result(self):
        result = self.buffer.forecast_result_id
        for absurd in NO_NUMBERS:
            refusal = self.refusal(self.buffer, "extra_lead_time", absurd)
            self.assertIn("must be a number", refusal)
        self.buffer.extra_lead_time = 1e9
        self.buffer.run_forecast()
        self.assertRegex(self.buffer.forecast_failure, "lead time can be at most")
        self.assertEqual(self.buffer.forecast_result_id, result)
        # ddmrp's nightly job does this for all buffers in one transaction.
        self.buffer._calc_adu()
        self.assertAlmostEqual(self.buffer.adu, result.adu, delta=2)

    def test_the_calculator_names_an_absurd_lead_time(self):
        action = self.buffer.action_red_zone_calculator()
        calculator = self.env[action["res_model"]].browse(action["res_id"])
        for absurd in (1e9, *NO_NUMBERS):
            draft = calculator.new({"lead_time": absurd}, origin=calculator)
            self.assertIn("lead time", draft.problem)

    def test_draws(self):
        inputs = sizing_inputs(self.buffer)
        for absurd in (0, 10**9, *NO_NUMBERS):
            with self.assertRaisesRegex(engine.EngineError, "number of draws"):
                engine.Sizing(adu=1, draws=absurd, **inputs)
