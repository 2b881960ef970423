from collections import Counter
from functools import partial
from typing import Any

from odoo import api, models
from odoo.tools import format_date, formatLang

from ..display import sentences
from ..models.results.breakdown import explain_red_zone
from .order_list import order_lists
from .shared import report_values

# The bar goes on past the top of green, to show a buffer that is over it.
HEADROOM = 1.15
ZONE_COLORS = ("#dc5a50", "#f5cf4f", "#56ad6d")


def zone_bar(buffer: models.Model, width: int) -> dict[str, Any] | None:
    """Where the three zones and the net flow marker lie on a bar ``width`` wide."""
    if buffer.top_of_green <= 0:
        return None
    scale = width / (buffer.top_of_green * HEADROOM)
    tops = [0, buffer.top_of_red, buffer.top_of_yellow, buffer.top_of_green]
    return {
        "width": width,
        "zones": [
            (tops[n] * scale, (tops[n + 1] - tops[n]) * scale, color)
            for n, color in enumerate(ZONE_COLORS)
        ],
        "marker": min(max(buffer.net_flow_position * scale - 1.5, 0), width - 3),
    }


def net_flow_sum(buffer: models.Model) -> str:
    env = buffer.env
    quantity = partial(sentences.quantity, env)
    return str(
        env._(
            "Net flow is %(on_hand)s on hand, plus %(on_order)s on order, less %(demand)s "
            "of qualified demand.",
            on_hand=quantity(buffer.product_location_qty_available_not_res),
            on_order=quantity(buffer.incoming_dlt_qty),
            demand=quantity(buffer.qualified_demand),
        )
    )


def forecast_title(result: models.Model) -> str:
    return str(result.env._("Forecast of %s.", format_date(result.env, result.date)))


def printed_red_zone(buffer: models.Model) -> str:
    return explain_red_zone(buffer.sudo(), printed=True)


def money(env: api.Environment, amount: float, currency: models.Model) -> str:
    return str(formatLang(env, amount, currency_obj=currency))


def unit_price(env: api.Environment, amount: float, currency: models.Model) -> str:
    """Money with up to two more decimals, so that price times quantity gives the value."""
    usual = currency.decimal_places
    digits = usual if round(amount, usual) == round(amount, usual + 2) else usual + 2
    return money(env, 0, currency).replace(
        formatLang(env, 0, digits=usual), formatLang(env, amount, digits=digits), 1
    )


class StockBufferReport(models.AbstractModel):
    _name = "report.ddmrp_forecast.buffer_report"
    _description = "Buffer Report"

    @api.model
    def _get_report_values(
        self, docids: list[int], data: dict[str, Any] | None = None
    ) -> dict[str, Any]:
        buffers = self.env["stock.buffer"].browse(docids)
        values = report_values(buffers)
        levels = buffers._fields["planning_priority_level"]._description_selection(
            self.env
        )
        counts = Counter(buffers.mapped("planning_priority_level"))
        to_order = Counter(
            buffers.filtered("procure_recommended_qty").mapped(
                "planning_priority_level"
            )
        )
        return values | {
            "docs": buffers.sorted(),
            "levels": [
                {
                    "name": name,
                    "color": color,
                    "count": counts[key],
                    "to_order": to_order[key],
                }
                for (key, name), color in zip(levels, ZONE_COLORS, strict=False)
            ],
            "days": sentences.Writer(
                self.env, "day", self.env.company.currency_id
            ).span,
            "net_flow_sum": net_flow_sum,
            "forecast_title": forecast_title,
            "zone_bar": zone_bar,
            "explain_red_zone": printed_red_zone,
            "order_lists": order_lists(buffers),
            "money": partial(money, self.env),
            "price": partial(unit_price, self.env),
        }


class StockBufferSummary(models.AbstractModel):
    """The report's first pages alone: one line for each buffer, and no charts."""

    _name = "report.ddmrp_forecast.buffer_summary"
    _inherit = "report.ddmrp_forecast.buffer_report"
    _description = "Buffer Summary and Order List"
