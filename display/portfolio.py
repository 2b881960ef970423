"""Many buffers in one picture: the pattern of their demand, and error against volume."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from odoo import api

from ..engine.analysis.diagnostics.portfolio import Place
from ..engine.history.classes import ADI_CUTOFF, CV2_CUTOFF
from . import charts
from .charts import BLUE, INK, ORANGE, RED
from .pictures import Picture, picture
from .sentences import LEVEL_GAIN, number

CLASS_MARKERS = {
    "smooth": ("dot", BLUE),
    "erratic": ("triangle", ORANGE),
    "intermittent": ("square", "#12876f"),
    "lumpy": ("diamond", RED),
}
# A logarithmic axis has no zero, so smaller values are drawn at these.
LEAST_CV2, LEAST_ERROR_PERCENT, LEAST_VOLUME = 0.01, 1.0, 0.001
WORSE, BETTER = ("triangle", RED), ("dot", BLUE)


class Point(NamedTuple):
    """One buffer. ``rmse`` is its backtest's error per day, or None if it was not tested."""

    buffer_id: int
    name: str
    place: Place
    rmse: float | None
    gain: float


Position = Callable[[Point], tuple[float, float]]


def pictures(
    env: api.Environment, points: Sequence[Point], selected: int
) -> list[Picture]:
    """Return the two pictures. ``selected`` also counts the buffers without a forecast."""
    return [_patterns(env, points, selected), _errors(env, points, selected)]


def _markers(
    env: api.Environment,
    label: str,
    marker: tuple[str, str],
    points: Sequence[Point],
    position: Position,
) -> dict[str, Any]:
    x, y = zip(*map(position, points), strict=True)
    label = env._("%(name)s (%(count)s)", name=label, count=number(env, len(points)))
    return charts.series(label, *marker, x, y) | {
        "names": [point.name for point in points],
        "buffer_ids": [point.buffer_id for point in points],
    }


def _axis(
    env: api.Environment, title: str, values: Sequence[float], least: float
) -> dict[str, Any]:
    axis = charts.log_axis(env, title, values)
    if axis["min"] == least:
        axis["ticks"][0]["label"] = f"≤ {axis['ticks'][0]['label']}"
    return axis


def _patterns(env: api.Environment, points: Sequence[Point], selected: int) -> Picture:
    title = env._("Patterns of demand")
    shown = [point for point in points if point.place.pattern.demand_class != "none"]
    if not shown:
        text = env._("Not shown: none of these buffers has both a forecast and demand.")
        return picture(title, text)

    def position(point: Point) -> tuple[float, float]:
        return point.place.pattern.adi, max(point.place.pattern.cv2, LEAST_CV2)

    adi, cv2 = zip(*map(position, shown), strict=True)
    across = env._("Periods from one demand to the next (ADI)")
    x = charts.log_axis(env, across, (1, ADI_CUTOFF, *adi))
    upward = env._("Variation in size (CV²)")
    y = _axis(env, upward, (CV2_CUTOFF, *cv2), LEAST_CV2)
    field = env["ddmrp.forecast.result"]._fields["demand_class"]
    names = dict(field._description_selection(env))
    drawn = [
        _markers(env, names[key], marker, members, position)
        for key, marker in CLASS_MARKERS.items()
        if (members := [p for p in shown if p.place.pattern.demand_class == key])
    ]
    limits = charts.series(
        env._("Class limits"),
        "dashed",
        INK,
        (ADI_CUTOFF, ADI_CUTOFF, ADI_CUTOFF, x["min"], x["max"]),
        (y["min"], y["max"], None, CV2_CUTOFF, CV2_CUTOFF),
    )
    text = env._(
        "Further right a buffer sells more rarely and higher up in more uneven sizes, so "
        "the top right is the hardest to forecast."
    )
    if missing := selected - len(shown):
        text += " " + env._("Left out, with no forecast or no demand: %s.", missing)
    return picture(title, text, charts.chart(title, x, y, [limits, *drawn]))


def _errors(env: api.Environment, points: Sequence[Point], selected: int) -> Picture:
    title = env._("Error against volume")
    shown = [p for p in points if p.rmse is not None and p.place.volume > 0]
    if not shown:
        text = env._("Not shown: none of these buffers has a forecast that was tested.")
        return picture(title, text)

    def position(point: Point) -> tuple[float, float]:
        error = 100 * (point.rmse or 0) / point.place.volume
        return max(point.place.volume, LEAST_VOLUME), max(error, LEAST_ERROR_PERCENT)

    volumes, errors = zip(*map(position, shown), strict=True)
    across = env._("Demand per day, in each product's unit")
    upward = env._("Typical error (RMSE), % of demand")
    drawn = [
        _markers(env, label, marker, members, position)
        for label, marker, worse in (
            (env._("Worse than a moving average"), WORSE, True),
            (env._("As good or better"), BETTER, False),
        )
        if (members := [p for p in shown if (p.gain <= -LEVEL_GAIN) == worse])
    ]
    text = env._(
        "Errors usually fall as volume rises, so look first at the buffers that lie high "
        "and to the right."
    )
    if missing := selected - len(shown):
        text += " " + env._("Left out, with no tested forecast: %s.", missing)
    x = _axis(env, across, volumes, LEAST_VOLUME)
    y = _axis(env, upward, errors, LEAST_ERROR_PERCENT)
    return picture(title, text, charts.chart(title, x, y, drawn))
