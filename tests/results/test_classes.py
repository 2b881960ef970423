from odoo.tests import tagged

from ..common import BufferCase


@tagged("post_install", "-at_install")
class TestClasses(BufferCase):
    def test_the_scheduled_action_classes_every_buffer(self):
        demands = (
            [20] * 400,
            ([0] * 27 + [60]) * 14,
            ([0] * 40 + [1] + [0] * 40 + [30]) * 4,
            [],
        )
        buffers = self.env["stock.buffer"].union(
            *(
                self.add_demand(
                    self.make_buffer(adu_calculation_method=self.fixed.id), d
                )
                for d in demands
            )
        )
        buffers._cron_forecast()
        self.assertEqual(
            buffers.mapped("demand_class"), ["smooth", "intermittent", "lumpy", "none"]
        )
        self.assertEqual(buffers.mapped("abc_class"), ["a", "b", "c", "c"])
        self.assertEqual(buffers.mapped("xyz_class"), ["x", "z", "z", "none"])
        self.assertEqual(buffers[0].usage_value, 365 * 20 * 10)
        self.assertEqual(buffers.mapped("adu"), [1] * 4)
