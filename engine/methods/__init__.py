"""The registry. A new method is a file that defines a `Method`, and a line here."""

from . import moving_average
from .base import Method

METHODS: dict[str, Method] = {
    "auto": moving_average.MOVING_AVERAGE,
    "moving_average": moving_average.MOVING_AVERAGE,
}
