"""The Box-Cox transformation, for demand whose variance grows with its level."""

from dataclasses import dataclass

import numpy as np

from ...common.arrays import Floats

# These powers are tried.
_POWERS = np.linspace(0, 1, 11)
# The mean is at most this share above the median. The correction is a Taylor
# approximation, which holds only while it is small.
_LARGEST_CORRECTION = 0.5


@dataclass(frozen=True)
class BoxCox:
    """Transforms y to (y ** power - 1) / power.

    Power 0 is the logarithm, and power 1 leaves the values as they are.

    >>> BoxCox(0.5).apply(np.array([1.0, 9.0])).tolist()
    [0.0, 4.0]
    """

    power: float

    @classmethod
    def fitted(cls, values: Floats, season_length: int) -> "BoxCox":
        """Choose the power that makes the seasons' standard deviations most alike.

        This is Guerrero's method. `values` must be positive.
        """
        length = max(min(season_length, len(values) // 3), 4)
        blocks = values[len(values) % length :].reshape(-1, length)
        deviations = blocks.std(axis=1) * blocks.mean(axis=1) ** (_POWERS[:, None] - 1)
        unevenness = deviations.std(axis=1) / (deviations.mean(axis=1) + 1e-18)
        return cls(round(float(_POWERS[unevenness.argmin()]), 1))

    def apply(self, values: Floats) -> Floats:
        if self.power == 1:
            return values
        return (values**self.power - 1) / self.power if self.power else np.log(values)

    def mean(self, center: Floats, variance: Floats) -> Floats:
        """Expected demand, given the mean and variance of its transformation."""
        if self.power == 1:
            return center
        base = np.maximum(1 + self.power * center, 1e-9)
        median = base ** (1 / self.power) if self.power else np.exp(center)
        correction = variance * (1 - self.power) / (2 * np.square(base))
        return np.asarray(median * (1 + np.minimum(correction, _LARGEST_CORRECTION)))
