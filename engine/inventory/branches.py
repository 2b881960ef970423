"""What a shortage costs at a warehouse whose branches hold stock of their own.

A unit that the warehouse cannot send is not yet a lost sale. The branch waits, and sells
from its own shelf. It loses a sale only once the wait has used up its position, less its
demand on the way. So the first units of a shortage cost almost nothing, and later ones
the full margin. This is the induced penalty of Clark and Scarf (1960).

Let C be the depth of a shortage at which a further unit short becomes a lost sale. It is
0 for the warehouse's own customers. If the warehouse, standing alone at a reorder level
R, is short of S(R) units a year and holds I(R), then the whole network

    loses  E[S(R + C)]   and holds  E[I(R + C) - C]  besides the branches' usual stock.

C is kept as a few of its quantiles, in days of demand.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats
from ..common.notes import Code, Note
from .sizing import COVER_STEPS, Sizing
from .tradeoff import Amounts, Tradeoff

# The shares of the branches' demand at which their cover is stated. The first sales to
# be lost decide the reorder level, so the steps are finest there.
_EDGES = np.linspace(0, 1, COVER_STEPS + 1) ** 2
_SHARES, _WEIGHTS = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)
# The waits that are tried, in working days. No branch is counted on for longer.
_WAITS = np.linspace(0, math.sqrt(365), 160) ** 2
# A branch's position is taken at these shares of its green zone.
_POSITIONS = (np.arange(4) + 0.5) / 4
_LEAST_DISPERSION = 1e-3


@dataclass(frozen=True)
class Branch:
    """A buffer that the warehouse supplies.

    Attributes:
        adu: Its demand in a working day.
        lead_time: The working days until it gets what it needs, the wait for a review included.
        top_of_yellow, top_of_green: The levels between which it keeps its net flow.
        dispersion: The variance of its daily demand over the mean.
    """

    adu: float
    lead_time: float
    top_of_yellow: float
    top_of_green: float
    dispersion: float = 1.0


def dispersion_of(daily: Floats) -> float:
    """Return the variance of a day's demand over its mean, or 0 if nothing was sold.

    It is measured on the last year of known days, from the first sale on.

    >>> dispersion_of(np.array([0, 0, 6, np.nan, 0]))
    3.0
    """
    known = np.trim_zeros(np.maximum(daily[~np.isnan(daily)], 0), "f")[-365:]
    if not known.any():
        return 0.0
    return max(float(known.var() / known.mean()), _LEAST_DISPERSION)


def branch_cover(branches: Sequence[Branch]) -> tuple[float, ...]:
    """Return `Sizing.branch_cover`: the days that the branches can wait for a delivery.

    A branch's demand over a time is taken as gamma distributed. Its position lies evenly
    between its two tops. The result is empty if no branch has demand.

    >>> cover = branch_cover([Branch(10, 3, 80, 80, dispersion=0)])
    >>> round(min(cover)), round(max(cover))
    (5, 5)
    """
    from scipy.special import gammaincc

    rows = [list(vars(one).values()) for one in branches if one.adu > 0]
    if not rows:
        return ()
    adu, lead_time, low, high, scale = np.array(rows, float).T[:, :, None, None]
    scale = np.maximum(scale, _LEAST_DISPERSION * adu)
    position = np.maximum(low + (high - low) * _POSITIONS[:, None], 0)
    # A unit of demand lies, on average, half way through the sale that it is a part of.
    empty = gammaincc(adu * (lead_time + _WAITS) / scale + 0.5, position / scale)
    lost = (adu * empty).mean(axis=1).sum(axis=0) / adu.sum()
    return tuple(np.interp(_SHARES, lost, _WAITS).round(1).tolist())


@dataclass(frozen=True, eq=False)
class _NetworkTradeoff(Tradeoff):
    """The amounts are those of the network. Risks stay those of the warehouse's own shelf."""

    depths: Floats
    weights: Floats

    def at(self, levels: Floats) -> Amounts:
        deeper = np.add.outer(levels, self.depths)
        stock, expired, orders, short = (
            amounts.reshape(deeper.shape) @ self.weights
            for amounts in super().at(deeper.ravel())
        )
        stock = np.maximum(stock - self.depths @ self.weights, 0)
        return Amounts(stock, expired, orders, short)


def branch_notes(sizing: Sizing) -> tuple[Note, ...]:
    if not (sizing.branch_share and sizing.branch_cover):
        return ()
    days = float(np.interp(0.1, _SHARES, sizing.branch_cover))
    return (Note(Code.BRANCHES_CAN_WAIT, {"days": round(days)}),) if days >= 1 else ()


def with_branches(alone: Tradeoff, sizing: Sizing, daily_demand: float) -> Tradeoff:
    """Return what each reorder level gives, if the buffer's branches can wait."""
    if not (sizing.branch_share and sizing.branch_cover):
        return alone
    share = sizing.branch_share
    given = {name: getattr(alone, name) for name in alone.__dataclass_fields__}
    return _NetworkTradeoff(
        **given,
        depths=daily_demand * np.array([0, *sizing.branch_cover]),
        weights=np.append(1 - share, share * _WEIGHTS),
    )
