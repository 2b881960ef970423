"""Demand and forecast as a table."""

from . import figure
from . import review_period
