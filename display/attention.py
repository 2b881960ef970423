"""What each kind of exception means, and what to do about it."""

from typing import Any

from odoo.tools import LazyTranslate

from . import history, plan, supply
from .sentences import Writer

_lt = LazyTranslate(__name__)

# These are filled in like the engine's notes. Some exceptions show those notes instead.
FINDINGS = {
    **history.FINDINGS,
    **supply.FINDINGS,
    **plan.FINDINGS,
    "too_low": _lt(
        "Demand has kept coming in above the forecast (tracking signal %(signal)s)."
    ),
    "too_high": _lt(
        "Demand has kept coming in below the forecast (tracking signal %(signal)s)."
    ),
    "control": _lt(
        "Recent forecast errors are outside the limits of the control chart."
    ),
    "worse": _lt("The forecast's error is %(share)s larger than a moving average's."),
    "stale": _lt("The forecast in use is %(days)s old."),
    "failed": _lt("%(error)s"),
    "stock": _lt("It still holds stock worth %(cost)s."),
}
ADVICE = {
    **history.ADVICE,
    **supply.ADVICE,
    **plan.ADVICE,
    "bias": _lt("If you know why, add an override. If not, use Compare Methods."),
    "control": _lt("Look for an outlier under Demand History, or add an override."),
    "level_shift": _lt(
        "If the new level will last, do nothing. If not, correct it under Demand History."
    ),
    "worse": _lt(
        "Check whether an override did harm. If not, use Compare Methods, and pin a better "
        "one if there is one."
    ),
    "fallback": _lt("Give the method what it lacks, or unpin it."),
    "stale": _lt(
        "Review the waiting result, or check that the scheduled action is on."
    ),
    "failed": _lt("Put right what the message names, then press Run Forecast."),
    "missing_figures": _lt(
        "Enter it, or choose a service level in the red zone settings."
    ),
    "peak": _lt(
        "If it will, press Record Event, or add the event yourself if its dates move. "
        "If not, mark it as a one-off under Demand History."
    ),
    "dormant": _lt(
        "Sell off or move the stock, and archive the buffer if the item is dead."
    ),
}


def finding(writer: Writer, detail: dict[str, Any]) -> str:
    """Describe an exception from its ``detail``.

    That holds the engine's ``notes``, a ``code`` with its ``values``, or both.
    """
    parts = [writer.notes(detail.get("notes", []))]
    if "code" in detail:
        parts.append(writer.fill(FINDINGS[detail["code"]], detail.get("values", {})))
    return " ".join(filter(None, parts))
