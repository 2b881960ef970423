"""What every rule is given, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..common.arrays import Floats
from ..common.calendars import MAX_DAYS_AHEAD, as_working_days, working_days_a_year
from ..common.notes import Code, Note
from ..forecasting.outlook import Outlook
from .distribution import Distribution
from .lead_time_demand import lead_time_demand, lot_size
from .lead_time_spread import with_spread
from .rare_demand import Cycle, is_rare, lasting_rate, rare_cycle
from .sizing import Fit, Sizing
from .zones import whole_zones, zones

# A forecast of less than this a year is the fading trace of demand that has stopped.
_LEAST_YEARLY_DEMAND = 0.1
_REVIEW_DAYS = 1
_NOTABLE_GAP = 1.25
_PENALTY_MISSING = {
    "penalty": Code.PENALTY_MISSING,
    "parents": Code.PARENT_MARGIN_MISSING,
}
_PENALTY_SOURCE = {
    "penalty": Code.SHORTAGE_BY_PENALTY,
    "parents": Code.SHORTAGE_BY_PARENTS,
}

# Red zones in; their holding, shortage and total cost out.
CostFunction = Callable[[Floats], tuple[Floats, Floats, Floats]]


class Buffer:
    """A forecast and a buffer's settings, with the figures that rules share.

    `zones` has the yellow and green zones that the red zone will stand under.
    `demand` spans the lead time, late and varying as it is, and the review; it is
    None if nothing was sold. It is centred on the forecast, or on the buffer's ADU
    where that is higher: a red zone must not cancel what a planner added. For an
    item that sells rarely it is that of the `rare` cycle.
    """

    def __init__(self, outlook: Outlook, sizing: Sizing) -> None:
        self.outlook = outlook
        self.sizing = sizing
        self.calendar = outlook.rates().calendar
        self.classic = zones(
            sizing.adu,
            sizing.lead_time,
            sizing.lead_time_factor,
            sizing.variability_factor,
            order_cycle=sizing.order_cycle,
            minimum_order=sizing.minimum_order,
            has_yellow=sizing.has_yellow,
        )
        self.whole = sizing.whole_units and sizing.method != "classic"
        self.zones = self.classic
        if self.whole:
            yellow, green = whole_zones(self.classic.yellow, self.classic.green)
            self.zones = replace(self.classic, yellow=yellow, green=green)
        self.review_days = max(
            as_working_days(self.calendar.weekdays, sizing.review_days), _REVIEW_DAYS
        )
        self.lead_days = self._working(sizing.lead_time)
        # The lead time as it turns out: its mean and its standard deviation.
        late = max(sizing.lead_time + sizing.lead_time_delay, 0)
        self.late_days = self._working(late)
        self.spread_days = sizing.lead_time_spread
        if sizing.calendar_days:
            self.spread_days *= sum(self.calendar.weekdays) / 7
        self._on = sizing.on or outlook.today
        self.forecast_adu = outlook.adu(self._on, self.lead_days)
        self._added = max(sizing.adu - self.forecast_adu, 0)
        days = min(self.late_days + self.review_days, MAX_DAYS_AHEAD)
        self.daily_demand = self._rate(days)

        self.demand: Distribution | None = None
        self.demand_notes: tuple[Note, ...] = ()
        self.rare: Cycle | None = None
        if self.expects_demand and is_rare(outlook.record):
            self.rare = rare_cycle(
                outlook.record,
                self.daily_demand * days,
                self.spread_days / days,
                self.zones.green,
            )
            self.demand = self.rare.demand
            sales = len(outlook.record.sales)
            self.demand_notes = (Note(Code.RARE_SALES, {"sales": sales}),)
        elif outlook.record.sales.size:
            self.demand, self.demand_notes = self._demand_over(days)
            if self.spread_days:
                self.demand = with_spread(
                    lambda span: self._demand_over(span)[0],
                    days,
                    self.spread_days,
                    MAX_DAYS_AHEAD,
                    in_lots=lot_size(outlook.record) > 0,
                )
        self.demand_notes += self.timing_notes
        low, high = sorted((sizing.adu, self.forecast_adu))
        if high > _NOTABLE_GAP * low + 0.01:
            code = Code.ADU_ABOVE_FORECAST if self._added else Code.ADU_BELOW_FORECAST
            values = {"adu": float(sizing.adu), "forecast": self.forecast_adu}
            self.demand_notes += (Note(code, values),)

    def _working(self, lead_time: float) -> float:
        if self.sizing.calendar_days:
            return as_working_days(self.calendar.weekdays, lead_time)
        return lead_time

    def _rate(self, days: float) -> float:
        return self.outlook.adu(self._on, days) + self._added

    def _demand_over(self, days: float) -> tuple[Distribution, tuple[Note, ...]]:
        return lead_time_demand(self.outlook.record, self._rate(days) * days, days)

    @property
    def timing_notes(self) -> tuple[Note, ...]:
        """What the red zone allows for beyond a fixed lead time and a daily review."""
        sizing = self.sizing
        return tuple(
            Note(code, {"days": float(days)})
            for code, days in (
                (Code.SUPPLY_LATE, sizing.lead_time_delay),
                (Code.SUPPLY_EARLY, -sizing.lead_time_delay),
                (Code.LEAD_TIME_VARIES, sizing.lead_time_spread),
                (Code.REVIEWED_PERIODICALLY, sizing.review_days),
            )
            if days > 0
        )

    @property
    def exposed_demand(self) -> float:
        """Mean demand before an order placed now can help."""
        return self.daily_demand * (self.late_days + self.review_days)

    @property
    def yearly_demand(self) -> float:
        return self.daily_demand * working_days_a_year(self.calendar)

    @property
    def expects_demand(self) -> bool:
        return self.yearly_demand >= _LEAST_YEARLY_DEMAND

    @property
    def paying_demand(self) -> float:
        """The yearly demand that is to pay for the stock."""
        if self.rare is None:
            return self.yearly_demand
        lasting = lasting_rate(self.outlook.record) + self._added
        return min(lasting * working_days_a_year(self.calendar), self.yearly_demand)

    def missing_prices(self) -> tuple[Note, ...]:
        """The figures to enter before a cost can be put on a red zone."""
        cost, price = float(self.sizing.unit_cost), float(self.sizing.unit_price)
        notes = [Note(Code.COST_MISSING)] if cost <= 0 else []
        if self.sizing.shortage_basis == "emergency":
            if self.sizing.emergency_factor <= 1:
                notes.append(Note(Code.EMERGENCY_FACTOR_MISSING))
        elif self.sizing.shortage_basis != "margin":
            if not self.sizing.shortage_penalty:
                notes.append(Note(_PENALTY_MISSING[self.sizing.shortage_basis]))
        elif price <= 0:
            notes.append(Note(Code.PRICE_MISSING))
        elif price <= cost:
            notes.append(
                Note(Code.PRICE_NOT_ABOVE_COST, {"price": price, "cost": cost})
            )
        return tuple(notes)

    def shortage_notes(self) -> tuple[Note, ...]:
        """Where the cost of a unit short comes from, if not from the margin."""
        basis = self.sizing.shortage_basis
        if basis == "emergency":
            values = {"factor": float(self.sizing.emergency_factor)}
            return (Note(Code.SHORTAGE_BY_EMERGENCY, values),)
        return () if basis == "margin" else (Note(_PENALTY_SOURCE[basis]),)


@dataclass(frozen=True)
class Choice:
    """A rule's red zone; `cheapest` is where its `cost` is least."""

    quantity: float
    notes: tuple[Note, ...] = ()
    cost: CostFunction | None = None
    cheapest: float = 0.0
    fits: tuple[Fit, ...] = ()


@dataclass(frozen=True)
class Declined:
    """A rule cannot size this buffer, which keeps its classic red zone."""

    notes: tuple[Note, ...]
