from odoo.tests import HttpCase, tagged

from .common import BufferFixtures


@tagged("post_install", "-at_install")
class TestTours(BufferFixtures, HttpCase):
    def setUp(self):
        super().setUp()
        self.set_up_warehouse()
        buffer = self.sized_buffer(
            "Toured", adu_calculation_method=self.fixed.id, red_zone_method="classic"
        )
        self.set_on_hand(buffer, 20)
        self.buffer = buffer

    def test_run_forecast_and_see_the_zones_change(self):
        buffer = self.buffer
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_run", login="maintainer"
        )
        self.assertEqual(buffer.red_zone_qty, buffer.forecast_result_id.red_zone_qty)
        self.assertEqual(buffer.price_override, 100)

    def test_from_the_list_through_what_if_to_adopted_settings(self):
        self.start_tour(
            "/odoo/buffer-planning", "ddmrp_forecast_what_if", login="maintainer"
        )
        self.assertEqual(
            self.buffer.forecast_result_id.red_zone_method, "service_level"
        )
