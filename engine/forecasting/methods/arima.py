"""Seasonal ARIMA, estimated and diagnosed by statsmodels."""

from typing import Any

import numpy as np

from ...common.notes import Code, Note
from ..method import Prediction
from ..series import Series
from .arima_setup import LEAST_PERIODS, set_up
from .arma import Fit
from .refit import fitted, refitted

# A fit that needs more iterations than this has not converged.
_MOST_ITERATIONS = 100
# The data are scaled so that the shocks have this standard deviation. The optimiser's
# first step has size 1, and must not take the variance to 0.
_SHOCK = 3.0
# Errors below this share of the largest value mean that the model fits exactly.
_EXACT = 1e-6
# The model counts as invertible only if all its MA roots are larger than this.
_LEAST_ROOT = 1.001


def _forecast(series: Series) -> Prediction | Note:
    setup = set_up(series)
    if isinstance(setup, Note):
        return setup
    model, start = setup.model, setup.model.fit()
    coefficients = np.concatenate(model.order.coefficients(start.free))
    deviation = np.sqrt(start.variance)
    if deviation < _EXACT * np.abs(model.values).max():
        # The likelihood has no maximum then, and there are no errors to diagnose.
        mean = setup.demand(start.forecast(), start)
        return fitted(series, mean, setup.notes, setup.describe(coefficients))
    count, effects = len(model.changes), len(start.effects)
    scale = deviation / _SHOCK
    guess = np.r_[start.effects / scale, coefficients, _SHOCK**2]
    result = _estimate(start, guess, scale)
    if not result.mle_retvals["converged"]:
        return Note(Code.FALLBACK_NOT_CONVERGED)
    ahead = model.design[count:] if effects else None
    changes = scale * result.forecast(series.task.horizon, exog=ahead)
    mean = setup.demand(model.order.integrate(model.values, changes), start)
    statistics = setup.describe(result.params[effects:-1])
    unit = scale * series.unit**setup.transform.power
    return fitted(series, mean, setup.notes, statistics | _diagnostics(result, unit))


def _estimate(start: Fit, parameters: np.ndarray, scale: float) -> Any:
    """Maximise the likelihood of the differenced history, divided by `scale`."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    model, order = start.model, start.model.order
    season = order.season if order.seasonal_ar or order.seasonal_ma else 0
    return SARIMAX(
        model.changes / scale,
        exog=model.design[: len(model.changes)] if len(start.effects) else None,
        order=(order.ar, 0, order.ma),
        seasonal_order=(order.seasonal_ar, 0, order.seasonal_ma, season),
    ).fit(parameters, maxiter=_MOST_ITERATIONS, pgtol=1e-4, cov_type="none", disp=False)


def _diagnostics(result: Any, unit: float) -> dict[str, float | str]:
    """Test the model's errors. `unit` is the quantity that 1 stands for in the fit."""
    from statsmodels.stats.diagnostic import acorr_ljungbox

    errors = result.standardized_forecasts_error[0]
    terms = len(result.param_names) - result.model.k_exog - 1
    lags = min(max(2 * result.model.seasonal_periods, 10), len(errors) // 5)
    lags = min(max(lags, terms + 3), len(errors) - 1)
    ljung_box = acorr_ljungbox(errors, [lags], model_df=terms)
    rescaling = 2 * len(errors) * np.log(unit)
    invertible = (np.abs(result.maroots) > _LEAST_ROOT).all()
    return {
        "aic": result.aic + rescaling,
        "bic": result.bic + rescaling,
        "ljung_box_p": ljung_box["lb_pvalue"].iloc[0],
        "normality_p": result.test_normality("jarquebera")[0, 1],
        "constant_variance_p": result.test_heteroskedasticity("breakvar")[0, 1],
        "invertible": bool(invertible),
    }


ARIMA = refitted(_forecast, "statsmodels.tsa.statespace.sarimax", LEAST_PERIODS)
