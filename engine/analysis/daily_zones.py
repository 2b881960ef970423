"""The heights of the zones on many days at once, for the zone schedule and the replay."""

import numpy as np

from ..common.arrays import Floats
from ..inventory import Sizing, zones


def classic_zones(sizing: Sizing, adu: Floats) -> Floats:
    """Three rows, red, yellow and green, with a column for each ADU."""
    unit = zones(
        1,
        sizing.lead_time,
        sizing.lead_time_factor,
        sizing.variability_factor,
        order_cycle=sizing.order_cycle,
        has_yellow=sizing.has_yellow,
    )
    heights = np.outer((unit.red, unit.yellow, unit.green), adu)
    heights[2] = np.maximum(heights[2], sizing.minimum_order)
    return heights


def with_sized(sizing: Sizing, classic: Floats, fixed: Floats) -> Floats:
    """Return the `classic` zones under `fixed`, a red zone and the caps on yellow and green.

    Where the red zone is NaN, the classic zones stand.
    """
    lower = classic[1:]
    if sizing.whole_units:
        lower = np.floor(np.round(lower, 9) + 0.5)
        lower[1] = np.maximum(lower[1], classic[2] > 0)
    sized = np.vstack([fixed[0], np.fmin(lower, fixed[1:])])
    return np.where(np.isnan(fixed[0]), classic, sized)
