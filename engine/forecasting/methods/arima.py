"""Seasonal ARIMA, estimated and diagnosed by statsmodels."""

from typing import Any, NamedTuple

import numpy as np

from ...common.notes import Code, Note
from ..method import Prediction
from ..series import Series
from .arima_setup import LEAST_PERIODS, set_up
from .arma import Fit
from .refit import fitted, refitted

LIBRARY = "statsmodels.tsa.statespace.sarimax"
# A fit that needs more iterations than this has not converged.
_MOST_ITERATIONS = 100
# The data are scaled so that the shocks have this standard deviation. The optimiser's
# first step has size 1, and must not take the variance to 0.
_SHOCK = 3.0
# Errors below this share of the largest value mean that the model fits exactly.
_EXACT = 1e-6
# The model counts as invertible only if all its MA roots are larger than this.
_LEAST_ROOT = 1.001
# An inverse MA root cannot exceed 1. Above this, the estimate lies at that limit, where
# standard errors have no meaning.
_LIMIT = 0.99


class Coefficient(NamedTuple):
    """A coefficient in statsmodels' sign. Its standard error is NaN if unknown."""

    name: str
    value: float
    standard_error: float


def _forecast(series: Series) -> Prediction | Note:
    setup = set_up(series)
    if isinstance(setup, Note):
        return setup
    model, start = setup.model, setup.model.fit()
    coefficients = np.concatenate(model.order.coefficients(start.free))
    if _is_exact(start):
        # The likelihood has no maximum then, and there are no errors to diagnose.
        mean = setup.demand(start.forecast(), start)
        return fitted(series, mean, setup.notes, setup.describe(coefficients))
    count, effects = len(model.changes), len(start.effects)
    guess, scale = _first_guess(start)
    result = _estimate(start, guess, scale)
    if not result.mle_retvals["converged"]:
        return Note(Code.FALLBACK_NOT_CONVERGED)
    ahead = model.design[count:] if effects else None
    changes = scale * result.forecast(series.task.horizon, exog=ahead)
    mean = setup.demand(model.order.integrate(model.values, changes), start)
    statistics = setup.describe(result.params[effects:-1])
    unit = scale * series.unit**setup.transform.power
    return fitted(series, mean, setup.notes, statistics | _diagnostics(result, unit))


def examine(fit: Fit, refine: bool) -> tuple[float, tuple[Coefficient, ...]]:
    """Return the Ljung-Box p value of a fit, and its ARMA coefficients.

    The standard errors come from the observed information matrix. With `refine`, the
    likelihood is first maximised exactly, as it is for a forecast.
    """
    parameters, scale = _first_guess(fit)
    errors, p_value = np.full(len(parameters), np.nan), np.nan
    arma = slice(len(fit.effects), -1)
    if not _is_exact(fit):
        if refine:
            parameters = _estimate(fit, parameters, scale).params
        result = _state_space(fit, scale).filter(parameters, cov_type="oim")
        p_value = _ljung_box_p(result)
        _ar, ma, _seasonal_ar, seasonal_ma = np.split(
            parameters[arma], np.cumsum(fit.model.order.terms)[:-1]
        )
        polynomials = ma, seasonal_ma
        inverse_roots = np.concatenate([np.roots([1, *one]) for one in polynomials])
        if (np.abs(inverse_roots) < _LIMIT).all():
            errors = result.bse
    names = fit.model.order.term_names
    columns = names, parameters[arma].tolist(), errors[arma].tolist()
    return p_value, tuple(map(Coefficient, *columns))


def _is_exact(fit: Fit) -> bool:
    return bool(np.sqrt(fit.variance) < _EXACT * np.abs(fit.model.values).max())


def _first_guess(fit: Fit) -> tuple[np.ndarray, float]:
    """Return the fit's parameters as statsmodels lists them, and the scale of the data."""
    scale = np.sqrt(fit.variance) / _SHOCK
    coefficients = np.concatenate(fit.model.order.coefficients(fit.free))
    return np.r_[fit.effects / scale, coefficients, _SHOCK**2], scale


def _estimate(start: Fit, parameters: np.ndarray, scale: float) -> Any:
    """Maximise the likelihood, starting from `parameters`."""
    return _state_space(start, scale).fit(
        parameters, maxiter=_MOST_ITERATIONS, pgtol=1e-4, cov_type="none", disp=False
    )


def _state_space(start: Fit, scale: float) -> Any:
    """Return statsmodels' model of the differenced history, divided by `scale`."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    model, order = start.model, start.model.order
    season = order.season if order.seasonal_ar or order.seasonal_ma else 0
    return SARIMAX(
        model.changes / scale,
        exog=model.design[: len(model.changes)] if len(start.effects) else None,
        order=(order.ar, 0, order.ma),
        seasonal_order=(order.seasonal_ar, 0, order.seasonal_ma, season),
    )


def _ljung_box_p(result: Any) -> float:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    errors = result.standardized_forecasts_error[0]
    terms = len(result.param_names) - result.model.k_exog - 1
    lags = min(max(2 * result.model.seasonal_periods, 10), len(errors) // 5)
    lags = min(max(lags, terms + 3), len(errors) - 1)
    return float(acorr_ljungbox(errors, [lags], model_df=terms)["lb_pvalue"].iloc[0])


def _diagnostics(result: Any, unit: float) -> dict[str, float | str]:
    """Test the model's errors. `unit` is the quantity that 1 stands for in the fit."""
    rescaling = 2 * result.nobs * np.log(unit)
    invertible = (np.abs(result.maroots) > _LEAST_ROOT).all()
    return {
        "aic": result.aic + rescaling,
        "bic": result.bic + rescaling,
        "ljung_box_p": _ljung_box_p(result),
        "normality_p": result.test_normality("jarquebera")[0, 1],
        "constant_variance_p": result.test_heteroskedasticity("breakvar")[0, 1],
        "invertible": bool(invertible),
    }


ARIMA = refitted(_forecast, LIBRARY, LEAST_PERIODS)
