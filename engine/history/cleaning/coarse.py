"""Days whose demand was recorded by week, month or year, and spread evenly."""

import numpy as np

from ...common.arrays import Flags, Floats, Ints, latest

ENOUGH_EXACT_DAYS = 56
_MONTH = 31
_LEAST_FIGURES = 6
# A day's variance over its squared mean: at least, and when nothing tells.
_LEAST_DISPERSION, _UNKNOWN_DISPERSION = 0.1, 1.0
_MOST_DISPERSION = 50.0


def level_out(daily: Floats, spans: Floats, works: Flags) -> Floats:
    """Move each spread figure onto its working days, in equal parts."""
    idle = ~works & (daily == 0)
    values = daily[latest(~idle)]
    run = np.cumsum(_begins(values, spans)) - 1
    totals, days = np.bincount(run, daily)[run], np.bincount(run, works)[run]
    return np.where(
        (spans > 1) & (days > 0), works * totals / np.maximum(days, 1), daily
    )


def disaggregate(daily: Floats, spans: Floats, working_share: float) -> Floats:
    """Working days with each spread figure dealt out as unevenly as real days are.

    Even days would pass for certainty and shrink the red zone. Every figure keeps
    its total, and the draws are always the same.
    """
    coarse = (spans > 1) & ~np.isnan(daily)
    if not (daily[coarse] > 0).any():
        return daily
    values, lengths = daily[coarse], spans[coarse]
    figure = _figures(values, lengths, working_share)
    totals, days = np.bincount(figure, values), np.bincount(figure)
    dispersion = _of_days(daily[(spans <= 1) & ~np.isnan(daily)])
    if dispersion is None:
        dispersion = _of_figures(totals / days, days, float(np.median(lengths)))
    shape = 1 / np.clip(dispersion, _LEAST_DISPERSION, _MOST_DISPERSION)
    weights = np.random.default_rng(0).gamma(shape, size=len(values)) + 1e-300
    rough = daily.copy()
    rough[coarse] = totals[figure] * (weights / np.bincount(figure, weights)[figure])
    return rough


def _begins(values: Floats, spans: Floats) -> Flags:
    same = np.isclose(values[1:], values[:-1], rtol=1e-9, atol=0)
    return np.append(True, ~same | (spans[1:] != spans[:-1]))


def _figures(values: Floats, spans: Floats, working_share: float) -> Ints:
    """Number the recorded figures. Equal ones in a row are told apart by length."""
    begins = _begins(values, spans)
    run = np.cumsum(begins) - 1
    length = np.bincount(run)[run]
    count = np.maximum(np.rint(length / (spans * working_share)), 1)
    part = (np.arange(len(run)) - np.flatnonzero(begins)[run]) * count // length
    return np.cumsum(begins | (np.diff(part, prepend=0) > 0)) - 1


def _of_days(exact: Floats) -> float | None:
    if len(exact) < ENOUGH_EXACT_DAYS or exact.mean() <= 0:
        return None
    return float(np.square(np.diff(exact) / exact.mean()).mean() / 2)


def _of_figures(rates: Floats, days: Ints, span: float) -> float:
    """As if the change from a figure to the next, or to next year's, were all chance."""
    if len(rates) < _LEAST_FIGURES or span > _MONTH or rates.mean() <= 0:
        return _UNKNOWN_DISPERSION
    rates = rates / rates.mean()
    lags = [
        lag for lag in (1, round(365 / span)) if len(rates) - lag >= _LEAST_FIGURES - 1
    ]
    change = min(np.square(rates[lag:] - rates[:-lag]).mean() for lag in lags)
    return float(change / 2 * days.mean())
