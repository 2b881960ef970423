"""Names for the keys of the statistics that a method reports."""

from odoo.tools import LazyTranslate

_lt = LazyTranslate(__name__)

STATISTIC_NAMES = {
    "order": _lt("Order (p,d,q)(P,D,Q)[season], c for a constant"),
    "coefficients": _lt("Coefficients"),
    "box_cox_power": _lt("Box-Cox power (0 is the logarithm)"),
    "easter_t": _lt("Easter effect, t value"),
    "working_days_t": _lt("Working-day effect, t value"),
    "events": _lt("Events used as regressors"),
    "aic": _lt("AIC"),
    "bic": _lt("BIC"),
    "ljung_box_p": _lt("Errors are independent (Ljung-Box), p value"),
    "normality_p": _lt("Errors are normal (Jarque-Bera), p value"),
    "constant_variance_p": _lt("Errors have a constant variance, p value"),
    "invertible": _lt("Invertible"),
    "alpha": _lt("Smoothing of the level (alpha)"),
    "beta": _lt("Smoothing of the trend (beta)"),
    "gamma": _lt("Smoothing of the season (gamma)"),
    "fit_rmse": _lt("Typical error a day on the fitted history (RMSE)"),
    "unknown_periods": _lt("Unknown periods"),
    "draws": _lt("Posterior draws"),
    "acceptance_rate": _lt("Acceptance rate"),
    "yearly_season": _lt("Yearly season"),
    "holiday_periods": _lt("Past periods with a holiday"),
    "lags": _lt("Past periods used as inputs"),
    "hidden_units": _lt("Hidden units"),
    "networks": _lt("Networks averaged"),
    "constant": _lt("Constant"),
    "own_lag": _lt("Weight of its own last period"),
    "ratio": _lt("Demand for each unit of the driver"),
    "demand_after_demand": _lt("Chance of demand after a period with demand"),
    "demand_after_none": _lt("Chance of demand after an empty period"),
}
