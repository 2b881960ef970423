from odoo.tests import HttpCase, tagged

from .common import BufferFixtures


@tagged("post_install", "-at_install")
class TestTourFirstUse(BufferFixtures, HttpCase):
    def test_from_the_overview_to_the_forecast_and_back(self):
        self.set_up_warehouse()
        self.env["stock.buffer"].search([]).active = False
        plain = {"adu_calculation_method": self.fixed.id, "red_zone_method": "classic"}
        buffer = self.sized_buffer("Toured", **plain)
        self.make_buffer(self.make_product("Idle"), **plain)
        self.start_tour(
            "/odoo/buffer-overview", "ddmrp_forecast_first_use", login="maintainer"
        )
        results = self.env["ddmrp.forecast.result"].search(
            [("buffer_id", "=", buffer.id)]
        )
        self.assertEqual(results.state, "replaced")
        self.assertEqual(buffer.adu_calculation_method, self.fixed)
