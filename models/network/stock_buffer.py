"""How the demand of parents and shops joins a buffer's forecast, and is passed on."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from ...display import network as words
from ...display.failures import translate
from ..base.bulk import MOST_AT_ONCE
from ..base.json_field import FrozenJson
from ..demand.bills import components
from ..demand.request import is_slow
from ..supply.parent_margins import Volumes
from .inheritance import inherit_demand

# News is passed down at most this many levels in one run.
MOST_LEVELS = 12


def _forecast_components(buffers: models.Model, results: models.Model) -> None:
    """Forecast again the buffers that ``results`` have news for, or no longer have."""
    telling = results.filtered(
        lambda r: r.state == "applied" and (r._has_news() or r.previous_id._has_news())
    )
    below = components(telling.buffer_id.product_id)
    below = below.filtered(lambda b: b.forecast_enabled and b.forecast_result_id)
    below._forecast_invalidate()
    stale = below.filtered(
        lambda b: b.forecast_outdated and b.inherited_demand and not b.held_result_id
    )
    if len(stale) > MOST_AT_ONCE or any(is_slow(b) for b in stale):
        buffers.env.ref("ddmrp_forecast.ir_cron_forecast")._trigger()
    elif stale and (depth := buffers.env.context.get("ddmrp_level", 0)) < MOST_LEVELS:
        stale.with_context(ddmrp_level=depth + 1).run_forecast()


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    inherited_demand: Any = FrozenJson(
        compute="_compute_forecast_inherited_demand",
        compute_sudo=True,
        help="What parents and shops add to the forecast, and how much each of them uses.",
    )
    demand_sources = fields.Text(
        string="Where Demand Comes From",
        compute="_compute_forecast_demand_sources",
        help="The products that this one goes into, and the shops that this buffer supplies.",
    )

    def _forecast_overrides(self) -> list[list[Any]]:
        inherited = self._origin.inherited_demand or {}
        return [*inherited.get("rows", ()), *super()._forecast_overrides()]

    def _forecast_past_overrides(self) -> list[list[Any]]:
        inherited = self._origin.inherited_demand or {}
        return [*inherited.get("past_rows", ()), *super()._forecast_past_overrides()]

    def _forecast_expected_volumes(self) -> dict[int, Volumes]:
        """Weigh the parents' margins by the usage that ``demand_sources`` shows."""
        parts = self.filtered("product_id.bom_line_ids")
        parts.invalidate_recordset(["inherited_demand"])
        return dict(super()._forecast_expected_volumes()) | {
            part.id: (part.inherited_demand or {}).get("volumes", {})
            for part in parts.with_prefetch()
        }

    def _forecast_invalidate(self) -> None:
        super()._forecast_invalidate()
        self.invalidate_recordset(["inherited_demand"])

    def _prepare_forecast_results(self) -> list[dict[str, Any]]:
        """Refuse to forecast a buffer whose bills of materials go round in a circle."""
        for buffer in self._origin:
            if problem := (buffer.inherited_demand or {}).get("problem"):
                raise UserError(translate(self.env, problem))
        return list(super()._prepare_forecast_results())

    def _forecast_follow_up(self, results: models.Model) -> None:
        super()._forecast_follow_up(results)
        _forecast_components(self, results)

    def _forecast_inherited_events(self) -> list[list[Any]]:
        return list((self._origin.inherited_demand or {}).get("events", ()))

    def _compute_forecast_inherited_demand(self) -> None:
        self.inherited_demand = False
        for warehouse, buffers in (
            self.filtered("warehouse_id").grouped("warehouse_id").items()
        ):
            inherit_demand(buffers, warehouse)

    @api.depends("forecast_result_id")
    @api.depends_context("lang")
    def _compute_forecast_demand_sources(self) -> None:
        for buffer in self:
            inherited = buffer._origin.sudo().inherited_demand
            buffer.demand_sources = inherited and words.sources(
                buffer.sudo().env, inherited
            )


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def _has_news(self) -> bool:
        """Whether overrides or events change this forecast. False for no result."""
        return bool(self and (self.rates.get("overrides") or self._usual_rates()))
