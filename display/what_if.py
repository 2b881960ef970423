"""The sentences and charts that show the outcome of a replay."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo import api
from odoo.tools import LazyTranslate

from ..engine.analysis.budget import BudgetPlan
from . import charts
from .sentences import Writer, number

_lt = LazyTranslate(__name__)

# A difference below this share is described as no difference.
LEVEL = 0.005
# A replay is far from the real past if its cost, its stock or its days out of stock differ
# by this factor. Fewer days out of stock than this share of all days count as that share.
FAR, FEW_DAYS = 1.5, 0.02
COUNTED_CAVEATS = {
    "unbooked": _lt(
        "Buffers whose real stock is not in the books for most of this time, so that the "
        "current settings stand in for it: %s."
    ),
    "unpriced": _lt(
        "Buffers whose shortages count for nothing, for want of a cost or price: %s."
    ),
    "free_orders": _lt(
        "Buffers whose order lines count for nothing, for want of an order cost: %s."
    ),
    "stand_in": _lt(
        "Buffers whose current method cannot be replayed, so that a simpler one stood in: %s."
    ),
    "young": _lt("Buffers with no demand before the replay, which start empty: %s."),
}


def verdict(
    writer: Writer,
    new: Mapping[str, float],
    now: Mapping[str, float],
    dearer: int,
    count: int,
    saved: tuple[float, float] | None = None,
) -> str:
    """Compare an alternative with the current settings in words, including what is worse.

    ``saved`` is the likely range of the saving.
    """
    env = writer.env
    saving = now["total_cost"] - new["total_cost"]
    if not (now["total_cost"] or new["total_cost"]):
        parts = []
    elif abs(saving) <= LEVEL * now["total_cost"]:
        parts = [env._("It would have cost about the same.")]
    else:
        parts = [_saving(writer, *(saved or (saving, saving)))]
    stock = new["stock_value"] - now["stock_value"]
    if stock > LEVEL * now["stock_value"]:
        parts.append(env._("It holds more stock, by %s.", writer.estimate(stock)))
    elif -stock > LEVEL * now["stock_value"]:
        parts.append(env._("It holds less stock, by %s.", writer.estimate(-stock)))
    if is_far(new["orders"], now["orders"]):
        parts.append(
            env._(
                "It takes %(new)s order lines instead of %(now)s.",
                new=number(env, new["orders"]),
                now=number(env, now["orders"]),
            )
        )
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


def summary(
    env: api.Environment, days: int, lines: Mapping[str, Any], best: Any
) -> str:
    """Name the cheapest settings, and other terms if those would have saved money too."""
    if not any(line.total_cost for line in lines.values()):
        return str(
            env._(
                "These products have no cost, so only their service can be compared. "
                "Enter a cost to see the savings."
            )
        )
    other = lines.get("tried", best)
    cheaper = "tried" in lines and other.total_cost < lines["current"].total_cost
    if cheaper and other.total_cost < best.total_cost:
        best, other = other, best
    if best.key == "current":
        return str(
            env._(
                "Over the last %s days, no alternative would have cost less than the "
                "current settings.",
                days,
            )
        )
    text = env._(
        "Over the last %(days)s days, the cheapest was: %(name)s. %(verdict)s",
        days=days,
        name=best.name,
        verdict=best.verdict,
    )
    if cheaper and other.key != "current":
        text += " " + env._("Also cheaper than today: %s.", other.name)
    return str(text)


def _saving(writer: Writer, low: float, high: float) -> str:
    env = writer.env
    ends = {"low": writer.estimate(abs(low)), "high": writer.estimate(abs(high))}
    if low > 0:
        return str(env._("It would have saved %(low)s to %(high)s.", **ends))
    if high < 0:
        return str(
            env._("It does worse: it would have cost %(high)s to %(low)s more.", **ends)
        )
    return str(
        env._("No clear difference: from %(low)s dearer to %(high)s cheaper.", **ends)
    )


def is_far(replayed: float, real: float) -> bool:
    return max(replayed, real) > FAR * min(replayed, real)


def is_far_from_real(replayed: Any, real: Any, days: int) -> bool:
    """Compare two sets of totals. ``days`` counts the days of all their buffers."""
    pairs = (
        (replayed["total_cost"], real["total_cost"]),
        (replayed["coverage"], real["coverage"]),
        [max(total["days_empty"], FEW_DAYS * days) for total in (replayed, real)],
    )
    return any(is_far(*pair) for pair in pairs)


def warning(writer: Writer, replayed: Any, real: Any, best: Any) -> str | bool:
    """Say so if the current settings did far worse in the replay than in reality.

    Savings against that replay are then too large. All three are lines of the replay.
    """
    env = writer.env
    if replayed.total_cost <= FAR * real.total_cost:
        return False
    saving = real.total_cost - best.total_cost
    compared = {"name": best.name, "money": writer.estimate(abs(saving))}
    return " ".join(
        (
            env._(
                "Read the savings with care: the replay is far from what really happened. "
                "In it, the current settings hold %(replayed)s of stock, are out of it for "
                "%(replayed_days)s and cost %(replayed_cost)s. You really held %(real)s and "
                "were out for %(real_days)s, which cost about %(real_cost)s.",
                replayed_cost=writer.estimate(replayed.total_cost),
                real_cost=writer.estimate(real.total_cost),
                replayed=writer.estimate(replayed.stock_value),
                replayed_days=writer.span(replayed.days_empty),
                real=writer.estimate(real.stock_value),
                real_days=writer.span(real.days_empty),
            ),
            env._(
                "Against that, “%(name)s” would have saved about %(money)s.", **compared
            )
            if saving > 0
            else env._(
                "Against that, “%(name)s” would have cost about %(money)s more.",
                **compared,
            ),
            env._("The ranges of the savings allow for this."),
        )
    )


def remark(env: api.Environment, replayed: Any, real: Any, days: int) -> str:
    """Explain a real past that was far from the replay, and cost no less."""
    dearer = 0 < replayed.total_cost <= real.total_cost
    if not (dearer and is_far_from_real(replayed, real, days)):
        return ""
    return str(
        env._(
            "What really happened cost more than the current settings do in the replay, "
            "as when settings have changed since, deliveries failed or buyers ordered "
            "otherwise. The savings do not count that difference."
        )
    )


def tried(writer: Writer, wizard: Any) -> str:
    """Name the alternative with another lead time, minimum order or review period."""
    env, change = writer.env, wizard.lead_time_change
    terms = (
        (change > 0, env._("a lead time %s longer", writer.span(change))),
        (change < 0, env._("a lead time %s shorter", writer.span(-change))),
        (
            wizard.minimum_order,
            env._("a minimum order of %s", number(env, wizard.minimum_order)),
        ),
        (
            wizard.review_days,
            env._("a review every %s", writer.span(wizard.review_days)),
        ),
    )
    return str(
        env._("Current settings, with %s", [text for given, text in terms if given])
    )


def budget_target(
    writer: Writer, plan: BudgetPlan, budget: float, *, can_grow: bool
) -> str:
    """Say which stock target a budget gives today, and why that is not the budget."""
    env, left = writer.env, budget - plan.stock_value
    text = env._("Adopt gives a stock target of %s.", writer.money(plan.stock_value))
    if not plan.within_budget:
        why = env._(
            "The budget cannot be met: the green zones and the leanest red zones take "
            "that much. Smaller or more frequent orders would lower it."
        )
    elif left <= LEVEL * budget:
        return str(text)
    elif can_grow:
        why = env._(
            "The other %s would not pay for any buffer's next service level.",
            writer.money(left),
        )
    else:
        why = env._(
            "The other %s is not needed: every buffer has the highest service level "
            "that still cuts its cost of shortages, up to 99.5%%.",
            writer.money(left),
        )
    return f"{text} {why}"


def caveats(
    env: api.Environment, counts: Mapping[str, int], buffers: int, *, enough: bool
) -> str:
    """Say what the replay could not take into account.

    ``counts`` has, for each kind of caveat, how many of the ``buffers`` have it.
    """
    texts = [
        env._(
            "Each day was sized on what was known that morning, at today's costs and "
            "lead times. Large orders were seen as far ahead as they were booked. A range "
            "shows how much a saving varies from month to month."
        )
    ]
    counted = dict(COUNTED_CAVEATS)
    if counts["unbooked"] == buffers:
        del counted["unbooked"]
        texts.append(
            env._(
                "The real stock is not in the books for most of this time, so the replay "
                "cannot be compared with what really happened."
            )
        )
    for name, sentence in counted.items():
        if count := counts[name]:
            template = env._(sentence)
            texts.append(template % count)
    if not enough:
        texts.append(
            env._(
                "The budget is too small even for the leanest red zones, which were chosen."
            )
        )
    return " ".join(texts)


def stock_chart(
    writer: Writer,
    rows: np.ndarray,
    today: date,
    unit: str,
    real: np.ndarray | None = None,
) -> charts.Chart:
    """Stock and net flow on the zones, from the ``levels`` of the days up to ``today``.

    ``real`` is the stock that was really on hand.
    """
    env = writer.env
    days = [today - timedelta(back) for back in range(rows.shape[1], 0, -1)]
    label = env._("Really on hand")
    return charts.chart(
        env._("Stock over time, on the zones"),
        charts.date_axis(env, days[0], days[-1]),
        {"title": unit},
        [
            charts.series(env._("On hand"), "line", charts.INK, days, rows[3]),
            *(
                []
                if real is None
                else [charts.series(label, "dashed", charts.ORANGE, days, real)]
            ),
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

    colors = (charts.INK, charts.ORANGE, charts.RED, charts.BLUE, "#2e7d4f")
    drawn = [
        points(label, charts.MARKERS[n % 4], colors[n % 5], [total])
        for n, (label, total) in enumerate(marks)
    ]
    label = env._("Forecast, other service targets")
    drawn.append(points(label, "line", charts.GREY, _frontier(ladder)))
    lowest = min(x for one in drawn for x in one["x"])
    return charts.chart(
        env._("Stock value against service"),
        {"title": env._("Fill rate (%)"), "min": min(int(lowest), 99), "max": 100},
        {"title": env._("Stock value (%s)", writer.currency.name)},
        drawn,
    )
