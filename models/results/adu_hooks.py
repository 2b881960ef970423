"""The forecast as a source of ``ddmrp``'s future-looking ADU."""

import logging
from datetime import timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models, modules
from odoo.fields import Domain

from ...engine.common.calendars import working_flags
from ..base.bands import within
from ..base.bulk import in_batches
from ..settings.adu_method import MAX_HORIZON_DAYS
from ..settings.stock_buffer import OPTED_IN
from .adu import Adu, lead_time_has_changed, rates_in_use, waits_for_approval
from .input_changes import RELEASE

_logger = logging.getLogger(__name__)


def _calc_adus_in_bulk(buffers: models.Model) -> None:
    """Recompute the ADUs, and the zones of those whose ADU or lead time has changed."""
    buffers.check_access("write")
    before = {buffer: buffer.adu for buffer in buffers}
    with buffers.env.protecting([buffers._fields["adu"]], buffers):
        buffers._calc_adu()
    buffers.filtered(
        lambda b: b.adu != before[b] or lead_time_has_changed(b.sudo())
    ).modified(["adu"])


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    double_count_warning = fields.Boolean(
        compute="_compute_forecast_double_count_warning",
        help="A demand adjustment factor multiplies a forecast that has a season or an override.",
    )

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
        for buffers in in_batches(model.search(domain & OPTED_IN)):
            try:
                with self.env.cr.savepoint():
                    _calc_adus_in_bulk(buffers)
            except Exception as error:
                # ddmrp's own loop does this batch instead, and reports the buffer at fault.
                _logger.info("A batch of ADUs is done one by one, after: %s", error)
                continue
            done += buffers.ids
            if not modules.module.current_test:
                self.env.cr.commit()  # pylint: disable=invalid-commit
        rest = list(domain & Domain("id", "not in", done)) if done else list(domain)
        return bool(super().cron_ddmrp_adu(automatic=automatic, domain=rest))

    def _get_horizon_adu_future_demand(self) -> float:
        if self.adu_uses_forecast and not self.adu_calculation_method.horizon_future:
            # The cap stops one absurd lead time from failing ddmrp's job for all buffers.
            return min(max(self._forecast_lead_time(), 1.0), MAX_HORIZON_DAYS)
        return float(super()._get_horizon_adu_future_demand())

    def _calc_adu_future_demand(self) -> float:
        self.ensure_one()
        if not self.adu_uses_forecast:
            return float(super()._calc_adu_future_demand())
        if result := self.sudo().forecast_result_id:
            adu = Adu(self).forecast(rates_in_use(self.sudo()))
            band = self._forecast_settings()["dead_band"]
            keep = within(adu, result.steady_adu, band) or waits_for_approval(
                self.sudo()
            )
            return float(result.steady_adu) if keep else adu
        return Adu(self).moving_average()

    def _calc_adu_past_demand(self) -> float:
        """Take the past part of a blend with a forecast from the history that is forecast."""
        self.ensure_one()
        buffer, days = self._origin.sudo(), round(self._get_horizon_adu_past_demand())
        actual = self.adu_calculation_method.source_past == "actual"
        result = buffer.forecast_result_id
        # An upgrade changes no ADU, so a result that stores no version keeps ddmrp's rule.
        kept = result and RELEASE not in result.inputs
        kept = kept and not self.env.context.get("forecast_proposing")
        if kept or not (self.adu_uses_forecast and actual and buffer and days > 0):
            return float(super()._calc_adu_past_demand())
        calendar = buffer.warehouse_id._forecast_calendar()
        today = buffer.warehouse_id._forecast_today()
        longest = (today - buffer.company_id._forecast_history_start(today)).days
        worked = working_flags(calendar, today - timedelta(longest), longest)
        # The horizon counts working days, as in ``ddmrp``.
        span = min(int(np.searchsorted(worked[::-1].cumsum(), days)) + 1, longest)
        daily = buffer._forecast_history(days=span)[buffer.id].daily
        known = ~np.isnan(daily)
        if not (count := int(worked[-span:][known].sum())):
            return float(Adu(self).moving_average())
        return max(float(daily[known].sum()), 0.0) / count

    @api.readonly
    def action_view_future_adu_direct_demand(self) -> dict[str, Any]:
        """Open the stored result instead of the estimates, if the ADU comes from a forecast."""
        self.check_access("read")
        if self.adu_uses_forecast and self.forecast_result_id:
            return dict(self.forecast_result_id._get_records_action())
        return dict(super().action_view_future_adu_direct_demand())

    @api.depends("forecast_result_id", "override_ids", "adu_uses_forecast")
    def _compute_forecast_double_count_warning(self) -> None:
        self.double_count_warning = False
        if "ddmrp.adjustment" not in self.env:
            return
        for buffer in self.filtered(lambda b: b.adu_uses_forecast and b._origin):
            stored = buffer._origin.sudo()
            domain = stored._adjustment_to_apply_domain("DAF", current=False)
            factors = stored.env["ddmrp.adjustment"].search(domain)
            buffer.double_count_warning = any(
                stored.forecast_result_id._is_seasonal()
                or any(
                    override.date_from <= factor.date_end
                    and factor.date_start <= override.date_to
                    for override in stored.override_ids
                )
                for factor in factors
            )
