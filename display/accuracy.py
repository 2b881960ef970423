"""The accuracy of issued forecasts, as a control chart and in sentences."""

from odoo import api, models

from . import charts
from .sentences import LEVEL_GAIN, Writer, number, percent


def control_chart(env: api.Environment, scores: models.Model) -> charts.Chart:
    """Draw the control chart of one buffer's ``scores``, which come oldest first."""
    days, limits = scores.mapped("date"), scores.mapped("ewma_limit")
    errors = [score.actual - score.forecast for score in scores]
    drawn = [
        charts.series(
            env._("Running error"), "line", charts.BLUE, days, scores.mapped("ewma")
        ),
        charts.series(env._("Demand less forecast"), "dot", charts.GREY, days, errors),
        charts.series(
            env._("Limits of the running error"),
            "band",
            charts.PALE_BLUE,
            days,
            limits,
            low=[-limit for limit in limits],
        ),
    ]
    if out := scores.filtered("out_of_control"):
        places = out.mapped("date"), out.mapped("ewma")
        drawn.insert(
            0, charts.series(env._("Out of limits"), "triangle", charts.RED, *places)
        )
    last = scores[-1]
    return charts.chart(
        env._("Control chart of the forecast's errors"),
        charts.date_axis(env, days[0], days[-1]),
        {"title": charts.per_period(env, last.period, last.product_id.uom_id.name)},
        drawn,
    )


def summary(env: api.Environment, scores: models.Model, gain: float) -> str:
    """Describe one buffer's latest ``scores``, oldest first, and their ``gain``."""
    last = scores[-1]
    actual, forecast = sum(scores.mapped("actual")), sum(scores.mapped("forecast"))
    span = Writer(env, last.period, last.currency_id).span(len(scores))
    if len(set(scores.mapped("period"))) > 1:
        span = env._("%s periods", len(scores))
    lines = [
        env._(
            "Over the last %(span)s, demand was %(actual)s against a forecast of %(forecast)s.",
            span=span,
            actual=number(env, actual),
            forecast=number(env, forecast),
        )
    ]
    share = percent(env, abs(gain))
    if abs(gain) < LEVEL_GAIN:
        lines.append(env._("A 90-day moving average would have done about as well."))
    elif gain > 0:
        lines.append(
            env._("The error was %s smaller than a 90-day moving average's.", share)
        )
    else:
        lines.append(
            env._("The error was %s larger than a 90-day moving average's.", share)
        )
    if not last.out_of_control:
        lines.append(env._("The running error is within its limits."))
    elif last.ewma > 0:
        lines.append(
            env._("Out of limits: the forecast keeps falling short of demand.")
        )
    else:
        lines.append(env._("Out of limits: the forecast keeps exceeding demand."))
    return " ".join(lines)


def override_effect(env: api.Environment, scores: models.Model) -> str:
    """Whether overrides brought the forecast closer to demand in ``scores``."""
    own = sum(abs(score.actual - score.forecast) for score in scores)
    without = sum(abs(score.actual - score.statistical) for score in scores)
    values = {"own": number(env, own), "without": number(env, without)}
    if abs(own - without) <= LEVEL_GAIN * without:
        return str(env._("Made no difference"))
    if own < without:
        return str(env._("Helped: off by %(own)s instead of %(without)s", **values))
    return str(env._("Did harm: off by %(own)s instead of %(without)s", **values))
