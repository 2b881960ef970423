"""A buffer's zones on coming days, if demand goes as forecast."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ..forecasting.outlook import Outlook
from ..inventory import Sizing, Zones, size_red_zones

# Enough for a picture, at a tenth of the time.
_DRAWS = 1000


def zones_ahead(
    outlook: Outlook, sizing: Sizing, days: Sequence[date], adus: Sequence[float]
) -> list[Zones]:
    """The zones on each of the `days`, given the ADU that the buffer will have then."""
    sizings = [
        replace(sizing, on=day, adu=adu, draws=_DRAWS)
        for day, adu in zip(days, adus, strict=True)
    ]
    return [
        Zones(red.quantity, red.yellow, red.green)
        for red in size_red_zones([outlook] * len(sizings), sizings)
    ]
