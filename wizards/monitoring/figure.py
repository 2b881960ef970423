"""The history and forecast of the results in use, unpacked for pivots and exports."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo import api, fields, models
from odoo.tools import SQL, date_utils, split_every

from ...display import labels
from ...engine import Outlook
from ...engine.analysis.monthly import split_by_month
from ...engine.analysis.network import by_calendar_day, own_part
from ...models.base import bulk
from ...models.demand.passed_on import PassedOn, read_passed_on

MOST_BUFFERS = 500
YEARS_BACK = 2
LAST_DAY = {
    "day": relativedelta(),
    "week": relativedelta(days=6),
    "month": relativedelta(day=31),
}
QUANTITIES = ("recorded", "used", "statistical", "forecast", "low", "high")


class ForecastFigure(models.TransientModel):
    _name = "ddmrp.forecast.figure"
    _inherit = "ddmrp.forecast.guard"
    _description = "Demand and Forecast of a Period"
    _order = "buffer_id, date"
    _rec_name = "product_id"
    _transient_max_hours = 12

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        index=True,
        ondelete="cascade",
        help="The buffer that these figures are of.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id")
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    category_id = fields.Many2one(related="product_id.categ_id")
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id")
    date = fields.Date(
        string="From",
        help="The period's first day. A week that spans two months has a row in each.",
    )
    period = fields.Selection(
        selection=labels.PERIODS, help="Whether this is a day, a week or a month."
    )
    kind = fields.Selection(
        selection=[("past", "History"), ("future", "Forecast")],
        string="History or Forecast",
        help="A period is history once it has closed.",
    )
    recorded = fields.Float(
        digits="Product Unit", help="The demand as it was recorded."
    )
    used = fields.Float(
        string="As Cleaned",
        digits="Product Unit",
        help="The demand after cleaning and corrections.",
    )
    statistical = fields.Float(
        string="Without Overrides",
        digits="Product Unit",
        help="The forecast from the history alone.",
    )
    forecast = fields.Float(
        digits="Product Unit", help="The forecast, overrides included."
    )
    low = fields.Float(
        digits="Product Unit",
        aggregator=None,
        help="Without overrides, demand is below this in 1 period of 20.",
    )
    high = fields.Float(
        digits="Product Unit",
        aggregator=None,
        help="Without overrides, demand is above this in 1 period of 20.",
    )
    passed_on = fields.Float(
        digits="Product Unit",
        help="The part that goes to the other buffers shown, by a transfer or as a component.",
    )
    quantity = fields.Float(
        digits="Product Unit",
        help="The recorded demand, or else the forecast, without transfers to the other "
        "buffers shown.",
    )
    value = fields.Monetary(
        string="Value at Cost",
        help="The recorded demand or the forecast at cost, without what is passed on. So a "
        "total counts each unit once.",
    )

    @api.model
    def _open_for(self, buffers: models.Model) -> dict[str, Any]:
        """Create this user's rows for ``buffers``, and open them.

        If the buffers are too many, only those with the highest usage value are shown.
        """
        self.check_access("read")
        buffers.check_access("read")
        results = buffers.forecast_result_id
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_figures"
        )
        if len(results) > MOST_BUFFERS:
            action["name"] = action["display_name"] = self.env._(
                "Forecasts: the %(most)s largest of %(all)s buffers",
                most=MOST_BUFFERS,
                all=len(results),
            )
            results = results.sorted(
                lambda result: -result.adu * result.inputs["sizing"]["unit_cost"]
            )[:MOST_BUFFERS]
        ids = results.buffer_id.ids
        self.env.cr.execute(
            SQL(
                "DELETE FROM ddmrp_forecast_figure WHERE create_uid = %s AND buffer_id = ANY(%s)",
                self.env.uid,
                ids,
            )
        )
        for part in split_every(50, results.ids, results.browse):
            part.fetch(["buffer_id", "inputs", "outlook"])
            days = 366 * YEARS_BACK + 183
            passed = read_passed_on(part.buffer_id, days, among=set(ids))
            bulk.insert(
                self,
                [
                    row
                    for r in part
                    for row in self._rows(r, passed.get(r.buffer_id.id))
                ],
            )
            part.invalidate_recordset(["outlook"])
        self.invalidate_model()
        return {**action, "domain": [("buffer_id", "in", ids)]}

    @api.model
    def _rows(
        self, result: models.Model, passed: PassedOn | None
    ) -> Iterator[dict[str, Any]]:
        """Whole quarters, from two years before the result's to one year after."""
        outlook, cost = result._outlook(), result.inputs["sizing"]["unit_cost"]
        calendar = outlook.rates().calendar
        quarter = date_utils.start_of(result.date, "quarter")
        begin = quarter - relativedelta(years=YEARS_BACK)
        end = quarter + relativedelta(years=1)
        shared = {
            **dict.fromkeys(QUANTITIES),
            "buffer_id": result.buffer_id.id,
            "period": result.period,
            "create_uid": self.env.uid,
            "write_date": str(self.env.cr.now()),
        }
        for kind, first, last, figures, (sent, built) in _periods(outlook, passed):
            total = next(iter(figures.values()))
            figures |= {
                "passed_on": sent + built,
                "quantity": total - sent,
                "value": (total - sent - built) * cost,
            }
            for day, share in split_by_month(calendar, first, last):
                if begin <= day < end:
                    part = {k: v and round(v * share, 4) for k, v in figures.items()}
                    yield {**shared, **part, "date": day, "kind": kind}


def _periods(
    outlook: Outlook, passed: PassedOn | None
) -> Iterator[tuple[str, date, date, dict[str, Any], list[float]]]:
    """Yield each period's kind, days and figures, and what is transferred and built in."""
    chart, rates, nothing = outlook.chart(), outlook.rates(), np.zeros(2)
    for row in outlook.periods():
        if row.recorded is not None:
            parts = passed.between(row.first, row.last) if passed else nothing
            parts = np.minimum(parts, max(row.recorded, 0))
            figures = {"recorded": row.recorded, "used": row.used}
            yield "past", row.first, row.last, figures, parts.tolist()
    columns = {
        "forecast": chart.overridden or chart.forecast,
        "statistical": chart.forecast,
        "low": chart.low,
        "high": chart.high,
    }
    shares = passed.shares() if passed else nothing
    if share := shares.sum():
        whole = by_calendar_day(rates, rates.start)
        theirs = np.maximum(whole - own_part(rates, rates.start, share), 0)
    for first, *values in zip(chart.forecast_dates, *columns.values(), strict=True):
        last, parts = first + LAST_DAY[outlook.period], values[0] * shares
        days = slice((first - rates.start).days, (last - rates.start).days + 1)
        if share and whole[days].any():
            parts *= theirs[days].sum() / whole[days].sum() / share
        figures = dict(zip(columns, values, strict=True))
        yield "future", first, last, figures, parts.tolist()
