"""Holt's linear method: smoothing with a trend that does not level off."""

from .kernel import Grid
from .smoothing import DAMPED_GRID, TREND_PERIODS, Family

# The default phi of 1 leaves the trend undamped. A beta of 0 keeps the first slope.
_GRID = Grid(DAMPED_GRID.alphas, betas=(0.0, 0.03, 0.2))

HOLT = Family(_GRID, drift=1.0).method(TREND_PERIODS, fallback="damped")
