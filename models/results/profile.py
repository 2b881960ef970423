"""A buffer's classes (demand, ABC and XYZ), its real lead time and the prices paid.

These are measured for every buffer once a week, whether or not it uses the forecast, and
again as soon as its source changes.
"""

import numpy as np

from odoo import fields, models

from ... import engine
from ...display import labels
from ..base.bulk import in_batches
from ..base.transactions import isolate
from ..demand.bookings import read_notice_values
from ..demand.history import History
from ..supply.costs import read_price_values
from ..supply.lead_time import LeadTime, read_supply_values


def classify(selection: models.Model) -> None:
    """Store each buffer's classes, usage value, real lead time and prices paid.

    A buffer that fails keeps its old figures, and stops none of the others.
    """
    isolate(selection.sudo(), lambda buffers: _store_profile(buffers))


def _store_profile(buffers: models.Model) -> None:
    histories = buffers._forecast_history(days=2 * 365)
    supply, prices = read_supply_values(buffers), read_price_values(buffers)
    notices = read_notice_values(buffers, histories)
    for buffer in buffers:
        history = histories[buffer.id]
        demand_class, xyz_class = engine.classify(history.daily, history.start)
        known = history.daily[~np.isnan(history.daily)]
        values = {
            "demand_class": demand_class,
            "xyz_class": xyz_class,
            "usage_value": max(known[-365:].sum(), 0) * buffer.sizing_cost,
            **supply[buffer.id],
            **prices[buffer.id],
            **notices[buffer.id],
            "classified_on": fields.Date.today(),
        }
        # Writing a class, even the same one, makes the ORM recompute the zones.
        buffer.write({name: new for name, new in values.items() if new != buffer[name]})
    buffers._forecast_after_profile(histories)


def rank_abc(selection: models.Model) -> None:
    """Give these buffers their ABC class among all those of their warehouse."""
    for warehouse, buffers in selection.grouped("warehouse_id").items():
        peers = selection.search_fetch(
            [("warehouse_id", "=", warehouse.id)],
            ["usage_value", "abc_class"],
            order="id",
        )
        classes = dict(
            zip(peers, engine.abc_classes(peers.mapped("usage_value")), strict=True)
        )
        changed = buffers.filtered(
            lambda b, new=classes: new.get(b, b.abc_class) != b.abc_class
        )
        for abc_class, alike in changed.grouped(classes.get).items():
            alike.abc_class = abc_class


def refresh_profiles(selection: models.Model) -> None:
    """Bring the classes and the measured lead times and prices up to date."""
    for buffers in in_batches(selection):
        classify(buffers)
    rank_abc(selection)


def ensure_profiles(buffers: models.Model) -> None:
    """Refresh the buffers that were never measured, or for another source or lead time."""
    refresh_profiles(
        buffers.filtered(
            lambda b: (
                not (b.classified_on and LeadTime(b).is_current())
                or (b.supply_delays and b.supply_basis["lead_time"] != b.dlt)
            )
        )
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    demand_class = fields.Selection(
        selection=labels.DEMAND_CLASSES,
        readonly=True,
        copy=False,
        help="Weekly demand is smooth when frequent and even, erratic when frequent in very "
        "different sizes, intermittent when now and then in even sizes, and lumpy when now "
        "and then in very different sizes.",
    )
    usage_value = fields.Monetary(
        readonly=True,
        copy=False,
        help="The demand of the last 365 known days, at cost.",
    )
    classified_on = fields.Date(
        readonly=True, copy=False, help="When the classes were worked out."
    )

    def _forecast_history_changed(self) -> None:
        self.filtered("classified_on").classified_on = False
        super()._forecast_history_changed()

    def _forecast_after_profile(self, histories: dict[int, History]) -> None:
        """These buffers have just been classified, from these ``histories``."""
