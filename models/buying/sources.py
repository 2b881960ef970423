"""A buffer that supplies branches: what it can send them, and what it has promised and lacks.

Call all of it with full rights. Of the branches it reads ``ddmrp``'s stored figures, because
they can be very many.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from odoo import models

from ...engine.analysis import projection, transfers
from ...engine.analysis.transfers import Usage
from ...engine.common.arrays import Floats
from ..plan.open_orders import expected_positions
from ..plan.position import Position
from ..settings.zone_settings import counted_in_units
from ..supply.receipts import reserved_quantity
from ..supply.terms import OrderTerms, procure_unit_size


def to_order(buffer: models.Model) -> float:
    """Return To Order in the product's unit."""
    amount = buffer.procure_recommended_qty
    return float(amount and amount * procure_unit_size(buffer))


def smallest_unit(buffer: models.Model) -> float:
    return 1.0 if counted_in_units(buffer) else float(buffer.product_uom.rounding)


def usage_of(buffer: models.Model) -> Usage:
    return Usage(max(buffer.adu, 0), max(buffer.red_zone_qty, 0), max(buffer.dlt, 0))


class Lack(NamedTuple):
    """Units of an open transfer that the source can send only ``late`` days after their day."""

    branch: models.Model
    units: float
    late: int


@dataclass(eq=False)
class Source:
    """A source with its branches.

    Attributes:
        unreserved: Its stock that no move has reserved.
        waiting: Each open transfer that is not wholly reserved, with its branch.
    """

    buffer: models.Model
    branches: list[models.Model]
    position: Position
    unreserved: float
    waiting: list[tuple[models.Model, models.Model]]

    @cached_property
    def own(self) -> Usage:
        """The usage of its own customers."""
        whole = usage_of(self.buffer)
        daily = max(whole.daily - sum(branch.adu for branch in self.branches), 0)
        return Usage(daily, whole.red * daily / (whole.daily or 1), whole.lead_days)

    @cached_property
    def horizon(self) -> int:
        """The first step on which an order of its own can arrive."""
        return max(int(OrderTerms(self.buffer).arrivals(1)[0]), 1)

    @cached_property
    def free(self) -> float:
        """Its stock that is neither reserved nor promised to a branch. It may be negative."""
        promised = sum(_unreserved(move) for move, _branch in self.waiting)
        return float(self.unreserved - promised)

    @cached_property
    def wait(self) -> int:
        """The days until its next receipt."""
        return max(
            min([self.horizon, *(order.step for order in self.position.orders)]), 1
        )

    def supply(self, steps: int) -> Floats:
        """Return what is free today, and what it receives on each later step."""
        supply = projection.incoming(self.position.orders, steps)[:-1]
        supply[0] += self.free
        return supply

    def shares(self, asked: dict[models.Model, float]) -> dict[models.Model, float]:
        """Return what each branch that asks should get today."""
        claims = [
            (usage_of(one), units, one.net_flow_position)
            for one, units in asked.items()
        ]
        given = transfers.ration(
            self.free, self.wait, self.own, claims, smallest_unit(self.buffer)
        )
        return dict(zip(asked, given.tolist(), strict=True))

    def lacks(self) -> list[Lack]:
        """Return the open transfers that it cannot send on their day."""
        house, found = self.buffer.warehouse_id, []
        have = np.cumsum(projection.incoming(self.position.orders, self.horizon)[:-1])
        have += max(self.unreserved, 0)
        for move, branch in self.waiting:
            due = max(
                (house._forecast_day(move.date) - house._forecast_today()).days, 0
            )
            have -= (units := _unreserved(move))
            if due < self.horizon and have[due] < -projection.NEGLIGIBLE:
                step = (
                    projection.first_day(have >= -projection.NEGLIGIBLE) or self.horizon
                )
                found.append(Lack(branch, min(units, -float(have[due])), step - due))
        return found


def _unreserved(move: models.Model) -> float:
    return float(max(move.product_qty - reserved_quantity(move), 0))


def source_buffers(buffers: Iterable[models.Model]) -> dict[models.Model, models.Model]:
    """Return the source of each of these buffers that has one. Alike products share the search."""
    found, places = {}, {}
    at: dict[models.Model, dict[int, models.Model]] = {}
    layouts: dict[models.Model, frozenset[int]] = {}
    for buffer in buffers:
        if (terms := OrderTerms(buffer)).kind != "distributed":
            continue
        if (product := buffer.product_id) not in at:
            at[product] = {
                one.location_id.id: one for one in product.buffer_ids if one.active
            }
            layouts[product] = frozenset(at[product])
        key: Any = layouts[product], buffer.location_id.id, repr(buffer.supply_route)
        if key not in places or not buffer.supply_route:
            places[key] = terms.source_buffer.location_id.id
        if source := at[product].get(places[key]):
            found[buffer] = source
    return found


def read_sources(buffers: models.Model) -> dict[models.Model, Source]:
    """Return these buffers as sources, each with all its branches."""
    if not buffers:
        return {}
    branches = defaultdict(list)
    every = buffers.product_id.buffer_ids.filtered("active")
    # Odoo would compute a thousand at a time, and ask for each branch's rules again.
    every._fields["supply_route"].compute_value(every)
    for branch, source in source_buffers(every).items():
        branches[source].append(branch)
    moves = (
        buffers.env["stock.move"]
        .search(
            [
                ("product_id", "in", buffers.product_id.ids),
                ("state", "in", ("confirmed", "partially_available")),
                ("location_id", "child_of", buffers.location_id.ids),
                ("location_dest_id.usage", "in", ("internal", "transit")),
            ],
            order="date, id",
        )
        .grouped("product_id")
    )
    quants = defaultdict(list)
    for product, *held in buffers.env["stock.quant"]._read_group(
        [
            ("product_id", "in", buffers.product_id.ids),
            ("location_id", "child_of", buffers.location_id.ids),
        ],
        ["product_id", "location_id"],
        ["quantity:sum", "reserved_quantity:sum"],
    ):
        quants[product].append(held)
    positions, sources = expected_positions(buffers), {}
    for buffer in buffers:
        waiting = [
            (move, branch)
            for move in moves.get(buffer.product_id, ())
            if move.location_id._child_of(buffer.location_id)
            for branch in branches[buffer]
            if _destination(move)._child_of(branch.location_id)
        ]
        unreserved = sum(
            units - reserved
            for location, units, reserved in quants[buffer.product_id]
            if location._child_of(buffer.location_id)
        )
        sources[buffer] = Source(
            buffer, branches[buffer], positions[buffer.id], unreserved, waiting
        )
    return sources


def _destination(move: models.Model) -> models.Model:
    """Return where the goods end, after all the moves that follow this one."""
    seen = move
    while later := (move.move_dest_ids - seen)[:1]:
        move, seen = later, seen | later
    return move.location_final_id or move.location_dest_id


def lacks_of(branches: models.Model) -> dict[models.Model, list[tuple[Source, Lack]]]:
    """Return, for those of these buffers that have any, what their source cannot send in time."""
    sources = branches.browse().union(*source_buffers(branches).values())
    found = defaultdict(list)
    for source in read_sources(sources).values():
        for lack in source.lacks() if source.waiting else ():
            found[lack.branch].append((source, lack))
    return {branch: found[branch] for branch in branches if branch in found}
