"""Seasonal ARIMA averaged over the posterior of its parameters."""

from dataclasses import replace

import numpy as np

from ...common.notes import Note
from ..method import Prediction
from ..series import Series
from .arima_setup import LEAST_PERIODS, set_up
from .arma import Fit, Model
from .refit import fitted, refitted

_SEED = 1
# The sampler tunes its step size for this many draws, and discards them.
_BURN_IN = 60
# It then keeps this many draws.
_DRAWS = 300
# Neighbouring draws are alike, so only one in this many is forecast.
_FORECAST_EVERY = 6
# The step size is tuned so that about this share of the proposals is accepted.
_TARGET_ACCEPTANCE = 0.35


def _forecast(series: Series) -> Prediction | Note:
    setup = set_up(series)
    if isinstance(setup, Note):
        return setup
    unknown = np.isnan(series.values[-len(setup.model.values) :])
    draws = _sample(_with_gaps(setup.model, unknown))
    kept = draws[::_FORECAST_EVERY]
    mean = np.mean([setup.demand(fit.forecast(), fit) for fit in kept], axis=0)
    order = setup.model.order
    coefficients = [np.concatenate(order.coefficients(fit.free)) for fit in draws]
    statistics = setup.describe(np.mean(coefficients, axis=0))
    statistics["unknown_periods"] = int(unknown.sum())
    if len(draws) > 1:
        statistics["draws"] = len(draws)
        statistics["acceptance_rate"] = len(set(draws)) / len(draws)
    return fitted(series, mean, setup.notes, statistics)


def _with_gaps(model: Model, unknown: np.ndarray) -> Model:
    """Give each unknown period its own regressor, so that its value has no effect."""
    pulses = np.eye(len(model.regressors), len(unknown))[:, unknown]
    return replace(model, regressors=np.c_[model.regressors, pulses])


def _log_posterior(fit: Fit) -> float:
    """Add a standard normal prior, which is nearly flat on the partial correlations."""
    return fit.log_evidence - float(fit.free @ fit.free) / 2


def _sample(model: Model) -> list[Fit]:
    """Draw from the posterior by the random-walk Metropolis algorithm."""
    current = model.fit()
    size = len(current.free)
    if not size:
        return [current]
    current = model.at(np.clip(current.free, -2, 2))
    random = np.random.default_rng(_SEED)
    height, stride = _log_posterior(current), 3 / np.sqrt(size * len(model.changes))
    draws = []
    for step in range(_BURN_IN + _DRAWS):
        proposal = model.at(current.free + stride * random.standard_normal(size))
        new_height = _log_posterior(proposal)
        accepted = np.log(random.random()) < new_height - height
        if accepted:
            current, height = proposal, new_height
        if step < _BURN_IN:
            stride *= np.exp((accepted - _TARGET_ACCEPTANCE) / 5)
        else:
            draws.append(current)
    return draws


BAYESIAN_ARIMA = refitted(_forecast, "statsmodels.tsa.stattools", LEAST_PERIODS)
