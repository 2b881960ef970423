"""The errors of a backtest: their autocorrelation, and their distribution."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats
from ...forecasting.backtest_errors import BacktestErrors
from ...inventory.rules.residuals import choose_sampler
from ...inventory.sizing import Fit
from .omitted import Omitted

# A picture of the errors needs at least this many of them.
LEAST_ERRORS = 12
# Errors that differ by less than this share of the largest forecast are equal. Past
# forecasts are stored with about five digits.
_ROUNDING = 1e-4
# The autocorrelation is shown up to this lag, and up to a third of the errors.
_MOST_LAGS = 26
# A normal variable lies within this many standard deviations 19 times in 20.
_Z_95 = 1.96
_MOST_BINS = 25
_CURVE_POINTS = 80


class Autocorrelation(NamedTuple):
    """The correlation at each lag from 1 on, and the limit that chance keeps 95% within."""

    values: Floats
    limit: float


class ErrorDistribution(NamedTuple):
    """The histogram and the QQ plot of errors in demand per working day.

    Attributes:
        edges: The edges of the bins.
        shares: The share of the errors in each bin.
        fits: The distributions that the Monte Carlo rule would choose from.
        grid: The errors at which the curves are worked out.
        curves: For each fit, the share that it puts into a bin around each of `grid`.
        ordered: The errors, from the lowest to the highest.
        normal: What a normal distribution would give in the place of each of those.
    """

    edges: Floats
    shares: Floats
    fits: tuple[Fit, ...]
    grid: Floats
    curves: tuple[Floats, ...]
    ordered: Floats
    normal: Floats


def _objection(record: BacktestErrors, errors: Floats) -> Omitted | None:
    if len(errors) < LEAST_ERRORS:
        return Omitted.FEW_ERRORS if record.sales.size else Omitted.NO_DEMAND
    return Omitted.EQUAL_ERRORS if np.ptp(errors) <= _ROUNDING * record.peak else None


def autocorrelation(record: BacktestErrors) -> Autocorrelation | Omitted:
    """Return the autocorrelation of the errors. An unknown period keeps its place."""
    errors = np.full(len(record.edges) - 1, np.nan)
    for period, days in enumerate(np.diff(record.edges).tolist()):
        if days:
            start = record.edges[period : period + 1]
            [error] = record.actual(start, days) - record.predicted(start, days)
            errors[period] = error / days
    known = errors[~np.isnan(errors)]
    if objection := _objection(record, known):
        return objection
    from statsmodels.tsa.stattools import acf

    lags = min(len(known) // 3, _MOST_LAGS)
    values = acf(errors, nlags=lags, missing="conservative")[1:]
    return Autocorrelation(values, _Z_95 / len(known) ** 0.5)


def distribution(record: BacktestErrors) -> ErrorDistribution | Omitted:
    """Return the distribution of the errors that the Monte Carlo rule draws from."""
    errors = record.residuals()
    if objection := _objection(record, errors):
        return objection
    from scipy import stats

    counts, edges = np.histogram(
        errors, min(round(1.5 * len(errors) ** 0.5), _MOST_BINS)
    )
    _name, _sampler, fits = choose_sampler(errors, "best")
    grid = np.linspace(edges[0], edges[-1], _CURVE_POINTS)
    curves = tuple(_bin_shares(fit, grid, edges) for fit in fits)
    normal, ordered = stats.probplot(errors, (errors.mean(), errors.std()), fit=False)
    return ErrorDistribution(
        edges, counts / len(errors), fits, grid, curves, ordered, normal
    )


def _bin_shares(fit: Fit, middles: Floats, edges: Floats) -> Floats:
    """Return the probability of a bin around each of `middles`, as wide as the others."""
    from scipy import stats

    name = "norm" if fit.distribution == "normal" else fit.distribution
    below = getattr(stats, name)(fit.location, fit.scale).cdf
    half = (edges[1] - edges[0]) / 2
    shares: Floats = below(middles + half) - below(middles - half)
    # The Monte Carlo rule truncates the Cauchy to the range of the errors.
    return shares / (below(edges[-1]) - below(edges[0])) if name == "cauchy" else shares
