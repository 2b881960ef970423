"""Demand and forecast as a table."""

from . import figure
