"""How a buffer really orders, and how long its goods keep, as the simulation needs them."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ..engine import Code


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    cheapest_order_cycle = fields.Float(
        compute="_compute_cheapest_order_cycle",
        help="The order cycle in days with the least cost of ordering and holding. "
        "It is 0 if an order has no cost, or if the present cycle is near enough.",
    )

    @api.depends("forecast_result_id")
    def _compute_cheapest_order_cycle(self) -> None:
        for buffer in self:
            notes = (buffer.forecast_result_id.sizing or {}).get("notes", ())
            offers = (n for n in notes if n["code"] == Code.CHEAPEST_ORDER_CYCLE)
            days = next((note["values"]["days"] for note in offers), 0)
            buffer.cheapest_order_cycle = 0 if days == buffer.order_cycle else days

    def action_use_cheapest_order_cycle(self) -> None:
        self.ensure_one()
        self.check_access("write")
        if not self.cheapest_order_cycle:
            raise UserError(self.env._("There is no cheaper order cycle to use."))
        self.order_cycle = self.cheapest_order_cycle
        self._forecast_after_edit()

    def _forecast_ordering_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` that shape the simulated buffer."""
        company, per_unit = self.company_id, self._procure_unit_size()
        return {
            "backorders": self._settings()["when_short"] == "wait",
            "order_multiple": max(self.qty_multiple, 0) * per_unit,
            "minimum_quantity": max(self.procure_min_qty, 0) * per_unit,
            "shelf_life": self._shelf_life(),
            "peer_deviation": company.ddmrp_peer_deviation,
            "peer_stop_rate": company.ddmrp_peer_stop_rate,
        }

    def _procure_unit_size(self) -> float:
        """The product's units in one unit of procurement, in which order limits are typed."""
        if not self.procure_uom_id:
            return 1.0
        return float(
            self.procure_uom_id._compute_quantity(
                1, self.product_uom, round=False, raise_if_failure=False
            )
        )

    def _shelf_life(self) -> int:
        """The calendar days from receipt to removal, or 0 for goods that keep."""
        product = self.product_id.product_tmpl_id
        if "use_expiration_date" not in product._fields:
            return 0
        if not product.use_expiration_date or product.expiration_time <= 0:
            return 0
        return int(max(product.expiration_time - max(product.removal_time, 0), 1))
