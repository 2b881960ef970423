"""The one path from a buffer to its new ADU and red zone.

This file holds the steps in the order in which they run:

1. Propose: ``_forecast_propose`` reads the inputs and the history, calls the engine and
   stores a result. It changes no buffer.
2. Settle: ``_settle`` applies the dead band and the approval policy. A result is then
   applied, held for review or discarded.
3. Apply: ``_apply`` puts a result in use, and refreshes the ADU, zones and priority.
4. Follow up: ``_forecast_follow_up`` is where other features join, through ``super()``.

``run_forecast`` takes all the steps in one transaction. A background run takes the same
steps for each chunk. Wizards skip step 2, because the planner has decided."""

from typing import Any

from odoo import models

from ... import engine
from ...engine.forecasting.bookings import with_usual_rates
from ..base.bands import within
from ..base.bulk import assigning, in_batches
from ..base.transactions import isolate
from ..demand.bookings import booked_orders
from ..demand.request import read_histories, requests_from
from .adu import Adu, refresh_adus
from .estimates import publish_estimates
from .fingerprints import history_digest, read_move_stamps
from .held import held_results, refresh_held
from .input_changes import DRIFTING, changed_inputs
from .inputs import refused_results
from .profile import refresh_profiles
from .result import CAPS, FIGURES, OLD_FIGURES, TOPS
from .zones import has_sized_red_zone

# A result is discarded if it is within this band of one that a planner has refused lately.
REJECTION_BAND = 0.1


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def run_forecast(self) -> bool:
        """Forecast and size these buffers now, and apply under the approval policy.

        A buffer that fails keeps its values and says why in ``forecast_failure``. One
        that is not opted in keeps its ADU and zones. No order is placed.
        """
        self.check_access("write")
        refresh_profiles(self.sudo())
        for buffers in in_batches(self.sudo()):
            results, failures = buffers._forecast_propose()
            buffers._forecast_record_failures(failures | results._settle())
            buffers._forecast_follow_up(results)
        return True

    def _forecast_memory(self) -> Any:
        result = self._origin.forecast_result_id
        return result._outlook().memory if result else super()._forecast_memory()

    def _forecast_propose(
        self, settings: dict[str, Any] | None = None, **shared: Any
    ) -> tuple[models.Model, dict[int, str]]:
        """Store a proposed result for each buffer. Return them, and the failures by buffer id.

        ``settings`` are buffer values to try out. They are written if the result is applied.
        ``shared`` are further values of every result.
        """
        results = self.env["ddmrp.forecast.result"]
        result_ids: list[int] = []
        shared["settings"] = settings

        def propose(buffers: models.Model) -> None:
            values = buffers._forecast_drafts(settings)._prepare_forecast_results()
            result_ids.extend(results.create([v | shared for v in values]).ids)

        failures: dict[int, str] = {}
        self._forecast_invalidate()
        for company, buffers in self.grouped("company_id").items():
            failures |= isolate(buffers.with_company(company), propose)
        return results.browse(result_ids), failures

    def _prepare_forecast_results(self) -> list[dict[str, Any]]:
        """Forecast and size these buffers, or their drafts. Return each result's values."""
        histories = read_histories(self)
        inputs = [buffer._forecast_inputs() for buffer in self]
        outlooks = engine.forecast_demand(
            requests_from(self, histories, [one["demand"] for one in inputs])
        )
        outlooks = [
            with_usual_rates(outlook) if buffer._origin.open_bookings else outlook
            for buffer, outlook in zip(self, outlooks, strict=True)
        ]
        sizings = [
            engine.Sizing(
                adu=Adu(buffer).to_size_on(outlook, given["sizing"]), **given["sizing"]
            )
            for buffer, outlook, given in zip(self, outlooks, inputs, strict=True)
        ]
        booked = [
            engine.booked_outlook(
                outlook, booked_orders(buffer), Adu(buffer).booking_span()
            )
            for buffer, outlook in zip(self, outlooks, strict=True)
        ]
        red_zones = engine.size_red_zones(booked, sizings)
        # Open orders come and go, so the rates are stored without them.
        outlooks = [
            one.with_rates(own.rates())
            for one, own in zip(booked, outlooks, strict=True)
        ]
        results = self.env["ddmrp.forecast.result"]
        stamps = read_move_stamps(self, [outlook.today for outlook in outlooks])
        return [
            results._prepare_values(buffer, given, outlook, *sized)
            | {
                "history_digest": history_digest(buffer, histories, outlook.today),
                "move_stamp": stamps[buffer],
            }
            for buffer, given, outlook, *sized in zip(
                self, inputs, outlooks, sizings, red_zones, strict=True
            )
        ]

    def _forecast_take_effect(self) -> None:
        """Refresh the ADU, net flow, priority and published estimates from the results in use."""
        refresh_adus(
            self.filtered(
                # A sized red zone is right only beside the ADU that it was sized on.
                lambda b: (
                    b.adu_uses_forecast
                    or (has_sized_red_zone(b) and Adu(b).differs(b.forecast_result_id))
                )
            )
        )
        self._forecast_refresh_position()
        publish_estimates(self)

    def _forecast_record_failures(self, failures: dict[int, str]) -> None:
        for buffer in self.browse(failures).exists():
            buffer.forecast_failure = failures[buffer.id]

    def _forecast_follow_up(self, results: models.Model) -> None:
        """Finish a run on these buffers. ``results`` are those that the run made.

        The nightly run also follows up the buffers that it had no need to forecast.
        """
        refresh_held(held_results(self))


class ForecastResult(models.Model):
    _inherit = "ddmrp.forecast.result"

    def _settle(self) -> dict[int, str]:
        """Apply, hold or discard each proposal, as its buffer's approval policy says.

        Return the failures by buffer id.
        """
        self._touch_buffers()
        self._discard_held()
        refused = refused_results(self.buffer_id)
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
        settings = buffer._forecast_settings()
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
            (Adu(self.buffer_id).is_all_forecast() and not capped)
            or all(within(self[name], previous._sized(name), band) for name in TOPS)
        )
        if unchanged:
            kept += [*TOPS, *(CAPS if capped else ())]
        values = {name: previous._sized(name) for name in kept}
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
            within(self[ours], other._sized(theirs), band)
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
        self._remember_settings()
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
