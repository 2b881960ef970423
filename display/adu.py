"""How an ADU is worked out: one sentence, its parts, and why a result shows another."""

from collections.abc import Mapping

from markupsafe import Markup

from odoo import models
from odoo.tools import LazyTranslate, format_date

from .sentences import quantity
from .tables import table

_lt = LazyTranslate(__name__)

PARTS = {
    "forecast": _lt("Forecast from past demand"),
    "method": _lt("From the ADU method"),
    "events": _lt("Events"),
    "overrides": _lt("Overrides, and what parents and branches pass on"),
    "life_cycle": _lt("Launch or end of sales"),
    "orders": _lt("Open orders"),
    "dead_band": _lt("Small change not applied (dead band)"),
    "approval": _lt("Change that waits for the next review"),
    "blend": _lt("Blended with past demand"),
    "waiting": _lt("Change that the next daily update brings"),
    "adjustment": _lt("From an adjustment factor"),
    "parents": _lt("From the adjustment factors of parents"),
}


def breakdown(buffer: models.Model, parts: Mapping[str, float], days: float) -> Markup:
    """Explain the ADU of ``buffer``, whose forecast looks so many working ``days`` ahead."""
    env, result = buffer.env, buffer.forecast_result_id
    digits = env["decimal.precision"].precision_get("Average Daily Usage")
    if "forecast" in parts:
        lead = env._(
            "The ADU is the demand expected over the next %(days)s working days, divided "
            "by those days.",
            days=quantity(env, days),
        )
    else:
        lead = env._(
            "The ADU comes from the method “%s”. The forecast only sizes the red zone.",
            buffer.adu_calculation_method.name,
        )
    rows = [
        [env._(PARTS[name]), quantity(env, part, digits)]
        for n, (name, part) in enumerate(parts.items())
        if not n or round(part, digits)
    ]
    total = (env._("ADU"), quantity(env, buffer.adu, digits))
    rows.append([Markup("<strong>%s</strong>") % cell for cell in total])
    head = [env._("Comes from"), env._("%s a day", buffer.product_uom.name)]
    html = Markup("<p>%s</p><div class='col-lg-6'>%s</div>") % (lead, table(head, rows))
    if round(result.new_adu - buffer.adu, digits):
        html += Markup("<p class='text-muted'>%s</p>") % env._(
            "Statistics shows %(adu)s. That is the ADU which the red zone was sized on, on "
            "%(date)s. The ADU above is today's: it follows the days ahead, open orders, "
            "launch and end dates and adjustment factors without a new forecast.",
            adu=quantity(env, result.new_adu, digits),
            date=format_date(env, result.date),
        )
    return html
