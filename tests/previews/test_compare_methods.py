import numpy as np

from odoo.tests import Form, tagged

from ... import engine
from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestCompareMethods(BufferCase):
    @classmethod
    def seasonal(cls, seed):
        season = 1 + 0.8 * np.sin(np.arange(3 * 365) * 2 * np.pi / 365)
        daily = np.random.default_rng(seed).poisson(30 * season)
        return cls.add_demand(cls.make_buffer(), daily)

    def compare(self, buffers, **values):
        wizard = self.open_wizard("ddmrp.forecast.comparison", buffers, **values)
        wizard.action_compare()
        return wizard

    def test_one_buffer_then_pin(self):
        buffer = self.seasonal(1)
        wizard = self.compare(buffer)
        lines = wizard.line_ids.grouped("method")
        self.assertGreaterEqual(set(lines), {"auto", "naive", "wss", "theta", "var"})
        self.assertTrue(engine.METHODS[wizard.line_ids[0].method].seasonal)
        self.assertEqual(lines["moving_average"].gain, "0%")
        self.assertTrue(lines["auto"].in_use)
        self.assertTrue(lines["auto"].rmsse)
        self.assertIn("driver", lines["driver_ratio"].remark)
        self.assertEqual(len(wizard.chart["series"]), 4)
        self.assertFalse(buffer.forecast_result_id)

        Form.from_action(wizard.env, lines["theta"].action_pin()).save().action_apply()
        self.assertEqual(buffer.forecast_method, "theta")
        self.assertEqual(buffer.forecast_result_id.method, "theta")
        self.assertEqual(buffer.red_zone_method, "classic")

    def test_many_buffers(self):
        buffers = self.make_buffer().union(*map(self.seasonal, range(4)))
        wizard = self.compare(buffers)
        shares = [float(share[:-1]) for share in wizard.line_ids.mapped("win_share")]
        self.assertAlmostEqual(sum(shares), 100, delta=3)
        self.assertIn("Over 4 buffers", wizard.summary)
        self.assertRegex(
            wizard.statistics, r"Moving average</td>(<td[^<]*</td>){3}<td[^>]*>Yes"
        )

    def test_no_history(self):
        for buffers in (self.make_buffer(), self.make_buffer() | self.make_buffer()):
            self.assertIn("too little history", self.compare(buffers).summary)

    def test_slow_methods_are_compared_in_the_background(self):
        buffer = self.add_demand(
            self.make_buffer(forecast_period="month"), self.noisy(500)
        )
        wizard = self.compare(buffer, include_slow=True)
        self.assertEqual(wizard.state, "running")
        self.run_in_background()
        self.assertEqual(
            (wizard.state, wizard.progress, wizard.failures), ("done", 100, "")
        )
        self.assertIn("prophet", wizard.line_ids.mapped("method"))
