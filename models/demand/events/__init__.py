"""Promotions, holidays and other events."""

from . import event
from . import effects
