"""A branch gets only what its source has: in the plan, and as an exception."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.tools import LazyTranslate

from ...engine import EngineError
from ...engine.analysis import joint, transfers
from ...engine.analysis.projection import OpenOrder, PlanCase, Projection
from ...engine.common.arrays import Floats
from ..monitoring.kinds import Detail, exception_kind
from ..plan.open_orders import expected_positions
from ..plan.position import Position
from ..plan.projection import plan_case
from ..results.schedule import ZoneSchedule
from .sources import (
    Lack,
    Source,
    lacks_of,
    read_sources,
    smallest_unit,
    source_buffers,
    usage_of,
)

_lt = LazyTranslate(__name__)


def _may_run_short(source: Source) -> bool:
    """A quick test, with room for demand to rise, before the source's own orders can arrive."""
    wanted = sum(
        max(one.top_of_green - one.net_flow_position, 0) for one in source.branches
    )
    daily = source.own.daily + sum(one.adu for one in source.branches)
    return bool(source.free < wanted + 2 * daily * source.horizon)


def _case(schedule: ZoneSchedule, position: Position, lacks: list[Lack]) -> PlanCase:
    """Return a branch's case, in which the units that its source lacks come late."""
    case = plan_case(schedule, position)
    orders = sorted(case.orders)
    for lack in lacks:
        left = lack.units * (lack.branch == schedule.buffer)
        for n in reversed(range(len(case.orders))):
            if (units := min(left, orders[n].quantity)) > 0:
                orders.append(
                    OpenOrder(orders[n].step + lack.late, units, orders[n].counted)
                )
                orders[n] = orders[n]._replace(quantity=orders[n].quantity - units)
                left -= units
    return replace(case, orders=[order for order in orders if order.quantity > 0])


def _project_branches(
    source: Source, known: list[ZoneSchedule]
) -> dict[int, Projection]:
    """Project some of a source's branches. All of them share its stock until it can order."""
    steps, lacks, near = min(source.horizon, known[0].days), source.lacks(), []
    positions = expected_positions(source.buffer.browse().union(*source.branches))
    for branch in source.branches:
        # A buffer that cannot be planned fails its own plan, and not those of the others.
        with suppress(UserError, EngineError):
            near.append(ZoneSchedule(branch, steps))
    ordered = transfers.rationed_orders(
        [_case(one, positions[one.buffer.id], lacks) for one in near],
        [usage_of(one.buffer) for one in near],
        source.supply(steps),
        source.own,
        smallest_unit(source.buffer),
    )
    decided: dict[models.Model, Floats] = {
        one.buffer: row for one, row in zip(near, ordered, strict=True)
    }
    projected = joint.project_after(
        [_case(one, positions[one.buffer.id], lacks) for one in known],
        [decided.get(one.buffer, np.zeros(0)) for one in known],
    )
    return {one.buffer.id: plan for one, plan in zip(known, projected, strict=True)}


@exception_kind(
    "unsupplied",
    _lt("Source cannot supply"),
    _lt(
        "Hurry the source's order, or cancel the transfer and let Orders share what there is."
    ),
    when_idle=True,
    needs_result=False,
)
def _unsupplied(buffer: models.Model) -> Detail | None:
    return (buffer.incoming_total_qty and buffer.unsupplied_transfer) or None


class ForecastException(models.Model):
    _inherit = "ddmrp.forecast.exception"

    @api.model
    def _sync(self, buffers: models.Model) -> None:
        buffers.invalidate_model(["unsupplied_transfer"])
        super()._sync(buffers)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    unsupplied_transfer = fields.Json(
        compute="_compute_forecast_unsupplied_transfer",
        compute_sudo=True,
        groups="base.group_system",
        help="What the source cannot send in time of this buffer's open transfers.",
    )

    def _compute_forecast_unsupplied_transfer(self) -> None:
        self.unsupplied_transfer = False
        for branch, found in lacks_of(
            self.filtered(lambda b: b.id and b.incoming_total_qty)
        ).items():
            branch.unsupplied_transfer = {
                "code": "unsupplied",
                "values": {
                    "source": found[0][0].buffer.warehouse_id.name,
                    "quantity": sum(lack.units for _source, lack in found),
                    "unit": branch.product_uom.name,
                    "days": max(lack.late for _source, lack in found),
                },
            }

    def _forecast_project(self, schedules: list[ZoneSchedule]) -> dict[int, Projection]:
        fed_by = source_buffers(one.buffer for one in schedules)
        found: dict[int, Projection] = {}
        for buffer, source in read_sources(
            self.browse().union(*fed_by.values())
        ).items():
            known = [one for one in schedules if fed_by.get(one.buffer) == buffer]
            if _may_run_short(source):
                found |= _project_branches(source, known)
        alone = [one for one in schedules if one.buffer.id not in found]
        return found | dict(super()._forecast_project(alone))
