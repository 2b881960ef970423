"""A buffer, or a draft of one, as a case for the engine's replay."""

from odoo import models

from ... import engine
from ..demand.bookings import read_notices
from ..demand.history import History
from ..results.inputs import sizing_inputs
from ..settings.adu_method import BASELINE_DAYS
from ..supply.supply_sources import LEAST_ORDERS


def replay_adu_rule(buffer: models.Model) -> engine.AduRule | None:
    """Return how the replay computes this buffer's ADU.

    Return None if the ADU uses estimates or open orders: their past is not recorded.
    """
    method = buffer.adu_calculation_method
    if method.method == "fixed":
        return engine.AduRule(fixed=max(buffer.adu_fixed, 0))
    share = {"future": 1.0, "blended": method.factor_future}.get(method.method, 0.0)
    if (share and not method.uses_forecast) or (
        share < 1 and method.source_past != "actual"
    ):
        return None
    return engine.AduRule(
        forecast_share=share,
        past_days=max(method.horizon_past, 1),
        horizon=buffer._get_horizon_adu_future_demand(),
    )


def replay_case(
    record: models.Model,
    request: engine.DemandRequest,
    days: int,
    *,
    backorders: bool | None = None,
) -> engine.ReplayCase:
    """``backorders`` replaces the buffer's own setting, unless it is None."""
    inputs = sizing_inputs(record)
    # The replay has no branches, and counts each unit short as lost.
    inputs["branch_cover"] = ()
    if backorders is not None:
        inputs["backorders"] = backorders
    buffer = record._origin
    typed = engine.Zones(
        buffer.red_override, buffer.yellow_override, buffer.green_override
    )
    notice = None
    if buffer.order_spike_horizon > 0:
        history = History(request.start, request.daily)
        notice = read_notices(buffer, {buffer.id: history})[buffer.id]
    delays = buffer.supply_delays or ()
    if not inputs["calendar_days"]:
        # They are measured in working days, and the replay takes calendar days.
        cycle = request.calendar.cycle
        delays = [days * len(cycle) / sum(cycle) for days in delays]
    return engine.ReplayCase(
        request=request,
        sizing=engine.Sizing(adu=0, **inputs),
        days=days,
        adu=replay_adu_rule(record) or engine.AduRule(0, past_days=BASELINE_DAYS),
        lead_time=buffer.dlt,
        notice=notice,
        delays=tuple(delays) if len(delays) >= LEAST_ORDERS else (),
        typed_zones=typed if buffer.replenish_method == "replenish_override" else None,
    )
