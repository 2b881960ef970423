from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ...models.settings.sizing import AMOUNT


class OrderCostQuestion(models.AbstractModel):
    """A wizard that asks what an order line costs, for the buffers that do not say."""

    _name = "ddmrp.forecast.order.cost"
    _inherit = "ddmrp.forecast.guard"
    _description = "Cost of an Order Line"

    order_cost = fields.Float(
        string="Cost of an Order Line",
        help="What it costs to order, receive and pay one line, in the company's currency. "
        "It counts for the buffers that have no Order Cost yet. At 0, orders are free.",
    )

    @api.constrains("order_cost")
    def _check_order_cost(self) -> None:
        if not all(0 <= wizard.order_cost <= AMOUNT[1] for wizard in self):
            raise ValidationError(
                self.env._(
                    "The cost of an order line cannot be negative or absurdly large."
                )
            )

    def _order_cost_values(self, buffer: models.Model) -> dict[str, float]:
        """Return what to write on ``buffer``, so that its orders have a cost."""
        lacks = self.order_cost and not buffer.order_cost
        return {"order_cost": self.order_cost} if lacks else {}
