"""One override for a category, a warehouse or a selection, with a preview of its effect."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ... import engine
from ...models.base.bulk import MOST_AT_ONCE
from ...models.base.transactions import isolate
from ...models.results.adu import Adu
from ...models.settings.stock_buffer import OPTED_IN


class BulkOverride(models.TransientModel):
    _name = "ddmrp.forecast.bulk.override"
    _inherit = "ddmrp.forecast.background"
    _description = "Override Many Buffers"
    _transient_max_hours = 72

    selection_ids = fields.Many2many(
        comodel_name="stock.buffer",
        relation="ddmrp_forecast_bulk_override_selection_rel",
        string="Selected Buffers",
        default=lambda self: self._selected_buffers(),
        help="If there are any, only these buffers are meant.",
    )
    categ_id = fields.Many2one(
        comodel_name="product.category",
        string="Category",
        help="Only the products of this category and those below it.",
    )
    warehouse_id = fields.Many2one(
        comodel_name="stock.warehouse", help="Only the buffers of this warehouse."
    )
    date_from = fields.Date(
        string="From",
        required=True,
        default=fields.Date.context_today,
        help="The first day.",
    )
    date_to = fields.Date(
        string="To",
        required=True,
        default=lambda self: fields.Date.context_today(self) + timedelta(days=29),
        help="The last day, which is included.",
    )
    percent = fields.Float(
        string="Change by", help="20% adds a fifth, and -100% stops all demand."
    )
    reason = fields.Char(help="Why, for whoever looks at this later.")
    currency_id = fields.Many2one(
        comodel_name="res.currency",
        default=lambda self: self.env.company.currency_id,
        help="The company's currency.",
    )
    stock_value = fields.Monetary(
        string="Stock Value Without It",
        readonly=True,
        help="The cost of these buffers' average stock (red zone and half the green) on the "
        "first day of the override.",
    )
    new_stock_value = fields.Monetary(
        string="Stock Value With It", readonly=True, help="The same with the override."
    )

    _figures_range = models.Constraint(
        "CHECK (percent BETWEEN -1 AND 100 AND date_from <= date_to "
        "AND date_to - date_from < 3660)",
        "The percentage must be from -100% to 10,000%, and the last day must be on or after "
        "the first, within ten years.",
    )

    def action_preview(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("write")
        if not (self.percent and self.reason):
            raise UserError(self.env._("Enter a percentage and a reason."))
        domain = OPTED_IN & Domain("forecast_result_id", "!=", False)
        domain &= Domain("adu_uses_forecast", "=", True) & Domain(
            "company_id", "=", self.env.company.id
        )
        for name, operator, chosen in (
            ("id", "in", self.selection_ids),
            ("product_id.categ_id", "child_of", self.categ_id),
            ("warehouse_id", "in", self.warehouse_id),
        ):
            if chosen:
                domain &= Domain(name, operator, chosen.ids)
        self.buffer_ids = self.env["stock.buffer"].search(domain)
        if not self.buffer_ids:
            raise UserError(
                self.env._("None of these buffers takes its ADU from a forecast.")
            )
        return self._launch()

    @api.model
    def _chunk_size(self, buffer: models.Model) -> int:
        return int(self.env["ddmrp.forecast.chunk"].SIZE)

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        rows: dict[int, list[float]] = {}
        failures = isolate(
            buffers.sudo(),
            lambda some: rows.update({b.id: self._stock_values(b) for b in some}),
        )
        return list(rows.values()), failures

    def _stock_values(self, buffer: models.Model) -> list[float]:
        """Size the buffer from its stored forecast, without and with the override."""
        result = buffer.forecast_result_id
        outlook = result._outlook()
        rates, day = outlook.rates(), max(self.date_from, result.date)
        override = engine.Override(self.date_from, self.date_to, percent=self.percent)
        sizing, values = engine.Sizing(adu=0, **result.inputs["sizing"]), []
        for tried in (rates, replace(rates, overrides=(*rates.overrides, override))):
            adu = Adu(buffer).from_rates(tried, day)
            [zones] = engine.zones_ahead(
                outlook.with_rates(tried), sizing, [day], [adu]
            )
            values.append((zones.red + zones.green / 2) * buffer.sizing_cost)
        return values

    def _finish(self) -> None:
        rows = self._outputs()
        self.stock_value = sum(old for old, _ in rows)
        self.new_stock_value = sum(new for _, new in rows)

    def action_apply(self) -> dict[str, Any]:
        """Give each buffer the override. Many are resized by the scheduled action."""
        self.ensure_one()
        self.check_access("write")
        if self.state != "done":
            raise UserError(self.env._("Preview the override first."))
        shared = {
            name: self[name] for name in ("date_from", "date_to", "percent", "reason")
        }
        overrides = self.env["ddmrp.forecast.override"].create(
            [{**shared, "buffer_id": id_} for id_ in self.buffer_ids.ids]
        )
        if len(overrides) > MOST_AT_ONCE:
            self.env.ref("ddmrp_forecast.ir_cron_forecast").sudo()._trigger()
        self._reset()
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_overrides"
        )
        return {**action, "domain": [("id", "in", overrides.ids)]}
