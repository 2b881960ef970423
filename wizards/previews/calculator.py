"""Red Zone Calculator: change a figure and see the cost curve move. It never refits."""

from math import isclose
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import charts, labels
from ...display.red_zone import Breakdown
from ...engine.analysis.red_zone_parts import split_red_zone
from ...models.base.transactions import explain
from ...models.demand.request import is_slow
from ...models.results.adu import Adu
from ...models.results.breakdown import HELP, parts_to_show, quantity_digits
from ...models.results.inputs import sizing_inputs
from ...models.settings.zone_settings import check_lead_time

COST_METHODS = [
    method
    for method in labels.RED_ZONE_METHODS
    if method[0] in ("expected_cost", "monte_carlo")
]


def _shortage_cost(buffer: models.Model) -> float:
    sizing = engine.Sizing(adu=0, **sizing_inputs(buffer.sudo()))
    return sizing.unit_shortage_cost


class RedZoneCalculator(models.TransientModel):
    _name = "ddmrp.forecast.calculator"
    _inherit = "ddmrp.forecast.guard"
    _description = "Red Zone Calculator"

    result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        required=True,
        ondelete="cascade",
        help="The forecast, with its past errors, that the red zone is sized on.",
    )
    buffer_id = fields.Many2one(related="result_id.buffer_id")
    company_id = fields.Many2one(related="result_id.company_id")
    currency_id = fields.Many2one(related="result_id.currency_id")
    red_zone_method = fields.Selection(
        selection=COST_METHODS,
        string="Method",
        required=True,
        default="expected_cost",
        help="The rule that turns costs into a red zone.",
    )
    unit_cost = fields.Float(
        min_display_digits="Product Price", help="What one unit costs you."
    )
    unit_profit = fields.Float(
        min_display_digits="Product Price",
        help="What you lose on each unit that you are short.",
    )
    lead_time = fields.Float(
        string="Lead Time (days)", help="The days from order to receipt."
    )
    error_distribution = fields.Selection(
        selection=labels.DISTRIBUTIONS,
        string="Distribution",
        required=True,
        default="best",
        help="The shape that Monte Carlo assumes for the forecast's daily errors.",
    )

    red_zone_qty = fields.Float(
        string="Cheapest Red Zone",
        compute="_compute_outcome",
        digits="Product Unit",
        help="The red zone at the lowest point of the cost curve.",
    )
    classic_red_zone_qty = fields.Float(
        string="Classic Red Zone",
        compute="_compute_outcome",
        digits="Product Unit",
        help="The red zone that the buffer profile's two factors would give.",
    )
    current_red_zone_qty = fields.Float(
        related="buffer_id.red_zone_qty",
        help="The red zone that the buffer has now.",
        string="Red Zone in Use",
    )
    reason = fields.Text(
        compute="_compute_outcome", help="Why the red zone is this size."
    )
    red_zone_breakdown = fields.Html(
        string="Red Zone in Figures",
        compute="_compute_outcome",
        sanitize=False,
        help=HELP,
    )
    cost_chart = fields.Json(
        compute="_compute_outcome", help="What red zones of different sizes would cost."
    )
    problem = fields.Char(
        compute="_compute_outcome", help="What is wrong with the figures."
    )
    lead_time_changed = fields.Boolean(
        compute="_compute_outcome", help="The lead time here is not the buffer's."
    )

    @api.model
    def _open_for(self, buffer: models.Model) -> dict[str, Any]:
        """Open the calculator on ``buffer``, forecasting it first if that is needed."""
        buffer.check_access("write")
        result = buffer.sudo().forecast_result_id
        today = buffer.sudo().warehouse_id._forecast_today()
        slow = is_slow(buffer.sudo())
        if not (
            result and result._matches(buffer.sudo()) and (slow or result.date == today)
        ):
            result, failures = buffer.sudo()._forecast_propose()
            if failures:
                raise UserError(failures[buffer.id])
        known = buffer.red_zone_method in dict(COST_METHODS)
        calculator = self.create(
            {
                "result_id": result.id,
                "red_zone_method": buffer.red_zone_method if known else "expected_cost",
                "unit_cost": buffer.sizing_cost,
                "unit_profit": _shortage_cost(buffer),
                "lead_time": buffer._forecast_lead_time(),
                "error_distribution": buffer.error_distribution,
            }
        )
        title = self.env._("Red Zone Calculator: %s", buffer.product_id.display_name)
        return dict(calculator._get_records_action(name=title, target="new"))

    def _prepare_settings(self) -> dict[str, Any]:
        """The buffer values that stand for this calculator's figures."""
        buffer = self.buffer_id
        settings = {
            name: self[name] for name in ("red_zone_method", "error_distribution")
        }
        if not isclose(self.unit_cost, buffer.sizing_cost):
            settings["cost_override"] = self.unit_cost
        price = self.unit_cost + self.unit_profit
        if buffer.shortage_basis == "margin":
            if not isclose(price, buffer.sizing_price):
                settings["price_override"] = price
        elif "cost_override" in settings or not isclose(
            self.unit_profit, _shortage_cost(buffer)
        ):
            settings |= {
                "shortage_basis": "penalty",
                "shortage_penalty": self.unit_profit,
            }
        return settings

    def _prepare_sizing(self) -> tuple[engine.Outlook, engine.Sizing]:
        self.result_id.check_access("read")
        if min(self.unit_cost, self.unit_profit, self.lead_time) < 0:
            raise UserError(
                self.env._("Cost, profit and lead time cannot be negative.")
            )
        check_lead_time(self.buffer_id, self.lead_time)
        buffer = self.buffer_id.sudo().with_company(self.company_id)
        extra = self.lead_time - buffer.dlt
        draft = buffer._forecast_drafts(
            {**self._prepare_settings(), "extra_lead_time": extra}
        )
        inputs = sizing_inputs(draft) | {
            "method": self.red_zone_method,
            "unit_cost": self.unit_cost,
            "unit_price": self.unit_cost + self.unit_profit,
        }
        outlook = self.result_id._outlook()
        sizing = engine.Sizing(
            adu=Adu(draft).from_rates(outlook.rates()),
            on=buffer.warehouse_id._forecast_today(),
            **inputs,
        )
        return outlook, sizing

    @api.depends(
        "red_zone_method", "unit_cost", "unit_profit", "lead_time", "error_distribution"
    )
    @api.depends_context("lang")
    def _compute_outcome(self) -> None:
        self.update(
            {"red_zone_qty": 0, "classic_red_zone_qty": 0, "lead_time_changed": False}
        )
        self.update({"reason": False, "cost_chart": False, "problem": False})
        self.red_zone_breakdown = False
        for calculator in self.filtered("result_id"):
            try:
                outlook, settings = calculator._prepare_sizing()
                [red_zone] = engine.size_red_zones([outlook], [settings])
            except (engine.EngineError, UserError) as error:
                calculator.problem = explain(error, calculator)
                continue
            buffer, currency = calculator.buffer_id, calculator.currency_id
            sizing = red_zone.to_dict()
            calculator.red_zone_qty = red_zone.quantity
            calculator.classic_red_zone_qty = red_zone.classic
            writer = calculator.result_id._writer()
            calculator.reason = writer.red_zone(sizing)
            parts = parts_to_show(
                split_red_zone(outlook, settings, sizing),
                whole_units=settings.whole_units,
            )
            calculator.red_zone_breakdown = Breakdown(
                writer, parts, sizing, quantity_digits(self.env)
            ).html(wide=True)
            calculator.cost_chart = charts.cost_curve(
                self.env, sizing, buffer.product_uom.name, currency.name
            )
            calculator.lead_time_changed = (
                calculator.lead_time != buffer._forecast_lead_time()
            )

    def action_apply(self) -> dict[str, Any]:
        """Give the buffer this method, cost and profit, and size it with them."""
        self.ensure_one()
        self.check_access("write")
        buffer = self.buffer_id
        buffer.check_access("write")
        if self.problem:
            raise UserError(self.problem)
        if not (self.unit_cost and self.unit_profit):
            raise UserError(
                self.env._("Enter a unit cost and a unit profit above zero.")
            )
        settings = {buffer.id: self._prepare_settings()}
        return dict(self.env["ddmrp.forecast.apply"]._start(buffer, settings=settings))
