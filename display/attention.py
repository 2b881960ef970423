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
        "The latest forecasts have missed to one side by more than chance explains."
    ),
    "worse": _lt("The forecast's error is %(share)s larger than a moving average's."),
    "unusual_order": _lt(
        "%(order)s took %(ordered)s on %(dates)s. No other day had more than %(most)s. The "
        "red zone is %(red)s if it was a one-off, and about %(recurring)s if it will recur."
    ),
    "unusual_day": _lt(
        "Demand was %(quantity)s on %(dates)s. No other day had more than %(most)s. The "
        "red zone is %(red)s if it was a one-off, and about %(recurring)s if it will recur."
    ),
    "stale": _lt("The forecast in use is %(days)s old."),
    "failed": _lt("%(error)s"),
    "stock": _lt("It still holds stock worth %(cost)s."),
}
# What to do about each kind of exception. Registering a kind fills this in.
ADVICE: dict[str, Any] = {}


def finding(writer: Writer, detail: dict[str, Any]) -> str:
    """Describe an exception from its ``detail``.

    That holds the engine's ``notes``, a ``code`` with its ``values``, or both.
    """
    parts = [writer.notes(detail.get("notes", []))]
    if "code" in detail:
        parts.append(writer.fill(FINDINGS[detail["code"]], detail.get("values", {})))
    return " ".join(filter(None, parts))
