from typing import Any

from odoo import api, fields, models

from ...display import sentences, what_if
from ...engine.analysis.replay.savings import saving_range
from . import replay_totals
from .what_if_budget import Budget

FIGURES = (
    *(
        "stock_value",
        "fill_rate",
        "days_empty",
        "days_out",
        "orders",
        "turnover",
        "coverage",
    ),
    *("holding_cost", "shortage_cost", "ordering_cost", "total_cost", "above_floor"),
)


class WhatIfLine(models.TransientModel):
    _name = "ddmrp.forecast.whatif.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "What-If Alternative"
    _transient_max_hours = 72

    whatif_id = fields.Many2one(
        comodel_name="ddmrp.forecast.whatif",
        required=True,
        ondelete="cascade",
        help="The replay that this line belongs to.",
    )
    currency_id = fields.Many2one(related="whatif_id.currency_id", related_sudo=False)
    key = fields.Char(help="Which alternative this is.")
    name = fields.Text(
        string="Settings", help="How the ADU and the red zone are worked out."
    )
    verdict = fields.Text(
        string="Against Today", help="How it compares with the current settings."
    )
    stock_value = fields.Monetary(help="The average stock on hand, at cost.")
    target_value = fields.Monetary(
        string="Stock Target",
        help="For a stock budget: the cost of the average stock (red zone and half the "
        "green) that adopting it gives today.",
    )
    fill_rate = fields.Float(
        help="The share of demand, at cost, that was served on its own day."
    )
    days_empty = fields.Integer(
        string="Days Out of Stock",
        help="The working days that began and ended without stock while the product was "
        "selling, over all buffers.",
    )
    days_out = fields.Integer(
        string="Days Short",
        help="The days on which demand went unserved, over all buffers.",
    )
    orders = fields.Integer(string="Order Lines", help="How many orders were placed.")
    turnover = fields.Float(
        digits=(16, 1), help="How many times a year the stock was used up."
    )
    coverage = fields.Float(
        string="Days of Coverage",
        digits=(16, 0),
        help="How many days of demand the average stock held.",
    )
    holding_cost = fields.Monetary(
        string="Holding", help="The cost of keeping the stock."
    )
    shortage_cost = fields.Monetary(
        string="Shortage", help="The cost of the demand not served."
    )
    ordering_cost = fields.Monetary(
        string="Ordering", help="The cost of placing the orders."
    )
    total_cost = fields.Monetary(help="Holding, shortage and ordering together.")
    saving_low = fields.Monetary(
        string="Saves at Least", help="The lower end of the likely saving (9 in 10)."
    )
    saving_high = fields.Monetary(
        string="Saves at Most", help="The upper end of the likely saving (9 in 10)."
    )
    can_adopt = fields.Boolean(
        help="The buffers can be given these settings from here."
    )
    above_floor = fields.Monetary(
        string="Above Perfect Foresight",
        help="The total cost less the least possible, had all demand been known in advance "
        "(Wagner-Whitin). Without a cost for placing an order, that floor is 0.",
    )
    chart = fields.Json(help="Stock over time, on the zones.")
    has_chart = fields.Boolean(help="Its stock over time can be drawn.")
    settings = fields.Json(
        string="Values to Write",
        prefetch=False,
        help="By buffer id, what adopting it writes.",
    )

    @api.model
    def _create_from(
        self,
        wizard: models.Model,
        totals: replay_totals.Totals,
        writer: sentences.Writer,
    ) -> models.Model:
        """One line for each alternative that the wizard replayed."""
        env = self.env
        names = {
            "current": env._("Current settings"),
            "actual": env._("What really happened"),
            "tried": what_if.tried(writer, wizard),
            "classic": env._("Past average, classic red zone"),
            "expected_cost": env._("Forecast, lowest expected cost"),
            "fewer_orders": env._("Forecast, lowest expected cost, fewer orders"),
            "service_level": env._(
                "Forecast, %s%% service",
                sentences.quantity(env, 100 * wizard.service_target),
            ),
            "days_of_cover": env._(
                "Forecast, %s of cover", writer.span(wizard.cover_days)
            ),
            "monte_carlo": env._("Forecast, Monte Carlo"),
            "methods": env._("Cheapest method for each buffer"),
            "budget": env._("Stock budget of %s", writer.money(wizard.budget)),
        }
        first = wizard.buffer_ids[0]
        unit = (
            first.product_uom.name
            if wizard.buffer_count == 1
            else env._("At cost (%s)", wizard.currency_id.name)
        )
        now, past = totals["current"], totals["actual"]
        lines, booked = [], totals.caveats["unbooked"] < totals.count
        far = what_if.is_far_from_real(now, past, totals.count * wizard.days)
        for key in (key for key in names if key in totals):
            same = (
                key in ("classic", "expected_cost", "monte_carlo")
                and key not in totals.different
            )
            same |= key == "fewer_orders" and totals[key] == totals["expected_cost"]
            if same or (key == "actual" and not booked):
                continue
            total = totals[key]
            line = {"whatif_id": wizard.id, "key": key, "name": names[key]}
            if key == "actual":
                line["verdict"] = env._(
                    "From your stock moves. What was missed on days without stock is an estimate."
                )
            elif key != "current":
                low, high = saving_range(totals.spans["current"], totals.spans[key])
                if far and key != "tried":
                    # The real past may be the truer picture of the current settings.
                    low = min(low, past["total_cost"] - total["total_cost"])
                # Even in a year without a shortage, the alternative pays for its stock.
                most = now["total_cost"] - total["total_cost"] + total["shortage_cost"]
                saved = (low, min(high, most))
                line |= {
                    "verdict": what_if.verdict(
                        writer, total, now, totals.dearer[key], totals.count, saved
                    ),
                    "saving_low": saved[0],
                    "saving_high": saved[1],
                    "settings": totals.settings[key],
                    # A lead time is the vendor's, and is changed on the product.
                    "can_adopt": not (key == "tried" and wizard.lead_time_change),
                }
            if stock := key != "actual" and key in totals.stock:
                today = first.warehouse_id._forecast_today()
                real = totals.stock["actual"][3] if booked else None
                line["chart"] = what_if.stock_chart(
                    writer, totals.stock[key], today, unit, real
                )
            lines.append(
                line
                | {name: total[name] for name in FIGURES}
                | {"has_chart": bool(stock)}
            )
        return self.create(lines)

    def _show_target(self, writer: sentences.Writer, budget: Budget) -> None:
        """Say which stock target adopting the budget gives."""
        target = what_if.budget_target(
            writer, budget.plan, self.whatif_id.budget, can_grow=budget.can_grow
        )
        verdict = f"{self.verdict or ''} {target}".strip()
        self.write({"target_value": budget.plan.stock_value, "verdict": verdict})

    def action_adopt(self) -> dict[str, Any]:
        """Give the replayed buffers these settings, and size them afresh."""
        self.ensure_one()
        buffers = (
            self.env["stock.buffer"].browse(map(int, self.settings or ())).exists()
        )
        return dict(
            self.env["ddmrp.forecast.apply"]._start(
                buffers, settings=self.settings, fewer_orders=self.key == "fewer_orders"
            )
        )
