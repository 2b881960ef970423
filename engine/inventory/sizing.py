"""What goes into sizing a red zone, and what comes out."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from ..common.calendars import MAX_DAYS_AHEAD
from ..common.checks import MAX_QUANTITY, check_choice, check_date, check_range
from ..common.errors import EngineError, Refusal
from ..common.notes import Note
from ..common.packing import notes_to_list, six_digits
from .order_rules import OrderRules

DISTRIBUTIONS = ("best", "normal", "logistic", "cauchy", "resample")
SERVICE_MEASURES = ("cycle", "fill_rate")
SERVICE_BASES = ("simulated", "error", "demand")
SHORTAGE_BASES = ("margin", "penalty", "parents", "emergency")
# The company's recent misses stretch a safety stock by at most this factor.
MOST_SURPRISE = 3.0
_VERSION = 1
# The number of figures in `Sizing.branch_cover`.
COVER_STEPS = 8


@dataclass(frozen=True)
class Sizing:
    """One buffer's settings. The names are stored with each result, so they never change.

    Attributes:
        method: The red-zone rule, a key of `RULES`.
        lead_time: Working days, or calendar days if `calendar_days` is set.
        adu: Units a working day.
        has_yellow: False for a min/max buffer.
        order_cycle: The least green zone, in days of ADU.
        minimum_order: The least green zone, in units.
        holding_rate: The share of `unit_cost` that holding a unit costs in a year.
        obsolescence_rate: A further such share, for stock that becomes unsaleable.
        distribution, draws: What `monte_carlo` draws from, and how often.
        on: The day to size for. By default it is the day of the forecast.
        cover_days: The red zone of `days_of_cover`, in days of ADU.
        shortage_penalty: Money a unit short, under the bases "penalty" and "parents".
        emergency_factor: What an emergency unit costs, as a multiple of `unit_cost`.
        review_days: Calendar days between reviews; 0 if any day can see an order.
        order_cost: Money an order.
        lead_time_delay: Mean lateness in the days of `lead_time`; negative if early.
        lead_time_spread: The standard deviation of the lead time, in the same days.
        min_quantity, max_quantity: A floor and a cap on the red zone; 0 for none. The
            same go in days of ADU (`min_days`) and in cycle service (`min_service`).
        backorders: Whether customers wait for what is short, or the sale is lost.
        order_multiple: Each order is rounded up to a multiple of these units.
        minimum_quantity: Each order is then raised to at least these units.
        shelf_life: Calendar days in which a unit can be sold; 0 if the goods keep.
        peer_deviation, peer_stop_rate, peer_surprise: What `learn_from_peers` found in the
            company's other buffers; 0 for the defaults.
        spike_horizon: The working days ahead in which `ddmrp` qualifies spikes.
        notice: The calendar days of notice that large orders give, from `learn_notice`.
        branch_share: The share of the demand that goes to buffers with stock of their own.
        branch_cover: The working days that those can wait, from `branch_cover`.

    >>> Sizing("expected_cost", 14, 10, unit_cost=7, unit_price=10).unit_shortage_cost
    3.0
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
    service_target: float = 0.95
    service_measure: str = "cycle"
    service_basis: str = "simulated"
    cover_days: float = 7
    shortage_basis: str = "margin"
    shortage_penalty: float = 0
    emergency_factor: float = 0
    review_days: float = 0
    obsolescence_rate: float = 0
    order_cost: float = 0
    lead_time_delay: float = 0
    lead_time_spread: float = 0
    min_quantity: float = 0
    max_quantity: float = 0
    min_days: float = 0
    max_days: float = 0
    min_service: float = 0
    max_service: float = 0
    whole_units: bool = False
    backorders: bool = False
    order_multiple: float = 0
    minimum_quantity: float = 0
    shelf_life: float = 0
    peer_deviation: float = 0
    peer_stop_rate: float = 0
    spike_horizon: float = 0
    notice: tuple[float, ...] = ()
    branch_share: float = 0
    branch_cover: tuple[float, ...] = ()
    peer_surprise: float = 0

    def __post_init__(self) -> None:
        check_range("The lead time", self.lead_time, MAX_DAYS_AHEAD - 1)
        check_range("The ADU", self.adu, MAX_QUANTITY)
        check_range("The lead time factor", self.lead_time_factor, 100)
        check_range("The variability factor", self.variability_factor, 100)
        check_range("The order cycle", self.order_cycle, MAX_DAYS_AHEAD)
        check_range("The minimum order", self.minimum_order, MAX_QUANTITY)
        check_range("The cost", self.unit_cost, MAX_QUANTITY, -MAX_QUANTITY)
        check_range("The price", self.unit_price, MAX_QUANTITY, -MAX_QUANTITY)
        check_range("The holding rate", self.holding_rate, 100)
        check_range("The number of draws", self.draws, 100_000, 100)
        check_choice("distribution", self.distribution, DISTRIBUTIONS)
        if self.on is not None:
            check_date("The day of sizing", self.on)
        check_choice("service measure", self.service_measure, SERVICE_MEASURES)
        check_choice("service basis", self.service_basis, SERVICE_BASES)
        check_choice("shortage basis", self.shortage_basis, SHORTAGE_BASES)
        for name, amount in (
            ("The shortage penalty", self.shortage_penalty),
            ("The order cost", self.order_cost),
            ("The order multiple", self.order_multiple),
            ("The minimum quantity", self.minimum_quantity),
            ("The least red zone", self.min_quantity),
            ("The largest red zone", self.max_quantity),
        ):
            check_range(name, amount, MAX_QUANTITY)
        for name, days in (
            ("The days of cover", self.cover_days),
            ("The days between reviews", self.review_days),
            ("The lead time spread", self.lead_time_spread),
            ("The least days of cover", self.min_days),
            ("The most days of cover", self.max_days),
        ):
            check_range(name, days, MAX_DAYS_AHEAD)
        check_range(
            "The lead time delay", self.lead_time_delay, MAX_DAYS_AHEAD, -MAX_DAYS_AHEAD
        )
        object.__setattr__(self, "notice", tuple(self.notice))
        for days in (self.spike_horizon, *self.notice):
            check_range("The spike horizon or notice", days, 100 * MAX_DAYS_AHEAD)
        object.__setattr__(self, "branch_cover", tuple(self.branch_cover))
        check_range("The branches' share", self.branch_share, 1)
        if len(self.branch_cover) not in (0, COVER_STEPS):
            raise EngineError(f"The branches' cover needs {COVER_STEPS} figures.")
        for days in self.branch_cover:
            check_range("The days of cover", days, MAX_DAYS_AHEAD)
        check_range("The shelf life", self.shelf_life, 100 * MAX_DAYS_AHEAD)
        check_range("The peers' deviation", self.peer_deviation, 10)
        check_range("The peers' stop rate", self.peer_stop_rate, 100)
        check_range("The peers' surprise", self.peer_surprise, MOST_SURPRISE)
        check_range("The emergency factor", self.emergency_factor, 1000)
        check_range("The obsolescence rate", self.obsolescence_rate, 100)
        _check_service("The service target", self.service_target)
        if self.min_service:
            _check_service("The least service level", self.min_service)
        if self.max_service:
            _check_service("The highest service level", self.max_service)

    @property
    def rules(self) -> OrderRules:
        return OrderRules(
            self.order_multiple,
            self.minimum_quantity,
            backorders=self.backorders,
            shelf_life=self.shelf_life,
        )

    @property
    def unit_shortage_cost(self) -> float:
        """Money lost on a unit short; 0 if unknown."""
        if self.shortage_basis in ("penalty", "parents"):
            return float(self.shortage_penalty)
        if self.unit_cost <= 0:
            return 0.0
        emergency = self.shortage_basis == "emergency"
        worth = self.emergency_factor * self.unit_cost if emergency else self.unit_price
        return float(max(worth - self.unit_cost, 0))

    @property
    def unit_holding_cost(self) -> float:
        """Money to hold a unit for a year, obsolescence included; 0 if unknown."""
        rate = self.holding_rate + self.obsolescence_rate
        return float(rate * max(self.unit_cost, 0))


