"""Charts as plain data, drawn by Chart.js on screen and as SVG in reports.

A chart has two axes and a list of series. Each series has points and a style: ``line``,
``dashed``, ``dotted``, ``bar``, ``band``, or one of the ``MARKERS``. A band, or a bar with
``low``, reaches from there up to the points.
An axis may have a ``title``, a ``min`` and a ``max``, its own ``ticks``, and ``log`` for a
logarithmic scale. The ``span`` of the y axis is two values that it must include.
A series of markers may have ``names`` and ``buffer_ids``, one for each
point: the screen then names a point under the mouse, and opens its buffer on a click.
Dates are days since 1970. Labels are text and are never parsed as markup.
"""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo import api
from odoo.tools import format_date

from .. import engine
from . import events
from .sentences import Writer, quantity

Chart = dict[str, Any]

EPOCH = date(1970, 1, 1)
GREY, BLUE, PALE_BLUE, RED, ORANGE, INK = (
    "#868e96", "#1f6fb2", "#cfe3f5", "#c0392b", "#d9822b", "#495057",
)  # fmt: skip
MARKERS = ("dot", "diamond", "square", "triangle", "dot", "diamond")
EVENT_MARKERS = (("diamond", "#7b4bb7"), ("triangle", "#12876f"), ("square", "#a8763e"))
PALE_ZONES = ("#f3c1bd", "#fbeebb", "#c3e3cb")
MAX_TICKS = 8
# How many past and coming periods of a forecast are drawn.
SHOWN_PERIODS = {"day": (180, 60), "week": (130, 39), "month": (48, 12)}


def _plain(values: Iterable[float | date | None]) -> list[float | None]:
    numbers = ((v - EPOCH).days if isinstance(v, date) else v for v in values)
    return [
        None if n is None or not math.isfinite(n) else float(f"{n:.6g}")
        for n in numbers
    ]


def series(
    label: str,
    style: str,
    color: str,
    x: Iterable[float | date],
    y: Iterable[float | None],
    low: Iterable[float] = (),
) -> dict[str, Any]:
    return {
        "label": label,
        "style": style,
        "color": color,
        "x": _plain(x),
        "y": _plain(y),
        "low": _plain(low),
    }


def date_axis(env: api.Environment, first: date, last: date) -> dict[str, Any]:
    """An axis with a tick on the first of every few months, or on every few days."""
    days = max((last - first).days, 1)
    if days < 100:
        step, start, pattern = (
            relativedelta(days=math.ceil(days / MAX_TICKS)),
            first,
            "d MMM",
        )
    else:
        months = next((n for n in (1, 2, 3, 6, 12) if days / 30 / n <= MAX_TICKS), 24)
        step, start, pattern = (
            relativedelta(months=months),
            date(first.year, 1, 1),
            "MMM y",
        )
    candidates = (start + step * n for n in range(MAX_TICKS + 13))
    ticks = [
        {
            "value": (day - EPOCH).days,
            "label": format_date(env, day, date_format=pattern),
        }
        for day in candidates
        if first <= day <= last
    ]
    low = (first - EPOCH).days
    return {"dates": True, "min": low, "max": low + days, "ticks": ticks}


def log_axis(
    env: api.Environment, title: str, values: Sequence[float]
) -> dict[str, Any]:
    """A logarithmic axis from one round number to another. All ``values`` are positive."""
    low, high = min(values), max(values)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    steps = (1, 2, 5) if high < 100 * low else (1,)
    rounds = [float(f"{step}e{power}") for power in powers for step in steps]
    low, high = max(r for r in rounds if r <= low), min(r for r in rounds if r > high)
    ticks = [
        {"value": value, "label": quantity(env, value, 6)}
        for value in rounds
        if low <= value <= high
    ]
    return {"title": title, "log": True, "min": low, "max": high, "ticks": ticks}


def chart(
    title: str, x: dict[str, Any], y: dict[str, Any], drawn: Sequence[dict[str, Any]]
) -> Chart:
    """Return a chart. ``title`` is its description for screen readers."""
    return {"title": title, "x": x, "y": y, "series": list(drawn)}


def per_period(env: api.Environment, period: str, unit: str) -> str:
    return str(
        {
            "day": env._("%s per day", unit),
            "week": env._("%s per week", unit),
            "month": env._("%s per month", unit),
        }[period]
    )


