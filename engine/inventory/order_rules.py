"""The rules that shape a buffer's orders. Sizing, the replay and the plan all read these."""

from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats


@dataclass(frozen=True)
class OrderRules:
    """Quantities are in the product's unit, and 0 means that there is no such rule.

    Attributes:
        multiple: Each order is rounded up to a multiple of these units.
        least_order: It is then raised to at least these units.
        largest_order: A larger order is split into orders of this size and a rest.
        tolerance: So many units above a multiple are rounded down instead.
        backorders: Whether customers wait for what is short, or the sale is lost.
        shelf_life: The calendar days in which a unit can be sold.

    >>> OrderRules(multiple=12, least_order=30).size(np.array([5.0, 37])).tolist()
    [30.0, 48.0]
    """

    multiple: float = 0
    least_order: float = 0
    largest_order: float = 0
    tolerance: float = 0
    backorders: bool = False
    shelf_life: float = 0

    def size(self, wanted: Floats | float) -> Floats:
        """Return what is ordered when so many units are wanted."""
        if self.multiple:
            packs = np.ceil((wanted - self.tolerance) / self.multiple - 1e-9)
            wanted = np.maximum(packs, 1) * self.multiple
        return np.asarray(np.maximum(wanted, self.least_order))