def _check_service(name: str, share: float) -> None:
    if not 0 < share < 1:
        raise EngineError(Refusal.NOT_A_SHARE, subject=name, number=f"{100 * share:g}")


@dataclass(frozen=True)
class CostCurve:
    """Cost at each of the ascending `red_zones`.

    `holding` includes stock that expires or stays unsold, and `total` also includes the
    cost of placing orders. Under `monte_carlo` each series is a median of its own, so
    `total` is not the sum of the other two.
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
    """A buffer's zones, beside the classic red zone. `method` is the rule really used.

    `quantity`, `yellow` and `green` are the zones to use. Where the rule lowered the
    yellow or green zone, that is also its cap: the zone follows the ADU, up to the cap.

    Risks are the probability of running out in an order cycle. None is below
    `least_risk`, the smallest that a history of this length can vouch for. Costs are
    money a year at today's level of demand, except under `monte_carlo`, where they are
    the median for one lead time. None means unknown.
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
    yellow_cap: float | None = None
    green_cap: float | None = None
    least_risk: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON under the fields' names; the curve is cut to six digits."""
        curve = self.curve and dict(
            zip(vars(self.curve), six_digits([*vars(self.curve).values()]), strict=True)
        )
        return {
            **vars(self),
            "version": _VERSION,
            "notes": notes_to_list(self.notes),
            "curve": curve,
            "fits": [dict(vars(fit)) for fit in self.fits],
        }
