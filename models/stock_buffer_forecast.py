"""The one path from a buffer to a stored result: read, forecast, size, store.

``_forecast_propose`` computes and changes no buffer. The result's ``_apply`` does.
"""

from collections.abc import Iterator
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.fields import Domain
from odoo.tools import split_every

from .. import engine
from .stock_buffer_due import digest
from .transactions import isolate

OPTED_IN = Domain("adu_calculation_method.uses_forecast", "=", True) | Domain(
    "red_zone_method", "!=", "classic"
)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_enabled = fields.Boolean(
        string="Uses Forecast",
        compute="_compute_forecast_enabled",
        search="_search_forecast_enabled",
        help="The ADU or the red zone of this buffer comes from the forecast.",
    )
    forecast_result_id = fields.Many2one(
        comodel_name="ddmrp.forecast.result",
        string="Forecast",
        readonly=True,
        copy=False,
        index="btree_not_null",
        help="The stored result that this buffer's ADU and red zone come from.",
    )
    forecast_failure = fields.Text(
        readonly=True,
        copy=False,
        help="Why the last forecast failed. The buffer keeps its last good values.",
    )
    forecast_outdated = fields.Boolean(
        string="Needs a New Forecast",
        compute="_compute_forecast_outdated",
        search="_search_forecast_outdated",
        help="No forecast has run yet, or a lead time, cost or setting has changed since.",
    )

    @api.depends("adu_calculation_method.uses_forecast", "red_zone_method")
    def _compute_forecast_enabled(self) -> None:
        for buffer in self:
            buffer.forecast_enabled = (
                buffer.adu_uses_forecast or buffer.red_zone_method != "classic"
            )

    def _search_forecast_enabled(self, operator: str, value: object) -> Domain:
        return OPTED_IN if operator == "in" else NotImplemented

    @api.depends(
        "forecast_enabled",
        "forecast_result_id",
        "sizing_cost",
        "sizing_price",
        "top_of_green",
    )
    def _compute_forecast_outdated(self) -> None:
        for buffer in self:
            result = buffer.sudo().forecast_result_id
            buffer.forecast_outdated = buffer.forecast_enabled and not (
                result and result._matches(buffer.sudo())
            )

    def _search_forecast_outdated(self, operator: str, value: object) -> Domain:
        if operator != "in":
            return NotImplemented
        buffers = self.search(OPTED_IN)
        buffers._forecast_invalidate()
        return Domain("id", "in", buffers.filtered("forecast_outdated").ids)

    @api.constrains("forecast_result_id")
    def _check_forecast_result(self) -> None:
        for buffer in self.sudo().filtered("forecast_result_id"):
            if buffer.forecast_result_id.buffer_id != buffer:
                raise ValidationError(
                    self.env._("A buffer can only use its own forecast.")
                )

    def write(self, vals: dict[str, Any]) -> bool:
        moved = self.filtered(
            lambda buffer: (
                buffer.forecast_result_id
                and any(
                    vals.get(name, buffer[name].id) != buffer[name].id
                    for name in ("product_id", "location_id")
                )
            )
        )
        done = bool(super().write(vals))
        if moved:
            # The forecast was for another product or place.
            moved.sudo()._forecast_forget()
            moved._calc_adu()
        return done

    def run_forecast(self) -> bool:
        """Forecast and size these buffers now, and apply under the approval policy.

        A buffer that fails keeps its values and says why in ``forecast_failure``. One
        that is not opted in keeps its ADU and zones. No order is placed.
        """
        self.check_access("write")
        self.sudo()._refresh_profile()
        for buffers in self.sudo()._forecast_batches():
            results, failures = buffers._forecast_propose()
            buffers._forecast_record_failures(failures | results._settle())
            buffers._forecast_follow_up(results)
        return True

    def _forecast_batches(self) -> Iterator[models.Model]:
        """A chunk's worth at a time, so that memory does not grow with the selection."""
        size = self.env["ddmrp.forecast.chunk"].SIZE
        for buffers in split_every(size, self.ids, self.browse):
            yield buffers
            if len(self) > size:
                self.env.invalidate_all()

    @api.model
    def _cron_forecast(self) -> None:
        """The scheduled action: refresh every opted-in buffer, in committed chunks."""
        runs = self.env["ddmrp.forecast.run"]._open(scheduled=True)
        if runs or self._refresh_due_profiles():
            (runs or runs._start(self.search(OPTED_IN)))._work()

    def _forecast_invalidate(self) -> None:
        """Drop the cached figures that depend on more than the ORM is told of."""
        names = ["dlt", "sizing_cost", "sizing_price", "forecast_outdated"]
        self.invalidate_recordset([*names, "forecast_methods_in_use"])

    def _forecast_inputs(self) -> dict[str, Any]:
        """Every setting and figure that a result depends on."""
        self.ensure_one()
        method = self.adu_calculation_method
        return {
            "demand": self._forecast_demand_inputs(),
            "sizing": self._forecast_sizing_inputs(),
            "adu": {
                "method_id": method.id,
                "fixed": self.adu_fixed if method.method == "fixed" else 0.0,
                "horizon": method.horizon_future,
            },
        }

    def _forecast_propose(
        self, settings: dict[str, Any] | None = None, *, chunk_id: int | None = None
    ) -> tuple[models.Model, dict[int, str]]:
        """Store a proposed result for each buffer; return them, and the failures by id.

        ``settings`` are buffer values to try out. They are written if the result is applied.
        """
        results = self.env["ddmrp.forecast.result"]
        result_ids: list[int] = []

        def propose(buffers: models.Model) -> None:
            values = buffers._forecast_drafts(settings)._prepare_forecast_results()
            shared = {"settings": settings, "chunk_id": chunk_id}
            result_ids.extend(results.create([v | shared for v in values]).ids)

        failures: dict[int, str] = {}
        self._forecast_invalidate()
        for company, buffers in self.grouped("company_id").items():
            failures |= isolate(buffers.with_company(company), propose)
        return results.browse(result_ids), failures

    def _prepare_forecast_results(self) -> list[dict[str, Any]]:
        histories = self._read_forecast_histories()
        inputs = [buffer._forecast_inputs() for buffer in self]
        outlooks = engine.forecast_demand(
            self._prepare_requests_from(histories, [one["demand"] for one in inputs])
        )
        sizings = [
            engine.Sizing(
                adu=buffer._unadjusted_adu(outlook.rates(), outlook.today),
                **given["sizing"],
            )
            for buffer, outlook, given in zip(self, outlooks, inputs, strict=True)
        ]
        red_zones = engine.size_red_zones(outlooks, sizings)
        results = self.env["ddmrp.forecast.result"]
        return [
            results._prepare_values(buffer, given, outlook, *sized)
            | {"history_digest": digest(histories[buffer._origin.id], outlook.today)}
            for buffer, given, outlook, *sized in zip(
                self, inputs, outlooks, sizings, red_zones, strict=True
            )
        ]

    def _forecast_record_failures(self, failures: dict[int, str]) -> None:
        for buffer in self.browse(failures).exists():
            buffer.forecast_failure = failures[buffer.id]

    def _forecast_follow_up(self, results: models.Model) -> None:
        """A run has dealt with these buffers, and made ``results`` for some. To extend."""

    def _forecast_take_effect(self) -> None:
        """Let everything follow from the results that these buffers now use."""
        self.filtered("adu_uses_forecast")._forecast_refresh_adu()
        self._forecast_refresh_position()
        self._publish_estimates()

    def _forecast_forget(self) -> None:
        live = [("buffer_id", "in", self.ids), ("state", "in", ("applied", "held"))]
        self.sudo().forecast_result_id.search(live).state = "replaced"
        self.write({"forecast_result_id": False, "forecast_failure": False})
        self._publish_estimates()

    def action_revert_forecast(self) -> None:
        self.check_access("write")
        self.forecast_result_id.action_revert()

    def _forecast_opt_out(self) -> None:
        """Go back to a moving average and the classic red zone."""
        buffers = self.filtered("forecast_enabled")
        if forecasting := buffers.filtered("adu_uses_forecast"):
            forecasting.adu_calculation_method = self.env[
                "product.adu.calculation.method"
            ]._get_past_method()
        buffers.red_zone_method = "classic"
        buffers._forecast_forget()
        buffers._forecast_refresh_position()
