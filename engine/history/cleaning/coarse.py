"""Coarse figures: demand that was recorded by week, month or year, and not by day.

Such a figure arrives divided equally among its days. The *span* of a day is the number
of calendar days that its figure covers, so a daily figure has a span of 1.
"""

import numpy as np

from ...common.arrays import Flags, Floats, Ints, latest

# This many daily figures are enough to show how demand varies from day to day.
ENOUGH_EXACT_DAYS = 56
# Figures that cover more days than this say nothing about daily variation.
_MONTH = 31
# It takes this many coarse figures to estimate daily variation from them.
_LEAST_FIGURES = 6
# Dispersion is the variance of daily demand divided by its squared mean.
# This value is assumed when the history cannot tell.
_UNKNOWN_DISPERSION = 1.0
# A lower estimate is raised to this, so that demand never looks certain.
_LEAST_DISPERSION = 0.1
# A higher estimate is lowered to this.
_MOST_DISPERSION = 50.0


def level_out(daily: Floats, spans: Floats, works: Flags) -> Floats:
    """Divide each coarse figure equally among its working days only.

    Args:
        daily: The demand of each calendar day, in units.
        spans: The span of each of those days.
        works: Flags for the working days.

    >>> level_out(np.full(3, 2.0), np.full(3, 3.0), np.array([True, True, False])).tolist()
    [3.0, 3.0, 0.0]
    """
    idle = ~works & (daily == 0)
    values = daily[latest(~idle)]
    group = np.cumsum(_group_starts(values, spans)) - 1
    totals, days = np.bincount(group, daily)[group], np.bincount(group, works)[group]
    return np.where(
        (spans > 1) & (days > 0), works * totals / np.maximum(days, 1), daily
    )


def disaggregate(daily: Floats, spans: Floats, working_share: float) -> Floats:
    """Divide each coarse figure among its days as unevenly as real demand would fall.

    Equal days would look like certain demand, and shrink the red zone. The shares are
    drawn from a Dirichlet distribution with the parameter 1 / dispersion. Each figure
    keeps its total, and the seed is fixed.

    Args:
        daily: The demand of each working day, in units.
        spans: The span of each of those days.
        working_share: The share of calendar days that are worked, from 0 to 1.

    >>> week = disaggregate(np.full(7, 10.0), np.full(7, 7.0), 1)
    >>> round(week.sum()), bool(week.std() > 0)
    (70, True)
    """
    coarse = (spans > 1) & ~np.isnan(daily)
    if not (daily[coarse] > 0).any():
        return daily
    values, lengths = daily[coarse], spans[coarse]
    figure = figure_numbers(values, lengths, working_share)
    totals, days = np.bincount(figure, values), np.bincount(figure)
    dispersion = _dispersion_of_days(daily[(spans <= 1) & ~np.isnan(daily)])
    if dispersion is None:
        dispersion = _dispersion_of_figures(
            totals / days, days, float(np.median(lengths))
        )
    shape = 1 / np.clip(dispersion, _LEAST_DISPERSION, _MOST_DISPERSION)
    weights = np.random.default_rng(0).gamma(shape, size=len(values)) + 1e-300
    uneven = daily.copy()
    uneven[coarse] = totals[figure] * (weights / np.bincount(figure, weights)[figure])
    return uneven


def _group_starts(values: Floats, spans: Floats) -> Flags:
    """Flag each day whose value or span differs from that of the day before."""
    same = np.isclose(values[1:], values[:-1], rtol=1e-9, atol=0)
    return np.append(True, ~same | (spans[1:] != spans[:-1]))


def figure_numbers(values: Floats, spans: Floats, working_share: float) -> Ints:
    """Give each day the number of the figure that it came from.

    Equal figures in a row form one group of equal days, which is split by its length.
    """
    begins = _group_starts(values, spans)
    group = np.cumsum(begins) - 1
    length = np.bincount(group)[group]
    count = np.maximum(np.rint(length / (spans * working_share)), 1)
    part = (np.arange(len(group)) - np.flatnonzero(begins)[group]) * count // length
    return np.cumsum(begins | (np.diff(part, prepend=0) > 0)) - 1


def _dispersion_of_days(exact: Floats) -> float | None:
    """Estimate dispersion from the changes between daily figures, if there are enough."""
    if len(exact) < ENOUGH_EXACT_DAYS or exact.mean() <= 0:
        return None
    return float(np.square(np.diff(exact) / exact.mean()).mean() / 2)


def _dispersion_of_figures(rates: Floats, days: Ints, span: float) -> float:
    """Estimate daily dispersion from the changes between coarse figures.

    Each figure is compared with the next one, and with the one a year later. The smaller
    of the two mean squared changes is taken to be pure noise.
    """
    if len(rates) < _LEAST_FIGURES or span > _MONTH or rates.mean() <= 0:
        return _UNKNOWN_DISPERSION
    rates = rates / rates.mean()
    lags = [
        lag for lag in (1, round(365 / span)) if len(rates) - lag >= _LEAST_FIGURES - 1
    ]
    change = min(np.square(rates[lag:] - rates[:-lag]).mean() for lag in lags)
    return float(change / 2 * days.mean())
