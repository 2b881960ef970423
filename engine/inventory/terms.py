"""How a buffer is supplied, and the steps in which sizing simulates that."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..common.arrays import Flags, Ints
from . import draws
from .order_rules import OrderRules
from .spikes import Spikes

# A simulation of more days than this takes several days in each step.
_MOST_STEPS = 96
# Costs are counted over at least this many working days, and this share of the lead time.
_LEAST_WINDOW, _WINDOW_SHARE = 14, 0.5
# So many futures are sampled, and so many of them are simulated. Those form so many
# groups, and each group has its own luck with late supply.
FUTURES, SIMULATED, _GROUPS = 512, 160, 32
# The number of equally likely lead times.
_WAITS = 320


@dataclass(frozen=True)
class Terms:
    """A buffer's supply. All times are in working days."""

    lead_time: float  # as it turns out on average, lateness included
    deviation: float  # of the lead time
    review: float  # between two chances to order; at least 1
    rules: OrderRules
    shelf_life: float  # 0 if the goods keep
    week: int
    year: float
    spikes: Spikes | None = None  # None if large orders give no notice

    @property
    def exposure(self) -> float:
        """The days that an order must cover: until the next one can arrive."""
        return self.lead_time + self.review

    @property
    def notice(self) -> int:
        """The longest notice that a spike gives."""
        return max(self.spikes.notice) if self.spikes else 0


@dataclass(frozen=True, eq=False)
class Timeline:
    """Step i is the working days from `edges[i]` to `edges[i + 1]`.

    Costs count from step `first`, when an order placed now has arrived: today's zones
    can change nothing before that.
    """

    edges: Ints
    first: int
    reviews: Flags  # for each step
    arrival: Ints  # as in `Ordering`
    lead_steps: float

    @classmethod
    def of(cls, terms: Terms, cycle: float) -> "Timeline":
        """Plan the steps for a buffer that orders about every `cycle` working days."""
        window = max(cycle, _WINDOW_SHARE * terms.lead_time, _LEAST_WINDOW)
        if terms.review > 1:
            # Stock comes in waves, and a wave can last until the next order arrives.
            window = max(window, terms.exposure)
        rhythm = terms.review if terms.review > 1 else terms.week
        window = math.ceil(min(window, terms.year) / rhythm) * rhythm
        warm_up = terms.lead_time + 2 * terms.deviation + terms.notice
        if terms.shelf_life < 3 * (terms.exposure + cycle):
            # The starting stock is fresh, so it takes a shelf life for any to expire.
            warm_up += min(terms.shelf_life, 2 * terms.year)
        return _timeline(terms, warm_up, window)

    @cached_property
    def step(self) -> float:
        """The mean length of a step, in working days."""
        return float(self.edges[-1] / (len(self.edges) - 1))

    @cached_property
    def window(self) -> int:
        """The working days over which costs count."""
        return int(self.edges[-1] - self.edges[self.first])

    @property
    def counted_steps(self) -> int:
        return len(self.reviews) - self.first

    @cached_property
    def useful_reviews(self) -> Flags:
        """The reviews whose orders are counted, or can arrive before the end."""
        steps = len(self.reviews)
        useful = (self.arrival.min(axis=1) < steps) | (
            np.arange(steps) < self.counted_steps
        )
        return np.asarray(self.reviews & useful)


# Many buffers have the same terms.
@lru_cache(maxsize=256)
def _timeline(terms: Terms, warm_up: float, window: float) -> Timeline:
    step, lead_time = _step(terms, (warm_up + window) / _MOST_STEPS)
    first = math.ceil(warm_up / step - 1e-9)
    steps = first + max(round(window / step), 1)
    edges = np.rint(np.arange(steps + 1) * step).astype(np.int64)
    reviews = np.diff(np.floor((edges[:-1] + 0.5) / terms.review), prepend=-1) > 0
    variation = terms.deviation / max(terms.lead_time, 0.1)
    arrival = _arrivals(steps, lead_time / step, variation, terms.review > step)
    return Timeline(edges, first, reviews, arrival, lead_time / step)


def _step(terms: Terms, least: float) -> tuple[float, float]:
    """Choose a step of about `least` days or one day, and the lead time to simulate."""
    if least <= 1:
        return 1.0, terms.lead_time
    if terms.review >= least:
        return terms.review / math.floor(terms.review / least), terms.lead_time
    # Orders are placed only once a step, which makes them wait half a step on average.
    # The lead time is shortened by as much, and is then a whole number of steps.
    waited = terms.lead_time + terms.review / 2
    step = max(waited / (math.floor(waited / least) + 0.5), least / 4, 1)
    return step, max(waited - step / 2, 0)


def _arrivals(steps: int, lead_steps: float, variation: float, periodic: bool) -> Ints:
    """The lead time is log-normal, and is rounded up or down at random."""
    ordered = np.arange(steps)[:, None]
    if not variation and abs(lead_steps - round(lead_steps)) < 0.01:
        return ordered + round(lead_steps)
    sigma = math.sqrt(math.log1p(variation**2))
    # With few reviews there are few orders, so each future can have its own luck.
    groups = SIMULATED if periodic else _GROUPS
    shares = draws.indexes(draws.LATENESS, 2 * steps, groups, _WAITS)
    ranks = shares.reshape(steps, 2, groups).swapaxes(0, 1)
    waits = lead_steps * np.exp(
        sigma * draws.normal_scores(_WAITS)[ranks[0]] - sigma**2 / 2
    )
    return ordered + np.floor(waits + draws.even_shares(_WAITS)[ranks[1]]).astype(
        np.int64
    )
