"""Which imported rows no longer count, because a later import or a typed row covers them."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from odoo import fields, models

from ....engine.common.arrays import Flags
from ....engine.common.calendars import working_flags
from ....engine.history import imported
from .rows import REACH, layers_query, period_ends, to_layer


def _covered(layer: imported.Layer, works: Flags) -> Flags:
    """The days on which ``layer`` has a figure."""
    nothing = np.full(len(works), np.nan)
    daily, _spans = imported.join(nothing, [[replace(layer, file_wins=True)]], works, 0)
    return ~np.isnan(daily)


class DemandHistory(models.Model):
    _inherit = "ddmrp.demand.history"

    replaced = fields.Selection(
        selection=[("wholly", "Replaced"), ("partly", "Partly replaced")],
        compute="_compute_replaced",
        compute_sudo=True,
        help="A later import or a typed row counts instead, on all or some of its days.",
    )

    def _compute_replaced(self) -> None:
        self.replaced = False
        saved = self.filtered("id")
        self.flush_model()
        self.import_id.flush_model()
        stacks = defaultdict(list)
        for layer in self.env.execute_query(layers_query(saved.product_id)):
            stacks[layer[:2]].append(layer)
        start = fields.Date.today() - REACH
        for location, rows in saved.grouped("location_id").items():
            works = np.ones(REACH.days + 1, bool)
            if warehouse := location.warehouse_id:
                works = working_flags(warehouse._forecast_calendar(), start, len(works))
            for product, own in rows.grouped("product_id").items():
                own._mark_replaced(stacks[product.id, location.id], start, works)
        saved.filtered(lambda row: not row.import_id)._mark_retyped()

    def _mark_replaced(
        self, stack: list[tuple[Any, ...]], start: date, works: Flags
    ) -> None:
        """Mark the rows that later layers cover. ``stack`` has one product and location."""
        by_layer = self.grouped(lambda row: (row.import_id.id or None, row.period))
        later = np.zeros(len(works), bool)
        for layer in reversed(stack):
            for row in by_layer.get(layer[2:4], ()):
                first = np.array([row.date], "datetime64[D]")
                bounds = np.append(first, period_ends(first, row.period))
                begin, end = (bounds - np.datetime64(start)).astype(int).clip(0)
                days = later[begin:end]
                if days.any():
                    row.replaced = "wholly" if days.all() else "partly"
            later |= _covered(to_layer(layer, start), works)

    def _mark_retyped(self) -> None:
        """Where two rows were typed for the same period, mark the older one as replaced."""
        for *_key, ids in self._read_group(
            [("import_id", "=", False), ("product_id", "in", self.product_id.ids)],
            ["product_id", "location_id", "period", "date:day"],
            ["id:array_agg"],
            having=[("__count", ">", 1)],
        ):
            (self & self.browse(sorted(ids)[:-1])).replaced = "wholly"
