"""Split stock that is too little for all who ask, so that their risks come out even.

Each claimant must last until its next delivery after this one. Its demand until then has
a mean m and a standard deviation s, and it has a position x. It is given

    q = m + z * s - x,   but at least 0 and at most what it asked for,

with the one z for all at which the stock is used up. So all who get a part of what they
asked for have the same chance of running out, and no other split loses fewer sales. This
is the equal fractile rule of Eppen and Schrage (1981), for normal demand.

The source's own customers take part as one more claim, whose position is 0 and which
asks for all the stock. Its share stays where it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats
from ..common.checks import MAX_QUANTITY, check_range

# Demand that is certain is given this deviation, as a share of its mean.
_LEAST_DEVIATION = 1e-3
_PRECISION = 1e-9


@dataclass(frozen=True)
class Claim:
    """What one place asks for, in units.

    Attributes:
        asked: The most that it is given.
        position: Its stock and what is on the way, less demand that is waiting.
        demand, deviation: The mean and the standard deviation of its demand, until the
            source's next receipt can reach it.
    """

    asked: float
    position: float
    demand: float
    deviation: float

    def __post_init__(self) -> None:
        check_range("The quantity asked for", self.asked, MAX_QUANTITY)
        check_range("The position", self.position, MAX_QUANTITY, -MAX_QUANTITY)
        check_range("The demand", self.demand, MAX_QUANTITY)
        check_range("The deviation", self.deviation, MAX_QUANTITY)


def share_shortage(stock: float, claims: Sequence[Claim], unit: float = 0) -> Floats:
    """Return what each claim gets of ``stock``, in multiples of ``unit`` unless that is 0.

    All get what they asked for if the stock allows it. Otherwise the place that is
    nearest to running out is served first, whatever it asked for:

    >>> share_shortage(50, [Claim(67, 5, 60, 12), Claim(26, 20, 30, 8)], 1).tolist()
    [46.0, 4.0]
    """
    check_range("The stock", stock, MAX_QUANTITY, -MAX_QUANTITY)
    check_range("The unit", unit, MAX_QUANTITY)
    rows = [(c.asked, c.position, c.demand, c.deviation) for c in claims]
    asked, position, demand, deviation = np.array(rows, float).reshape(-1, 4).T
    if asked.sum() <= max(stock, 0):
        return np.asarray(asked)
    if stock <= 0:
        return np.zeros(len(claims))
    deviation = np.maximum(deviation, _LEAST_DEVIATION * demand + _PRECISION * stock)
    lacking = demand - position
    # The total that is given bends only where a claim starts to be served, or is full.
    bends = np.sort(np.append(-lacking / deviation, (asked - lacking) / deviation))
    given = np.clip(lacking + bends[:, None] * deviation, 0, asked)
    totals = given.sum(axis=1)
    shares = np.array([np.interp(stock, totals, column) for column in given.T])
    if not unit:
        return shares
    shares = np.floor(shares / unit + _PRECISION) * unit
    for _ in range(int((stock - shares.sum()) / unit + _PRECISION)):
        has_room = shares + unit * (1 - _PRECISION) <= asked
        if has_room.any():
            safety = (shares + unit / 2 - lacking) / deviation
            shares[np.where(has_room, safety, np.inf).argmin()] += unit
    return shares
