"""Orders Measured: the orders behind a buffer's lead time, and those left out, with why."""

from typing import Any

from odoo import api, fields, models

from ...models.supply.lead_times import Measured
from ...models.supply.supply_sources import read_supply


class MeasuredOrder(models.TransientModel):
    _name = "ddmrp.forecast.supply"
    _inherit = "ddmrp.forecast.guard"
    _description = "Order Measured"
    _order = "available desc, id desc"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        ondelete="cascade",
        help="The buffer whose lead time was measured.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id")
    name = fields.Char(
        string="Order", help="The purchase order, manufacturing order or transfer."
    )
    order_model = fields.Char(help="The model of the order.")
    order_number = fields.Integer(help="The id of the order.")
    product_id = fields.Many2one(
        comodel_name="product.product", help="What was ordered."
    )
    source = fields.Char(help="The vendor, or the location that the goods came from.")
    ordered = fields.Date(help="The day of the order, at the warehouse.")
    available = fields.Date(help="The day on which its last part reached the buffer.")
    promised = fields.Float(
        string="Days on File",
        digits=(16, 1),
        aggregator="avg",
        help="The lead time on file for this source and product.",
    )
    days = fields.Float(
        string="Days Taken",
        digits=(16, 1),
        aggregator="avg",
        help="Calendar days for a purchased buffer, and working days for any other. If the "
        "order came in parts, this is their average, weighted by quantity. Days that the "
        "buyer asked the vendor to wait are taken off.",
    )
    status = fields.Selection(
        selection=[
            ("counted", "Counted"),
            ("borrowed", "Lateness borrowed"),
            ("other_source", "Left out: another source"),
            ("ahead", "Left out: placed far ahead"),
            ("made_to_order", "Left out: made to order"),
            ("open", "Left out: most is still to come"),
            ("afterwards", "Left out: entered afterwards"),
            ("older", "Left out: newer ones suffice"),
        ],
        help="Whether the order counts for the lead time, or why it does not.",
    )

    @api.model
    def _open_for(self, buffer: models.Model) -> dict[str, Any]:
        buffer.check_access("read")
        self.check_access("read")
        orders = read_supply(buffer)[buffer.id].orders
        names = self.sudo()._read_names(buffer, orders)
        lines = self.sudo().create(
            [
                {
                    "buffer_id": buffer.id,
                    "name": names[one.order.model, one.order.id],
                    "order_model": one.order.model,
                    "order_number": one.order.id,
                    "product_id": one.order.product_id,
                    "source": names.get(("source", one.order.source_id)),
                    "ordered": one.status != "afterwards" and one.ordered,
                    "available": one.available,
                    "promised": one.promised,
                    "days": one.days,
                    "status": one.status,
                }
                for one in orders
            ]
        )
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_supply_orders"
        )
        return {**action, "domain": [("id", "in", lines.ids)]}

    def _read_names(
        self, buffer: models.Model, orders: list[Measured]
    ) -> dict[tuple[str, int | None], str]:
        """Return the names of the orders by model and id, and those of their sources."""
        names: dict[tuple[str, int | None], str] = {}
        for model in {one.order.model for one in orders}:
            ids = {one.order.id for one in orders if one.order.model == model}
            names |= {
                (model, r.id): r.display_name for r in self.env[model].browse(ids)
            }
        model = "stock.location" if buffer.item_type == "distributed" else "res.partner"
        sources = self.env[model].browse({o.order.source_id for o in orders} - {None})
        return names | {("source", one.id): one.display_name for one in sources}

    def action_open_order(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        return dict(
            self.env[self.order_model].browse(self.order_number)._get_records_action()
        )
