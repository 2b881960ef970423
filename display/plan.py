"""The words and the chart for a buffer's plan, its exceptions, and a vendor's lead time."""

from collections.abc import Sequence
from datetime import date, timedelta
from statistics import fmean

import numpy as np

from odoo import api
from odoo.tools import LazyTranslate, format_date

from ..engine.analysis.projection import (
    NEGLIGIBLE,
    LotPlan,
    Projection,
    incoming,
    runs_out_without_orders,
)
from . import charts
from .sentences import Writer, number, quantity

_lt = LazyTranslate(__name__)

PURPLE = "#7b4bb7"
# A forecast can name the day only for the near future, and the week a little longer.
DAY_WITHIN, WEEK_WITHIN = 14, 60

FINDINGS = {
    "runs_out": _lt(
        "On the forecast, the stock runs out about %(days)s before %(order)s arrives."
    ),
    "overdue": _lt(
        "%(order)s is %(days)s late, and the stock will not last much longer without it."
    ),
    "unsupplied": _lt(
        "%(source)s lacks %(quantity)s %(unit)s of an open transfer, which will come about "
        "%(days)s late. The net flow counts them all the same."
    ),
    "excess": _lt(
        "About %(quantity)s %(unit)s in stock or on order, worth %(cost)s, "
        "will not sell within %(days)s."
    ),
    "excess_needed": _lt(
        "About %(quantity)s %(unit)s in stock or on order, worth %(cost)s, "
        "will not sell within %(days)s. The product is needed in %(places)s."
    ),
    "overstock": _lt(
        "About %(quantity)s %(unit)s in stock, worth %(cost)s, are above the target range."
    ),
    "overstock_needed": _lt(
        "About %(quantity)s %(unit)s in stock, worth %(cost)s, are above the target range. "
        "The product is needed in %(places)s."
    ),
    "needless": _lt(
        "On the forecast, goods worth %(cost)s on %(order)s are not needed."
    ),
    "early": _lt(
        "On the forecast, goods worth %(cost)s on %(order)s are not needed yet."
    ),
    "expires": _lt(
        "About %(quantity)s %(unit)s in stock or on order, worth %(cost)s, "
        "will expire unsold."
    ),
    "expires_needed": _lt(
        "About %(quantity)s %(unit)s in stock or on order, worth %(cost)s, "
        "will expire unsold. The product is needed in %(places)s."
    ),
}


def chart(
    env: api.Environment,
    today: date,
    projected: Projection,
    lots: LotPlan | None,
    unit: str,
) -> charts.Chart:
    """The projected stock over the zones. Each order is marked on its day of arrival."""
    case, steps = projected.case, len(projected.on_hand)
    days = [today + timedelta(step) for step in range(steps)]
    planned = np.bincount(case.arrival, projected.ordered, steps)[:steps]
    marks = [
        (
            env._("Open order"),
            "square",
            charts.ORANGE,
            incoming(case.orders, steps)[:-1],
        ),
        (env._("Planned order"), "dot", charts.INK, planned),
    ]
    if lots:
        marks.append((env._("Wagner-Whitin order"), "diamond", PURPLE, lots.lots))
    drawn = [
        charts.series(label, style, color, [days[n] for n in shown], units[shown])
        for label, style, color, units in marks
        if len(shown := np.flatnonzero(units > NEGLIGIBLE))
    ]
    stock = env._("Projected stock")
    return charts.chart(
        env._("Projected stock and orders over the coming year"),
        charts.date_axis(env, days[0], days[-1]),
        {"title": unit},
        [
            *drawn,
            charts.series(stock, "line", charts.BLUE, days, projected.on_hand),
            *charts.zone_bands(env, days, case.tops),
        ],
    )


def roughly(env: api.Environment, today: date, step: int) -> str:
    """Name a coming day no more exactly than a forecast can."""
    day = today + timedelta(step)
    if not step:
        return str(env._("today"))
    if step <= DAY_WITHIN:
        return str(env._("around %s", format_date(env, day, date_format="d MMMM")))
    if step <= WEEK_WITHIN:
        monday = format_date(env, day - timedelta(day.weekday()), date_format="d MMMM")
        return str(env._("around the week of %s", monday))
    return str(env._("around %s", format_date(env, day, date_format="MMMM y")))


def summary(
    writer: Writer, today: date, projected: Projection, lots: LotPlan | None, unit: str
) -> str:
    env, orders = writer.env, projected.planned()
    lines = [_running_out(env, today, projected)]
    if orders:
        step, arrival, units = orders[0]
        lines.append(
            env._(
                "The next order is for %(quantity)s %(unit)s, %(when)s, "
                "and takes %(days)s to arrive.",
                quantity=quantity(env, units),
                unit=unit,
                when=roughly(env, today, step),
                days=writer.span(arrival - step, "day"),
            )
        )
    if lots and orders:
        lines.append(
            env._(
                "Ordering and holding cost about %(own)s in this year. The Wagner-Whitin "
                "plan costs about %(least)s, but keeps no safety stock: it works only if "
                "the forecast is exactly right.",
                own=writer.estimate(lots.buffer_cost),
                least=writer.estimate(lots.cost),
            )
        )
    return "\n".join(lines)


def _running_out(env: api.Environment, today: date, projected: Projection) -> str:
    case = projected.case
    if (step := projected.runs_out()) is not None:
        when = roughly(env, today, step)
        return str(env._("Even with the planned orders, the stock runs out %s.", when))
    leaving = case.demand + case.expiring
    if (step := runs_out_without_orders(case.stock, leaving, case.orders)) is None:
        return str(env._("Stock and open orders cover the forecast for over a year."))
    when = roughly(env, today, step)
    return str(env._("Without a new order, the stock would run out %s.", when))


def vendor(
    writer: Writer,
    orders: Sequence[tuple[float, float]],
) -> str:
    """Describe a vendor. Each of ``orders`` is the days promised and the days taken."""
    env = writer.env
    if not orders:
        return env._("No order from this vendor can be measured yet.")
    return env._(
        "On average it promised %(promised)s and took %(real)s. "
        "Late orders: %(late)s of the latest %(count)s.",
        promised=writer.span(round(fmean(one for one, _ in orders), 1)),
        real=writer.span(round(fmean(one for _, one in orders), 1)),
        late=sum(took > promised for promised, took in orders),
        count=len(orders),
    )


def lateness_cost(
    writer: Writer, value: float, yearly: float, costed: int, late: int
) -> str:
    """Describe the stock that ``costed`` of the ``late`` buffers hold for a vendor's lateness."""
    env = writer.env
    if not value:
        return env._("No buffer holds extra stock for its lateness.")
    lines = [
        env._(
            "Its lateness makes the buffers hold about %(value)s more stock, "
            "which costs about %(yearly)s a year.",
            value=writer.estimate(value),
            yearly=writer.estimate(yearly),
        )
    ]
    if costed < late:
        lines.append(
            env._(
                "That counts the %(costed)s buffers with the highest usage, of %(late)s.",
                costed=number(env, costed),
                late=number(env, late),
            )
        )
    return "\n".join(lines)
