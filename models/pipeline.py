"""The one path from a buffer to its new ADU and red zone.

This file holds the steps in the order in which they run:

1. Propose: ``_forecast_propose`` reads the inputs and the history, calls the engine and
   stores a result. It changes no buffer.
2. Settle: ``_settle`` applies the dead band and the approval policy. A result is then
   applied, held for review or discarded.
3. Apply: ``_apply`` puts a result in use, and refreshes the ADU, zones and priority.
4. Follow up: ``_forecast_follow_up`` scores past forecasts, updates the exceptions and
   passes news on to components.

``run_forecast`` takes all the steps in one transaction. A background run takes the same
steps for each chunk. Wizards skip step 2, because the planner has decided.
No other file of this add-on overrides these methods. To add a step, call it from here.
"""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from odoo import fields, models
from odoo.modules import get_manifest
from odoo.tools import split_every

from .. import engine
from ..engine.forecasting.bookings import with_usual_rates
from .bulk import assigning
from .ddmrp_forecast_result import CAPS, FIGURES, OLD_FIGURES, TOPS
from .input_changes import DRIFTING, RELEASE, changed_inputs
from .stock_buffer_adu import within
from .transactions import isolate

# A result is discarded if it is within this band of one that a planner rejected or
# reverted in this many days.
REJECTION_DAYS = 30
REJECTION_BAND = 0.1
VERSION = get_manifest("ddmrp_forecast")["version"]


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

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
        """Yield these buffers in batches, so that memory does not grow with the selection."""
        size = self.env["ddmrp.forecast.chunk"].SIZE
        for buffers in split_every(size, self.ids, self.browse):
            yield buffers
            if len(self) > size:
                self.env.invalidate_all()

    def _forecast_propose(
        self, settings: dict[str, Any] | None = None, *, chunk_id: int | None = None
    ) -> tuple[models.Model, dict[int, str]]:
        """Store a proposed result for each buffer. Return them, and the failures by buffer id.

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
        """Forecast and size these buffers, or their drafts. Return each result's values."""
        self._check_network()
        histories = self._read_forecast_histories()
        inputs = [buffer._forecast_inputs() for buffer in self]
        outlooks = engine.forecast_demand(
            self._prepare_requests_from(histories, [one["demand"] for one in inputs])
        )
        outlooks = [
            with_usual_rates(outlook) if buffer._origin.open_bookings else outlook
            for buffer, outlook in zip(self, outlooks, strict=True)
        ]
        sizings = [
            engine.Sizing(
                adu=buffer._sizing_adu(outlook, given["sizing"]), **given["sizing"]
            )
            for buffer, outlook, given in zip(self, outlooks, inputs, strict=True)
        ]
        booked = [
            engine.booked_outlook(outlook, buffer._bookings(), buffer._booking_span())
            for buffer, outlook in zip(self, outlooks, strict=True)
        ]
        red_zones = engine.size_red_zones(booked, sizings)
        # Open orders come and go, so the rates are stored without them.
        outlooks = [
            one.with_rates(own.rates())
            for one, own in zip(booked, outlooks, strict=True)
        ]
        results = self.env["ddmrp.forecast.result"]
        stamps = self._read_move_stamps([outlook.today for outlook in outlooks])
        return [
            results._prepare_values(buffer, given, outlook, *sized)
            | {
                "history_digest": buffer._history_digest(histories, outlook.today),
                "move_stamp": stamps[buffer],
            }
            for buffer, given, outlook, *sized in zip(
                self, inputs, outlooks, sizings, red_zones, strict=True
            )
        ]

    def _forecast_inputs(self) -> dict[str, Any]:
        """Return every setting and figure that a result depends on, as JSON.

        The result stores them. It is out of date once they differ from the buffer's.
        Every key is compared, so a new input needs no other code to be watched.
        """
        self.ensure_one()
        return {
            RELEASE: VERSION,
            "place": self._forecast_place_inputs(),
            "demand": self._forecast_demand_inputs(),
            "sizing": self._forecast_sizing_inputs(),
            "adu": self._forecast_adu_inputs(),
        }

    def _forecast_demand_inputs(self) -> dict[str, Any]:
        """Return what the forecast depends on, apart from the history itself."""
        return {
            **self._forecast_history_inputs(),
            **self._forecast_import_inputs(),
            **self._forecast_cleaning_inputs(),
            **self._forecast_method_inputs(),
        }

    def _forecast_sizing_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing``, except the ADU."""
        return {
            **self._forecast_supply_inputs(),
            **self._forecast_cost_inputs(),
            **self._forecast_ordering_inputs(),
            **self._forecast_spike_inputs(),
            **self._forecast_red_zone_inputs(),
        }

    def _forecast_take_effect(self) -> None:
        """Refresh the ADU, net flow, priority and published estimates from the results in use."""
        self.filtered(
            # A sized red zone is right only beside the ADU that it was sized on.
            lambda b: (
                b.adu_uses_forecast
                or (b._has_sized_red_zone() and b._adu_differs(b.forecast_result_id))
            )
        )._forecast_refresh_adu()
        self._forecast_refresh_position()
        self._publish_estimates()

    def _forecast_record_failures(self, failures: dict[int, str]) -> None:
        for buffer in self.browse(failures).exists():
            buffer.forecast_failure = failures[buffer.id]

    def _forecast_follow_up(self, results: models.Model) -> None:
        """Finish a run on these buffers. ``results`` are those that the run made."""
        self._score_issued(results)
        # Exceptions come after the scores, because some are found from them.
        self._sync_exceptions()
        self._forecast_components(results)


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def _settle(self) -> dict[int, str]:
        """Apply, hold or discard each proposal, as its buffer's approval policy says.

        Return the failures by buffer id.
        """
        self._touch_buffers()
        self._discard_held()
        since = fields.Date.today() - timedelta(days=REJECTION_DAYS)
        refused = self.search(
            [
                ("buffer_id", "in", self.buffer_id.ids),
                ("state", "=", "rejected"),
                ("date", ">=", since),
            ]
        ).grouped("buffer_id")
        decisions = self.grouped(
            lambda result: result._approval_decision(refused.get(result.buffer_id, ()))
        )
        applying = decisions.pop("applied", self.browse())
        for state, results in decisions.items():
            results.state = state
            results.buffer_id.filtered("forecast_failure").forecast_failure = False
        failures: dict[int, str] = applying._apply_isolated()
        return failures

    def _touch_buffers(self) -> None:
        """Stop two transactions from both settling a result for the same buffer.

        Holding a result writes nothing on its buffer, so two runs could each hold one.
        This update gives the second run a concurrency error. A row lock would only
        make it wait.
        """
        self.env.cr.execute(
            "UPDATE stock_buffer SET write_date = write_date WHERE id = ANY(%s)",
            [self.buffer_id.ids],
        )

    def _discard_held(self) -> None:
        """Discard the results that wait for review on the same buffers."""
        waiting = [("buffer_id", "in", self.buffer_id.ids), ("state", "=", "held")]
        self.search(waiting).state = "discarded"

    def _approval_decision(self, refused: models.Model) -> str:
        """Apply the dead band, and return the next state: applied, held or discarded.

        ``refused`` are the buffer's results that a planner has rejected lately.
        """
        buffer = self.buffer_id
        settings = buffer._settings()
        unchanged = self._apply_dead_band(settings["dead_band"])
        if unchanged or not buffer.forecast_enabled:
            return "applied"
        if any(
            self._has_same_settings(other)
            and self._is_near(other, FIGURES, REJECTION_BAND)
            for other in refused
        ):
            return "discarded"
        near = self._is_near(self, OLD_FIGURES, settings["approval_tolerance"])
        allowed = {"auto": True, "tolerance": near, "review": False}[
            settings["approval"]
        ]
        return "applied" if allowed else "held"

    def _apply_dead_band(self, band: float) -> bool:
        """Keep the current ADU and zones where the new ones are within ``band`` of them.

        Return whether all are kept.
        """
        previous = self.previous_id
        if not (
            self._has_same_settings(previous)
            and previous.red_zone_method == self.red_zone_method
        ):
            return False
        kept = [
            name
            for name in ("steady_adu", "red_zone_qty")
            if within(self[name], previous[name], band)
        ]
        capped = self._is_capped() or previous._is_capped()
        # Without a cap, yellow and green follow from the ADU, and stay when it does.
        unchanged = len(kept) == 2 and (
            (self.buffer_id._adu_is_all_forecast() and not capped)
            or all(within(self[name], previous[name], band) for name in TOPS)
        )
        if unchanged:
            kept += [*TOPS, *(CAPS if capped else ())]
        values = {name: previous[name] for name in kept}
        if unchanged and previous.way_back_id and not previous.old_settings:
            values["way_back_id"] = previous.way_back_id.id
        if "red_zone_qty" in kept and not unchanged:
            shift = previous.red_zone_qty - self.red_zone_qty
            values |= {name: self[name] + shift for name in TOPS}
        self.write(values)
        return unchanged

    def _is_near(
        self, other: models.Model, names: tuple[str, ...], band: float
    ) -> bool:
        """Whether our ``FIGURES`` are all within ``band`` of the fields ``names`` of ``other``."""
        return all(
            within(self[ours], other[theirs], band)
            for ours, theirs in zip(FIGURES, names, strict=True)
        )

    def _has_same_settings(self, other: models.Model) -> bool:
        """Return whether the two results have the same inputs, apart from those that drift."""
        return bool(other) and changed_inputs(other.inputs, self.inputs) <= DRIFTING

    def _apply_isolated(self) -> dict[int, str]:
        """Like ``_apply``, but a result that fails does not stop the others.

        Return the failures by buffer id.
        """
        failures = isolate(self, lambda results: results._apply())
        for result in self.browse(failures):
            result.write({"state": "failed", "failure": failures[result.id]})
        return {result.buffer_id.id: result.failure for result in self.browse(failures)}

    def _apply(self) -> None:
        """Put these results in use: ADU, zones, net flow and priority. Place no order."""
        self._record_acceptance()
        self._link_to_previous()
        self._put_in_use()
        self._discard_held()

    def _record_acceptance(self) -> None:
        """Note the day on which a held result comes into use. It is scored from then."""
        for result in self.filtered(lambda result: result.state == "held"):
            result.accepted_on = result.buffer_id.warehouse_id._forecast_today()

    def _link_to_previous(self) -> None:
        """Link each result to the one in use, which may have changed since the proposal."""
        for result in self:
            if (live := result.buffer_id.forecast_result_id) != result.previous_id:
                result.write({"previous_id": live.id, "way_back_id": live.id})

    def _put_in_use(self) -> None:
        """Give each buffer its result, and the settings that the result was made with."""
        for company, results in self.grouped("company_id").items():
            buffers = results.buffer_id.with_company(company)
            buffers.forecast_result_id.state = "replaced"
            results.state = "applied"
            with assigning(buffers, "forecast_result_id", "forecast_failure"):
                for result in results:
                    result.buffer_id.forecast_result_id = result
                buffers.forecast_failure = False
            for result in results.with_company(company).filtered("settings"):
                # Write the result too: changing the ADU method alone clears it.
                values = {**result.settings, "forecast_result_id": result.id}
                result.buffer_id.write(values)
            changed = results.filtered(
                lambda r: r.settings or r.buffer_id.forecast_enabled
            )
            changed.buffer_id.with_company(company)._forecast_take_effect()
