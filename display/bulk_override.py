"""The words about the buffers that one override for many leaves out or does not move."""

from collections.abc import Mapping

from odoo import api, models
from odoo.tools import LazyTranslate

_lt = LazyTranslate(__name__)

NAMES_SHOWN = 10
NOTES = {
    "classic": _lt(
        "Left out, because none of these takes its ADU from a forecast: %s."
    ),
    "no_forecast": _lt("Left out until you press Run Forecast for them: %s."),
    "other_company": _lt("Left out, because they belong to another company: %s."),
    "held": _lt(
        "The new zones of these will wait under To Review, and are counted here as "
        "accepted: %s."
    ),
    "same": _lt("The stock target of these stays the same on the first day: %s."),
}


def notes(env: api.Environment, buffers: Mapping[str, models.Model]) -> str:
    """Write one line for each key of ``NOTES`` in ``buffers``, naming those buffers."""
    lines = []
    for key, sentence in NOTES.items():
        if found := buffers.get(key):
            shown = found[:NAMES_SHOWN].with_context(ddmrp_show_product=True)
            template = env._(sentence)
            lines.append(template % "; ".join(shown.mapped("display_name")))
            if len(found) > NAMES_SHOWN:
                lines[-1] += " " + env._("… and %s more.", len(found) - NAMES_SHOWN)
    return "\n".join(lines)
