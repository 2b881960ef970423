"""The forecast as a source of ``ddmrp``'s future-looking ADU. Nothing here fits a model."""

import logging
from datetime import date
from typing import Any

import numpy as np

from odoo import api, fields, models, modules
from odoo.fields import Domain

from .. import engine
from ..engine.common.calendars import working_flags
from .bulk import assigning
from .product_adu_calculation_method import BASELINE_DAYS, MAX_HORIZON_DAYS
from .stock_buffer import OPTED_IN

_logger = logging.getLogger(__name__)

# What ``ddmrp_adjustment`` keeps in its ``…_applied`` fields when there is no factor.
NO_FACTOR = -1
# The fields of an ADU method that say how it computes, besides its future horizon.
FORMULA = (
    "method",
    "source_past",
    "horizon_past",
    "factor_past",
    "source_future",
    "factor_future",
)


def within(new: float, old: float, band: float) -> bool:
    return abs(new - old) <= band * abs(old) + 1e-3


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    adu_uses_forecast = fields.Boolean(
        related="adu_calculation_method.uses_forecast", string="ADU Uses Forecast"
    )

    def _forecast_adu_inputs(self) -> dict[str, Any]:
        """Return the settings that turn a forecast into this buffer's ADU."""
        method = self.adu_calculation_method
        return {
            "method_id": method.id,
            "fixed": self.adu_fixed if method.method == "fixed" else 0.0,
            "horizon": method.horizon_future,
            "formula": [method[name] for name in FORMULA],
        }

    def _adu_is_all_forecast(self) -> bool:
        method = self.adu_calculation_method
        return bool(method.uses_forecast and method.method == "future")

    @api.model
    def cron_ddmrp_adu(self, automatic: bool = False, domain: Any = None) -> bool:
        """Do the opted-in buffers in batches, and leave the others to ``ddmrp``.

        ``ddmrp`` saves each buffer and recomputes its zones one at a time, which costs
        far more than reading an ADU from a stored forecast.
        """
        domain = Domain(domain or [])
        # Under this key, ddmrp_cron_actions_as_job would queue the work of a batch.
        model = self.with_context(auto_delay_ddmrp_calc_adu=False)
        done = []
        for buffers in model.search(domain & OPTED_IN)._forecast_batches():
            try:
                with self.env.cr.savepoint():
                    buffers._calc_adu_in_bulk()
            except Exception as error:
                # ddmrp's own loop does this batch instead, and reports the buffer at fault.
                _logger.info("A batch of ADUs is done one by one, after: %s", error)
                continue
            done += buffers.ids
            if not modules.module.current_test:
                self.env.cr.commit()  # pylint: disable=invalid-commit
        rest = list(domain & Domain("id", "not in", done)) if done else list(domain)
        return bool(super().cron_ddmrp_adu(automatic=automatic, domain=rest))

    def _calc_adu_in_bulk(self) -> None:
        """Recompute the ADUs, and the zones of those whose ADU or lead time has changed."""
        self.check_access("write")
        before = {buffer: buffer.adu for buffer in self}
        with self.env.protecting([self._fields["adu"]], self):
            self._calc_adu()
        self.filtered(
            lambda b: b.adu != before[b] or b.sudo()._lead_time_has_changed()
        ).modified(["adu"])

    def _get_horizon_adu_future_demand(self) -> float:
        if self.adu_uses_forecast and not self.adu_calculation_method.horizon_future:
            # The cap stops one absurd lead time from failing ddmrp's job for all buffers.
            return min(max(self._sizing_lead_time(), 1.0), MAX_HORIZON_DAYS)
        return float(super()._get_horizon_adu_future_demand())

    def _calc_adu_future_demand(self) -> float:
        self.ensure_one()
        if not self.adu_uses_forecast:
            return float(super()._calc_adu_future_demand())
        if result := self.sudo().forecast_result_id:
            adu, settings = (
                self._forecast_adu(engine.Rates.from_dict(result.rates)),
                self._settings(),
            )
            keep = settings["approval"] == "review" or within(
                adu, result.steady_adu, settings["dead_band"]
            )
            return float(result.steady_adu) if keep else adu
        return self._baseline_adu()

    def _forecast_adu(self, rates: engine.Rates, today: date | None = None) -> float:
        """The forecast demand over the coming horizon, divided by its days."""
        today = today or self.sudo().warehouse_id._forecast_today()
        rates = self._booked(rates, today)
        if not self.adu_uses_forecast:
            return rates.adu(today, self._sizing_lead_time())
        return rates.adu(today, self._get_horizon_adu_future_demand())

    def _parents_extra_adu(self) -> float:
        """Return the ADU that the demand factors of parent buffers add to this component."""
        if (
            "parent_daf_applied" not in self._fields
            or self.parent_daf_applied == NO_FACTOR
        ):
            return 0.0
        return float(self.parent_daf_applied)

    def _forecast_refresh_adu(self) -> None:
        """Recompute the ADU, and add the parents' extra ADU again.

        ``_calc_adu`` drops that part, and only ``ddmrp``'s ADU job would put it back.
        """
        with assigning(self, "adu"):
            self._calc_adu()
            for buffer in self:
                if extra := buffer._parents_extra_adu():
                    buffer.adu = max(buffer.adu + extra, 0)

    def _baseline_adu(self) -> float:
        """Return the moving average, which is the ADU until the first forecast has run."""
        buffer = self._origin.sudo()
        if not buffer:
            return 0.0
        history = buffer._forecast_history(days=BASELINE_DAYS)[buffer.id]
        if np.isnan(history.daily).all():
            history = buffer._forecast_history()[buffer.id]
        known = np.flatnonzero(~np.isnan(history.daily))[-BASELINE_DAYS:]
        calendar = buffer.warehouse_id._forecast_calendar()
        worked = working_flags(calendar, history.start, len(history.daily))[known]
        return max(float(history.daily[known].sum()), 0.0) / max(int(worked.sum()), 1)

    def _adu_before_factors(self) -> float:
        """The ADU in use, without ``ddmrp_adjustment``'s factors."""
        if "daf_applied" in self._fields and self.daf_applied >= 0:
            return float(self.pre_daf_adu)
        return max(float(self.adu - self._parents_extra_adu()), 0.0)

    def _unadjusted_figures(self) -> tuple[float, float]:
        """The ADU and red zone in use, without ``ddmrp_adjustment``'s factors."""
        red_zone = self.red_zone_qty / (self._factor("rzaf_applied") or 1)
        return self._adu_before_factors(), red_zone

    def _unadjusted_adu(self, rates: engine.Rates, today: date | None = None) -> float:
        """The ADU that this buffer would get from ``rates``, before adjustment factors."""
        method = self.adu_calculation_method
        if method.method not in ("past", "future", "blended"):
            return float(self.adu_fixed if method.method == "fixed" else self.adu)
        if method.method == "past":
            return float(self._calc_adu_past_demand())
        future = (
            self._forecast_adu(rates, today)
            if method.uses_forecast
            else self._calc_adu_future_demand()
        )
        if method.method == "future":
            return future
        return float(
            self._calc_adu_past_demand() * method.factor_past
            + future * method.factor_future
        )

    @api.readonly
    def action_view_future_adu_direct_demand(self) -> dict[str, Any]:
        """Open the stored result instead of the estimates, if the ADU comes from a forecast."""
        self.check_access("read")
        if self.adu_uses_forecast and self.forecast_result_id:
            return dict(self.forecast_result_id._get_records_action())
        return dict(super().action_view_future_adu_direct_demand())
