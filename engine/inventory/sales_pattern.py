"""How demand falls on single days, once its level is given.

A day has a sale or none, and a sale has a size that is drawn from the item's own sales.
Sales come on random days, or at even intervals as far as the item's own did. The one
model serves a daily seller, a customer who orders every Monday, and a spare part that
sells twice a year.

When the level rises, an item that sells on few days sells more often, and one that
sells every day sells more each day. With a share p of days that have a sale, a level g
times as high makes sales g^(1 - p) times as frequent and g^p times as large.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..common.arrays import Flags, Floats, Ints, running_total
from ..forecasting.backtest_errors import BacktestErrors
from . import draws
from .simulator import Quantities

# The level around a past day is the mean of so many weeks, or of so many sales.
_LOCAL_WEEKS, _LOCAL_SALES = 3, 12
# A past day counts half at this age in weeks.
HALF_LIFE_WEEKS = 52
# This share of mean demand is added to two levels before they are compared, so that a
# level of zero is not infinitely far from every other.
CUSHION = 0.05
# Until its own sales tell more, the logarithms of an item's sizes are taken to have
# this standard deviation.
_USUAL_SIZE_DEVIATION = 0.5
# The sizes are smoothed with this share of Silverman's bandwidth.
_SMOOTHING = 0.5
# A sale counts half if it is more than this many times any other.
_FREAK = 3
# An item that sells on under this share of days may sell in packs.
_SPARSE = 0.75
# Sales of more lots than this are treated as a fluid.
_MOST_LOTS = 8
# The number of equally likely sizes. No sample may have more futures than this.
MOST_FUTURES = 1024


@dataclass(frozen=True, eq=False)
class SalesPattern:
    """The pattern at a demand of `level` a working day.

    `frequency` is the probability of a sale on each working day of the week, and
    `size_index` the size of that sale relative to the mean of `sizes`. Both begin with
    the weekday of the first day to be sampled.
    """

    level: float
    frequency: Floats
    size_index: Floats
    sizes: Floats  # ascending, equally likely
    density: float  # the share p of the module's docstring
    randomness: float  # 1 if sales come on random days, 0 if at even intervals
    lot: float  # every sale is a multiple of this; 0 for a fluid
    past: tuple[Floats, int]  # the `local_levels` that it was learnt from

    @cached_property
    def typical_sale(self) -> float:
        """The size of the sale in which the average unit is sold."""
        return float(self.sizes @ self.sizes / self.sizes.sum())

    @cached_property
    def _dispersion(self) -> float:
        mean = float(self.sizes.mean())
        idle = 1 - self.frequency @ self.frequency / self.frequency.sum()
        return float(
            max(self.typical_sale - mean, 0) + mean * self.randomness * max(idle, 0)
        )

    def variance(self, rate: Floats | float, days: float) -> Floats:
        """The variance of the demand over `days`, at a known `rate` a day."""
        growth = np.power(rate / self.level, self.density)
        return np.asarray(rate * days * self._dispersion * growth)

    def sample(self, rates: Quantities) -> Quantities:
        """Draw the demand of each day, given its mean: a row a day, a column a future."""
        days, futures = rates.shape
        weekday = np.arange(days)[:, None] % len(self.frequency)
        growth = rates * np.float32(1 / self.level) + np.float32(1e-20)
        usual = self.frequency.astype(np.float32)[weekday]
        probability = usual * (
            growth ** np.float32(1 - self.density) if self.density else growth
        )
        np.minimum(probability, 1, out=probability)
        sold = draws.uniform(draws.SALES, days, futures) < probability
        if even := round(futures * (1 - self.randomness)):
            # In these futures, a sale comes each time that one more is expected.
            phase = draws.uniform(draws.START, 3, futures)[2, :even]
            counts = np.floor(probability[:, :even].cumsum(axis=0) + phase)
            sold[:, :even] = np.diff(counts, axis=0, prepend=np.float32(0)) > 0
        demand = self.sizes.astype(np.float32).take(
            draws.indexes(draws.SIZES, days, futures, MOST_FUTURES)
        )
        # What the frequency does not follow of the level, the sizes make up for.
        growth *= usual * self.size_index.astype(np.float32)[weekday]
        demand *= growth / np.maximum(probability, np.float32(1e-30))
        if self.lot:
            # Rounding up or down at random keeps the mean.
            demand /= np.float32(self.lot)
            demand += draws.uniform(draws.ROUNDING, days, futures)
            demand = np.floor(demand, out=demand) * np.float32(self.lot)
        demand *= sold
        return demand


def sales_pattern(
    record: BacktestErrors,
    week: int,
    level: float,
    days_later: int = 0,
    index: Floats | None = None,
) -> SalesPattern:
    """Learn the pattern from the days of `record` that were most like today.

    Args:
        record: The item's recent demand, with at least one sale.
        week: Working days in a week.
        level: Units a working day that are expected now.
        days_later: Working days from the end of the record to the first sampled day.
        index: The seasonal index of each day of the record, if it has a season.
    """
    (days,) = (~np.isnan(record.daily)).nonzero()
    demand = record.known_days
    sold = demand > 0
    index = np.ones(len(days)) if index is None else index[days]
    past = local_levels(demand, week, index)
    local = past[0] * index
    # A past day counts for less if it is old, or if demand was at another level then.
    cushion = CUSHION * record.mean
    unlike = np.log((local + cushion) / (level + cushion))
    weights = np.exp2((days - days[-1]) / (HALF_LIFE_WEEKS * week)) / (
        1 + np.square(unlike * unlike)
    )
    weekday = (_weekdays(record, week)[days] - days_later) % week

    share = float(weights @ sold / weights.sum())
    sale_weights, sale_days = weights[sold], weekday[sold]
    # One huge order does not show how often such orders come.
    if len(record.sales) > 1:
        second, largest = np.partition(record.sales, -2)[-2:]
        sale_weights[record.sales.argmax()] *= 0.5 if largest > _FREAK * second else 1
    count = sale_weights.sum() ** 2 / (sale_weights @ sale_weights)
    frequency = _by_weekday(sold, weekday, weights, week)
    density = float(frequency @ frequency / frequency.sum())

    # Take the movement of the level out of the sizes, and then the weekdays.
    at_sales = local[sold]
    sizes = record.sales * (at_sales.mean() / at_sales) ** density
    by_weekday = _by_weekday(sizes, sale_days, sale_weights, week)
    sizes = _size_table(sizes / by_weekday[sale_days], sale_weights, count)
    typical = sale_weights @ record.sales / sale_weights.sum()
    sizes *= typical / sizes.mean()
    if lot := _lot(record.sales, typical, density):
        sizes = np.maximum(np.rint(sizes / lot), 1) * lot
    size_index = by_weekday * frequency.sum() / (by_weekday @ frequency)
    return SalesPattern(
        level=float(share * sizes.mean()),
        frequency=frequency * share / frequency.mean(),
        size_index=size_index,
        sizes=sizes,
        # Packs keep their size, so only their frequency can follow the level.
        density=0.0 if lot and density < _SPARSE else density,
        randomness=_randomness(sold, frequency[weekday], density),
        lot=lot,
        past=past,
    )


def local_levels(demand: Floats, week: int, index: Floats) -> tuple[Floats, int]:
    """Return the level on each day without its season, and the days that it is a mean of.

    Args:
        demand: Units on each known day.
        week: Working days in a week.
        index: The seasonal index of the same days.

    Differences between the levels are kept only as far as they are more than noise.

    >>> local_levels(np.tile([0.0, 4.0], 50), 7, np.ones(100))[0].std().round(3).item()
    0.0
    """
    days = len(demand)
    width = min(
        int(max(_LOCAL_WEEKS * week, _LOCAL_SALES * days / np.count_nonzero(demand))),
        days,
    )
    totals, indices = running_total(demand), running_total(index)
    means = np.maximum(totals[width:] - totals[:-width], 0) / (
        indices[width:] - indices[:-width]
    )
    levels = means.take(np.arange(days) - width // 2, mode="clip")
    # The change from one week's total to the next is nearly all noise.
    weekly = totals[::week] - indices[::week] * (totals[-1] / indices[-1])
    changes = weekly[2:] - 2 * weekly[1:-1] + weekly[:-2]
    noise = changes @ changes / (2 * week * width * max(len(changes), 1))
    mean = levels.sum() / days
    levels -= mean
    variance = levels @ levels / days
    real = math.sqrt(1 - noise / variance) if variance > noise else 0.0
    return mean + real * levels, width


def _weekdays(record: BacktestErrors, week: int) -> Ints:
    """The working day of the week of each day, counted from the day after the last."""
    days = np.arange(len(record.daily) + 1)
    lengths = np.diff(record.edges)
    if lengths.size and 1 < lengths.max() <= week:
        # The periods are weeks, and their edges keep holidays from shifting the count.
        begins = np.repeat(
            record.edges, np.append(lengths, len(days) - record.edges[-1])
        )
        days = days - begins
    return np.asarray(days[:-1] - days[-1])


def _by_weekday(
    values: Floats | Flags, weekday: Ints, weights: Floats, week: int
) -> Floats:
    """The mean of each weekday, as far as the differences are more than chance."""
    totals = np.bincount(weekday, weights, week)
    mean = weights @ values / totals.sum()
    seen = totals > 0
    own = np.bincount(weekday, weights * values, week) / np.where(seen, totals, 1)
    own[~seen] = mean
    between = totals @ np.square(own - mean)
    within = weights @ np.square(values - own[weekday])
    groups, count = np.count_nonzero(seen), totals.sum() ** 2 / (weights @ weights)
    if between <= 1e-12 * mean**2 or count < 2 * groups:
        return np.full(week, mean)
    # The inverse of the F statistic of an analysis of variance.
    by_chance = within / (count - groups) * (groups - 1) / between
    return np.asarray(mean + (own - mean) * max(1 - by_chance, 0))


def _size_table(sizes: Floats, weights: Floats, count: float) -> Floats:
    """Quantiles of the next sale's size. It may exceed all `count` sales seen so far."""
    order = sizes.argsort()
    logs, cumulative = np.log(sizes[order]), weights[order].cumsum()
    drawn = logs[
        cumulative.searchsorted(draws.even_shares(MOST_FUTURES) * cumulative[-1])
    ]
    # Only the larger half counts: a few tiny sales must not suggest huge ones.
    variance = (
        2
        * np.square(drawn[MOST_FUTURES // 2 :] - drawn[MOST_FUTURES // 2]).sum()
        / MOST_FUTURES
    )
    # The assumed deviation matters only for the first few sales.
    variance = variance + (_USUAL_SIZE_DEVIATION**2 - variance) / (1 + count**2 / 3)
    # A kernel density estimate on the logarithms, with Silverman's bandwidth.
    bandwidth = _SMOOTHING * np.sqrt(variance) * count**-0.2
    noise = draws.normal_scores(MOST_FUTURES).take(
        draws.ranks(draws.ROUNDING, 1, MOST_FUTURES)[0]
    )
    return np.sort(np.exp(drawn + bandwidth * noise))


def _randomness(sold: Flags, frequency: Floats, density: float) -> float:
    """How much the waits between sales vary, as a share of what random days would give.

    It errs on the high side, and is at most 1: long pauses belong to the level.
    """
    if density >= _SPARSE or len(moments := frequency.cumsum()[sold]) < 3:
        return 1.0
    waits = moments[1:] - moments[:-1]
    relative = waits * len(waits) / (moments[-1] - moments[0]) - 1
    seen = relative @ relative / (len(waits) - 1) / (1 - density)
    # The variance of n random waits has a relative error of about 3 / sqrt(n).
    return float(min(seen * (1 + 6 / np.sqrt(len(waits))) + 2 / len(waits), 1))


def _lot(sales: Floats, typical: float, density: float) -> float:
    """The pack or unit in which small sales come, or 0 if they are best seen as a fluid."""
    for lot in (float(sales.min()), 1.0)[density >= _SPARSE :]:
        packs = sales / lot
        if (
            typical < _MOST_LOTS * lot
            and (np.abs(packs - np.rint(packs)) < 1e-5 * packs).all()
        ):
            return lot
    return 0.0
