"""A buffer, or a draft of one, as a case for the engine's replay."""

from odoo import models

from .. import engine
from .product_adu_calculation_method import BASELINE_DAYS
from .stock_buffer_history import History
from .stock_buffer_supply import LEAST_ORDERS


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _replay_adu_rule(self) -> engine.AduRule | None:
        """Return how the replay computes this buffer's ADU.

        Return None if the ADU uses estimates or open orders: their past is not recorded.
        """
        method = self.adu_calculation_method
        if method.method == "fixed":
            return engine.AduRule(fixed=max(self.adu_fixed, 0))
        share = {"future": 1.0, "blended": method.factor_future}.get(method.method, 0.0)
        if (share and not method.uses_forecast) or (
            share < 1 and method.source_past != "actual"
        ):
            return None
        return engine.AduRule(
            forecast_share=share,
            past_days=max(method.horizon_past, 1),
            horizon=self._get_horizon_adu_future_demand(),
        )

    def _prepare_replay_case(
        self,
        request: engine.DemandRequest,
        days: int,
        *,
        backorders: bool | None = None,
    ) -> engine.ReplayCase:
        """``backorders`` replaces the buffer's own setting, unless it is None."""
        inputs = self._forecast_sizing_inputs()
        if backorders is not None:
            inputs["backorders"] = backorders
        buffer = self._origin
        typed = engine.Zones(
            buffer.red_override, buffer.yellow_override, buffer.green_override
        )
        notice = None
        if buffer.order_spike_horizon > 0:
            history = History(request.start, request.daily)
            notice = buffer._read_notices({buffer.id: history})[buffer.id]
        delays = buffer.supply_delays or ()
        if not inputs["calendar_days"]:
            # They are measured in working days, and the replay takes calendar days.
            cycle = request.calendar.cycle
            delays = [days * len(cycle) / sum(cycle) for days in delays]
        return engine.ReplayCase(
            request=request,
            sizing=engine.Sizing(adu=0, **inputs),
            days=days,
            adu=self._replay_adu_rule() or engine.AduRule(0, past_days=BASELINE_DAYS),
            lead_time=buffer.dlt,
            notice=notice,
            delays=tuple(delays) if len(delays) >= LEAST_ORDERS else (),
            typed_zones=typed
            if buffer.replenish_method == "replenish_override"
            else None,
        )
