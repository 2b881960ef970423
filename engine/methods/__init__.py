"""The registry. A new method is a file that defines a `Method`, and a line here."""

from . import auto, holt_winters, intermittent, moving_average, smoothing
from .base import Method

METHODS: dict[str, Method] = {
    "auto": auto.AUTO,
    "moving_average": moving_average.MOVING_AVERAGE,
    "ses": smoothing.SES,
    "damped": smoothing.DAMPED,
    "holt_winters_additive": holt_winters.ADDITIVE,
    "holt_winters_multiplicative": holt_winters.MULTIPLICATIVE,
    "theta": smoothing.THETA,
    "sba": intermittent.SBA,
    "tsb": intermittent.TSB,
}
