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


def _scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: round(
        start + (value - low) / ((high - low) or 1) * (end - start), 1
    )


def _polyline(points: list[tuple[float, float]]) -> str:
    return "M" + " L".join(f"{x},{y}" for x, y in points)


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
    if shape := MARKER_PATHS.get(series["style"]):
        return " ".join(f"M{a},{b} {shape}" for a, b in points)
    if series["style"] == "bar":
        return " ".join(f"M{a},{y(0)} V{b}" for a, b in points)
    return " ".join(_polyline(segment) for segment in segments if segment)


def _shape(series: dict[str, Any], x: Scale, y: Scale) -> dict[str, Any]:
    filled = series["style"] in ("band", *MARKER_PATHS)
    sample = {**series, "x": [1, 21], "y": [2, 2], "low": [10, 10]}
    if series["style"] != "band":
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
    levels = round_ticks(min([0, *values]), max([0, *values]))
    axis = chart["x"]
    x = _scale(axis["min"], axis["max"], LEFT, width - RIGHT)
    y = _scale(levels[0], levels[-1], height - BOTTOM, TOP)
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
        "y_ticks": [(y(level), number(env, level)) for level in levels],
        "shapes": [_shape(series, x, y) for series in chart["series"]],
    }
