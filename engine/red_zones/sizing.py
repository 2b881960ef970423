"""What goes into sizing a red zone, and what comes out."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from ..checks import check_choice, check_date, check_range
from ..notes import Note
from ..packing import notes_to_list
from ..periods import MAX_DAYS_AHEAD

DISTRIBUTIONS = ("best", "normal", "logistic", "cauchy", "resample")
_MAX_FIGURE = 1e15
_VERSION = 1


@dataclass(frozen=True)
class Sizing:
    """One buffer's settings.

    `lead_time` is in working days, or in calendar days if `calendar_days` is set;
    `adu` is always per working day. `holding_rate` is a share of `unit_cost` a
    year. `distribution` and `draws` serve `monte_carlo`. `on` defaults to the day
    of the forecast.
    """

    method: str
    lead_time: float
    adu: float
    has_yellow: bool = True
    lead_time_factor: float = 0.5
    variability_factor: float = 0.5
    order_cycle: float = 0
    minimum_order: float = 0
    unit_cost: float = 0
    unit_price: float = 0
    holding_rate: float = 0.25
    calendar_days: bool = False
    distribution: str = "best"
    draws: int = 10_000
    on: date | None = None

    def __post_init__(self) -> None:
        check_range("The lead time", self.lead_time, MAX_DAYS_AHEAD - 1)
        check_range("The ADU", self.adu, _MAX_FIGURE)
        check_range("The lead time factor", self.lead_time_factor, 100)
        check_range("The variability factor", self.variability_factor, 100)
        check_range("The order cycle", self.order_cycle, MAX_DAYS_AHEAD)
        check_range("The minimum order", self.minimum_order, _MAX_FIGURE)
        check_range("The cost", self.unit_cost, _MAX_FIGURE, -_MAX_FIGURE)
        check_range("The price", self.unit_price, _MAX_FIGURE, -_MAX_FIGURE)
        check_range("The holding rate", self.holding_rate, 100)
        check_range("The number of draws", self.draws, 100_000, 100)
        check_choice("distribution", self.distribution, DISTRIBUTIONS)
        if self.on is not None:
            check_date("The day of sizing", self.on)


@dataclass(frozen=True)
class CostCurve:
    """Cost at each of the ascending `red_zones`.

    Under `monte_carlo` each series is a median of its own, so `total` is not the
    sum of the other two.
    """

    red_zones: tuple[float, ...]
    holding: tuple[float, ...]
    shortage: tuple[float, ...]
    total: tuple[float, ...]


@dataclass(frozen=True)
class Fit:
    """A distribution fitted to the daily residuals, with its Kolmogorov-Smirnov
    test. `chosen` marks the one that was drawn from."""

    distribution: str
    location: float
    scale: float
    statistic: float
    p_value: float
    chosen: bool = False


@dataclass(frozen=True)
class RedZone:
    """A red zone beside the classic one. `method` is the rule really used.

    Risks are the chance of running out in a cycle. Costs are money a year, except
    under `monte_carlo`: the median for one lead time. None means unknown.
    """

    quantity: float
    method: str
    classic: float
    yellow: float
    green: float
    notes: tuple[Note, ...]
    stockout_risk: float | None
    classic_stockout_risk: float | None
    cost: float | None
    classic_cost: float | None
    curve: CostCurve | None
    fits: tuple[Fit, ...]

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON under the fields' names; the curve is cut to six digits."""
        curve = self.curve and {
            name: [float(f"{value:.6g}") for value in values]
            for name, values in vars(self.curve).items()
        }
        return {
            **vars(self),
            "version": _VERSION,
            "notes": notes_to_list(self.notes),
            "curve": curve,
            "fits": [dict(vars(fit)) for fit in self.fits],
        }
