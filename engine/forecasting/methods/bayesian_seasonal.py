"""Rahman's (2008) Bayesian seasonal forecast: past years, updated by the off-season.

Arrays here have the axes origins x years x periods. Years are counted back from the
origin, the latest first. Period j of each year therefore lies at the same place in the
season as step j of the forecast. NaN means unknown.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...common.arrays import Flags, Floats, Ints
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series

# The prior of a period is its mean and variance over this many years.
_PRIOR_YEARS = 7
# Its ratio to the off-season is averaged over this many years.
_RATIO_YEARS = 5
# An off-season is used only if at least this share of its periods had demand.
_TELLING_SHARE = 1 / 3
# An off-season with little demand gives extreme ratios. An early estimate is therefore
# limited to this multiple of the most that the period has ever sold.
_MOST_GROWTH = 2.0


def _mean(values: Floats, axis: int) -> Floats:
    """The mean of the finite values, NaN without any; the axis is kept."""
    known = np.isfinite(values)
    total = np.where(known, values, 0.0).sum(axis=axis, keepdims=True)
    count = known.sum(axis=axis, keepdims=True)
    return np.asarray(total / np.where(count > 0, count, np.nan))


def _or_else(values: Floats, spare: Floats) -> Floats:
    return np.where(np.isnan(values), spare, values)


def years_before(values: Floats, cuts: Ints, length: int) -> Floats:
    """Return the years before each origin: those of the prior, and one more.

    Args:
        values: Demand per period.
        cuts: The forecast origins.
        length: The periods in a year.

    >>> years_before(np.array([1.0, 2, 3, 4]), np.array([4]), 2).tolist()
    [[[3.0, 4.0], [1.0, 2.0], [nan, nan]]]
    """
    count = min(-(-len(values) // length), _PRIOR_YEARS) + 1
    padded = np.append(np.full(count * length, np.nan), values)
    windows = sliding_window_view(padded, count * length)[cuts]
    return np.ascontiguousarray(windows.reshape(len(cuts), count, length)[:, ::-1])


def off_season(years: Floats) -> Flags:
    """Flag the unbroken half of the year that usually sells least, at each origin.

    >>> off_season(np.tile([9.0, 1, 2, 8], (1, 3, 1))).tolist()
    [[[False, True, True, False]]]
    """
    usual = _mean(years[:, :-1], 1)[:, 0]
    usual = _or_else(usual, _mean(usual, 1))
    length = usual.shape[1]
    half = length // 2
    running = np.tile(usual, 2).cumsum(axis=1)
    # Rounded, so that equal halves tie whatever the unit of measure.
    sums = np.round(running[:, half : half + length] - running[:, :length], 7)
    first = sums.argmin(axis=1) + 1
    return np.asarray((np.arange(length) - first[:, None]) % length < half)[:, None]


def _off_season_means(years: Floats, off: Flags) -> Floats:
    """Return each year's mean off-season demand.

    An unknown or empty period counts as if it had its usual share of that demand.
    """
    sold = np.where(off & (years > 0), years, np.nan)
    usual, seen = _mean(sold, 1), ~np.isnan(sold)
    means = _mean(sold, 2) / _mean(np.where(seen, usual, np.nan), 2) * _mean(usual, 2)
    needed = _TELLING_SHARE * off.sum(axis=2, keepdims=True)
    return np.where(seen.sum(axis=2, keepdims=True) >= needed, means, np.nan)


def estimates(years: Floats, off: Flags) -> tuple[Floats, Floats]:
    """Return the early estimate and the forecast of the year after each origin.

        forecast = (m * (1 + v²) + e) / (2 + v²)

    m and v are the period's mean and coefficient of variation in past years. The early
    estimate e is the latest off-season's mean, times the period's usual ratio to it.

    Args:
        years: Demand per period, from `years_before`.
        off: The off-season, from `off_season`.

    >>> years = np.tile([9.0, 1, 2, 8], (1, 3, 1))
    >>> estimates(years, off_season(years))[1].round(2).tolist()
    [[9.0, 1.0, 2.0, 8.0]]
    """
    levels, past = _off_season_means(years, off), years[:, :-1]
    # Divide each period by the off-season mean of the year before it.
    ratio = _mean((past / levels[:, 1:])[:, :_RATIO_YEARS], 1)
    past = _or_else(past, ratio * levels[:, 1:])
    mean = _mean(past, 1)
    cv2 = _mean(np.square(past - mean), 1) / np.where(mean > 0, np.square(mean), 1.0)
    most = _MOST_GROWTH * np.fmax.reduce(past, axis=1, keepdims=True)
    early = _or_else(np.minimum(ratio * levels[:, :1], most), mean)
    # The inverse gamma posterior's mean B / (A - 1), where A = 2 / cv2 + 2 and
    # B = mean * (1 / cv2 + 1) + early / cv2, in a form that allows cv2 = 0.
    forecast = (mean * (1 + cv2) + early) / (2 + cv2)
    return early[:, 0], _or_else(forecast, _mean(forecast, 2))[:, 0]


def _predict(series: Series) -> Prediction:
    length = series.task.season_length
    if length < 2:
        return Prediction.refused(series, Note(Code.FALLBACK_NO_SEASON))
    years = years_before(series.values, series.origins, length)
    _, forecast = estimates(years, off_season(years))
    prediction = Prediction.repeating(series, forecast)
    prediction = prediction.except_at(series.dormant > 0, Note(Code.FALLBACK_DORMANT))
    return prediction.needing(series, 2 * length)


BAYESIAN_SEASONAL = Method(
    lambda batch: list(map(_predict, batch)), fallback="theta", seasonal=True
)
