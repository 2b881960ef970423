"""Demand classes after Syntetos, Boylan and Croston (2005)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

ADI_CUTOFF = 1.32
CV2_CUTOFF = 0.49


@dataclass(frozen=True)
class DemandPattern:
    """How often demand occurs and how much its size varies; NaN without demand."""

    adi: float  # known periods / periods with demand
    cv2: float  # squared coefficient of variation of the non-zero sizes

    @property
    def demand_class(self) -> str:
        """One of smooth, erratic, intermittent, lumpy and none."""
        if np.isnan(self.adi):
            return "none"
        if self.adi < ADI_CUTOFF:
            return "smooth" if self.cv2 < CV2_CUTOFF else "erratic"
        return "intermittent" if self.cv2 < CV2_CUTOFF else "lumpy"


def demand_pattern(history: ArrayLike, idle_periods: int = 0) -> DemandPattern:
    """Measure a history, with `idle_periods` more periods of no demand."""
    values = np.asarray(history, dtype=float)
    sizes = values[values > 0]
    if not sizes.size:
        return DemandPattern(np.nan, np.nan)
    periods = np.count_nonzero(~np.isnan(values)) + idle_periods
    cv2 = sizes.size * np.square(sizes / sizes.sum()).sum() - 1
    return DemandPattern(periods / sizes.size, max(float(cv2), 0.0))
