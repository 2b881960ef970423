"""Lays a chart out as coordinates, for the report's SVG template to draw.

PDF reports run no Chart.js. No markup is made here: QWeb escapes every label.
"""

import itertools
import math
from collections.abc import Callable
from typing import Any

from odoo import api

from .charts import Chart
from .sentences import number

LEFT, RIGHT, TOP, BOTTOM = 70, 26, 22, 24
DASHES = {"dashed": "6,3", "dotted": "2,3"}
MARKER_PATHS = {
    "dot": "m-4,0 a4,4 0 1 0 8,0 a4,4 0 1 0 -8,0",
    "diamond": "m-5,0 l5,-5 5,5 -5,5Z",
    "square": "m-4,-4 h8 v8 h-8Z",
    "triangle": "m-5,4 l5,-9 5,9Z",
}

# A series with more markers than this gets small ones.
CROWD = 60
SMALL_MARKER_PATHS = {
    "dot": "m-2,0 a2,2 0 1 0 4,0 a2,2 0 1 0 -4,0",
    "diamond": "m-3,0 l3,-3 3,3 -3,3Z",
    "square": "m-2,-2 h4 v4 h-4Z",
    "triangle": "m-3,2 l3,-5 3,5Z",
}
FILLED = ("band", "bar", *MARKER_PATHS)
# A bar takes this share of the distance to the next one, and at most so many pixels.
BAR_SHARE, WIDEST_BAR = 0.8, 40

Scale = Callable[[float], float]


def round_ticks(low: float, high: float, most: int = 5) -> list[float]:
    """Round numbers that span ``low`` to ``high``.

    >>> round_ticks(0, 73)
    [0, 20, 40, 60, 80]
    """
    span = (high - low) or 1
    unit = 10 ** math.floor(math.log10(span / most))
    step = next(n * unit for n in (1, 2, 5, 10) if span / (n * unit) <= most)
    return [
        n * step
        for n in range(math.floor(low / step), math.ceil((low + span) / step) + 1)
    ]


def _scale(
    low: float, high: float, start: float, end: float, log: bool = False
) -> Scale:
    if log:
        linear = _scale(math.log(low), math.log(high), start, end)
        return lambda value: linear(math.log(value))
    return lambda value: round(
        start + (value - low) / ((high - low) or 1) * (end - start), 1
    )


def _polyline(points: list[tuple[float, float]]) -> str:
    return "M" + " L".join(f"{x},{y}" for x, y in points)


def _bars(series: dict[str, Any], x: Scale, y: Scale) -> str:
    places = [x(value) for value in series["x"]]
    gaps = [BAR_SHARE * abs(b - a) for a, b in itertools.pairwise(places)]
    half = min([WIDEST_BAR, *gaps]) / 2
    lows = series["low"] or [0] * len(places)
    return " ".join(
        f"M{place - half:.1f},{y(low)} V{y(top)} H{place + half:.1f} V{y(low)}Z"
        for place, low, top in zip(places, lows, series["y"], strict=True)
        if top is not None and low is not None
    )


def _path(series: dict[str, Any], x: Scale, y: Scale) -> str:
    """The SVG path of a series. A line has gaps where values are unknown."""
    segments: list[list[tuple[float, float]]] = [[]]
    for a, b in zip(series["x"], series["y"], strict=True):
        if b is None:
            segments.append([])
        else:
            segments[-1].append((x(a), y(b)))
    points = list(itertools.chain(*segments))
    if series["style"] == "band" and points:
        lower = [(x(a), y(b)) for a, b in zip(series["x"], series["low"], strict=True)]
        return _polyline(points + lower[::-1]) + "Z"
    markers = SMALL_MARKER_PATHS if len(points) > CROWD else MARKER_PATHS
    if shape := markers.get(series["style"]):
        return " ".join(f"M{a},{b} {shape}" for a, b in dict.fromkeys(points))
    if series["style"] == "bar":
        return _bars(series, x, y)
    return " ".join(_polyline(segment) for segment in segments if segment)


def _shape(series: dict[str, Any], x: Scale, y: Scale) -> dict[str, Any]:
    filled = series["style"] in FILLED
    sample = {**series, "x": [1, 21], "y": [2, 2], "low": [10, 10]}
    if series["style"] in ("band", "bar"):
        sample["style"] = "band"
    else:
        sample |= {"x": [11], "y": [6]} if filled else {"y": [6, 6], "style": "line"}
    return {
        "label": series["label"],
        "path": _path(series, x, y),
        "sample": _path(sample, float, float),
        "fill": series["color"] if filled else "none",
        "stroke": "none" if filled else series["color"],
        "dashes": DASHES.get(series["style"], "none"),
    }


def layout(
    env: api.Environment, chart: Chart, width: int, height: int
) -> dict[str, Any]:
    values = [
        v
        for series in chart["series"]
        for v in series["y"] + series["low"]
        if v is not None
    ]
    axis, upright = chart["x"], chart["y"]
    values += upright.get("span", [])
    levels = upright.get("ticks") or [
        {"value": value, "label": number(env, value)}
        for value in round_ticks(min([0, *values]), max([0, *values]))
    ]
    low, high = levels[0]["value"], levels[-1]["value"]
    x = _scale(axis["min"], axis["max"], LEFT, width - RIGHT, axis.get("log", False))
    y = _scale(low, high, height - BOTTOM, TOP, upright.get("log", False))
    ticks = axis.get("ticks") or [
        {"value": value, "label": number(env, value)}
        for value in round_ticks(axis["min"], axis["max"])
        if axis["min"] <= value <= axis["max"]
    ]
    return {
        "width": width,
        "height": height,
        "left": LEFT,
        "right": width - RIGHT,
        "x_title": axis.get("title"),
        "y_title": chart["y"]["title"],
        "x_ticks": [(x(tick["value"]), tick["label"]) for tick in ticks],
        "y_ticks": [(y(tick["value"]), tick["label"]) for tick in levels],
        "shapes": [_shape(series, x, y) for series in chart["series"]],
    }
