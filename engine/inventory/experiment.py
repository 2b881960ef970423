"""Sampled demand on which a buffer's zones are tried, in the simulator.

The simulation is short: one lead time, and then about one order cycle in which costs
count. That is as long as today's zones matter, because the next run sizes them anew.
What outlasts them is the stock that they bought, and `_leftovers` charges for that.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Ints
from . import draws
from .futures import Futures
from .sales_pattern import MOST_FUTURES
from .simulator import Flows, Ordering, Quantities, simulate, tolerance
from .terms import SIMULATED, Terms, Timeline
from .unsold import Clearance

# Sales absorb a gentle fall of the forecast. One that takes the zones below this share
# of their size leaves stock behind.
_FALLING = 0.5
# When the forecast rises, a zone grows by at most this many times the demand added.
_MOST_GROWTH = 3


class Outcomes(NamedTuple):
    """One value for each reorder level."""

    stock: Floats  # mean units on hand, leftovers included
    expired: Floats  # units a year
    orders: Floats  # a year
    short: Floats  # units a year
    risk: Floats  # the share of order cycles with a shortage


class Grid(NamedTuple):
    """When sales come in lots, it pays to have a whole number of them at the top of green.

    `rounds_up` says that the order multiple sees to that by itself.
    """

    lot: float  # 0 if sales have any size
    green: float
    rounds_up: bool

    def up(self, levels: Floats) -> Floats:
        """Raise reorder levels until the top of green is a whole number of lots."""
        if not self.lot:
            return levels
        return np.ceil((levels + self.green) / self.lot - 1e-6) * self.lot - self.green

    def acting(self, levels: Floats) -> Floats:
        """The levels on the grid that run out as often as these do."""
        if self.rounds_up or not self.lot:
            return self.up(levels)
        return self.up(levels - self.lot * (1 - 1e-5))


def _stratified(daily: Quantities, span: int) -> tuple[Ints, Floats]:
    """Choose the futures to simulate, and the share of all futures that each stands for.

    Shortages come from the futures with the most demand, in all and in some `span` of
    days. All of the worst are taken, and fewer and fewer of the milder ones.
    """
    worst = (_spans(len(daily), span) @ daily).max(axis=0) + span * daily.mean(axis=0)
    middles, shares = _strata(len(worst))
    return (-worst).argsort(kind="stable")[middles], shares


@lru_cache(maxsize=512)
def _spans(length: int, span: int) -> Quantities:
    """A row for each of a few spans, with 1 on its days. That is enough to tell the worst."""
    starts = np.linspace(0, length - span, 4).astype(np.int64)[:, None]
    days = np.arange(length)
    return ((days >= starts) & (days < starts + span)).astype(np.float32)


@lru_cache(maxsize=8)
def _strata(count: int) -> tuple[Ints, Floats]:
    """The rank in the middle of each stratum of `count` futures, and the stratum's share."""
    places = np.arange(SIMULATED + 1)
    bounds = places + np.rint((count - SIMULATED) * (places / SIMULATED) ** 2)
    middles = ((bounds[1:] + bounds[:-1]) // 2).astype(np.int64)
    # They are mixed, so that no group of neighbours has all the worst.
    order = draws.ranks(draws.LEVELS, 1, SIMULATED)[0]
    return middles[order], np.diff(bounds)[order] / count


class Experiment:
    """Sampled demand, on which any zones can be tried.

    Arrays have up to three axes: the step, the zones tried, and the future.
    """

    def __init__(
        self, futures: Futures, terms: Terms, green: float, count: int
    ) -> None:
        self.futures, self.terms, self.count = futures, terms, count
        pattern = futures.pattern
        self.rate = max(
            float(futures.expected(0, terms.exposure)) / terms.exposure, 1e-12
        )
        self.growth = (self.rate / pattern.level) ** pattern.density
        self.sale = pattern.typical_sale * self.growth
        self.order = float(terms.rules.size(green))
        # A green zone that is smaller than a lot cannot help to cover one.
        self.grid = Grid(
            pattern.lot,
            green * (green >= pattern.lot),
            terms.rules.multiple >= pattern.lot,
        )
        lasting = max(self.order, self.sale)
        cycle = min(lasting / self.rate, futures.days_to_sell(lasting))
        self.timeline = Timeline.of(terms, round(cycle, 6))
        edges = self.timeline.edges
        days = max(
            edges[-1] + terms.notice, math.ceil(terms.exposure + 2 * terms.deviation)
        )
        rates = futures.rates(days, count)
        self.daily = pattern.sample(rates)
        self.chosen, self.weights = _stratified(self.daily, futures.span)
        self.levels_now = rates[: futures.span].mean(axis=0, dtype=np.float64)[
            self.chosen
        ]
        by_step = self.daily[: edges[-1]].take(self.chosen, axis=1)
        if self.timeline.step > 1:
            by_step = np.add.reduceat(by_step, edges[:-1])
        self.demand = by_step[:, None]

    def levels(self, least: float) -> Floats:
        """Choose reorder levels from `least` to one that is never short.

        They lie closest together between the median and the worst of the demand that
        an order must cover.
        """
        terms, pattern, count = self.terms, self.futures.pattern, self.count
        soonest = math.ceil(max(terms.lead_time - terms.deviation, 0))
        latest = math.ceil(terms.exposure + 2 * terms.deviation)
        daily = self.daily
        if terms.spikes:
            daily = terms.spikes.unannounced(daily, terms.lead_time)
        low = np.sort(daily[:soonest].sum(axis=0))[count // 50]
        # The sale that triggers an order takes the net flow some way below the level.
        last_sale = pattern.sizes[draws.indexes(draws.START, 1, count, MOST_FUTURES)[0]]
        high = np.sort(self.daily[:latest].sum(axis=0) + last_sale * self.growth)
        median, ninth, worst = high[[count // 2, count * 9 // 10, count * 99 // 100]]
        if terms.spikes:
            usual = np.sort(daily[:latest].sum(axis=0))
            median, ninth = (
                usual[count // 2] + self.sale,
                usual[count * 99 // 100] * 1.2,
            )
        # Between two reviews, the green zone covers a part of the demand.
        covered = min(self.order, self.rate * (terms.review - 1))
        median = max(
            median - covered - self.sale, (median - covered) / 2 * (not terms.spikes)
        )
        top = 1.05 * high[-1] + terms.deviation * self.rate
        # Beside a huge order, a level of a few units would be lost in rounding errors.
        least = max(least, 100 * tolerance(self.daily) * self.order)
        knots = np.maximum.accumulate([least, low, median, ninth - covered, worst, top])
        levels = np.interp(np.arange(14), [0, 2, 5, 9, 12, 13], knots)
        levels[1:] = self.grid.up(levels[1:])
        return np.array(sorted(set(levels.tolist())))

    def run(self, levels: Floats, greens: Floats) -> Outcomes:
        """Simulate each reorder level with its green zone."""
        terms, line = self.terms, self.timeline
        reorder, target = self._zones(levels, greens)
        multiple = terms.rules.multiple
        if (
            multiple
            and multiple == self.futures.pattern.lot
            and not terms.rules.least_order
        ):
            # The net flow stays a multiple, so it is quicker to round the target once.
            target, multiple = np.ceil(target / multiple - 1e-6) * multiple, 0
        orders = terms.rules.size(greens)
        # A multiple or a minimum can take the net flow above the top of green.
        overshoot = np.maximum(orders - (target[0] - levels), 0)
        stock, incoming = self._start(levels, target[0], orders)
        tops = target + overshoot
        kept = np.minimum(tops[-1] / np.maximum(tops[0], 1e-300), 1)
        # An order that arrives after the end matters only for what it leaves over.
        reviews = line.reviews if kept.min() < _FALLING else line.useful_reviews
        reorder = np.where(reviews[:, None], reorder[:-1], -np.inf)
        qualified = None
        if terms.spikes:
            daily = self.daily.take(self.chosen, axis=1)
            qualified = terms.spikes.qualified(daily, levels, line.edges[:-1])
        flows = simulate(
            self.demand,
            Ordering(
                reorder[..., None],
                target[:-1, :, None],
                line.arrival,
                multiple,
                terms.rules.least_order,
                qualified,
            ),
            stock,
            incoming,
            backorders=terms.rules.backorders,
            shelf_life=max(round(terms.shelf_life / line.step), 1)
            if terms.shelf_life
            else 0,
        )
        counted = slice(line.first, None)
        short = self.demand - flows.served
        on_hand = flows.on_hand[counted]
        held = line.step * self.per_year(
            np.maximum(on_hand, 0) if terms.rules.backorders else on_hand
        )
        if line.step > 1:
            # What is sold within a step was in stock for a part of it.
            held += (line.step - 1) / 2 * self.per_year(flows.served[counted])
        expired = 0 if flows.expired is None else self.per_year(flows.expired[counted])
        left, spoilt = self._leftovers(flows, tops[-1], kept, levels + orders / 2)
        return Outcomes(
            (held + left) / terms.year,
            expired + spoilt,
            self.per_year(flows.ordered[: line.counted_steps] > 0),
            self.per_year(short[counted]),
            np.maximum(self._risk(short, flows.received), self._too_large(tops)),
        )

    def per_year(self, counted: np.ndarray) -> Floats:
        """Sum over the counted steps, average over the futures, and scale to a year."""
        if counted.dtype == bool and len(counted) < 256:
            total = counted.view(np.uint8).sum(axis=0, dtype=np.uint8) @ self.weights
        else:
            total = counted.sum(axis=0, dtype=np.float32) @ self.weights
        return np.asarray(total * self.terms.year / self.timeline.window)

    def _zones(self, levels: Floats, greens: Floats) -> tuple[Floats, Floats]:
        """The reorder level and target at each edge. They move with the forecast."""
        edges, lot = self.timeline.edges.astype(np.float64), self.futures.pattern.lot
        ahead = self.futures.expected(edges, edges + self.terms.exposure) + 1e-12
        change = ahead / ahead[0] - 1
        # Zones that are large beside today's demand do not grow in proportion to it.
        most = _MOST_GROWTH * np.maximum(ahead - ahead[0], 0)[:, None]
        moved = np.minimum(np.outer(change, levels), most)
        topped = moved + np.minimum(np.outer(change, greens), most)
        if lot:
            # Zones move by whole lots, and the reorder level stays above zero.
            lowest = 1 - np.ceil(levels / lot - 1e-6)
            moved = np.maximum(np.rint(moved / lot), np.minimum(lowest, 0)) * lot
            topped = np.maximum(
                np.rint(topped / lot) * lot, moved - np.floor(greens / lot) * lot
            )
        return levels + moved, levels + greens + topped

    def _start(
        self, levels: Floats, targets: Floats, orders: Floats
    ) -> tuple[Quantities, Quantities]:
        """The stock and open orders of a buffer that has long run under these zones.

        Each future is at a random moment of its order cycle, just before a review.
        """
        terms, line, lot = self.terms, self.timeline, self.futures.pattern.lot
        phase = draws.uniform(draws.START, 2, SIMULATED)[1]
        used = np.maximum(phase * (orders[:, None] + self.sale) - self.sale, 0)
        if lot:
            used = np.floor(used / lot) * lot
        position = np.maximum(targets, levels + orders)[:, None] - used
        # A few reviews, on the demand of other futures, settle that first guess.
        between = max(terms.review, line.step)
        sold = self.daily[: round(between)].sum(axis=0)
        share: Floats | float = 1.0
        if not terms.rules.backorders:
            # A buffer that is too small for its demand sells only a part of it.
            share = np.minimum(
                position.max(axis=1, keepdims=True)
                / (self.levels_now * terms.exposure + 1e-300),
                1,
            )
        for shift in range(1, 4 if between > 1 else 2):
            if shift > 1:
                wanted = terms.rules.size(targets[:, None] - position)
                position += wanted * (position < levels[:, None])
            sales = share * sold[self.chosen - shift]
            position -= np.rint(sales / lot) * lot if lot else sales
        position = np.maximum(position, 0).astype(np.float32)
        # The orders of the earlier reviews are under way, and arrive evenly.
        under_way = max(line.lead_steps * line.step - between, 0)
        on_order = np.minimum(position, self.levels_now * under_way)
        steps = min(max(round(under_way / line.step), 1), len(self.demand))
        shares = np.arange(steps + 1, dtype=np.float32)[:, None, None] / steps
        arrived = on_order.astype(np.float32) * shares
        if lot:
            arrived = np.floor(arrived / lot + 1e-4) * lot
        return np.maximum(position - arrived[-1], 0), arrived[1:] - arrived[:-1]

    def _leftovers(
        self, flows: Flows, top: Floats, kept: Floats, positions: Floats
    ) -> tuple[Floats, Floats]:
        """The unit-days and the expired units, a year, of stock above later zones.

        Args:
            flows: The simulation.
            top: The highest net flow that the zones allow at the end.
            kept: That as a share of what they allow today, at most 1.
            positions: The mean net flow under today's zones.
        """
        futures, terms, line = self.futures, self.terms, self.timeline
        clearance = Clearance.starting(line.edges[-1], futures, terms)
        positions, lasting = (positions * kept)[:, None], futures.lasting_levels
        # The level may turn out lower than expected, or demand may stop.
        # The forecast finds the true level within a year, or as long as the item has sold.
        learning = min(futures.age, terms.year)
        falls = np.mean(
            clearance.of(positions * np.maximum(1 - lasting, 0), lasting), axis=2
        )
        total = falls * terms.year / max(learning, terms.exposure)
        total += futures.stop_rate * np.array(clearance.of(positions[:, 0], 0.0))
        if kept.min() < _FALLING:
            # The forecast itself falls, as at the end of a season.
            excess = np.maximum(flows.net_flow[-1] - top[:, None], 0)
            after = (
                np.array(clearance.of(excess, self.levels_now / self.rate))
                @ self.weights
            )
            total += after * terms.year / line.window
        return total[0], total[1]

    def _too_large(self, tops: Floats) -> Floats:
        """The share of sales that exceed the whole buffer. Every cycle holds a sale."""
        sizes = (
            self.futures.pattern.sizes * min(self.growth, 1) * (not self.terms.spikes)
        )
        fitting = sizes.searchsorted(tops.max(axis=0) * (1 + tolerance(self.daily)))
        return np.asarray(1 - fitting / len(sizes))

    def _risk(self, short: Quantities, received: Quantities) -> Floats:
        """The share of the cycles from one receipt to the next that have a shortage."""
        first = self.timeline.first
        shortage = short > tolerance(short) * 10 * (self.demand + self.order)
        goes_on = received <= 0
        failed = np.zeros(short.shape[1:], bool)
        for same_cycle, failing in zip(goes_on, shortage, strict=True):
            failed &= same_cycle
            # Keep only the first shortage of each cycle.
            np.greater(failing, failed, failing)
            failed |= failing
        failures, cycles = (
            self.per_year(shortage[first:]),
            self.per_year(~goes_on[first:]),
        )
        return np.asarray(failures / np.maximum(np.maximum(cycles, failures), 1e-300))
