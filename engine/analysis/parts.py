"""Bills of materials as a graph of parts, for the choice of buffers."""

from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import numpy as np

from ..common.errors import EngineError, Refusal

# A buffer is never quite free, so one that changes nothing is not chosen.
_LEAST_VALUE = 0.01


@dataclass(frozen=True)
class Part:
    """A product in a bill of materials.

    Attributes:
        days: The time to make it once its components are there, or to buy it.
        components: The keys of the parts that it is made of.
        stock_values: Pairs of a lead time and the value of the stock that a buffer would
            add, by ascending lead time. Without any, the part cannot get a buffer.
        buffered: It has a buffer, or gets one whatever is chosen here.
        tolerance: The days that its customers will wait, if it is sold.
    """

    days: float
    components: tuple[int, ...] = ()
    stock_values: tuple[tuple[float, float], ...] = ()
    buffered: bool = False
    tolerance: float | None = None

    def stock_value(self, lead_time: float) -> float:
        """Interpolate the stock value. A longer lead time never needs less."""
        if not self.stock_values:
            return 0.0
        times, values = np.transpose(self.stock_values)
        return float(np.interp(lead_time, times, np.maximum.accumulate(values)))

    def price(self, lead_time: float) -> float:
        """Return what a buffer counts for in the choice.

        One that would hold less than is held today is free, but no gain by itself.
        """
        free = min(self.stock_value(self.days), 0) - _LEAST_VALUE
        return self.stock_value(lead_time) - free

    def needs_buffer(self, lead_time: float) -> bool:
        """Tell whether it has a buffer anyway, or its customers will not wait so long."""
        late = self.tolerance is not None and lead_time > self.tolerance
        return self.buffered or (late and bool(self.stock_values))


Parts = Mapping[int, Part]


def components_first(parts: Parts) -> list[int]:
    """Order the keys so that each part comes after its components."""
    graph = {key: part.components for key, part in parts.items()}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        raise EngineError(Refusal.CIRCULAR_BILLS) from error
