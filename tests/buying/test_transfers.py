"""A warehouse and two branches: sharing a shortage, and moving spare stock before buying."""

from odoo.exceptions import UserError
from odoo.tests import Form, tagged

from .buying_case import BuyingCase


@tagged("post_install", "-at_install")
class TestTransfers(BuyingCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        values = {"calendar_id": False, "resupply_wh_ids": cls.warehouse.ids}
        cls.houses = cls.warehouse.create(
            [{"name": name, "code": name[:3], **values} for name in ("North", "South")]
        )
        cls.fetched = cls.make_profile("replenish", "distributed")

    def network(self, central, north, south):
        """The warehouse sells 2 a day, and the branches 8 and 4, with tops of 72 and 36."""
        source = self.item("Widget", central, adu=14)
        source.product_id.route_ids = self.houses.resupply_route_ids
        branches = []
        for house, adu, stock in zip(self.houses, (8, 4), (north, south), strict=True):
            branch = self.make_buffer(
                source.product_id,
                house,
                buffer_profile_id=self.fetched.id,
                lead_days=4,
                adu_calculation_method=self.fixed.id,
                adu_fixed=adu,
            )
            branch._calc_adu()
            self.set_on_hand(branch, stock)
            branches.append(branch)
        return source, *branches

    def transfers(self):
        rows = self.rows().filtered("source_id")
        for row in rows:
            row.action_open()
        return {(line.giver_id, line.buffer_id): line for line in rows.line_ids}

    def test_enough_stock_is_sent_in_full_by_odoos_rules(self):
        source, north, _south = self.network(900, 5, 30)
        [line] = self.transfers().values()
        self.assertEqual((line.quantity, line.reason), (67, "Needed"))
        first = line.order_id.action_create_transfer()
        self.assertEqual(line.order_id.action_create_transfer(), first)
        self.assertEqual(
            line.order_id.picking_ids.move_ids.mapped("product_qty"), [67, 67]
        )
        self.assertEqual((source.net_flow_position, north.net_flow_position), (833, 72))
        self.assertFalse(self.transfers())

    def test_a_shortage_is_shared_and_the_plan_ships_no_more(self):
        source, north, south = self.network(50, 5, 10)
        self.buy(source, 400, 8)
        shares = {
            taker: line.quantity for (_giver, taker), line in self.transfers().items()
        }
        self.assertTrue(25 < sum(shares.values()) < 50, shares)
        self.assertGreater(shares[north], 2 * shares[south])
        plan = (north | south).planned_orders(40)
        today = {
            o["buffer_id"]: o["quantity"] for o in plan if o["order_date"] == self.TODAY
        }
        self.assertEqual(today, {b.id: units for b, units in shares.items() if units})
        self.assertLessEqual(
            sum(o["quantity"] for o in plan if o["order_date"] < self.day(8)), 50
        )
        self.assertGreater(
            sum(o["quantity"] for o in plan if o["order_date"] == self.day(8)), 50
        )
        for line in self.transfers().values():
            if line.quantity:
                line.order_id.action_create_transfer()
        self.assertEqual(
            source.product_location_qty_available_not_res, 50 - sum(shares.values())
        )

    def test_procure_warns_and_what_the_source_lacks_is_flagged(self):
        source, north, south = self.network(50, 5, 10)
        self.buy(source, 400, 8)
        (north | south).write({"red_zone_method": "days_of_cover"})
        context = {"active_model": "stock.buffer", "active_ids": (north | south).ids}
        wizards = self.env["make.procurement.buffer"].with_context(**context)
        self.assertIn("Too little for all who ask: Widget", Form(wizards).ddmrp_warning)
        asked = sum((north | south).mapped("procure_recommended_qty"))
        wizards.create({}).make_procurement()
        source.refresh_buffer()
        raised = self.env["ddmrp.forecast.exception"].search(
            [("kind", "=", "unsupplied")]
        )
        self.assertEqual(
            sum(one.detail["values"]["quantity"] for one in raised), asked - 50
        )
        self.assertRegex(
            raised.buffer_id[0].with_user(self.buyer).draft_orders, r"lacks \d+"
        )

    def test_spare_stock_goes_before_a_purchase_and_is_no_demand(self):
        source, north, south = self.network(179, 400, 1)
        self.assertEqual(source.procure_recommended_qty, 136)
        rows = self.rows()
        self.assertEqual(rows.mapped("status"), ["transfer", "transfer", "due"])
        self.assertIn("Transfer first", rows[-1].note)
        lines = self.transfers()
        self.assertEqual(
            {way: line.quantity for way, line in lines.items()},
            {(north, source): 136, (north, south): 35},
        )
        self.assertIn("a shortage of about 15", lines[north, south].reason)
        for line in lines.values():
            line.order_id.action_create_transfer()
        flows = [one.net_flow_position for one in (source, north, south)]
        self.assertEqual((flows, self.suggested()), ([315, 229, 36], {}))
        pickings = self.env["stock.picking"].union(
            *(line.order_id.picking_ids for line in lines.values())
        )
        pickings.sudo().button_validate()
        with self.on(1):
            self.assertEqual(self.total(north), 0)
            self.set_on_hand(south, 500)
            self.set_on_hand(north, 1)
            self.set_on_hand(source, 20)
            self.assertNotIn((south, north), self.transfers())
            self.assertIn((south, source), self.transfers())

    def test_a_move_that_costs_more_than_it_saves_is_not_suggested(self):
        self.network(179, 400, 30)
        self.assertEqual(len(self.transfers()), 1)
        self.company.ddmrp_transfer_cost = 100
        self.assertFalse(self.transfers())

    def test_more_than_is_free_or_a_stale_line_is_refused(self):
        _source, north, _south = self.network(900, 5, 30)
        [line] = self.transfers().values()
        line.quantity = 901
        with self.assertRaisesRegex(UserError, "has only 900 of Widget free"):
            line.order_id.action_create_transfer()
        line.quantity = 60
        self.set_on_hand(north, 40)
        with self.assertRaisesRegex(UserError, "have changed since"):
            line.order_id.action_create_transfer()
