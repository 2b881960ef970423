"""What the planner asks of cleaning."""

from dataclasses import dataclass
from datetime import date

from ...common.checks import MAX_QUANTITY, check_choice, check_dates, check_range

ACTIONS = ("exclude", "retype", "accept", "one_off", "reject")


@dataclass(frozen=True)
class Cleaning:
    """`outliers` is "off", "flag" or "correct"; `detector` "robust" or "chen_liu".

    With `stockouts`, the demand of days out of stock is unknown rather than none.
    """

    outliers: str = "flag"
    detector: str = "robust"
    stockouts: bool = True

    def __post_init__(self) -> None:
        check_choice("outlier treatment", self.outliers, ("off", "flag", "correct"))
        check_choice("outlier detector", self.detector, ("robust", "chen_liu"))


@dataclass(frozen=True)
class Correction:
    """A decision about the days from `first` to `last`, both included.

    "exclude" makes them unknown, and "retype" makes their total `quantity`.
    "accept" puts them at their usual level but keeps them as risk; "one_off" does
    not keep them. "reject" says that they are real demand, to be left alone.
    """

    first: date
    last: date
    action: str
    quantity: float = 0

    def __post_init__(self) -> None:
        check_dates("a correction", self.first, self.last)
        check_choice("correction", self.action, ACTIONS)
        check_range("A correction's quantity", self.quantity, MAX_QUANTITY)
