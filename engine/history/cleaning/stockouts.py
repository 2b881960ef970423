"""Find the days on which shipments do not show demand, because there was no stock.

Each day is judged from that day and earlier days only, so a backtest may use the result.
"""

import numpy as np

from ...common.arrays import Flags, Floats, latest, running_total

# After this many days without stock, an item counts as discontinued. Its demand is then
# zero and not unknown, so its forecast decays.
_LONGEST_DAYS = 90
_YEAR = 365
# Only an item that was in stock on this many days of the past year can have a stock-out.
_LEAST_STOCKED_DAYS = 28
# It must also have been in stock on this share of those days.
_LEAST_STOCKED_SHARE = 0.5
# Backorders are shipped within this many working days after the goods are back.
_CATCH_UP_DAYS = 3
# Stock below this share of its peak is zero: adding up moves leaves rounding errors.
_ROUNDING = 1e-9


def censored_days(daily: Floats, on_hand: Floats, works: Flags) -> Flags:
    """Flag the days out of stock, and the days after them on which backorders may ship.

    A day is out of stock if it begins and ends without any. So the day on which a sale
    empties the shelf is known. The days after a stock-out are flagged whatever they
    shipped, because dropping only the large ones would bias the rate.

    Args:
        daily: The shipments of each calendar day, in units.
        on_hand: The stock at the end of each day, in units. NaN is unknown.
        works: Flags for the working days.

    >>> on_hand = np.array([5.0] * 30 + [0, 0, 5, 5])
    >>> daily = np.array([1.0] * 31 + [0, 2, 1])
    >>> np.flatnonzero(censored_days(daily, on_hand, np.ones(34, bool))).tolist()
    [31, 32]
    """
    zero = _ROUNDING * np.fmax.reduce(np.abs(on_hand), initial=0)
    stocked = on_hand > zero
    open_days = stocked.copy()
    open_days[1:] |= stocked[:-1]
    first = stocked.argmax()
    if not stocked[first] or open_days[first:].all():
        return np.zeros(len(daily), bool)
    day = np.arange(len(daily))
    last_open = latest(open_days, -1)
    # If goods were shipped without stock, then the lack of stock hides no demand.
    shipped_anyway = ~open_days & ((daily > 0) | ~(on_hand >= -zero))
    empty = ~open_days & (last_open > latest(shipped_anyway, -1))

    so_far = running_total(stocked)
    since = np.maximum(day - _YEAR, first)
    in_stock = so_far[day] - so_far[since]
    usually_stocked = in_stock >= np.maximum(
        _LEAST_STOCKED_SHARE * (day - since), _LEAST_STOCKED_DAYS
    )
    out = empty & works & usually_stocked & (day - last_open <= _LONGEST_DAYS)

    last_empty, last_out = latest(empty, -1), latest(out, -1)
    worked = running_total(works)
    lasted = worked[last_empty + 1] - worked[last_open[last_empty] + 1]
    waited = worked[day] - worked[last_empty + 1]
    catching_up = (
        ~empty
        & (last_out > np.maximum(last_open[last_empty], 0))
        & (waited < np.minimum(lasted, _CATCH_UP_DAYS))
    )
    censored: Flags = out | catching_up
    return censored
