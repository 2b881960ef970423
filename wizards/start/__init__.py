"""Switching buffers to the forecast, and back."""

from . import get_started
from . import stop
