"""What a planner's edit does to its buffers, and what the screen says when it does nothing."""

from itertools import islice

from odoo import models

from ..base.bulk import MOST_AT_ONCE, in_batches
from ..base.transactions import isolate
from ..demand.edits_together import postpone
from ..demand.request import is_slow
from .adu import refresh_adus
from .held import held_results, refresh_held
from .inputs import is_outdated


def _edited(buffers: models.Model) -> models.Model:
    # A value that the database refuses must raise here, and not as one buffer's failure.
    buffers.env.flush_all()
    edited = buffers.exists().sudo().filtered("active")
    edited._forecast_invalidate()
    return edited


def _recompute(buffers: models.Model) -> None:
    refresh_adus(buffers)
    buffers._forecast_refresh_position()


def _recompute_live_values(selection: models.Model) -> None:
    """Recompute the ADU, zones and position from the results in use. Order nothing."""
    for company, group in selection.grouped("company_id").items():
        for buffers in in_batches(group.with_company(company)):
            failures = isolate(buffers, _recompute)
            enabled = buffers.browse(failures).filtered("forecast_enabled")
            buffers._forecast_record_failures({i: failures[i] for i in enabled.ids})


def _forecast_if_quick(selection: models.Model) -> None:
    """Forecast the buffers whose inputs have changed: a few at once, and others soon."""
    held = held_results(selection)
    overtaken = held.filtered(lambda result: not result._has_settings_of_buffer())
    buffers = selection.filtered("forecast_result_id") - held.buffer_id
    buffers |= overtaken.buffer_id
    overtaken.state = "discarded"
    lapsed = set(overtaken.buffer_id)

    def stale(some: models.Model, most: int) -> models.Model:
        found = (b for b in some if b in lapsed or is_outdated(b))
        return some.browse().union(*islice(found, most))

    slow = buffers.filtered(is_slow)
    quick = stale(buffers - slow, MOST_AT_ONCE + 1)
    if len(quick) > MOST_AT_ONCE or stale(slow, 1):
        selection._forecast_soon()
    if 0 < len(quick) <= MOST_AT_ONCE:
        quick.run_forecast()
    selection._forecast_invalidate()


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_after_edit(self) -> None:
        super()._forecast_after_edit()
        if self and not postpone(self, "_forecast_after_edit"):
            buffers = _edited(self)
            _recompute_live_values(buffers)
            held = held_results(buffers)
            _forecast_if_quick(buffers)
            refresh_held(held)

    def _forecast_again(self) -> None:
        super()._forecast_again()
        if self and not postpone(self, "_forecast_again"):
            _forecast_if_quick(_edited(self))

    def _forecast_edit_note(self) -> str:
        if note := super()._forecast_edit_note():
            return str(note)
        if self.held_result_id:
            return self.env._("The new zones are waiting under To Review.")
        if self.forecast_failure:
            return self.env._("The last forecast failed. The buffer's form says why.")
        if self.forecast_kept_until:
            return self.env._("The old zones were kept. Run Forecast gives new ones.")
        if self.forecast_outdated:
            return self.env._("It counts from the next forecast.")
        if not self.adu_uses_forecast:
            return self.env._(
                "Only the red zone follows it: this buffer's ADU is not forecast."
            )
        return ""
