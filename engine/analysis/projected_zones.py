"""A buffer's zones on coming days, if demand goes as forecast."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ..forecasting.outlook import Outlook
from ..inventory import Sizing, Zones, size_red_zones

# `monte_carlo` takes a tenth of its usual draws here, which is enough for a picture.
_DRAWS = 1000


def zones_ahead(
    outlook: Outlook, sizing: Sizing, days: Sequence[date], adus: Sequence[float]
) -> list[Zones]:
    """Return the zones on each of the `days`.

    Args:
        outlook: The buffer's forecast.
        sizing: Its settings.
        days: The dates to size for.
        adus: The ADU that it will have on each of them, in units a working day.

    >>> from .. import DemandRequest, forecast_demand
    >>> [outlook] = forecast_demand([DemandRequest(date(2024, 1, 1), [10] * 200)])
    >>> zones_ahead(outlook, Sizing("classic", 7, 10), [date(2024, 9, 1)], [20])
    [Zones(red=105.0, yellow=140.0, green=70.0)]
    """
    sizings = [
        replace(sizing, on=day, adu=adu, draws=_DRAWS)
        for day, adu in zip(days, adus, strict=True)
    ]
    return [
        Zones(red.quantity, red.yellow, red.green)
        for red in size_red_zones([outlook] * len(sizings), sizings)
    ]
