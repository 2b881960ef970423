"""What goes into a replay."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from ...common.arrays import Flags, Floats
from ...common.calendars import MAX_DAYS_AHEAD, working_flags
from ...common.checks import MAX_HISTORY_DAYS, MAX_QUANTITY, check_range, read_numbers
from ...common.errors import EngineError
from ...forecasting.request import DemandRequest
from ...inventory import Sizing, Zones


@dataclass(frozen=True)
class AduRule:
    """A blend of the forecast and the past, or else a `fixed` ADU.

    The forecast is averaged over `horizon` working days (0: the lead time), and the
    past over `past_days` working days.
    """

    forecast_share: float = 1.0
    past_days: float = 90
    horizon: float = 0
    fixed: float | None = None

    def __post_init__(self) -> None:
        check_range("The forecast's share of the ADU", self.forecast_share, 1)
        check_range(
            "The ADU's days of past demand", self.past_days, MAX_HISTORY_DAYS, 1
        )
        check_range("The ADU's horizon", self.horizon, MAX_DAYS_AHEAD)
        if self.fixed is not None:
            check_range("The fixed ADU", self.fixed, MAX_QUANTITY)

    @property
    def uses_forecast(self) -> bool:
        return self.fixed is None and self.forecast_share > 0


@dataclass(frozen=True, eq=False)
class ReplayCase:
    """One policy, on the last `days` calendar days of the `request`'s history.

    The replay sets the `sizing`'s `adu` and `on`.

    Attributes:
        backorders, multiple, minimum_quantity: If given, they replace the sizing's.
        lead_time: How long orders really take, in the sizing's kind of days. By default
            it is the sizing's lead time.
        delays: Calendar days, of which one is added to each order's lead time.
        typed_zones: If given, these replace all three zones.
        refresh_days: Calendar days between two forecasts.
        starting_stock: Units on the first morning, if not the classic top of green.
        notice: For each day of the history, how many calendar days ahead its demand was
            booked. Spikes are then qualified within the sizing's `spike_horizon`.
        sees_all_orders: Booked orders of any size are qualified, not only spikes.
        surprises: If given, the sizing's `peer_surprise` on each day of the replay.
    """

    request: DemandRequest
    sizing: Sizing
    days: int
    adu: AduRule = AduRule()
    backorders: bool = False
    multiple: float = 0
    minimum_quantity: float = 0
    lead_time: float | None = None
    delays: tuple[float, ...] = ()
    typed_zones: Zones | None = None
    refresh_days: int = 7
    starting_stock: float | None = None
    notice: Floats | None = None
    sees_all_orders: bool = False
    surprises: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        check_range("The number of days to replay", self.days, MAX_HISTORY_DAYS, 1)
        check_range(
            "The days between forecasts", self.refresh_days, MAX_HISTORY_DAYS, 1
        )
        if self.notice is not None:
            object.__setattr__(self, "notice", read_numbers("The notice", self.notice))
            if len(self.notice) != len(self.request.daily):
                raise EngineError(
                    "The notice needs one number for each day of the history."
                )
        if self.surprises and len(self.surprises) < self.length:
            raise EngineError(
                "The surprises need one number for each day of the replay."
            )
        check_range("The starting stock", self.starting_stock or 0, MAX_QUANTITY)
        check_range("The order multiple", self.multiple, MAX_QUANTITY)
        check_range("The minimum quantity", self.minimum_quantity, MAX_QUANTITY)
        if self.lead_time is not None:
            check_range("The supply lead time", self.lead_time, MAX_DAYS_AHEAD)
        for delay in self.delays:
            check_range("A delay", delay, MAX_DAYS_AHEAD, -MAX_DAYS_AHEAD)
        for name, height in vars(self.typed_zones or Zones(0, 0, 0)).items():
            check_range(f"The {name} zone", height, MAX_QUANTITY)

    @cached_property
    def supplied(self) -> Sizing:
        """The sizing with this case's terms, so that it sizes for the same buffer."""
        sizing = self.sizing
        return replace(
            sizing,
            backorders=self.backorders or sizing.backorders,
            order_multiple=self.multiple or sizing.order_multiple,
            minimum_quantity=self.minimum_quantity or sizing.minimum_quantity,
        )

    def with_lead_time_changed(self, days: float) -> "ReplayCase":
        """Return this case if supply took so many `days` longer, and the zones knew it.

        A lead time is not shortened below one day, because the zones would vanish with it.
        """
        before = self.sizing.lead_time
        sized = max(before + days, min(before, 1))
        follows = self.adu.horizon == max(before, 1)
        reach = max(self.request.reach_days, sized)
        return replace(
            self,
            request=replace(self.request, lead_time=sized, reach_days=reach),
            sizing=replace(self.sizing, lead_time=sized),
            adu=replace(self.adu, horizon=max(sized, 1)) if follows else self.adu,
            lead_time=None
            if self.lead_time is None
            else max(self.lead_time + days, min(self.lead_time, 1)),
        )

    @property
    def length(self) -> int:
        """The days really replayed, which the history may cut short."""
        return min(int(self.days), len(self.request.daily))

    @property
    def first(self) -> int:
        """Where in the history the replay begins."""
        return len(self.request.daily) - self.length

    @property
    def start(self) -> date:
        return self.request.start + timedelta(self.first)


def working_days(request: DemandRequest) -> Flags:
    """Which days of the history were working days."""
    return working_flags(request.calendar, request.start, len(request.daily))
