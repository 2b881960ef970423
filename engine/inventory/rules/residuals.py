"""Distributions for the daily residuals that `monte_carlo` draws."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ..sizing import Fit

Sampler = Callable[[np.random.Generator, int], Floats]

_LEAST_DISTINCT = 3


def make_sampler(
    name: str, location: float, scale: float, limits: tuple[float, float]
) -> Sampler:
    """Only the Cauchy, which has no mean, is truncated to `limits`."""
    if name == "normal":
        return lambda generator, count: generator.normal(location, scale, count)
    if name == "logistic":
        return lambda generator, count: generator.logistic(location, scale, count)
    low, high = np.arctan((np.array(limits) - location) / scale)
    return lambda generator, count: (
        location + scale * np.tan(generator.uniform(low, high, count))
    )


def choose_sampler(
    residuals: Floats, wanted: str
) -> tuple[str, Sampler, tuple[Fit, ...]]:
    """The name and sampler of the distribution to draw from, and all the fits.

    Residuals that hardly differ cannot be fitted, and are resampled.
    """
    fits = _fit(residuals)
    if wanted == "resample" or not fits:
        return "resample", lambda rng, count: rng.choice(residuals, count), fits
    best = min(fits, key=lambda fit: (fit.distribution != wanted, fit.statistic))
    limits = (residuals.min(), residuals.max())
    return (
        best.distribution,
        make_sampler(best.distribution, best.location, best.scale, limits),
        tuple(replace(fit, chosen=fit is best) for fit in fits),
    )


def _fit(residuals: Floats) -> tuple[Fit, ...]:
    """Maximum likelihood, on standardised values so that the unit does not matter."""
    centre, spread = float(residuals.mean()), float(residuals.std())
    if not spread:
        return ()
    # Centred on 1: scipy's solver steps in proportion to its start, and stalls near 0.
    centre -= spread
    standard = (residuals - centre) / spread
    if len(np.unique(standard.round(4))) < _LEAST_DISTINCT:
        return ()
    from scipy import stats

    fits = []
    families = {
        "normal": stats.norm,
        "logistic": stats.logistic,
        "cauchy": stats.cauchy,
    }
    for name, family in families.items():
        location, scale = family.fit(standard)
        # The Cauchy's scale collapses when half of the residuals are equal.
        scale = max(scale, 1e-3)
        chances = family.cdf(standard, location, scale)
        if name == "cauchy":
            chances = (chances - chances.min()) / np.ptp(chances)
        test = stats.kstest(chances, "uniform")
        fits.append(
            Fit(
                name,
                location=float(centre + spread * location),
                scale=float(spread * scale),
                statistic=float(test.statistic),
                p_value=float(test.pvalue),
            )
        )
    return tuple(fits)
