"""The words, charts and tables of a comparison of forecasting methods."""

import math
from collections.abc import Sequence

from markupsafe import Markup

from odoo import api
from odoo.tools import get_lang

from .. import engine
from . import charts, labels, tables
from .sentences import number, percent, quantity

# Line styles for the best forecasts, so that they differ by more than colour.
STROKES = (("line", charts.BLUE), ("dashed", charts.ORANGE), ("dotted", charts.INK))


def score(env: api.Environment, value: float | None) -> str:
    return number(env, value) if value is not None and math.isfinite(value) else ""


def gain(env: api.Environment, share: float | None) -> str:
    if share is None or not math.isfinite(share):
        return ""
    return str(env._("%s%%", quantity(env, round(100 * share, 1) + 0.0, 1)))


def summary_of_one(env: api.Environment, compared: engine.Comparison) -> str:
    if not compared.winner:
        return str(env._("This buffer has too little history to test on."))
    return str(
        env._(
            "%(method)s had the least error over %(count)s past forecasts. A small lead is "
            "often luck, and may not last.",
            method=labels.method_name(env, compared.winner),
            count=compared.origins,
        )
    )


def _against(
    ranking: engine.Ranking, best: int
) -> dict[int, tuple[float, float, float]]:
    """Return, by method column, its mean error minus the best's, with Tukey's interval."""
    return {
        pair.first if pair.second == best else pair.second: (
            (pair.mean, pair.low, pair.high)
            if pair.second == best
            else (-pair.mean, -pair.high, -pair.low)
        )
        for pair in ranking.differences
        if best in (pair.first, pair.second)
    }


def summary_of_many(
    env: api.Environment,
    ranking: engine.Ranking,
    keys: Sequence[str],
    best: int,
    count: int,
) -> str:
    return str(
        env._(
            "Over %(count)s buffers, %(method)s had the least error on average. It is ahead of "
            "%(beaten)s of the %(others)s other methods by more than chance.",
            count=count,
            method=labels.method_name(env, keys[best]),
            beaten=sum(
                low > 0 for _mean, low, _high in _against(ranking, best).values()
            ),
            others=len(keys) - 1,
        )
    )


def forecasts(
    env: api.Environment, trials: Sequence[engine.Trial], unit: str
) -> charts.Chart:
    """Past demand with the forecasts of the first few ``trials``."""
    drawn = [
        charts.forecast(env, trial.outlook, unit) for trial in trials[: len(STROKES)]
    ]
    lines = [
        {
            **one["series"][1],
            "label": labels.method_name(env, trial.method),
            "style": style,
            "color": color,
        }
        for one, trial, (style, color) in zip(drawn, trials, STROKES, strict=False)
    ]
    return {**drawn[0], "series": [drawn[0]["series"][0], *lines]}


def error_quartiles(
    env: api.Environment,
    ranking: engine.Ranking,
    keys: Sequence[str],
    order: Sequence[int],
) -> charts.Chart:
    """For each method, the median error and the range of the middle half of the buffers."""
    places = range(len(order))
    low, median, high = (
        [100 * ranking.quartiles[n][q] for n in order] for q in (1, 2, 3)
    )
    ticks = [
        {"value": p, "label": labels.method_name(env, keys[order[p]])} for p in places
    ]
    return charts.chart(
        env._("Each method's errors over the buffers"),
        {"min": -0.5, "max": len(order) - 0.5, "ticks": ticks},
        {"title": env._("Error, % of moving average's")},
        [
            charts.series(
                env._("Median buffer"), "diamond", charts.BLUE, places, median
            ),
            charts.series(
                env._("Middle half of the buffers"),
                "bar",
                charts.PALE_BLUE,
                places,
                high,
                low,
            ),
        ],
    )


def p_value(env: api.Environment, value: float) -> str:
    """Two significant digits, however small, with the reader's decimal mark."""
    return f"{value:.2g}".replace(".", get_lang(env).decimal_point)


def tests(
    env: api.Environment,
    ranking: engine.Ranking,
    keys: Sequence[str],
    order: Sequence[int],
) -> Markup:
    """The analysis of variance, and Tukey's interval for each method against the best."""
    gaps = _against(ranking, order[0])
    if not gaps:
        return Markup()
    text = env._(
        "ANOVA blocked by buffer, on %(count)s buffers: F = %(f)s, p = %(p)s. Below, each "
        "method's error less that of %(best)s, as a share of the moving average's, with Tukey's "
        "95%% interval. An interval that holds 0 could be chance.",
        count=ranking.buffers,
        f=number(env, ranking.f_statistic),
        p=p_value(env, ranking.p_value),
        best=labels.method_name(env, keys[order[0]]),
    )
    head = [
        env._("Method"),
        env._("Difference"),
        env._("From"),
        env._("To"),
        env._("Clearly worse"),
    ]
    rows = [
        [
            labels.method_name(env, keys[column]),
            *(percent(env, share) for share in gaps[column]),
            env._("Yes") if gaps[column][1] > 0 else env._("No"),
        ]
        for column in order[1:]
    ]
    return Markup("<p>{}</p>{}").format(text, tables.table(head, rows))
