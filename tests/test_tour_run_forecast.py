from odoo.tests import HttpCase, tagged

from .common import BufferFixtures


@tagged("post_install", "-at_install")
class TestRunForecastTour(BufferFixtures, HttpCase):
    def test_run_forecast_and_see_the_zones_change(self):
        self.set_up_warehouse()
        buffer = self.sized_buffer(
            "Toured", adu_calculation_method=self.fixed.id, red_zone_method="classic"
        )
        self.set_on_hand(buffer, 20)
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_run", login="maintainer"
        )
        self.assertEqual(buffer.red_zone_qty, buffer.forecast_result_id.red_zone_qty)
        self.assertEqual(buffer.price_override, 100)
