"""The overview's charts of results by month, with the day of switching over marked."""

from datetime import date, timedelta
from typing import Any

from odoo import api

from . import charts

# By the month's first day, its figures by name.
Months = dict[date, dict[str, float]]


def _chart(
    env: api.Environment,
    titles: tuple[str, str],
    months: Months,
    lines: list[tuple[str, str, str, str]],
    switched: date | None,
    since: date = date.min,
) -> dict[str, Any]:
    """Draw ``lines``, each a label, a style, a colour and the name of a figure.

    A month's point is in its middle, but not before ``since``.
    """
    middles = [max(first + timedelta(14), since) for first in months]
    drawn = [
        charts.series(
            label,
            style,
            color,
            middles,
            [figures.get(name) for figures in months.values()],
        )
        for label, style, color, name in lines
    ]
    first, last = min(months), max(months) + timedelta(30)
    if switched and first <= switched:
        top = max(value or 0 for one in drawn for value in one["y"]) or 1
        label = env._("Switched over")
        drawn.append(
            charts.series(label, "dotted", charts.RED, [switched] * 2, [0, top])
        )
        last = max(last, switched)
    axis = charts.date_axis(env, first, last)
    return charts.chart(titles[0], axis, {"title": titles[1]}, drawn)


def stock(
    env: api.Environment, months: Months, switched: date | None, currency: str
) -> charts.Chart:
    lines = [
        (env._("Average stock"), "line", charts.BLUE, "stock_value"),
        (env._("Target"), "dashed", charts.GREY, "target_value"),
    ]
    return _chart(
        env, (env._("Stock Value by Month"), currency), months, lines, switched
    )


def days_out(
    env: api.Environment, months: Months, switched: date | None
) -> charts.Chart:
    titles = env._("Days Out of Stock by Month"), env._("Days, over all buffers")
    lines = [(env._("Days out of stock"), "line", charts.ORANGE, "days_out")]
    return _chart(env, titles, months, lines, switched)


def error(env: api.Environment, months: Months, switched: date | None) -> charts.Chart:
    titles = env._("Forecast Error by Month"), env._("% of demand, at cost")
    lines = [
        (env._("Forecast"), "line", charts.BLUE, "error_value"),
        (env._("90-day average"), "dashed", charts.GREY, "baseline_error_value"),
    ]
    return _chart(env, titles, months, lines, switched, switched or date.min)


def service(
    env: api.Environment, months: Months, switched: date | None
) -> charts.Chart:
    titles = env._("Service by Month"), env._("% of demand, at cost")
    lines = [(env._("Served from stock"), "line", charts.BLUE, "service")]
    lowest = min(figures["service"] for figures in months.values())
    bottom = max(5 * (lowest // 5) - 5, 0)
    chart = _chart(env, titles, months, lines, switched)
    for mark in chart["series"][1:]:
        mark["y"] = [bottom, 100]
    chart["y"] |= {"min": bottom, "max": 100}
    return chart
