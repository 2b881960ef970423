"""The kinds of exception that a buffer's forecast, history and lead time give rise to."""

from statistics import median

from odoo import fields, models
from odoo.tools import LazyTranslate

from ...display.failures import stored
from ...engine import Code
from ..supply.lead_time import LeadTime
from ..supply.supply_sources import LEAST_ORDERS
from .kinds import Detail, exception_kind, idle_notes, notes_of
from .stock_value import consigned_quantities

_lt = LazyTranslate(__name__)

# A tracking signal over n periods is out of limits above this factor times sqrt(n).
# Over 13 periods, 1 in 30 unbiased forecasts exceeds that. The usual fixed limit of 4
# would flag 4 in 10.
TRACKING_FACTOR = 2.5
# Live accuracy is judged only after this many scored periods.
LEAST_PERIODS = 8
# A forecast is worse than the moving average if its error is larger by this share.
WORSE_BY = 0.1
# A forecast is renewed when its period closes, and is stale a week after that.
STALE_DAYS = {"day": 8, "week": 14, "month": 38}
# The lead time on file is plainly wrong if the median order misses it by this share and by
# this many days, and if this share of the orders miss it on the same side.
WRONG_BY_SHARE = 0.3
WRONG_BY_DAYS = 3
WRONG_ORDERS = 0.75


@exception_kind(
    "failed",
    _lt("Forecast failed"),
    _lt("Put right what the message names, then press Run Forecast."),
    when_idle=True,
    needs_result=False,
)
def _failed(buffer: models.Model) -> Detail | None:
    error = stored(buffer.forecast_failure)
    return {"code": "failed", "values": {"error": error}} if error else None


@exception_kind(
    "stale",
    _lt("Forecast is old"),
    _lt("Review the waiting result, or check that the scheduled action is on."),
    unless=("failed",),
    when_idle=True,
)
def _stale(buffer: models.Model) -> Detail | None:
    result = buffer.forecast_result_id
    age = (fields.Date.today() - result.date).days
    old = age > STALE_DAYS[result.period]
    return {"code": "stale", "values": {"days": age}} if old else None


@exception_kind(
    "missing_figures",
    _lt("Cost or price missing"),
    _lt("Enter it, or choose a service level in the red zone settings."),
)
def _missing_figures(buffer: models.Model) -> Detail | None:
    result = buffer.forecast_result_id
    return {"notes": result.sizing["notes"][:1]} if result.needs_figures else None


@exception_kind(
    "level_shift",
    _lt("New level of demand"),
    _lt(
        "If the new level will last, do nothing. If not, correct it under Demand History."
    ),
)
def _level_shift(buffer: models.Model) -> Detail | None:
    notes = notes_of(buffer, Code.LEVEL_SHIFT)
    return {"notes": notes} if notes else None


# A new level explains the forecast's errors, so it suppresses the next three.
@exception_kind(
    "bias",
    _lt("Forecast too high or low"),
    _lt("If you know why, add an override. If not, use Compare Methods."),
    unless=("level_shift",),
)
def _bias(buffer: models.Model) -> Detail | None:
    periods, signal = buffer.live_periods, buffer.live_tracking_signal
    if periods < LEAST_PERIODS or abs(signal) <= TRACKING_FACTOR * periods**0.5:
        return None
    return {
        "code": "too_low" if signal > 0 else "too_high",
        "values": {"signal": signal},
    }


@exception_kind(
    "control",
    _lt("Forecast off lately"),
    _lt("Look for an outlier under Demand History, or add an override."),
    unless=("level_shift", "bias"),
)
def _control(buffer: models.Model) -> Detail | None:
    return {"code": "control"} if buffer.live_out_of_control else None


@exception_kind(
    "worse",
    _lt("Worse than an average"),
    _lt(
        "Check whether an override did harm. If not, use Compare Methods, and pin a better "
        "one if there is one."
    ),
    unless=("level_shift",),
)
def _worse(buffer: models.Model) -> Detail | None:
    proven = buffer.live_periods >= LEAST_PERIODS
    if buffer.history_lender_id and not proven:
        # The backtest is of the lender's demand.
        return None
    gain = buffer.live_gain if proven else buffer.forecast_result_id.gain
    return {"code": "worse", "values": {"share": -gain}} if gain < -WORSE_BY else None


@exception_kind(
    "fallback",
    _lt("Simpler method used"),
    _lt("Give the method what it lacks, or unpin it."),
)
def _fallback(buffer: models.Model) -> Detail | None:
    notes = notes_of(buffer, *(code for code in Code if code.startswith("fallback_")))
    return {"notes": notes[:1]} if notes else None


@exception_kind(
    "dormant",
    _lt("Dormant with stock"),
    _lt("Sell off or move the stock, and archive the buffer if the item is dead."),
    when_idle=True,
)
def _dormant(buffer: models.Model) -> Detail | None:
    notes, on_hand = idle_notes(buffer), buffer.product_location_qty_available_not_res
    if not notes or on_hand <= 0 or on_hand <= consigned_quantities(buffer)[buffer.id]:
        return None
    return {
        "notes": notes,
        "code": "stock",
        "values": {"cost": buffer.on_hand_value},
    }


@exception_kind(
    "lead_time",
    _lt("Wrong lead time"),
    _lt(
        "Check the Orders Measured on the Red Zone tab. Then correct the lead time of the "
        "first vendor, the bill of materials or the buffer."
    ),
)
def wrong_lead_time(buffer: models.Model) -> Detail | None:
    """Report a lead time on file that the buffer's own orders plainly contradict."""
    lead_time = LeadTime(buffer)
    days = lead_time.real_days()
    if len(days) < LEAST_ORDERS or "borrowed" in lead_time.basis():
        return None
    usual = median(days)
    # Extra lead time is a planner's allowance: it may cover a slow source.
    for code, on_file, side in (
        ("lead_time_longer", max(buffer._forecast_lead_time(), buffer.dlt), 1),
        ("lead_time_shorter", buffer.dlt, -1),
    ):
        missed = sum(side * (one - on_file) > 0 for one in days)
        if missed >= WRONG_ORDERS * len(days) and side * (usual - on_file) >= max(
            WRONG_BY_SHARE * on_file, WRONG_BY_DAYS
        ):
            values = {"days": round(usual), "on_file": on_file, "count": len(days)}
            return {"code": code, "values": values}
    return None


@exception_kind(
    "late_booking",
    _lt("Sales booked late"),
    _lt(
        "Close any open till session, and validate the deliveries that have left. "
        "If the figures are real, press Keep as Recorded on their periods under Demand "
        "History."
    ),
)
def _late_booking(buffer: models.Model) -> Detail | None:
    return buffer.forecast_result_id.late_booking or None


# An item without demand may sell only at its peak.
@exception_kind(
    "peak",
    _lt("Last year's peak is due"),
    _lt(
        "If it will, press Record Event, or add the event yourself if its dates move. "
        "If not, mark it as a one-off under Demand History."
    ),
    when_idle=True,
)
def _peak(buffer: models.Model) -> Detail | None:
    notes = notes_of(buffer, Code.PEAK_LAST_YEAR)
    return {"notes": notes} if notes else None
