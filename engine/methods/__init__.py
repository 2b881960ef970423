"""The registry. A new method is a file that defines a `Method`, and a line here."""

from . import auto, holt_winters, intermittent, moving_average, smoothing
from .aggregation import ADIDA, IMAPA
from .base import Method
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
    "sba": intermittent.SBA,
    "tsb": intermittent.TSB,
    "adida": ADIDA,
    "imapa": IMAPA,
    "wss": WSS,
}
