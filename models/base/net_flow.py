"""Refresh a buffer's net flow and priority, as ``ddmrp`` does, without ordering."""

from odoo import models
from odoo.fields import Domain

from .bulk import assigning

# A marker for the context. It is a Python object, so no remote call can send it.
NOTHING = object()
OPEN = ("draft", "waiting", "confirmed", "partially_available", "assigned")
# The fields that ``_forecast_refresh_position`` sets.
POSITION = (
    "product_location_qty_available_not_res",
    "net_flow_position",
    "net_flow_position_percent",
    "planning_priority_level",
    "execution_priority_level",
    "on_hand_percent",
)


def _with_open_moves(buffers: models.Model) -> models.Model:
    """Return the buffers with open moves or planned demand, now or at the last refresh."""
    scope = Domain("product_id", "in", buffers.product_id.ids)
    groups = [
        *buffers.env["stock.move"]._read_group(
            scope & Domain("state", "in", OPEN), ["product_id"]
        ),
        *buffers.env["mrp.move"]._read_group(scope, ["product_id"]),
    ]
    moving = {product for [product] in groups}
    # A buffer that replaces others also counts their products' moves.
    others = [
        name
        for name in ("demand_product_ids", "replacement_for_ids")
        if name in buffers._fields
    ]
    traces = ["qualified_demand", "incoming_total_qty", *others]
    return buffers.filtered(
        lambda b: b.product_id in moving or any(b[name] for name in traces)
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_refresh_position(self) -> None:
        """Refresh net flow and priority with the steps of ``cron_actions``, but order nothing.

        The steps about open moves cost several queries for each buffer, so buffers without
        open moves skip them. ``ddmrp_product_replace`` depends on the order of the steps.
        """
        busy = _with_open_moves(self)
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

    def _get_outgoing_reservation_qty(self) -> float:
        if self.env.context.get("ddmrp_reserved") is NOTHING:
            return 0.0
        return float(super()._get_outgoing_reservation_qty())
