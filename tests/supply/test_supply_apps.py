"""The real lead time beside subcontracting, dropshipping and sales made to order."""

from odoo import Command
from odoo.tests import tagged

from ..supply_flows import SupplyCase


@tagged("post_install", "-at_install", "apps")
class TestSupplyWithApps(SupplyCase):
    def test_subcontracting_is_measured_once_as_the_purchase(self):
        for item_type in ("purchased", "manufactured"):
            product = self.make_product()
            part = self.env["product.product"].create({"name": "Paint"})
            self.env["mrp.bom"].create(
                {
                    "product_tmpl_id": product.product_tmpl_id.id,
                    "type": "subcontract",
                    "subcontractor_ids": self.vendor.ids,
                    "bom_line_ids": [Command.create({"product_id": part.id})],
                }
            )
            profile = self.make_profile("replenish", item_type)
            buffer = self.make_buffer(product, buffer_profile_id=profile.id)
            self.buy(product, [14])
            made = self.env["mrp.production"].search([("product_id", "=", product.id)])
            self.assertEqual(made.state, "done")
            self.assertEqual(self.measured(buffer), [14])

    def test_purchases_for_a_customer_are_not_the_buffers(self):
        to_order = self.warehouse.mto_pull_id.route_id
        to_order.active = True
        client = self.vendor.create({"name": "Client"})
        for routes, shown in (
            (self.env.ref("stock_dropshipping.route_drop_shipping"), []),
            (to_order | self.warehouse.buy_pull_id.route_id, ["made_to_order"]),
        ):
            product = self.make_product(route_ids=routes.ids)
            buffer = self.make_buffer(product)
            with self.on(100):
                line = Command.create({"product_id": product.id})
                self.env["sale.order"].create(
                    {"partner_id": client.id, "order_line": [line]}
                ).action_confirm()
                line = self.env["purchase.order.line"].search(
                    [("product_id", "=", product.id)]
                )
                line.order_id.button_confirm()
            self.assertTrue(self.validate(line.move_ids, 60))
            self.assertEqual(self.measured(buffer), shown)
