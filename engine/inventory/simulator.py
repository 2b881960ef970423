"""The one definition of how a buffer behaves from day to day.

Sizing runs it on sampled futures and the replay on past demand, so the two cannot
disagree. Each step, which is usually a day, has four parts:

1. If the net flow is below the reorder level, an order brings it up to the target.
2. The orders that are due arrive.
3. Demand is served from stock. What is short is lost, or waits as a backorder.
4. Stock that has reached the end of its shelf life is thrown away, oldest first.

Many buffers are simulated at once. The first axis of every array is the step, and the
other axes are the buffers. An input may leave out any axis along which it is the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Ints
from .order_rules import OrderRules

Quantities = NDArray[np.floating[Any]]


@dataclass(frozen=True, eq=False)
class Ordering:
    """When a buffer orders, how much, and when the order arrives.

    An order is placed when the net flow is strictly below `reorder_level`, which is
    minus infinity on a step without a review. It is rounded up to a `multiple`, and
    then to the `minimum`. An order above `batch`, if that is not 0, is split into full
    batches and a rest, and the rest is rounded up in the same way.

    `qualified` is the demand that is known ahead at each step, and so is taken off the
    net flow.

    `arrival[t, g]` is the step at which an order of step t arrives. The buffers along
    the last axis are divided into equal groups, one for each column g.
    """

    reorder_level: Quantities
    target: Quantities
    arrival: Ints
    multiple: Quantities | float = 0
    minimum: Quantities | float = 0
    qualified: Quantities | None = None
    batch: Quantities | None = None

    @classmethod
    def under(
        cls,
        rules: Sequence[OrderRules],
        reorder_level: Quantities,
        target: Quantities,
        arrival: Ints,
        qualified: Quantities | None = None,
    ) -> "Ordering":
        """Return the ordering of buffers that each have their own `rules`, one a column."""
        multiple, least, largest, tolerance = np.array(
            [(r.multiple, r.least_order, r.largest_order, r.tolerance) for r in rules],
            float,
        ).T
        batch = largest if largest.any() else None
        return cls(
            reorder_level,
            target - tolerance,
            arrival,
            multiple,
            least,
            qualified,
            batch,
        )


class Flows(NamedTuple):
    """Quantities by step. Stock is counted at night, and net flow just before ordering."""

    on_hand: Quantities
    net_flow: Quantities
    ordered: Quantities
    received: Quantities
    served: Quantities
    expired: Quantities | None  # None for goods that keep


def tolerance(quantities: Quantities) -> float:
    """The share of a quantity that may be a rounding error, in this type of array."""
    return 1e-9 if quantities.dtype == np.float64 else 1e-5


def simulate(
    demand: Quantities,
    ordering: Ordering,
    stock: Quantities,
    incoming: Quantities | None = None,
    *,
    backorders: bool = False,
    shelf_life: int = 0,
) -> Flows:
    """Step buffers through their demand.

    Args:
        demand: Units asked for in each step. A negative quantity is a return.
        ordering: The buffers' zones and supply.
        stock: Units on hand at the start. It sets the shape and type of the results.
        incoming: Units already on order, by the step at which they arrive.
        backorders: Whether customers wait for what is short.
        shelf_life: The number of steps in which a unit can be sold, from its arrival.
            0 means that the goods keep. The starting stock counts as fresh.

    A buffer that orders up to 10 when it is below 6, and waits two days for it:

    >>> days = np.arange(4)[:, None]
    >>> ordering = Ordering(np.full((4, 1), 6.0), np.full((4, 1), 10.0), days + 2)
    >>> flows = simulate(np.full((4, 1), 3.0), ordering, np.array([7.0]))
    >>> flows.ordered.ravel().tolist(), flows.served.ravel().tolist()
    ([0.0, 6.0, 0.0, 0.0], [3.0, 3.0, 1.0, 3.0])
    """
    steps, shape = len(demand), stock.shape
    on_hand, served = np.empty((2, steps, *shape), stock.dtype)
    net_flow = np.empty((steps + 1, *shape), stock.dtype)
    ordered = np.zeros((steps, *shape), stock.dtype)
    # The extra step collects the orders that arrive after the end.
    received = np.zeros((steps + 1, *shape), stock.dtype)
    net_flow[0] = stock
    if incoming is not None:
        received[: len(incoming)] = incoming
        net_flow[0] += incoming.sum(axis=0)
    orders = _Orders(ordering, received)
    shelf = _Shelf(stock, received, shelf_life) if 0 < shelf_life <= steps else None

    position = net_flow[0]
    # Sizing spends most of its time in this loop, so each operation writes in place.
    rows = zip(
        _spread(demand, on_hand),
        ordered,
        received,
        on_hand,
        served,
        net_flow[1:],
        strict=False,
    )
    for step, (asked, order, arriving, night, given, morning) in enumerate(rows):
        if orders.reviews[step]:
            orders.place(step, position, order)
            position = np.add(position, order, morning)
        stock = np.add(stock, arriving, night)
        np.minimum(asked, np.maximum(stock, 0) if backorders else stock, out=given)
        leaving = asked if backorders else given
        np.subtract(stock, leaving, stock)
        position = np.subtract(position, leaving, morning)
        if shelf:
            position -= shelf.throw_away(step, stock)
    if ordering.qualified is not None:
        net_flow[:-1] -= ordering.qualified
    expired = shelf.expired if shelf else None
    return Flows(on_hand, net_flow[:-1], ordered, received[:-1], served, expired)


def _spread(values: Quantities, like: Quantities) -> Quantities:
    """Repeat `values` to the shape of `like`. On small arrays, broadcasting is slower."""
    for axis, (size, wanted) in enumerate(zip(values.shape, like.shape, strict=True)):
        if size != wanted:
            values = values.repeat(wanted, axis)
    return values


class _Orders:
    """Works out each step's orders, and books them on the steps of their arrival."""

    def __init__(self, ordering: Ordering, received: Quantities) -> None:
        steps, kind = len(received) - 1, received.dtype
        levels, error = ordering.reorder_level, tolerance(received)
        self.reviews = (
            np.reshape(levels > -np.inf, (steps, -1 if steps else 0))
            .sum(axis=1)
            .tolist()
        )
        self._packed = np.asarray(ordering.multiple) > 0
        pack = np.where(self._packed, ordering.multiple, 1).astype(kind)
        self._any_packed, self._all_packed = self._packed.any(), self._packed.all()
        self._pack = None if (pack == 1).all() else pack
        # A rounding error must neither trigger an order nor add a pack to it.
        levels = levels - error * ordering.target - 1e-12
        targets = ordering.target - 10 * error * pack * self._packed
        used = max(
            (step + 1 for step, due in enumerate(self.reviews) if due), default=0
        )
        self._levels = _spread(levels[:used].astype(kind), received[:used])
        self._targets = _spread(targets[:used].astype(kind), received[:used])
        self._qualified = ordering.qualified
        self._minimum = ordering.minimum if np.any(ordering.minimum) else None
        self._batch = ordering.batch
        self._arrival = np.minimum(ordering.arrival, steps)
        self._groups = np.arange(self._arrival.shape[1])
        self._steps = self._arrival[:, 0].tolist() if len(self._groups) == 1 else None
        self._received = received
        grouped = received.reshape(*received.shape[:-1], len(self._groups), -1)
        self._by_group = np.moveaxis(grouped, -2, 1)

    def place(self, step: int, position: Quantities, out: Quantities) -> None:
        if self._qualified is not None:
            position = position - self._qualified[step]
        np.subtract(self._targets[step], position, out)
        self._adjust(out)
        if (batch := self._batch) is not None:
            full = batch * np.maximum(
                np.ceil(out / (batch + (batch == 0)) - 1e-6) - 1, 0
            )
            out -= full + 1e-6 * self._packed
            self._adjust(out)
            out += full
        np.multiply(out, position < self._levels[step], out)
        if self._steps is not None:
            due = self._received[self._steps[step]]
            np.add(due, out, due)
        else:
            grouped = out.reshape(*out.shape[:-1], len(self._groups), -1)
            self._by_group[self._arrival[step], self._groups] += grouped.swapaxes(-2, 0)

    def _adjust(self, wanted: Quantities) -> None:
        if self._any_packed:
            self._round_up(wanted)
        if self._minimum is not None:
            np.maximum(wanted, self._minimum, out=wanted)

    def _round_up(self, wanted: Quantities) -> None:
        if self._pack is not None:
            wanted /= self._pack
        if self._all_packed:
            np.ceil(wanted, wanted)
        else:
            np.ceil(wanted, wanted, where=self._packed)
        if self._pack is not None:
            wanted *= self._pack


class _Shelf:
    """Goods are sold oldest first, so stock beyond the latest receipts has expired."""

    def __init__(self, stock: Quantities, received: Quantities, life: int) -> None:
        self._start, self._received, self._life = stock, received, life
        self._fresh = stock.copy()
        self.expired = np.zeros_like(received[:-1])

    def throw_away(self, step: int, stock: Quantities) -> Quantities:
        """Take what expires tonight out of `stock`, and return it."""
        self._fresh += self._received[step]
        oldest = step + 1 - self._life
        if oldest >= 0:
            self._fresh -= self._received[oldest]
            if oldest == 0:
                self._fresh -= self._start
            np.maximum(stock - np.maximum(self._fresh, 0), 0, out=self.expired[step])
            stock -= self.expired[step]
        expired: Quantities = self.expired[step]
        return expired
