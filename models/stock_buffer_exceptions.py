"""Which exceptions a buffer has, and who is to hear of them."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from ..engine import Code

MAINTAINER = "ddmrp.group_stock_buffer_maintainer"
# A tracking signal over n periods is out of limits beyond this times the root of n. The
# customary 4 is passed by 4 in 10 unbiased forecasts over 13 periods, and this by 1 in 30.
TRACKING_FACTOR = 2.5
# Fewer issued forecasts than this prove nothing.
LEAST_PERIODS = 8
# A forecast within this share of the moving average's error is no worse.
WORSE_BY = 0.1
# A forecast is renewed when its period closes, and is stale a week after that.
STALE_DAYS = {"day": 8, "week": 14, "month": 38}
IDLE_CODES = (Code.DORMANT, Code.NO_DEMAND)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    exception_ids = fields.One2many(
        comodel_name="ddmrp.forecast.exception",
        inverse_name="buffer_id",
        domain=[("state", "=", "open")],
        string="Exceptions",
        help="What needs your attention on this buffer.",
    )

    def _forecast_follow_up(self, results: models.Model) -> None:
        super()._forecast_follow_up(results)
        self.env["ddmrp.forecast.exception"].sudo()._sync(self.sudo())

    def _forecast_forget(self) -> None:
        super()._forecast_forget()
        self.env["ddmrp.forecast.exception"].sudo()._sync(self.sudo())

    @api.model
    def _stale_domain(self) -> Domain:
        today = fields.Date.today()
        old = Domain.OR(
            Domain("period", "=", period) & Domain("date", "<", today - timedelta(days))
            for period, days in STALE_DAYS.items()
        )
        return Domain("forecast_enabled", "=", True) & Domain(
            "forecast_result_id", "any", old
        )

    def _find_exceptions(self) -> dict[str, dict[str, Any]]:
        """By kind, the detail of each exception that this buffer has now."""
        found: dict[str, dict[str, Any]] = {}
        if self.forecast_failure:
            found["failed"] = {
                "code": "failed",
                "values": {"error": self.forecast_failure},
            }
        if not (result := self.forecast_result_id):
            return found
        age = (fields.Date.today() - result.date).days
        if age > STALE_DAYS[result.period] and not self.forecast_failure:
            found["stale"] = {"code": "stale", "values": {"days": age}}
        if result.needs_figures:
            found["missing_figures"] = {"notes": result.sizing["notes"][:1]}
        notes = result.notes or []
        if shifts := [note for note in notes if note["code"] == Code.LEVEL_SHIFT]:
            found["level_shift"] = {"notes": shifts}
        if fallbacks := [
            note for note in notes if note["code"].startswith("fallback_")
        ]:
            found["fallback"] = {"notes": fallbacks[:1]}
        if idle := [note for note in notes if note["code"] in IDLE_CODES]:
            # Nothing else about the forecast of a dead item is worth a planner's time.
            found = {kind: found[kind] for kind in ("failed", "stale") if kind in found}
            if (on_hand := self.product_location_qty_available_not_res) > 0:
                values = {"cost": on_hand * self.sizing_cost}
                found["dormant"] = {"notes": idle, "code": "stock", "values": values}
        elif not shifts:
            # A new level explains the errors that came with it.
            found |= self._find_accuracy_exceptions()
        return found

    def _find_accuracy_exceptions(self) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        proven, signal = self.live_periods >= LEAST_PERIODS, self.live_tracking_signal
        if proven and abs(signal) > TRACKING_FACTOR * self.live_periods**0.5:
            found["bias"] = {
                "code": "too_low" if signal > 0 else "too_high",
                "values": {"signal": signal},
            }
        elif self.live_out_of_control:
            found["control"] = {"code": "control"}
        gain = self.live_gain if proven else self.forecast_result_id.gain
        if gain < -WORSE_BY:
            found["worse"] = {"code": "worse", "values": {"share": -gain}}
        return found

    def _responsible_planner(self) -> models.Model:
        """The buffer's planner, a policy's, or the product's; else any DDMRP manager."""
        company = self.company_id
        policies = self.env["ddmrp.forecast.policy"].browse(
            id_ for id_, _own in self._policies_above()[::-1]
        )
        candidates = (
            self.planner_id,
            *(policy.planner_id for policy in policies),
            self.product_id.with_company(company).responsible_id,
            *self.env.ref("ddmrp.group_ddmrp_manager").user_ids.sorted("id"),
        )
        able = (
            u
            for u in candidates
            if u.active and company in u.company_ids and u._has_group(MAINTAINER)
        )
        return next(able, self.env["res.users"])
