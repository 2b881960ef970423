"""Renewing the purchase plan."""

from . import plan
