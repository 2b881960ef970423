"""What a result depends on. It is out of date once an input changes or its ADU drifts."""

import zlib
from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.modules import get_manifest

from ..demand.bookings import spike_inputs
from ..demand.request import demand_inputs
from ..settings.stock_buffer import OPTED_IN
from ..settings.zone_settings import red_zone_inputs
from ..supply.costs import cost_inputs
from ..supply.lead_time import LeadTime
from ..supply.terms import ordering_inputs
from .adu import Adu
from .input_changes import RELEASE

VERSION = get_manifest("ddmrp_forecast")["version"]
# For this many days, a result like one that a planner rejected or reverted is not used.
REJECTION = timedelta(days=30)


def sizing_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing``, except the ADU."""
    return {
        **LeadTime(buffer).inputs(),
        **cost_inputs(buffer),
        **ordering_inputs(buffer),
        **spike_inputs(buffer),
        **red_zone_inputs(buffer),
        **buffer._forecast_branch_inputs(),
    }


def _place_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return whose buffer this is, and how its warehouse counts days."""
    warehouse = buffer.warehouse_id
    return {
        "company_id": buffer.company_id.id,
        "time_zone": warehouse._forecast_timezone() if warehouse else False,
        "working_days": buffer._origin.working_days_stamp,
    }


def is_up_to_date(buffer: models.Model, result: models.Model) -> bool:
    """Whether the engine would be given the same settings and ADU as for ``result``."""
    return bool(result._matches(buffer) and not Adu(buffer).has_drifted(result))


def is_outdated(buffer: models.Model) -> bool:
    """Whether the buffer uses the forecast, and has no result that is up to date."""
    result = buffer.forecast_result_id
    return bool(
        buffer.forecast_enabled and not (result and is_up_to_date(buffer, result))
    )


def refused_results(buffers: models.Model) -> dict[models.Model, models.Model]:
    """Return the results that a planner has rejected or reverted lately, by buffer."""
    results = buffers.env["ddmrp.forecast.result"].sudo()
    refused = [
        ("buffer_id", "in", buffers.ids),
        ("state", "=", "rejected"),
        ("date", ">=", fields.Date.today() - REJECTION),
    ]
    return dict(results.search(refused).grouped("buffer_id"))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    forecast_outdated = fields.Boolean(
        string="Needs a New Forecast",
        compute="_compute_forecast_outdated",
        search="_search_forecast_outdated",
        help="No forecast has run yet, or a lead time, cost or setting has changed since.",
    )
    forecast_kept_until = fields.Date(
        string="Old Zones Kept Until",
        compute="_compute_forecast_outdated",
        help="A planner kept the zones from before a change. Zones like those that were "
        "turned down are not offered again until after this day.",
    )
    working_days_stamp = fields.Char(
        compute="_compute_forecast_working_days_stamp",
        compute_sudo=True,
        help="Changes whenever the working days or the holidays of the warehouse do.",
    )

    def _forecast_inputs(self) -> dict[str, Any]:
        """Return every setting and figure that a result depends on, as JSON.

        The result stores them. It is out of date once they differ from the buffer's.
        Every key is compared, so a new input needs no other code to be watched.
        """
        self.ensure_one()
        return {
            RELEASE: VERSION,
            "place": _place_inputs(self),
            "demand": demand_inputs(self),
            "sizing": sizing_inputs(self),
            "adu": Adu(self).inputs(),
        }

    def _forecast_branch_inputs(self) -> dict[str, Any]:
        """Return the arguments of ``engine.Sizing`` about the buffers that this one supplies."""
        return {"branch_share": 0, "branch_cover": []}

    @api.depends("warehouse_id.calendar_id")
    def _compute_forecast_working_days_stamp(self) -> None:
        self.working_days_stamp = False
        for warehouse, buffers in (
            self.filtered("warehouse_id").grouped("warehouse_id").items()
        ):
            days = {
                name: sorted(value) if isinstance(value, frozenset) else value
                for name, value in vars(warehouse._forecast_calendar()).items()
                if not name.startswith("_")
            }
            buffers.working_days_stamp = f"{zlib.crc32(repr(days).encode()):08x}"

    @api.depends(
        "forecast_enabled",
        "forecast_result_id",
        "sizing_cost",
        "sizing_price",
        "top_of_green",
    )
    def _compute_forecast_outdated(self) -> None:
        outdated = self.filtered(lambda buffer: is_outdated(buffer.sudo()))
        refused = refused_results(outdated) if outdated else {}
        (self - outdated).update(
            {"forecast_outdated": False, "forecast_kept_until": False}
        )
        for buffer in outdated:
            days = [
                result.date
                for result in refused.get(buffer._origin, ())
                if result._has_settings_of_buffer()
            ]
            buffer.forecast_outdated = not days
            buffer.forecast_kept_until = bool(days) and max(days) + REJECTION

    def _search_forecast_outdated(self, operator: str, value: object) -> Domain:
        if operator != "in":
            return NotImplemented
        buffers = self.search(OPTED_IN)
        buffers._forecast_invalidate()
        return Domain("id", "in", buffers.filtered("forecast_outdated").ids)

    def _forecast_invalidate(self) -> None:
        """Clear the cached fields whose dependencies the ORM does not fully know."""
        names = ["dlt", "sizing_cost", "sizing_price", "forecast_outdated"]
        names += ["forecast_methods_in_use", "working_days_stamp"]
        names += ["forecast_kept_until", "held_result_id"]
        self.invalidate_recordset([*names, "open_bookings"])
