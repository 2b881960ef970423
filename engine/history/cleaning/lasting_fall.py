"""Find a level of demand that has fallen for good, as when a large customer has left.

The earlier demand still shows the season, but no longer the level or the risk. So the
forecast sees it rescaled to the new level, and the red zone forgets it. This is judged with
what is known today, and never enters the scores of a backtest.

A rise is left to the forecast. On real data, rises too often turn out to be bursts.
"""

import math

import numpy as np

from ...common.arrays import Floats, running_total
from ..periods import Fall, PeriodHistory

# A new level is believed more and more between these ages, in weeks.
_BELIEVED_WEEKS = (4, 12)
# The same holds between these ratios of the old level to the new.
_BELIEVED_RATIO = (1.5, 1.9)
# It also holds between these shares of the step that no month has ever been in. A trend, a
# season and an item that has recovered before all leave less of a gap.
_BELIEVED_GAP = (0.3, 0.5)
# The old level lasted at least the first of these numbers of weeks. It is the mean of the
# second number at most.
_OLD_WEEKS = (22, 52)
# A fall is looked for in this many of the latest weeks, on which red zones are sized.
_SEARCHED_WEEKS = 104
# Demand that has stopped is no new level. At least this share of its periods has a sale.
_SELLING_SHARE = 0.75


def lasting_fall(history: PeriodHistory, a_year: int) -> Fall | None:
    """Return the step down from one steady level to another, if the history ends with one.

    Args:
        history: The cleaned history.
        a_year: The number of its periods in a year.

    >>> from datetime import date
    >>> from ...common.calendars import WorkCalendar
    >>> from ..periods import group_by_period
    >>> daily = np.repeat([40.0] * 52 + [10.0] * 12, 7)
    >>> lasting_fall(group_by_period(date(2024, 1, 1), daily, WorkCalendar(), "week"), 52)
    Fall(period=52, ratio=0.25, belief=1.0)
    """
    rates = history.rates if history.corrected is None else history.corrected
    weeks = 52 / a_year
    least, most = (math.ceil(length / weeks) for length in _OLD_WEEKS)
    searched = round(_SEARCHED_WEEKS / weeks)
    known = (~np.isnan(rates)).nonzero()[0]
    values, count = rates[known], len(known)
    youngest = max(round(_BELIEVED_WEEKS[0] / weeks), 2)
    at = np.arange(max(least, count - searched), count - youngest)
    if not at.size:
        return None
    # The split that explains most of the square roots, whose noise is about constant.
    sums, begin = running_total(np.sqrt(values)), np.maximum(at - most, 0)
    left, right = at - begin, count - at
    steps = (sums[at] - sums[begin]) / left - (sums[-1] - sums[at]) / right
    best = int((steps / np.sqrt(1 / left + 1 / right)).argmax())
    split = int(at[best])
    new = values[split:]
    level, after = float(values[split - least : split].mean()), float(new.mean())
    if level < _BELIEVED_RATIO[0] * after or (new > 0).mean() < _SELLING_SHARE:
        return None
    width = min(max(len(new) // 4, round(4 / weeks), 1), a_year // 4)
    # Low demand before the old level was first reached is no sign that demand recovers.
    reached = int((_means(values[:split], width) >= (2 * level + after) / 3).argmax())
    old = values[reached + width - 1 : split]
    if len(old) < least or (before := float(old[-most:].mean())) <= after:
        return None
    # The latest two weeks also count by themselves, so that a recovery shows at once.
    highest = max(_means(new, width).max(), new[-math.ceil(2 / weeks) :].mean())
    gap = math.sqrt(_means(old, width).min()) - math.sqrt(highest)
    gap /= math.sqrt(before) - math.sqrt(after)
    belief = float(
        np.interp(len(new) * weeks, _BELIEVED_WEEKS, (0, 1))
        * np.interp(before / after, _BELIEVED_RATIO, (0, 1))
        * np.interp(gap, _BELIEVED_GAP, (0, 1))
    )
    return Fall(int(known[split]), after / before, belief) if belief else None


def _means(values: Floats, width: int) -> Floats:
    return np.convolve(values, np.ones(width) / width, "valid")
