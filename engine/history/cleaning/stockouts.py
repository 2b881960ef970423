"""The days on which shipments say nothing of demand, because there was no stock.

Each day is judged by that day and earlier ones, so a backtest may use the result.
"""

import numpy as np

from ...common.arrays import Flags, Floats, latest, running_total

# After so long without stock an item is taken to be given up, and left to decay.
_LONGEST_DAYS = 90
_YEAR = 365
_LEAST_STOCKED_DAYS = 28
_LEAST_STOCKED_SHARE = 0.5
# Working days in which backorders leave once the goods are back.
_CATCH_UP_DAYS = 3
# Stock rebuilt by adding up moves misses zero by rounding.
_ROUNDING = 1e-9


def censored_days(daily: Floats, on_hand: Floats, works: Flags) -> Flags:
    """The days out of stock, and those after them that may hold backorders.

    The latter are left out whatever they shipped: to drop only the large ones would
    bias the rate. The day on which a sale empties the shelf is known.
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
    # Goods that ship without stock show that a lack of it stops nothing.
    regardless = ~open_days & ((daily > 0) | ~(on_hand >= -zero))
    empty = ~open_days & (last_open > latest(regardless, -1))

    so_far = running_total(stocked)
    since = np.maximum(day - _YEAR, first)
    in_stock = so_far[day] - so_far[since]
    usually = in_stock >= np.maximum(
        _LEAST_STOCKED_SHARE * (day - since), _LEAST_STOCKED_DAYS
    )
    out = empty & works & usually & (day - last_open <= _LONGEST_DAYS)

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
