"""A buffer's stock in one month, kept so that a planner can show what has changed.

The weekly classification writes the months, for every buffer. The first time it goes back
two years, so the time before the add-on is there to compare with.
"""

import json
from datetime import date
from typing import Any

from odoo import api, fields, models
from odoo.tools import SQL, Query

from ... import engine
from ...engine.analysis.monthly import Month, months
from ...engine.common.calendars import working_flags
from ..base import bulk
from ..demand.history import History, demand_places
from ..demand.moves.owners import consigned_stock
from ..settings.zone_settings import zone_arguments

FILL_SERVICE = """
    UPDATE ddmrp_forecast_month stored
       SET demand_value = new.demand_value, missed_value = new.missed_value,
           service = new.service
      FROM json_populate_recordset(NULL::ddmrp_forecast_month, %s) new
     WHERE (stored.buffer_id, stored.date) = (new.buffer_id, new.date)
       AND stored.demand_value IS NULL
"""


def _service(buffer: models.Model, month: Month) -> dict[str, float]:
    cost, demand = max(buffer.sizing_cost, 0), max(month.sold, 0) + month.missed
    return {
        "demand_value": round(demand * cost, 2),
        "missed_value": round(month.missed * cost, 2),
        "service": round(100 - 100 * month.missed / (demand or 1), 1),
    }


class BufferMonth(models.Model):
    _name = "ddmrp.forecast.month"
    _inherit = "ddmrp.forecast.guard"
    _description = "Stock of a Buffer in a Month"
    _order = "date desc, id"
    _rec_name = "buffer_id"
    _log_access = False

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        ondelete="cascade",
        help="The buffer that held the stock.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True)
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    category_id = fields.Many2one(related="buffer_id.product_categ_id")
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id")
    date = fields.Date(string="Month", required=True, help="The month's first day.")
    days = fields.Integer(help="The days of the month that these figures cover.")
    stock_value = fields.Monetary(
        aggregator="avg", help="The average stock on hand, at cost."
    )
    target_value = fields.Monetary(
        aggregator="avg",
        help="The red zone and half the green zone, at cost. For the time before this "
        "add-on, the zones are worked out from the profile and a 90-day average.",
    )
    days_out = fields.Integer(
        string="Days Out of Stock",
        help="The working days that began and ended without stock, while there was demand.",
    )
    demand_value = fields.Monetary(
        string="Demand at Cost", help="What was sold, and what was missed, at cost."
    )
    missed_value = fields.Monetary(
        string="Missed at Cost",
        help="An estimate: each day without stock missed a usual day's sales.",
    )
    service = fields.Float(
        string="Service (%)",
        digits=(16, 1),
        aggregator="avg",
        help="The share of demand, at cost, that found stock. What was missed is an "
        "estimate.",
    )

    _one_a_month = models.UniqueIndex("(buffer_id, date)")

    def _read_group_select(self, aggregate_spec: str, query: Query) -> SQL:
        """Add up stock over buffers, but average it over months. Weigh service by cost."""
        name, _colon, function = aggregate_spec.partition(":")
        if aggregate_spec == "service:avg":
            return SQL(
                "(100 - 100 * %s / NULLIF(%s, 0))::float8",
                super()._read_group_select("missed_value:sum", query),
                super()._read_group_select("demand_value:sum", query),
            )
        is_stock = name in ("stock_value", "target_value")
        if not is_stock or function not in ("avg", "sum_currency"):
            return super()._read_group_select(aggregate_spec, query)
        return SQL(
            "%s / NULLIF(%s, 0)",
            super()._read_group_select(aggregate_spec.replace(":avg", ":sum"), query),
            super()._read_group_select("date:count_distinct", query),
        )

    @api.model
    def _record(self, buffers: models.Model, histories: dict[int, History]) -> None:
        """Write each buffer's latest stored month again, and add those after it."""
        self.flush_model()
        self.env.cr.execute(
            """DELETE FROM ddmrp_forecast_month WHERE id IN (
                   SELECT DISTINCT ON (buffer_id) id FROM ddmrp_forecast_month
                    WHERE buffer_id = ANY(%s) ORDER BY buffer_id, date DESC)
               RETURNING buffer_id, date, days, target_value::float8""",
            [buffers.ids],
        )
        latest = {id_: rest for id_, *rest in self.env.cr.fetchall()}
        self.env.cr.execute(
            """SELECT buffer_id, max(date) FROM ddmrp_forecast_month
                WHERE buffer_id = ANY(%s) AND demand_value IS NULL GROUP BY 1""",
            [buffers.ids],
        )
        # Months that were stored without their service get it now.
        lacking, filled = dict(self.env.cr.fetchall()), []
        rows = []
        for warehouse, group in buffers.grouped("warehouse_id").items():
            start, length = (
                histories[group[0].id].start,
                len(histories[group[0].id].daily),
            )
            works = working_flags(warehouse._forecast_calendar(), start, length)
            consigned: dict[int, Any] = {}
            for place, _products in demand_places(group, length):
                stock = consigned_stock(place)
                consigned |= {
                    b.id: stock.get(b.product_id.id, 0.0) for b in place.buffers
                }
            for buffer in group:
                history, others = histories[buffer.id], consigned[buffer.id]
                assert history.on_hand is not None
                end = buffer.product_id.demand_end_date or date.max
                on_hand = history.on_hand
                found = months(start, history.daily, on_hand, works, others, end)
                filled += [
                    {"buffer_id": buffer.id, "date": one.first, **_service(buffer, one)}
                    for one in found
                    if one.first <= lacking.get(buffer.id, date.min)
                ]
                rows += self._prepare_rows(buffer, found, latest.get(buffer.id))
        if filled:
            self.env.cr.execute(FILL_SERVICE, [json.dumps(filled, default=str)])
        bulk.insert(self, rows)
        self.invalidate_model()

    @api.model
    def _prepare_rows(
        self, buffer: models.Model, found: list[Month], latest: list[Any] | None
    ) -> list[dict[str, Any]]:
        first, seen, before = latest or (date.min, 0, 0.0)
        cost = max(buffer.sizing_cost, 0)
        target = buffer.on_hand_target_position * cost
        given = {"lead_time": buffer._forecast_lead_time(), **zone_arguments(buffer)}
        shared = {"buffer_id": buffer.id, "company_id": buffer.company_id.id}
        rows = []
        for month in found:
            if month.first < first:
                continue
            if not latest and buffer.replenish_method != "replenish_override":
                zones = engine.zones(month.adu, **given)
                mean = (zones.red + zones.green / 2) * cost
            else:
                # Today's target stands for the days since the month was last written.
                kept = min(seen / month.days, 1) if month.first == first else 0
                mean = kept * before + (1 - kept) * target
            figures = {
                "stock_value": round(month.stock * cost, 2),
                "target_value": round(mean, 2),
            }
            rows.append(
                {
                    **shared,
                    **figures,
                    **_service(buffer, month),
                    "date": month.first,
                    "days": month.days,
                    "days_out": month.days_out,
                }
            )
        return rows


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_after_profile(self, histories: dict[int, History]) -> None:
        super()._forecast_after_profile(histories)
        self.env["ddmrp.forecast.month"]._record(self, histories)

    def _forecast_reset(self, written: dict[str, Any], *, typed: bool) -> None:
        super()._forecast_reset(written, typed=typed)
        self.env["ddmrp.forecast.month"].search(
            [("buffer_id", "in", self.ids)]
        ).unlink()
