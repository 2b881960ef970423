"""What a buffer gives at each reorder level: its stock against its shortages.

The buffer is simulated at a dozen reorder levels, all on the same sampled futures, and
the results in between are interpolated. No price enters here, so every rule can read
the same `Tradeoff`.

The simulation is short: one lead time, and then about one order cycle in which costs
count. That is as long as today's zones matter, because the next run sizes them anew.
What outlasts them is the stock that they bought, and `_leftovers` charges for that.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Ints
from . import draws
from .futures import Futures
from .sales_pattern import MOST_FUTURES
from .simulator import Flows, Ordering, Quantities, simulate, tolerance
from .terms import SIMULATED, Terms, Timeline
from .unsold import Clearance

# The forecast finds an item's true level in about this many weeks, or in as long as the
# item has been sold if that is less. So often may the zones turn out to be too high.
_LEARNING_WEEKS = 52
# Sales absorb a gentle fall of the forecast. One that takes the zones below this share
# of their size leaves stock behind.
_FALLING = 0.5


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


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """The `outcomes` of the ascending reorder `levels`."""

    levels: Floats
    outcomes: Outcomes
    demand: float  # units a year
    grid: Grid
    rival: Outcomes | None  # of the other zones that were asked for

    def at(self, levels: Floats) -> Outcomes:
        """Interpolate the outcomes of any reorder levels."""
        stock, expired, orders = (
            np.interp(levels, self.levels, known) for known in self.outcomes[:3]
        )
        # Shortages fall steeply, but their fourth root falls in nearly a straight line.
        roots = self.outcomes.short**0.25
        short = np.interp(levels, self.levels, roots) ** 4
        if lot := self.grid.lot:
            # Between two whole numbers of lots, the shortage falls in a straight line.
            above = self.grid.up(levels)
            below = np.maximum(above - lot, self.levels[0])
            high, low = np.interp(np.array((below, above)), self.levels, roots) ** 4
            share = np.clip((above - levels) / np.maximum(above - below, 1e-300), 0, 1)
            short = low + share * (high - low)
        risk = (
            np.interp(self.grid.acting(levels), self.levels, self.outcomes.risk**0.25)
            ** 4
        )
        beyond = np.maximum(levels - self.levels[-1], 0)
        if self.outcomes.expired[-1]:
            expired += beyond * self.outcomes.expired[-1] / self.outcomes.stock[-1]
        return Outcomes(stock + beyond, expired, orders, short, risk)

    @cached_property
    def candidates(self) -> Floats:
        """The reorder levels that are worth comparing."""
        places = np.arange(len(self.levels))
        levels = np.interp(np.arange(0, places[-1] + 0.01, 1 / 8), places, self.levels)
        levels[1:] = self.grid.up(levels[1:])
        return levels

    def level_for_risk(self, risk: float) -> float:
        """The lowest reorder level that runs out in at most this share of its cycles."""
        return self._lowest(self.outcomes.risk, risk)

    def level_for_fill_rate(self, fill_rate: float) -> float:
        """The lowest reorder level that serves this share of demand from stock."""
        return self._lowest(self.outcomes.short, (1 - fill_rate) * self.demand)

    def _lowest(self, falling: Floats, most: float) -> float:
        reached = int(np.searchsorted(-falling, -most))
        if not reached:
            return 0.0
        pair = slice(reached - 1, reached + 1)
        level = np.interp(-(most**0.25), -(falling[pair] ** 0.25), self.levels[pair])
        return float(self.grid.up(np.asarray(level * (1 + 1e-9))))


def simulate_tradeoff(
    futures: Futures,
    terms: Terms,
    green: float,
    least: float,
    count: int,
    rival: tuple[float, float] | None = None,
) -> Tradeoff:
    """Simulate a buffer at many reorder levels.

    Args:
        futures: Its demand.
        terms: Its supply.
        green: Its green zone, in units.
        least: The lowest reorder level to try, in units.
        count: The number of futures.
        rival: Another reorder level and green zone to simulate beside these.
    """
    trial = _Experiment(futures, terms, green, count)
    levels = trial.levels(least)
    greens = np.full(len(levels), green)
    tried = np.column_stack((levels, greens)).tolist() + (
        [list(rival)] if rival else []
    )
    results = np.array(trial.run(*np.transpose(tried)))
    own = results[:, : len(levels)]
    # More stock never means more shortages, whatever the luck of the sample.
    own[3:] = np.minimum.accumulate(own[3:], axis=1)
    demand = trial.per_year(trial.demand[trial.timeline.first :]).item()
    # The size of an order does not depend on the reorder level, so its mean is used.
    bought = own[1] + (demand if terms.backorders else demand - own[3])
    own[2] = bought * own[2].sum() / max(bought.sum(), 1e-300)
    return Tradeoff(
        levels,
        Outcomes(*own),
        demand,
        trial.grid,
        Outcomes(*results[:, -1:]) if rival else None,
    )


def _stratified(daily: Quantities, span: int) -> tuple[Ints, Floats]:
    """Choose the futures to simulate, and the share of all futures that each stands for.

    Shortages come from the futures with the most demand in some `span` of days. All of
    the worst are taken, and fewer and fewer of the milder ones.
    """
    # Spans that begin on a few days are enough to tell.
    starts = np.linspace(0, len(daily) - span, 4).astype(np.int64)[:, None]
    days = np.arange(len(daily))
    worst = (
        ((days >= starts) & (days < starts + span)).astype(np.float32) @ daily
    ).max(axis=0)
    count, places = len(worst), np.arange(SIMULATED + 1)
    bounds = places + np.rint((count - SIMULATED) * (places / SIMULATED) ** 2)
    middles = ((bounds[1:] + bounds[:-1]) // 2).astype(np.int64)
    chosen = (-worst).argsort(kind="stable")[middles]
    # They are mixed again, so that no group of neighbours has all the worst.
    order = draws.ranks(draws.LEVELS, 1, SIMULATED)[0]
    return chosen[order], np.diff(bounds)[order] / count


class _Experiment:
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
        self.order = float(terms.order_size(green))
        # A green zone that is smaller than a lot cannot help to cover one.
        self.grid = Grid(
            pattern.lot, green * (green >= pattern.lot), terms.multiple >= pattern.lot
        )
        self.timeline = Timeline.of(terms, max(self.order, self.sale) / self.rate)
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
        knots = np.maximum.accumulate([least, low, median, ninth - covered, worst, top])
        levels = np.interp(np.arange(14), [0, 2, 5, 9, 12, 13], knots)
        levels[1:] = self.grid.up(levels[1:])
        return np.unique(levels)

    def run(self, levels: Floats, greens: Floats) -> Outcomes:
        """Simulate each reorder level with its green zone."""
        terms, line = self.terms, self.timeline
        reorder, target = self._zones(levels, greens)
        multiple = terms.multiple
        if multiple and multiple == self.futures.pattern.lot and not terms.minimum:
            # The net flow stays a multiple, so it is quicker to round the target once.
            target, multiple = np.ceil(target / multiple - 1e-6) * multiple, 0
        orders = terms.order_size(greens)
        # A multiple or a minimum can take the net flow above the top of green.
        overshoot = np.maximum(orders - (target[0] - levels), 0)
        stock, incoming = self._start(levels, target[0], orders)
        reorder = np.where(line.reviews[:, None], reorder[:-1], -np.inf)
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
                terms.minimum,
                qualified,
            ),
            stock,
            incoming,
            backorders=terms.backorders,
            shelf_life=max(round(terms.shelf_life / line.step), 1)
            if terms.shelf_life
            else 0,
        )
        counted = slice(line.first, None)
        short = self.demand - flows.served
        on_hand = flows.on_hand[counted]
        held = line.step * self.per_year(
            np.maximum(on_hand, 0) if terms.backorders else on_hand
        )
        if line.step > 1:
            # What is sold within a step was in stock for a part of it.
            held += (line.step - 1) / 2 * self.per_year(flows.served[counted])
        expired = 0 if flows.expired is None else self.per_year(flows.expired[counted])
        kept, spoilt = self._leftovers(flows, target + overshoot, levels + orders / 2)
        return Outcomes(
            (held + kept) / terms.year,
            expired + spoilt,
            self.per_year(flows.ordered[counted] > 0),
            self.per_year(short[counted]),
            self._risk(short, flows.received),
        )

    def per_year(self, counted: np.ndarray) -> Floats:
        """Sum over the counted steps, average over the futures, and scale to a year."""
        total = counted.sum(axis=0, dtype=np.float32) @ self.weights
        return np.asarray(total * self.terms.year / self.timeline.window)

    def _zones(self, levels: Floats, greens: Floats) -> tuple[Floats, Floats]:
        """The reorder level and target at each edge. They move with the forecast."""
        edges, lot = self.timeline.edges.astype(np.float64), self.futures.pattern.lot
        ahead = self.futures.expected(edges, edges + self.terms.exposure) + 1e-12
        change = ahead / ahead[0] - 1
        moved, topped = np.outer(change, levels), np.outer(change, levels + greens)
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
        if not terms.backorders:
            # A buffer that is too small for its demand sells only a part of it.
            share = np.minimum(
                position.max(axis=1, keepdims=True)
                / (self.levels_now * terms.exposure + 1e-300),
                1,
            )
        for shift in range(1, 4 if between > 1 else 2):
            if shift > 1:
                wanted = terms.order_size(targets[:, None] - position)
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
        self, flows: Flows, tops: Floats, positions: Floats
    ) -> tuple[Floats, Floats]:
        """The unit-days and the expired units, a year, of stock above later zones.

        Args:
            flows: The simulation.
            tops: The highest net flow that the zones allow at each edge.
            positions: The mean net flow under today's zones.
        """
        futures, terms, line = self.futures, self.terms, self.timeline
        clearance = Clearance.starting(line.edges[-1], futures, terms)
        kept = np.minimum(tops[-1] / np.maximum(tops[0], 1e-300), 1)
        positions, lasting = (positions * kept)[:, None], futures.lasting_levels
        # The level may turn out lower than expected, or demand may stop.
        learning = min(futures.age, _LEARNING_WEEKS * terms.week)
        falls = np.mean(
            clearance.of(positions * np.maximum(1 - lasting, 0), lasting), axis=2
        )
        total = falls * terms.year / max(learning, terms.exposure)
        total += futures.stop_rate * np.array(clearance.of(positions[:, 0], 0.0))
        if kept.min() < _FALLING:
            # The forecast itself falls, as at the end of a season.
            excess = np.maximum(flows.net_flow[-1] - tops[-1][:, None], 0)
            after = (
                np.array(clearance.of(excess, self.levels_now / self.rate))
                @ self.weights
            )
            total += after * terms.year / line.window
        return total[0], total[1]

    def _risk(self, short: Quantities, received: Quantities) -> Floats:
        """The share of the cycles from one receipt to the next that have a shortage."""
        first = self.timeline.first
        shortage = short > tolerance(short) * 10 * (self.demand + self.order)
        goes_on = received <= 0
        failed = np.zeros(short.shape[1:], bool)
        for step in range(len(short)):
            failed &= goes_on[step]
            # Keep only the first shortage of each cycle.
            np.greater(shortage[step], failed, out=shortage[step])
            failed |= shortage[step]
        failures, cycles = (
            self.per_year(shortage[first:]),
            self.per_year(~goes_on[first:]),
        )
        return np.asarray(failures / np.maximum(np.maximum(cycles, failures), 1e-300))
