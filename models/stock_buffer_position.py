"""Net flow and priority after the zones have changed, for many buffers at once."""

from odoo import models
from odoo.fields import Domain

from .bulk import assigning

# A context value that no remote call can send.
NOTHING = object()
OPEN = ("draft", "waiting", "confirmed", "partially_available", "assigned")
# What ``ddmrp``'s steps below assign.
POSITION = (
    "product_location_qty_available_not_res",
    "net_flow_position",
    "net_flow_position_percent",
    "planning_priority_level",
    "execution_priority_level",
    "on_hand_percent",
)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_refresh_position(self) -> None:
        """The steps of ``ddmrp``'s ``cron_actions`` that give net flow and priority.

        They cost several queries a buffer, so those about open moves are left out
        where there are none. Their order matters to ``ddmrp_product_replace``.
        """
        busy = self._with_open_moves()
        with assigning(self, *POSITION):
            (self - busy).with_context(
                ddmrp_reserved=NOTHING
            )._calc_product_available_qty()
            busy._calc_product_available_qty()
            busy._calc_qualified_demand()
            for buffer in busy:
                buffer._calc_incoming_dlt_qty()
            self._calc_net_flow_position()
            self._calc_planning_priority()
            self._calc_execution_priority()

    def _with_open_moves(self) -> models.Model:
        """The buffers that have open moves or planned demand, or had when last refreshed."""
        scope = Domain("product_id", "in", self.product_id.ids)
        groups = [
            *self.env["stock.move"]._read_group(
                scope & Domain("state", "in", OPEN), ["product_id"]
            ),
            *self.env["mrp.move"]._read_group(scope, ["product_id"]),
        ]
        moving = {product for [product] in groups}
        # A buffer that replaces others also counts their products' moves.
        others = [
            name
            for name in ("demand_product_ids", "replacement_for_ids")
            if name in self._fields
        ]
        traces = ["qualified_demand", "incoming_total_qty", *others]
        return self.filtered(
            lambda b: b.product_id in moving or any(b[name] for name in traces)
        )

    def _get_outgoing_reservation_qty(self) -> float:
        if self.env.context.get("ddmrp_reserved") is NOTHING:
            return 0.0
        return float(super()._get_outgoing_reservation_qty())
