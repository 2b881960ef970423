# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""What the demo knows of one buffered product, before anything is written."""

import zlib
from dataclasses import dataclass, field
from datetime import date

import numpy as np


@dataclass(frozen=True, eq=False)
class Item:
    """A product, its buffer and its demand: one figure a day from ``start``.

    An item with ``components`` (quantities by code) is made, any other is bought
    from ``vendor``. ``sizing`` is the buffer's red zone method; ``classic`` also
    keeps it on ``ddmrp``'s past ADU. No supply arrives during ``outage``, a range
    of positions in ``demand``. The vendor always takes ``delay`` days longer than the lead
    time, and the buyers then edit the order's date. An item with a ``rule``, a minimum and a
    maximum, ends up with no buffer. Unless it ``may_run_out``, all its demand is served.
    An item with a ``branch`` is that branch's buffer of the product with the same code.
    """

    code: str
    name: str
    category: str
    note: str
    cost: float
    price: float
    vendor: str
    lead_time: int
    start: date
    demand: np.ndarray
    minimum: float = 0.0
    multiple: float = 1.0
    sizing: str = "expected_cost"
    outage: range = range(0)
    components: dict[str, float] = field(default_factory=dict)
    delay: int = 0
    rule: tuple[float, float] | None = None
    may_run_out: bool = False
    branch: str = ""


def random_for(name: str) -> np.random.Generator:
    """Random numbers that depend on ``name`` alone."""
    return np.random.default_rng(zlib.crc32(name.encode()))


def allocate(name: str, totals: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Allocate each total to the days of its period. A whole total gives whole units."""
    if (lengths == 1).all():
        return totals
    random = random_for(name)
    return np.concatenate(
        [
            random.multinomial(int(total), np.full(days, 1 / days))
            if total.is_integer()
            else np.diff(np.linspace(0, total, days + 1).round(2))
            for total, days in zip(totals, lengths, strict=True)
        ]
    ).astype(float)
