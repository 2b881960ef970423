"""The history and forecast of the results in use, unpacked for pivots and exports."""

from collections.abc import Iterator
from typing import Any

from dateutil.relativedelta import relativedelta

from odoo import api, fields, models
from odoo.tools import SQL, date_utils, split_every

from ...display import labels
from ...models.base import bulk

MOST_BUFFERS = 500
YEARS_BACK = 2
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
    date = fields.Date(string="From", help="The period's first day.")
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
    quantity = fields.Float(
        digits="Product Unit", help="The recorded demand, or else the forecast."
    )
    value = fields.Monetary(
        string="Value at Cost", help="The recorded demand or the forecast, at cost."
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
            bulk.insert(self, [row for result in part for row in self._rows(result)])
            part.invalidate_recordset(["outlook"])
        self.invalidate_model()
        return {**action, "domain": [("buffer_id", "in", ids)]}

    @api.model
    def _rows(self, result: models.Model) -> Iterator[dict[str, Any]]:
        """Whole quarters, from two years before the result's to one year after."""
        chart, cost = result._outlook().chart(), result.inputs["sizing"]["unit_cost"]
        quarter = date_utils.start_of(result.date, "quarter")
        first = quarter - relativedelta(years=YEARS_BACK)
        end = quarter + relativedelta(years=1)
        shared = {
            **dict.fromkeys(QUANTITIES),
            "buffer_id": result.buffer_id.id,
            "period": result.period,
            "create_uid": self.env.uid,
            "write_date": str(self.env.cr.now()),
        }
        past = {"recorded": chart.history, "used": chart.used}
        future = {
            "forecast": chart.overridden or chart.forecast,
            "statistical": chart.forecast,
            "low": chart.low,
            "high": chart.high,
        }
        for kind, days, columns in (
            ("past", chart.history_dates, past),
            ("future", chart.forecast_dates, future),
        ):
            for day, *values in zip(days, *columns.values(), strict=True):
                if first <= day < end and values[0] is not None:
                    figures = [v and round(v, 4) for v in values]
                    yield {
                        **shared,
                        **dict(zip(columns, figures, strict=True)),
                        "date": day,
                        "kind": kind,
                        "quantity": figures[0],
                        "value": round(values[0] * cost, 4),
                    }
