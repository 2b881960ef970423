"""The part of each buffer's demand that went to the company's other buffers."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from odoo import models

from ...engine.common.arrays import Floats
from .history import History, demand_places
from .moves.passed_on import may_pass_on, passed_on_moves
from .moves.reading import Reading

# The share of coming demand is taken from so many days, if they had any demand.
RECENT_DAYS = 91


@dataclass(frozen=True)
class PassedOn:
    """``daily`` has two rows for the days of ``history``: transferred, and built in."""

    history: History
    daily: Floats

    def between(self, first: date, last: date) -> Floats:
        begin, end = ((day - self.history.start).days for day in (first, last))
        return np.asarray(self.daily[:, max(begin, 0) : max(end + 1, 0)].sum(axis=1))

    def shares(self, days: int = RECENT_DAYS) -> Floats:
        """Return both shares of the last known ``days``, or of all if those had no demand."""
        known = np.flatnonzero(~np.isnan(self.history.daily))
        if self.history.daily[known[-days:]].sum() > 0:
            known = known[-days:]
        passed = self.daily[:, known].sum(axis=1)
        return np.asarray(
            passed / (max(self.history.daily[known].sum(), passed.sum()) or 1)
        )


def read_passed_on(
    buffers: models.Model,
    days: int,
    histories: dict[int, History] | None = None,
    among: set[int] | None = None,
) -> dict[int, PassedOn]:
    """Read the last ``days``, by buffer id. A buffer that passed nothing on may be left out.

    ``histories`` are those of the same days, if they have been read already. Only the
    buffers whose ids are ``among`` count as receivers, unless that is None.
    """
    found = {}
    for place, _products in demand_places(buffers.sudo().filtered(may_pass_on), days):
        moves = passed_on_moves(place, among)
        if not any(moves):
            continue
        reading = Reading(place)
        parts = [reading.demand_of(ids) for ids in moves]
        known = histories or place.buffers._forecast_history(days)
        for buffer in place.buffers:
            id_, history = buffer.product_id.id, known[buffer.id]
            moved = np.maximum(reading.demand[id_], 0)
            passed = np.minimum([part[id_] for part in parts], moved)
            if passed.any():
                # An imported day does not say where its goods went, so it gets the share
                # that the stock moves show.
                shares = passed.sum(axis=1, keepdims=True) / moved.sum()
                estimated = shares * np.maximum(np.nan_to_num(history.daily), 0)
                daily = np.where(np.isclose(history.daily, moved), passed, estimated)
                found[buffer.id] = PassedOn(history, daily)
    return found
