"""The planner's names for the engine's keys."""

from odoo import api, models
from odoo.tools import LazyTranslate

from .. import engine

_lt = LazyTranslate(__name__)

METHOD_NAMES = {
    "auto": _lt("Automatic"),
    "thorough": _lt("Automatic, thorough"),
    "combination": _lt("Combination"),
    "var": _lt("Related buffers (VAR)"),
    "driver_ratio": _lt("Driver ratio"),
    "moving_average": _lt("Moving average"),
    "moving_average_best": _lt("Moving average, best window"),
    "naive": _lt("Naive (same as last period)"),
    "seasonal_naive": _lt("Seasonal naive (same as last season)"),
    "holt": _lt("Holt (straight trend)"),
    "bayesian_seasonal": _lt("Bayesian seasonal"),
    "croston": _lt("Croston (sparse demand)"),
    "adida": _lt("ADIDA (sparse demand, grouped)"),
    "imapa": _lt("IMAPA (sparse demand, several groupings)"),
    "wss": _lt("WSS bootstrap (sparse demand)"),
    "ses": _lt("Simple smoothing"),
    "damped": _lt("Damped trend"),
    "holt_winters_additive": _lt("Holt-Winters, additive"),
    "holt_winters_multiplicative": _lt("Holt-Winters, multiplicative"),
    "holt_winters_least_squares_additive": _lt("Holt-Winters, least squares, additive"),
    "holt_winters_least_squares_multiplicative": _lt(
        "Holt-Winters, least squares, multiplicative"
    ),
    "theta": _lt("Theta"),
    "arima": _lt("Seasonal ARIMA"),
    "bayesian_arima": _lt("Bayesian ARIMA"),
    "prophet": _lt("Prophet"),
    "neural": _lt("Neural network"),
    "sba": _lt("SBA (sparse demand)"),
    "tsb": _lt("TSB (sparse, fading demand)"),
}

# Odoo translates these lists as the selections of the fields that use them.
PERIODS = [("day", "Day"), ("week", "Week"), ("month", "Month")]
PERIOD_CHOICES = [("auto", "Automatic"), *PERIODS]
RED_ZONE_METHODS = [
    ("classic", "Classic"),
    ("expected_cost", "Lowest expected cost"),
    ("monte_carlo", "Monte Carlo"),
    ("service_level", "Service level"),
    ("days_of_cover", "Days of cover"),
    ("rahman", "Periodic review (Rahman)"),
]
DISTRIBUTIONS = [
    ("best", "Best fit"),
    ("normal", "Normal"),
    ("logistic", "Logistic"),
    ("cauchy", "Cauchy"),
    ("resample", "Past errors as they were"),
]
ABC_CLASSES = [("a", "A"), ("b", "B"), ("c", "C")]
XYZ_CLASSES = [("x", "X"), ("y", "Y"), ("z", "Z"), ("none", "No demand")]
DEMAND_CLASSES = [
    ("smooth", "Smooth"),
    ("erratic", "Erratic"),
    ("intermittent", "Intermittent"),
    ("lumpy", "Lumpy"),
    ("none", "No demand"),
]


def method_name(env: api.Environment, key: str) -> str:
    """A method's name in the user's language. A combination joins keys with ``+``."""
    return " + ".join(env._(METHOD_NAMES.get(part, part)) for part in key.split("+"))


def forecast_methods(model: models.BaseModel) -> list[tuple[str, str]]:
    """Every method in the engine's registry, as a selection."""
    return [(key, method_name(model.env, key)) for key in engine.METHODS]
