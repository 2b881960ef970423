"""The planner's settings for cleaning, and their decisions about single periods."""

from dataclasses import dataclass
from datetime import date

from ...common.checks import MAX_QUANTITY, check_choice, check_dates, check_range

ACTIONS = ("exclude", "retype", "accept", "one_off", "reject")


@dataclass(frozen=True)
class Cleaning:
    """How a history is cleaned.

    By default, outliers are only flagged. Correcting them hardly helps on real data, and
    does harm around stock-outs that are not known. docs/benchmarks.md has the figures.

    Args:
        outliers: "off" ignores outliers, "flag" reports them, and "correct" also
            replaces them by the usual level.
        detector: "robust" for the distance from a running median, or "chen_liu" for the
            method of Chen and Liu (1993).
        stockouts: Whether days out of stock count as unknown demand, and not as zero.

    >>> Cleaning(outliers="correct")
    Cleaning(outliers='correct', detector='robust', stockouts=True)
    """

    outliers: str = "flag"
    detector: str = "robust"
    stockouts: bool = True

    def __post_init__(self) -> None:
        check_choice("outlier treatment", self.outliers, ("off", "flag", "correct"))
        check_choice("outlier detector", self.detector, ("robust", "chen_liu"))


@dataclass(frozen=True)
class Correction:
    """A planner's decision about a range of days.

    Args:
        first: The first day of the range.
        last: The last day of the range.
        action: One of these:
            "exclude": The demand of these days is unknown.
            "retype": Their total demand is `quantity`.
            "accept": They are an outlier. The forecast uses the usual level instead,
                but the red zone still covers the risk that it happens again.
            "one_off": The same, but the red zone ignores them too.
            "reject": They are real demand, and are never flagged.
        quantity: The total for "retype", in units.

    >>> Correction(date(2024, 1, 1), date(2024, 1, 7), "retype", 70).quantity
    70
    """

    first: date
    last: date
    action: str
    quantity: float = 0

    def __post_init__(self) -> None:
        check_dates("a correction", self.first, self.last)
        check_choice("correction", self.action, ACTIONS)
        check_range("A correction's quantity", self.quantity, MAX_QUANTITY)
