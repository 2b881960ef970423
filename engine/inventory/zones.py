"""The arithmetic of a DDMRP buffer, as `ddmrp` does it."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Zones:
    """The heights of a buffer's three zones."""

    red: float
    yellow: float
    green: float

    @property
    def top_of_yellow(self) -> float:
        return self.red + self.yellow

    @property
    def top_of_green(self) -> float:
        return self.top_of_yellow + self.green


def whole_zones(yellow: float, green: float) -> tuple[float, float]:
    """Yellow and green rounded half up. A green zone never rounds to nothing.

    >>> whole_zones(2.5, 0.2)
    (3.0, 1.0)
    """

    def half_up(height: float) -> float:
        return float(math.floor(round(height, 9) + 0.5))

    return half_up(yellow), max(half_up(green), float(green > 0))


def zones(
    adu: float,
    lead_time: float,
    lead_time_factor: float = 0.5,
    variability_factor: float = 0.5,
    *,
    order_cycle: float = 0,
    minimum_order: float = 0,
    has_yellow: bool = True,
    whole_units: bool = False,
) -> Zones:
    """The classic zones. A min/max buffer has no yellow zone.

    Args:
        adu: Units a day.
        lead_time: Days.
        order_cycle: Days of ADU that an order covers at least.
        minimum_order: Units.
        whole_units: Round yellow and green, as every rule but the classic one does.

    Yellow is ADU * lead time, red is yellow * lead time factor * (1 + variability
    factor), and green is the largest of yellow * lead time factor, ADU * order cycle
    and the minimum order (Ptak and Smith, 2016).

    >>> zones(10, 7, minimum_order=20)
    Zones(red=52.5, yellow=70.0, green=35.0)
    """
    usage = float(adu * lead_time)
    base = usage * lead_time_factor
    yellow = usage if has_yellow else 0.0
    green = float(max(base, adu * order_cycle, minimum_order))
    if whole_units:
        yellow, green = whole_zones(yellow, green)
    return Zones(base * (1 + variability_factor), yellow, green)