def forecast(env: api.Environment, outlook: engine.Outlook, unit: str) -> Chart:
    """Past demand, the forecast, the events, and the range that holds 9 periods in 10."""
    data = outlook.chart()
    back, ahead = SHOWN_PERIODS[outlook.period]
    # A short history gets a short forecast, so that it stays readable.
    ahead = min(ahead, max(len(data.history) // 2, ahead // 3))
    past, coming = data.history_dates[-back:], data.forecast_dates[:ahead]
    extra = []
    if data.overridden:
        label = env._("With overrides")
        extra.append(series(label, "line", ORANGE, coming, data.overridden[:ahead]))
    if data.used[-back:] != data.history[-back:]:
        extra.append(
            series(env._("After cleaning"), "dotted", INK, past, data.used[-back:])
        )
    heights = (*data.history[-back:], *data.forecast[:ahead])
    marked = events.marks(env, outlook, (*past, *coming), heights)
    for (label, points), marker in zip(marked, EVENT_MARKERS, strict=False):
        extra.append(series(label, *marker, points.keys(), points.values()))
    return chart(
        env._("Demand and forecast"),
        date_axis(env, (*past, *coming)[0], coming[-1]),
        {"title": per_period(env, outlook.period, unit)},
        [
            series(env._("Demand"), "line", GREY, past, data.history[-back:]),
            series(env._("Forecast"), "dashed", BLUE, coming, data.forecast[:ahead]),
            *extra,
            series(
                env._("Likely range (9 in 10)"),
                "band",
                PALE_BLUE,
                coming,
                data.high[:ahead],
                low=data.low[:ahead],
            ),
        ],
    )


def zone_bands(
    env: api.Environment, days: Sequence[date], tops: np.ndarray
) -> list[dict[str, Any]]:
    """The three zones over time, from a row for the top of each."""
    names = (env._("Red zone"), env._("Yellow zone"), env._("Green zone"))
    edges = [np.zeros(len(days)), *tops]
    return [
        series(name, "band", color, days, edges[n + 1], low=edges[n])
        for n, (name, color) in enumerate(zip(names, PALE_ZONES, strict=True))
    ]


def projected_zones(
    env: api.Environment, days: Sequence[date], zones: Sequence[engine.Zones], unit: str
) -> Chart:
    tops = np.array([(one.red, one.top_of_yellow, one.top_of_green) for one in zones]).T
    reorder = series(env._("Order below this"), "dashed", INK, days, tops[1])
    return chart(
        env._("The zones over the coming year"),
        date_axis(env, days[0], days[-1]),
        {"title": unit},
        [reorder, *zone_bands(env, days, tops)],
    )


def cleaning(env: api.Environment, outlook: engine.Outlook, unit: str) -> Chart | None:
    """Demand as recorded and as used, with the flagged periods marked."""
    if not (rows := outlook.periods()):
        return None
    days = [row.first for row in rows]
    drawn = [
        series(env._("As Cleaned"), "line", BLUE, days, [row.used for row in rows]),
        series(env._("Recorded"), "dotted", GREY, days, [row.recorded for row in rows]),
    ]
    for label, style, color, marked in (
        (
            env._("Flagged"),
            "triangle",
            ORANGE,
            [r for r in rows if r.reason and r.used == r.recorded],
        ),
        (
            env._("Corrected"),
            "dot",
            RED,
            [r for r in rows if r.reason and r.used != r.recorded],
        ),
    ):
        if marked:
            places = (
                [row.first for row in marked],
                [row.recorded or 0 for row in marked],
            )
            drawn.insert(0, series(label, style, color, *places))
    return chart(
        env._("Demand as recorded and as used"),
        date_axis(env, days[0], days[-1]),
        {"title": per_period(env, outlook.period, unit)},
        drawn,
    )


def histogram(writer: Writer, stored: dict[str, Any], unit: str) -> Chart:
    """The share of simulated futures in which total demand came to each amount."""
    env, edges, counts = (
        writer.env,
        np.array(stored["edges"]),
        np.array(stored["counts"]),
    )
    title = env._(
        "Demand over %(span)s (%(unit)s)",
        span=writer.span(stored["periods"]),
        unit=unit,
    )
    middles, shares = (edges[:-1] + edges[1:]) / 2, 100 * counts / counts.sum()
    return chart(
        title,
        {"title": title, "min": float(edges[0]), "max": float(edges[-1])},
        {"title": env._("% of outcomes")},
        [series(env._("Simulated outcomes"), "bar", BLUE, middles, shares)],
    )


def cost_curve(
    env: api.Environment, red_zone: dict[str, Any], unit: str, currency: str
) -> Chart | None:
    """The cost of each red zone, with the one in use and the classic one marked."""
    if not (curve := red_zone["curve"]):
        return None
    sizes, total = curve["red_zones"], curve["total"]
    simulated = red_zone["method"] == "monte_carlo"

    def mark(
        label: str, style: str, color: str, size: str, cost: str
    ) -> dict[str, Any]:
        return series(label, style, color, [red_zone[size]], [red_zone[cost]])

    classic = mark(env._("Classic red zone"), "diamond", INK, "classic", "classic_cost")
    drawn = [classic]
    if red_zone["method"] != "classic":
        drawn.insert(0, mark(env._("Chosen red zone"), "dot", RED, "quantity", "cost"))
    drawn += [
        series(env._("Total cost"), "line", BLUE, sizes, total),
        series(env._("Holding"), "dashed", GREY, sizes, curve["holding"]),
        series(env._("Running out"), "dotted", ORANGE, sizes, curve["shortage"]),
    ]
    # The curve climbs steeply toward no red zone at all. Cut it there, to show the dip.
    top = max(3 * min(total), 1.25 * max(red_zone["classic_cost"], red_zone["cost"]))
    title = env._("Cost a year (%s)", currency)
    if simulated:
        title = env._("Median cost (%s)", currency)
    return chart(
        env._("Cost by size of the red zone"),
        {"title": env._("Red zone (%s)", unit), "min": min(sizes), "max": max(sizes)},
        {"title": title, **({"max": top} if 0 < top < max(total) else {})},
        drawn,
    )
