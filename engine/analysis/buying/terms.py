"""What a vendor asks of the size of an order."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats
from .items import TINY, Items


def containers(load: float) -> int:
    """Return how many containers an order takes that fills `load` of them."""
    return max(math.ceil(load - 1e-6), 1)


class Gauge(NamedTuple):
    """An order's `amount` against the `target` of a minimum, of "container" or of "freight"."""

    term: str
    amount: float
    target: float

    @property
    def share(self) -> float:
        return self.amount / self.target


@dataclass(frozen=True)
class VendorTerms:
    """What a vendor asks of an order. 0 means that there is no such term.

    Attributes:
        minimum_value, minimum_weight, minimum_volume, minimum_units: All must be reached.
        container_volume, container_weight: An order is a whole number of containers.
        freight: The fixed cost of an order, or of each container.
        free_above: The value from which there is no freight.
        wait_days: The days until the next chance to order.
    """

    minimum_value: float = 0
    minimum_weight: float = 0
    minimum_volume: float = 0
    minimum_units: float = 0
    container_volume: float = 0
    container_weight: float = 0
    freight: float = 0
    free_above: float = 0
    wait_days: float = 1

    def minimums(
        self, items: Items, quantities: Floats
    ) -> dict[str, tuple[Floats, float]]:
        """Return, for each minimum that is set, the measure of a unit and the least total."""
        measures = {
            "value": items.prices(quantities),
            "weight": items.weight,
            "volume": items.volume,
            "units": np.ones(len(quantities)),
        }
        least = {name: getattr(self, f"minimum_{name}") for name in measures}
        return {name: (measures[name], least[name]) for name in measures if least[name]}

    def container_shares(self, items: Items) -> Floats:
        """Return a row for each limit of a container: the share of it that a unit takes."""
        limits = (
            (items.volume, self.container_volume),
            (items.weight, self.container_weight),
        )
        rows = [measure / limit for measure, limit in limits if limit]
        return np.reshape(rows, (len(rows), len(items.flow)))

    def load(self, items: Items, quantities: Floats) -> float:
        """Return how many containers an order fills."""
        return float((self.container_shares(items) @ quantities).max(initial=0))

    def freight_of(self, items: Items, quantities: Floats) -> float:
        value = float(items.prices(quantities) @ quantities)
        return self.freight_for(value, self.load(items, quantities)) * bool(
            quantities.any()
        )

    def freight_for(self, value: float, load: float) -> float:
        """Return the freight of an order of this value that fills so many containers."""
        if 0 < self.free_above <= value + TINY:
            return 0.0
        return self.freight * containers(load)

    def load_of(self, totals: Mapping[str, float]) -> float:
        """Like `load`, for an order's total "weight" and "volume"."""
        limits = {"volume": self.container_volume, "weight": self.container_weight}
        return max(
            (totals[n] / limit for n, limit in limits.items() if limit), default=0
        )

    def gauge(self, totals: Mapping[str, float]) -> Gauge | None:
        """Return how far an order has come toward the term that it must meet next.

        >>> totals = {"value": 600, "weight": 0, "volume": 45, "units": 9}
        >>> VendorTerms(minimum_value=800, container_volume=30).gauge(totals)
        Gauge(term='value', amount=600, target=800)
        >>> VendorTerms(minimum_value=500, container_volume=30).gauge(totals)
        Gauge(term='container', amount=1.5, target=2)
        """
        gauges = sorted(
            (
                Gauge(name, amount, least)
                for name, amount in totals.items()
                if (least := getattr(self, f"minimum_{name}"))
            ),
            key=lambda gauge: gauge.share,
        )[:1]
        if self.container_volume or self.container_weight:
            load = self.load_of(totals)
            gauges.append(Gauge("container", load, containers(load)))
        elif self.freight and self.free_above:
            gauges.append(Gauge("freight", totals["value"], self.free_above))
        short = [gauge for gauge in gauges if gauge.share < 1 - TINY]
        return short[0] if short else gauges[-1] if gauges else None

    def unmet(self, items: Items, quantities: Floats) -> list[str]:
        """Return the minimums that an order does not reach."""
        return [
            name
            for name, (measure, least) in self.minimums(items, quantities).items()
            if measure @ quantities < least * (1 - TINY)
        ]

    @property
    def is_binding(self) -> bool:
        """Whether an order cannot be of just any size."""
        return replace(self, freight=0, free_above=0, wait_days=1) != VendorTerms()
