"""The sentences and charts that show the outcome of a replay."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from . import charts
from .sentences import Writer, number, percent

# A difference below this share is described as no difference.
LEVEL = 0.005


def verdict(
    writer: Writer,
    new: Mapping[str, float],
    now: Mapping[str, float],
    dearer: int,
    count: int,
) -> str:
    """Compare an alternative with the current settings in words, including what is worse."""
    env = writer.env
    saving = now["total_cost"] - new["total_cost"]
    if abs(saving) <= LEVEL * now["total_cost"]:
        parts = [env._("It would have cost about the same.")]
    elif saving > 0:
        share = percent(env, saving / now["total_cost"])
        parts = [
            env._(
                "It would have saved %(money)s (%(share)s).",
                money=writer.money(saving),
                share=share,
            )
        ]
    else:
        parts = [
            env._("It does worse: it would have cost %s more.", writer.money(-saving))
        ]
    stock = new["stock_value"] - now["stock_value"]
    if stock > LEVEL * now["stock_value"]:
        parts.append(env._("It holds more stock, by %s.", writer.money(stock)))
    elif -stock > LEVEL * now["stock_value"]:
        parts.append(env._("It holds less stock, by %s.", writer.money(-stock)))
    if new["fill_rate"] < now["fill_rate"] - LEVEL / 10:
        parts.append(env._("It serves less of the demand."))
    if count > 1 and dearer:
        parts.append(
            env._(
                "It costs more on %(dearer)s of the %(count)s buffers.",
                dearer=dearer,
                count=number(env, count),
            )
        )
    return " ".join(parts)


def stock_chart(
    writer: Writer, rows: np.ndarray, today: date, unit: str
) -> charts.Chart:
    """Stock and net flow on the zones, from the ``levels`` of the days up to ``today``."""
    env = writer.env
    days = [today - timedelta(back) for back in range(rows.shape[1], 0, -1)]
    return charts.chart(
        env._("Stock over time, on the zones"),
        charts.date_axis(env, days[0], days[-1]),
        {"title": unit},
        [
            charts.series(env._("On hand"), "line", charts.INK, days, rows[3]),
            charts.series(env._("Net flow"), "dotted", charts.BLUE, days, rows[4]),
            *charts.zone_bands(env, days, rows[:3]),
        ],
    )


def _frontier(ladder: Sequence[Mapping[str, float]]) -> list[Mapping[str, float]]:
    """Leave out each service target that held more stock than another but served less."""
    kept: list[Mapping[str, float]] = []
    for total in sorted(ladder, key=lambda total: total["stock_value"]):
        if not kept or total["fill_rate"] >= kept[-1]["fill_rate"]:
            kept.append(total)
    return kept


def service_chart(
    writer: Writer,
    ladder: Sequence[Mapping[str, float]],
    marks: Sequence[tuple[str, Mapping[str, float]]],
) -> charts.Chart:
    """Stock value against fill rate: a line of service targets, and the ``marks``."""
    env = writer.env

    def points(
        label: str, style: str, color: str, totals: Sequence[Mapping[str, float]]
    ) -> dict[str, Any]:
        fill_rates = [100 * total["fill_rate"] for total in totals]
        return charts.series(
            label, style, color, fill_rates, [t["stock_value"] for t in totals]
        )

    colors = (
        charts.INK,
        charts.ORANGE,
        charts.RED,
        charts.BLUE,
        charts.GREY,
        "#2e7d4f",
    )
    drawn = [
        points(label, charts.MARKERS[n], colors[n], [total])
        for n, (label, total) in enumerate(marks)
    ]
    label = env._("Best service targets")
    drawn.append(points(label, "line", charts.GREY, _frontier(ladder)))
    lowest = min(x for one in drawn for x in one["x"])
    return charts.chart(
        env._("Stock value against service"),
        {"title": env._("Fill rate (%)"), "min": min(int(lowest), 99), "max": 100},
        {"title": env._("Stock value (%s)", writer.currency.name)},
        drawn,
    )
