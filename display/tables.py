"""The statistics behind a result, as small HTML tables. Every cell is escaped."""

from collections.abc import Callable, Container, Iterable, Sequence
from functools import partial
from typing import Any

from markupsafe import Markup

from odoo import api

from ..engine import Sizing
from .sentences import Writer, number, percent
from .statistics import STATISTIC_NAMES


def table(
    head: Sequence[str],
    rows: Iterable[Sequence[object]],
    figures: Container[int] | None = None,
) -> Markup:
    """Return an HTML table. The columns in ``figures`` are aligned right.

    By default, those are all columns but the first.
    """
    right = range(1, len(head)) if figures is None else figures

    def line(tag: str, cells: Sequence[object]) -> Markup:
        return Markup("<tr>{}</tr>").format(
            Markup().join(
                Markup('<{0} class="{1}">{2}</{0}>').format(
                    tag, "text-end" if column in right else "", cell
                )
                for column, cell in enumerate(cells)
            )
        )

    body = Markup().join(line("td", row) for row in rows)
    return Markup(
        '<table class="table table-sm"><thead>{}</thead><tbody>{}</tbody></table>'
    ).format(line("th", head), body)


def scores(env: api.Environment, stored: dict[str, dict[str, float]]) -> Markup:
    """The backtest's scores beside those of the moving average."""
    names = {
        "rmse": env._("Typical error a day (RMSE)"),
        "mad": env._("Mean absolute error a day (MAD)"),
        "bias": env._("Bias"),
        "mape": env._("MAPE (%)"),
        "mase": env._("MASE"),
        "rmsse": env._("RMSSE"),
        "tracking_signal": env._("Tracking signal"),
    }
    columns = (stored["forecast"], stored["baseline"])
    rows = [
        [
            label,
            *(number(env, column[key]) if key in column else "" for column in columns),
        ]
        for key, label in names.items()
        if key in stored["forecast"]
    ]
    return (
        table([env._("Backtest"), env._("Forecast"), env._("Moving average")], rows)
        if rows
        else Markup()
    )


def statistics(env: api.Environment, stored: dict[str, Any]) -> Markup:
    """What a method reports of its own fit."""

    def cell(value: Any) -> str:
        if isinstance(value, bool):
            return str(env._("Yes") if value else env._("No"))
        return value if isinstance(value, str) else number(env, value)

    def label(key: str) -> str:
        if key.startswith("related_"):
            return str(
                env._("Weight of related buffer %s", key.removeprefix("related_"))
            )
        return str(env._(STATISTIC_NAMES.get(key, key)))

    rows = [
        [label(key), cell(stored[key])]
        for key in {**STATISTIC_NAMES, **stored}
        if stored.get(key) is not None
    ]
    return table([env._("Fitted model"), ""], rows) if rows else Markup()


def _forecast_settings(writer: Writer, given: Sizing) -> list[list[str]]:
    """The lead time, and each other setting that is in use."""
    env, money = writer.env, writer.money
    count, service = partial(number, env), partial(writer.value, "service")
    rows: list[tuple[str, float, Callable[[float], str]]] = [
        (env._("Average delay (days)"), given.lead_time_delay, count),
        (env._("Lead time spread (days)"), given.lead_time_spread, count),
        (env._("Order multiple"), given.order_multiple, count),
        (env._("Smallest order"), given.minimum_quantity, count),
        (env._("Shelf life (days)"), given.shelf_life, count),
        (env._("Days between reviews"), given.review_days, count),
        (
            env._("Service target"),
            given.service_target * (given.method == "service_level"),
            service,
        ),
        (
            env._("Days of cover"),
            given.cover_days * (given.method == "days_of_cover"),
            count,
        ),
        (env._("Unit cost"), given.unit_cost, money),
        (
            env._("Unit price"),
            given.unit_price * (given.shortage_basis == "margin"),
            money,
        ),
        (env._("Loss on a unit short"), given.unit_shortage_cost, money),
        (env._("Holding rate"), given.holding_rate, partial(percent, env)),
        (env._("Obsolescence rate"), given.obsolescence_rate, partial(percent, env)),
        (env._("Cost of an order"), given.order_cost, money),
    ]
    if given.method != "classic":
        rows += [
            (env._("Floor (quantity)"), given.min_quantity, count),
            (env._("Floor (days)"), given.min_days, count),
            (env._("Floor (service level)"), given.min_service, service),
            (env._("Cap (quantity)"), given.max_quantity, count),
            (env._("Cap (days)"), given.max_days, count),
            (env._("Cap (service level)"), given.max_service, service),
        ]
    return [
        [env._("Lead time (days)"), count(given.lead_time)],
        *([label, write(value)] for label, value, write in rows if value),
    ]


def sizing(writer: Writer, inputs: dict[str, Any], red_zone: dict[str, Any]) -> Markup:
    """The figures that a red zone was sized on, and the distributions that were tried."""
    env = writer.env
    html = table(
        [env._("Sized on"), ""],
        [
            *_forecast_settings(writer, Sizing(**{"adu": 0, **inputs})),
            [env._("Yellow zone"), number(env, red_zone["yellow"])],
            [env._("Green zone"), number(env, red_zone["green"])],
        ],
    )
    if red_zone["fits"]:
        html += table(
            [
                env._("Distribution of errors"),
                env._("Kolmogorov-Smirnov"),
                env._("p-value"),
            ],
            [
                [
                    writer.value("distribution", fit["distribution"]),
                    number(env, fit["statistic"]),
                    number(env, fit["p_value"]),
                ]
                for fit in red_zone["fits"]
            ],
        )
    return html
