"""The statistical pictures of one forecast: its history, its errors and its ARIMA models."""

import math
from collections.abc import Sequence

import numpy as np

from odoo import api
from odoo.tools import LazyTranslate, formatLang
from odoo.tools.misc import babel_locale_parse, get_lang

from .. import engine
from ..engine.analysis.diagnostics import errors, history
from ..engine.analysis.diagnostics.arima_candidates import (
    Candidate,
    arima_candidates,
    methods_used,
)
from ..engine.analysis.diagnostics.omitted import Omitted
from . import charts
from .charts import BLUE, GREY, INK, ORANGE, PALE_BLUE, RED, chart, series
from .pictures import Picture, picture
from .sentences import Writer

_lt = LazyTranslate(__name__)

REASONS = {
    Omitted.NO_DEMAND: _lt("Not shown: there has been no demand."),
    Omitted.SHORT_HISTORY: _lt("Not shown: the history is too short."),
    Omitted.FEW_SALES: _lt("Not shown: too few periods had any demand."),
    Omitted.CONSTANT: _lt("Not shown: demand was the same in every period."),
    Omitted.UNDER_TWO_SEASONS: _lt(
        "Not shown: a season must come round twice before it can be measured."
    ),
    Omitted.NO_SEASON: _lt("Not shown: no pattern repeats more than chance would."),
    Omitted.UNDER_A_YEAR: _lt("Not shown: it needs more than a year of history."),
    Omitted.FEW_ERRORS: _lt("Not shown: the forecast was tested on too few periods."),
    Omitted.EQUAL_ERRORS: _lt("Not shown: the errors do not vary."),
    Omitted.ARIMA_NOT_USED: _lt("Not shown: this forecast does not use ARIMA."),
    Omitted.ARIMA_NOT_FITTED: _lt("Not shown: ARIMA cannot be fitted to this history."),
}
CURVES = {
    "normal": ("line", RED),
    "logistic": ("dashed", INK),
    "cauchy": ("dotted", ORANGE),
}
# A month's line takes this share of the distance to the next month.
LINE_WIDTH = 0.7
# A chart of half the width has room for this many dates.
MOST_DATES = 4


def pictures(
    writer: Writer, outlook: engine.Outlook, options: engine.Options, unit: str
) -> list[Picture]:
    """Return all pictures of a stored forecast, which was made with ``options``."""
    env, past = writer.env, history.StoredHistory.of(outlook)
    rate = charts.per_period(env, "day", unit)
    of_errors = [
        _autocorrelation(writer, errors.autocorrelation(outlook.record)),
        *_distribution(writer, errors.distribution(outlook.record), rate),
    ]
    if any(engine.METHODS[key].slow for key in methods_used(outlook, options)):
        caveat = env._(
            "This method is slow to test, so most of its errors are estimates."
        )
        for one in of_errors:
            if one["chart"]:
                one["text"] += f" {caveat}"
    return [
        *_decomposition(env, past, rate),
        _month_plot(env, past, rate),
        *of_errors,
        _candidates(env, arima_candidates(outlook, options), outlook),
    ]


def _left_out(env: api.Environment, title: str, reason: Omitted) -> Picture:
    return picture(title, env._(REASONS[reason]))


def _decomposition(
    env: api.Environment, past: history.StoredHistory, rate: str
) -> list[Picture]:
    parts = history.decompose(past)
    if isinstance(parts, Omitted):
        return [_left_out(env, env._("Trend, season and remainder"), parts)]
    days = past.bounds[:-1].tolist()
    whole = charts.date_axis(env, days[0], days[-1])
    every = math.ceil(len(whole["ticks"]) / MOST_DATES) or 1
    half = whole | {"ticks": whole["ticks"][::every]}
    trend, season, remainder = env._("Trend"), env._("Season"), env._("Remainder")
    lines = [
        series(trend, "line", BLUE, days, parts.trend),
        series(env._("Demand after cleaning"), "line", GREY, days, past.rates),
    ]

    def part(title: str, text: str, color: str, values: np.ndarray) -> Picture:
        # Both parts get the same scale, so that their sizes can be compared.
        shown = [one for one in parts[1:] if not isinstance(one, Omitted)]
        reach = float(np.nanmax(np.abs(shown)))
        scale = {"title": rate, "span": [-reach, reach]}
        bars = series(title, "bar", color, days, values)
        return picture(title, text, chart(title, half, scale, [bars]))

    return [
        picture(
            trend,
            env._(
                "The smooth line shows where demand is heading, once the season and "
                "chance are taken out."
            ),
            chart(trend, whole, {"title": rate}, lines),
            wide=True,
        ),
        _left_out(env, season, parts.season)
        if isinstance(parts.season, Omitted)
        else part(
            season,
            env._(
                "This pattern repeats, and adds to the trend above zero or takes from it "
                "below zero."
            ),
            BLUE,
            parts.season,
        ),
        part(
            remainder,
            env._(
                "Trend and season do not explain this part, so the larger it is, the more "
                "safety stock is needed."
            ),
            GREY,
            parts.remainder,
        ),
    ]


