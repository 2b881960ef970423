"""The registry of forecasting methods.

To add a method, define a `Method` in a new file of this folder and list it in
`METHODS`. `naive.py` is a short example.

>>> METHODS["croston"].fallback, METHODS["arima"].slow
('tsb', True)
"""

from ...common.errors import EngineError, Refusal
from ..options import Options
from . import auto, holt_winters, intermittent, moving_average, smoothing
from . import arima, bayesian_arima, holt_winters_least_squares, neural, prophet
from .aggregation import ADIDA, IMAPA
from . import combination, driver_ratio, thorough, var
from ..method import Method
from .bayesian_seasonal import BAYESIAN_SEASONAL
from .holt import HOLT
from .naive import NAIVE, SEASONAL_NAIVE
from .wss import WSS

METHODS: dict[str, Method] = {
    "auto": auto.AUTO,
    "naive": NAIVE,
    "seasonal_naive": SEASONAL_NAIVE,
    "moving_average": moving_average.MOVING_AVERAGE,
    "moving_average_best": moving_average.BEST_WINDOW,
    "ses": smoothing.SES,
    "holt": HOLT,
    "damped": smoothing.DAMPED,
    "holt_winters_additive": holt_winters.ADDITIVE,
    "holt_winters_multiplicative": holt_winters.MULTIPLICATIVE,
    "theta": smoothing.THETA,
    "bayesian_seasonal": BAYESIAN_SEASONAL,
    "croston": intermittent.CROSTON,
    "arima": arima.ARIMA,
    "bayesian_arima": bayesian_arima.BAYESIAN_ARIMA,
    "prophet": prophet.PROPHET,
    "neural": neural.NEURAL,
    "sba": intermittent.SBA,
    "tsb": intermittent.TSB,
    "adida": ADIDA,
    "imapa": IMAPA,
    "wss": WSS,
    "var": var.VAR,
}
# These methods run other methods, so they are given the registry.
METHODS["driver_ratio"] = driver_ratio.method(METHODS)
METHODS["combination"] = combination.method(METHODS)
METHODS["thorough"] = thorough.method(METHODS)
# A method's place in this list is stored, so methods that are added later come last.
METHODS |= {
    "holt_winters_least_squares_additive": holt_winters_least_squares.ADDITIVE,
    "holt_winters_least_squares_multiplicative": holt_winters_least_squares.MULTIPLICATIVE,
}


def involved(key: str, options: Options | None) -> list[Method]:
    """Return the method `key`, followed by its members if it is the combination.

    Raise `EngineError` for a member that a combination cannot have.
    """
    members = options.combination if options and key == "combination" else ()
    for member in members:
        if member not in METHODS or METHODS[member].composite:
            allowed = ", ".join(k for k, m in METHODS.items() if not m.composite)
            raise EngineError(Refusal.BAD_MEMBER, method=repr(member), choices=allowed)
    return [METHODS[name] for name in (key, *members)]
