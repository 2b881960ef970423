"""A result that a planner chooses after its buffer has changed is checked against a new one."""

from odoo import models

from ...display.failures import failure
from ..base.bands import within
from .held import refresh_held
from .result import FIGURES


def _has_moved(chosen: models.Model, new: models.Model) -> bool:
    """Whether ``new`` differs. After a drift, as of the cost, the dead band is allowed."""
    band = new.buffer_id._forecast_settings()["dead_band"]
    if chosen.state == "held":
        new._apply_dead_band(band)
    allowed = band if new._has_same_settings(chosen) else 0
    return not all(within(new[name], chosen._sized(name), allowed) for name in FIGURES)


def still_right(results: models.Model) -> tuple[models.Model, dict[int, str]]:
    """Return the results that can be applied, and by buffer id why the others cannot.

    A held result that has moved gives way to the new one, which waits for review.
    """
    env = results.env
    right = results._filter_applicable()
    changed = (results - right).filtered(lambda result: result._is_open())
    failures: dict[int, str] = dict.fromkeys(
        (results - right).buffer_id.ids, failure(env, "changed_since_forecast")
    )
    for alike in changed.grouped(lambda result: repr(result.settings)).values():
        chosen = alike.grouped("buffer_id")
        renewed, failed = alike.buffer_id._forecast_propose(alike[0].settings or None)
        failures |= failed
        for new in renewed:
            old = chosen[new.buffer_id]
            if not _has_moved(old, new):
                old.inputs = new.inputs
                right |= old
                del failures[old.buffer_id.id]
            elif old.state == "held":
                old.state, new.state = "discarded", "held"
                failures[old.buffer_id.id] = failure(env, "moved_since_held")
        refresh_held(renewed)
        renewed.filtered(lambda result: result.state == "proposed").unlink()
    return right, failures
