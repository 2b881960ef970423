"""An order cycle of an item that sells now and then.

Such a cycle starts with a sale, which takes net flow some way below the reorder level,
or is itself more than the stock. So the level must cover that undershoot as well as
the sales of the lead time. A few sales say little about the next, so their sizes are
fitted rather than resampled.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats
from ..forecasting.backtest_errors import BacktestErrors
from .distribution import Distribution
from .lead_time_demand import lot_size

# Rare is a sale on under this share of days, and never more than so many in so many.
_RARE_SHARE, _RUN_SALES, _RUN_DAYS = 1 / 12, 8, 28
RECENT_SALES = 30
# Before any are seen, log sizes are taken to vary this much, on so many sales' word.
_USUAL_SPREAD, _USUAL_WEIGHT = 0.5, 3
# No sale is more than so many times the largest seen: the more were seen, the fewer.
_TIMES_LARGEST, _TELLING_SALES = (2, 6), 25
_SCORES = np.linspace(-6, 6, 601)
_CELLS = 1024
_ROUNDING_NOISE = 1e-12


class Cycle(NamedTuple):
    """`demand` is the undershoot plus the `later` sales. `order` is a mean."""

    demand: Distribution
    later: Distribution
    order: float


def is_rare(record: BacktestErrors) -> bool:
    """Whether sales are few and apart, unlike those of a fast mover after a gap."""
    if not 0 < len(record.sales) < _RARE_SHARE * len(record.known_days):
        return False
    sold = np.flatnonzero(record.known_days)
    return not (sold[_RUN_SALES:] - sold[:-_RUN_SALES] < _RUN_DAYS).any()


def lasting_rate(record: BacktestErrors) -> float:
    """Demand a day that stock can count on for the months it may have to wait.

    A forecast jumps with each sale, and stock bought then stays when it falls back.
    So this is the mean of the record, as if a year without sales had come before it,
    and with the largest sale, which may have been a one-off, counted half.
    """
    known = record.known_days
    return float((known.sum() - known.max() / 2) / (len(known) + record.days_a_year))


@lru_cache(maxsize=32)
def rare_cycle(
    record: BacktestErrors, expected: float, variation: float, green: float
) -> Cycle:
    """For a lead time with `expected` demand, and a length of that `variation`.

    The number of sales is negative binomial: the fewer were seen, and the more the
    lead time varies (deviation over mean), the wider.
    """
    sales, lot = record.sales[-RECENT_SALES:], lot_size(record)
    sizes, weights = _next_sale(sales)
    doubt = 1 / len(sales) + variation**2
    mean, square = weights @ sizes, weights @ sizes**2
    count = expected / mean
    deviation = np.sqrt(count * square + doubt * (count * mean) ** 2)
    step = (2 * sizes[-1] + count * mean + 12 * deviation) / _CELLS
    step = float(np.ceil(step / lot) * lot if lot else step)
    cells = np.maximum(np.rint(sizes / step), 1).astype(np.int64)
    sale = np.bincount(cells, weights, _CELLS).astype(np.float64)

    gap = int(green / step + 1e-9)
    undershoot = _undershoot(sale, min(gap, _CELLS))
    later = (1 + count * doubt * (1 - np.fft.rfft(sale))) ** (-1 / doubt)
    values = np.maximum((np.arange(_CELLS) + gap) * step - green, 0)
    return Cycle(
        _from_spectrum(values, np.fft.rfft(undershoot) * later),
        _from_spectrum(np.arange(_CELLS, dtype=np.float64) * step, later),
        green + float(values @ undershoot),
    )


def _from_spectrum(values: Floats, spectrum: NDArray[np.complex128]) -> Distribution:
    chances = np.fft.irfft(spectrum)
    real = chances > _ROUNDING_NOISE
    return Distribution(values[real], chances[real] / chances[real].sum())


def _next_sale(sales: Floats) -> tuple[Floats, Floats]:
    """Ascending sizes and their chances: Student's t on the logarithms.

    It is fitted to the larger half of the sales. On this scale a few very small ones
    lie far out, and would pass for a chance of as many huge ones.
    """
    logs, count = np.log(sales), len(sales)
    freedom = _USUAL_WEIGHT + count - 1
    middle = np.median(logs)
    squares = 2 * np.square(np.maximum(logs - middle, 0)).sum()
    variance = (_USUAL_WEIGHT * _USUAL_SPREAD**2 + squares) / freedom
    sizes = np.exp(middle + _SCORES * np.sqrt(variance * (1 + 1 / count)))
    weights = (1 + _SCORES**2 / freedom) ** (-(freedom + 1) / 2)
    times = np.clip(1 + _TELLING_SALES / count, *_TIMES_LARGEST)
    return np.minimum(sizes, times * sales.max()), weights / weights.sum()


def _undershoot(sale: Floats, gap: int) -> Floats:
    """How far a run of sales passes a level `gap` cells below where it starts.

    The first sale starts at the top. Later ones start anywhere on the way down.
    """
    at_least = np.pad(np.cumsum(sale[::-1])[::-1], (0, gap))
    chances = np.pad(sale, (0, gap))[gap:]
    chances += (at_least[:_CELLS] - at_least[gap:]) / (sale @ np.arange(_CELLS))
    chances[0] = 0
    undershoot: Floats = chances / chances.sum()
    return undershoot