def _month_plot(
    env: api.Environment, past: history.StoredHistory, rate: str
) -> Picture:
    locale = babel_locale_parse(get_lang(env).code)
    if past.period == "day":
        title = env._("Weekday plot")
        text = env._(
            "Each grey line follows one weekday from week to week, and the blue averages "
            "show which days are busy."
        )
        names = dict(locale.days["stand-alone"]["abbreviated"])
    else:
        title = env._("Month plot")
        text = env._(
            "Each grey line follows one month from year to year, and the blue averages "
            "show which months are busy."
        )
        months = locale.months["stand-alone"]["abbreviated"]
        names = {number - 1: name for number, name in months.items()}
    lines = history.subseries(past)
    if isinstance(lines, Omitted):
        return _left_out(env, title, lines)
    # One series holds all the lines. An unknown value after each one keeps them apart.
    x, y, middles, means = [], [], [], []
    for place, values in lines.items():
        ends = place - LINE_WIDTH / 2, place + LINE_WIDTH / 2
        x += [*np.linspace(*ends, len(values)), ends[1]]
        y += [*values, None]
        middles += [*ends, ends[1]]
        means += [float(np.nanmean(values))] * 2 + [None]
    ticks = [{"value": place, "label": names[place]} for place in lines]
    axis = {"min": min(lines) - 0.5, "max": max(lines) + 0.5, "ticks": ticks}
    drawn = [
        series(env._("Average"), "line", BLUE, middles, means),
        series(env._("Demand after cleaning"), "line", GREY, x, y),
    ]
    return picture(title, text, chart(title, axis, {"title": rate}, drawn))


def _autocorrelation(
    writer: Writer, found: errors.Autocorrelation | Omitted
) -> Picture:
    env = writer.env
    title = env._("Autocorrelation of the errors")
    if isinstance(found, Omitted):
        return _left_out(env, title, found)
    lags = range(1, len(found.values) + 1)
    ends, limits = (0.5, lags[-1] + 0.5), np.full(2, found.limit)
    apart = {
        "day": env._("Days apart"),
        "week": env._("Weeks apart"),
        "month": env._("Months apart"),
    }
    ticks = [{"value": n, "label": str(n)} for n in lags[:: 1 + len(lags) // 14]]
    axis = {
        "title": apart[writer.period],
        "min": ends[0],
        "max": ends[1],
        "ticks": ticks,
    }
    drawn = [
        series(env._("Autocorrelation"), "bar", BLUE, lags, found.values),
        series(env._("Chance (19 in 20)"), "band", PALE_BLUE, ends, limits, -limits),
    ]
    text = env._(
        "Bars that reach well outside the band mean that errors follow a pattern which "
        "the forecast misses."
    )
    scale = {"title": "", "span": [-0.5, 0.5]}
    return picture(title, text, chart(title, axis, scale, drawn))


def _distribution(
    writer: Writer, found: errors.ErrorDistribution | Omitted, rate: str
) -> list[Picture]:
    env = writer.env
    if isinstance(found, Omitted):
        return [_left_out(env, env._("Histogram and QQ plot of the errors"), found)]
    error = env._("Demand less forecast (%s)", rate)
    edges, drawn = found.edges, []
    for fit, curve in zip(found.fits, found.curves, strict=True):
        name = writer.value("distribution", fit.distribution)
        label = env._("%s (closest)", name) if fit.chosen else name
        drawn.append(series(label, *CURVES[fit.distribution], found.grid, 100 * curve))
    middles = (edges[:-1] + edges[1:]) / 2
    drawn.append(series(env._("Errors"), "bar", PALE_BLUE, middles, 100 * found.shares))
    histogram, qq = env._("Histogram of the errors"), env._("QQ plot of the errors")
    sizes = {"title": error, "min": float(edges[0]), "max": float(edges[-1])}
    ends = found.normal[[0, -1]].tolist()
    normal = {"title": env._("If errors were normal (%s)", rate)}
    points = [
        series(env._("Errors"), "dot", BLUE, found.normal, found.ordered),
        series(writer.value("distribution", "normal"), "line", RED, ends, ends),
    ]
    return [
        picture(
            histogram,
            env._(
                "The bars show how often each size of error came up, and those right of "
                "zero are the ones that the red zone must cover."
            ),
            chart(histogram, sizes, {"title": env._("% of errors")}, drawn),
        ),
        picture(
            qq,
            env._(
                "Dots along the line mean normal errors, and dots above its right end "
                "mean larger surprises than a normal curve expects."
            ),
            chart(
                qq, normal | {"min": ends[0], "max": ends[1]}, {"title": rate}, points
            ),
        ),
    ]


def _candidates(
    env: api.Environment,
    candidates: Sequence[Candidate] | Omitted,
    outlook: engine.Outlook,
) -> Picture:
    title = env._("ARIMA models tried")
    if isinstance(candidates, Omitted):
        return _left_out(env, title, candidates)

    def figure(value: float, digits: int = 2) -> str:
        return str(formatLang(env, value, digits)) if math.isfinite(value) else "?"

    used = outlook.details.get("statistics", {}).get("order")
    head = [
        env._("Model"),
        env._("AICc above the best"),
        env._("Ljung-Box p value"),
        env._("Coefficients ± standard error"),
    ]
    rows = [
        [
            env._("%s (used)", one.order) if one.order == used else one.order,
            figure(one.behind, 1),
            figure(one.ljung_box_p),
            "; ".join(
                f"{name} {figure(value)} ± {figure(error)}"
                for name, value, error in one.coefficients
            ),
        ]
        for one in candidates
    ]
    text = env._(
        "The models were fitted again to the stored history: a lower AICc is better, and "
        "a coefficient under twice its standard error may be chance."
    )
    if used and used != candidates[0].order:
        text += " " + env._(
            "The forecast used %s, which came first on the history as it was then read.",
            used,
        )
    return picture(title, text, rows=[head, *rows], wide=True)
