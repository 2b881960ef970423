"""Reasons, flags and fallbacks, as codes with values for the caller to put in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Code(str, Enum):
    """What a note says. The comment above a member names its values."""

    def __str__(self) -> str:
        return str(self.value)

    # About the history.
    # (no values) Nothing was ever demanded, so the forecast is zero.
    NO_DEMAND = "no_demand"
    # periods: how long nothing has been demanded, which is unusual for this item.
    DORMANT = "dormant"
    # periods: how few are known; needed: how many make a forecast dependable.
    SHORT_HISTORY = "short_history"
    # periods: the empty ones before the first demand, which are left out.
    LATE_LAUNCH = "late_launch"
    # periods: how many were negative and count as zero.
    NEGATIVE_PERIODS = "negative_periods"

    # Why this method.
    # method: the key that the caller asked for.
    METHOD_REQUESTED = "method_requested"
    # share: of periods with demand, 0 to 1. Level and trend are followed.
    AUTO_REGULAR = "auto_regular"
    # share: of periods with demand, 0 to 1. A demand rate is estimated.
    AUTO_SPARSE = "auto_sparse"
    # periods: how few are known. They are averaged.
    AUTO_SHORT = "auto_short"
    # season_length; peak: the busiest period of a season over the average one.
    SEASONAL = "seasonal"

    # Fallbacks. Each has method, the key that gave way, and fallback, the next tried.
    # Also periods: how many are known; needed: how many the method takes.
    FALLBACK_SHORT_HISTORY = "fallback_short_history"
    # The method is seasonal and the season is one period long.
    FALLBACK_NO_SEASON = "fallback_no_season"
    # The method cannot work with periods of no demand.
    FALLBACK_ZEROS = "fallback_zeros"
    # Demand has stopped and the method would never notice.
    FALLBACK_DORMANT = "fallback_dormant"
    # The forecast was not a number, or far above anything ever demanded.
    FALLBACK_IMPLAUSIBLE = "fallback_implausible"
    # Also error: the exception's type and text.
    FALLBACK_FAILED = "fallback_failed"


@dataclass(frozen=True)
class Note:
    """One reason, flag or fallback: a `Code` and the values that go with it."""

    code: str
    values: Mapping[str, float | int | str] = field(default_factory=dict)
