"""The overview's results over time: stock, service and forecast error by month."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta

from odoo import fields, models

from ...display import trends

SHOWN_MONTHS = 24
ERRORS = ("error_value", "baseline_error_value")


class Overview(models.AbstractModel):
    _inherit = "ddmrp.forecast.overview"

    def _trends(self) -> list[dict[str, Any]]:
        """Return each chart that has two months to show, with the action behind it."""
        env, switched, found = self.env, self._switched_on(), []
        stock = self._by_month(
            "ddmrp.forecast.month", "stock_value", "target_value", "days_out"
        )
        if len(stock) > 1:
            action = env["ir.actions.actions"]._for_xml_id(
                "ddmrp_forecast.action_months"
            )
            currency = env.company.currency_id.name
            found += [
                {
                    "chart": trends.stock(env, stock, switched, currency),
                    "action": action,
                },
                {"chart": trends.days_out(env, stock, switched), "action": action},
            ]
        scores = self._by_month("ddmrp.forecast.score", "actual_value", *ERRORS)
        shares = {
            month: {name: 100 * sums[name] / sums["actual_value"] for name in ERRORS}
            for month, sums in scores.items()
            if sums["actual_value"] > 0
        }
        if len(shares) > 1:
            action = env["ir.actions.actions"]._for_xml_id(
                "ddmrp_forecast.action_accuracy"
            )
            found.append(
                {"chart": trends.error(env, shares, switched), "action": action}
            )
        return found

    def _service(self) -> dict[str, Any] | None:
        """Return the chart of the service by month, with the action behind it."""
        sums = self._by_month("ddmrp.forecast.month", "demand_value", "missed_value")
        months = {
            month: {"service": 100 - 100 * own["missed_value"] / own["demand_value"]}
            for month, own in sums.items()
            if own["demand_value"] > 0
        }
        if len(months) < 2:
            return None
        actions = self.env["ir.actions.actions"]
        return {
            "chart": trends.service(self.env, months, self._switched_on()),
            "action": actions._for_xml_id("ddmrp_forecast.action_months"),
        }

    def _by_month(self, model: str, *names: str) -> trends.Months:
        """Sum the fields ``names`` by month. Money is converted at today's rates."""
        records = self.env[model]
        since = fields.Date.today() + relativedelta(day=1, months=1 - SHOWN_MONTHS)
        totals: dict[date, Counter[str]] = defaultdict(Counter)
        for month, company, *sums in records._read_group(
            self._own([("date", ">=", since), ("buffer_id.active", "=", True)]),
            ["date:month", "company_id"],
            [f"{name}:sum" for name in names],
            order="date:month",
        ):
            rate = company.currency_id._convert(
                1, self.env.company.currency_id, round=False
            )
            for name, total in zip(names, sums, strict=True):
                is_money = records._fields[name].type == "monetary"
                totals[month][name] += (total or 0) * (rate if is_money else 1)
        return {month: dict(sums) for month, sums in totals.items()}

    def _switched_on(self) -> date | None:
        """Return the first day on which a buffer that uses the forecast now had one in use."""
        using = self._own([("buffer_id.forecast_enabled", "=", True)])
        # Old results are deleted, but their scores stay.
        firsts = (
            self.env[f"ddmrp.forecast.{model}"]._read_group(
                using + more, [], ["date:min"]
            )[0][0]
            for model, more in (
                ("score", []),
                ("result", [("state", "in", ("applied", "replaced"))]),
            )
        )
        return min(filter(None, firsts), default=None)
