"""What a closure and a product's launch and end do to the zones, on each coming day.

A planner enters these as facts, so they act at once, on classic buffers too, and need no
approval. They change neither the forecast nor a stored result. ``ddmrp``'s hooks ask for
today, and the zone schedule for many days.
"""

import math
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from odoo import models

from ...engine.analysis import closures, projection
from ...engine.common.arrays import Flags, Floats, Ints
from ..settings.zone_settings import counted_in_units
from ..supply.closed_days import may_be_shut
from ..supply.lead_time import LeadTime
from ..supply.terms import OrderTerms
from .adu import Adu
from .expected import ExpectedDemand
from .zones import has_sized_red_zone, sized_in_use, zone_heights

# An end that is further away than this many days does not limit the zones.
NEAR_END = 364


def has_facts(buffer: models.Model) -> bool:
    """A quick test of whether a launch, an end or a closure could concern these zones."""
    product = buffer.product_id
    dated = product.demand_launch_date or product.demand_end_date
    return bool(
        (dated or may_be_shut(buffer))
        and buffer.replenish_method != "replenish_override"
        and product
        and buffer.warehouse_id
    )


class Facts:
    """The closures, the launch and the end of one buffer. Call it with full rights."""

    def __init__(
        self,
        buffer: models.Model,
        terms: OrderTerms | None = None,
        demand: ExpectedDemand | None = None,
    ) -> None:
        self.buffer = buffer
        self.terms = terms or OrderTerms(buffer)
        self.demand = demand or ExpectedDemand(buffer)

    def bridging_stock(self, red: Floats) -> Floats:
        """Return what closures add to the yellow zone on each day, given that day's red zone."""
        buffer, terms = self.buffer, self.terms
        if not terms.has_closures():
            return np.zeros(len(red))
        usual, delayed = (
            terms.arrivals(len(red) + self._notice, self._real_lead_time, closed=closed)
            for closed in (False, True)
        )
        if buffer.replenish_method == "min_max" and has_sized_red_zone(buffer):
            # Without a yellow zone, the red one holds the demand of the lead time too.
            red = np.maximum(red - buffer.adu * buffer._forecast_lead_time(), 0)
        extra = closures.bridging_stock(
            projection.daily_demand(
                self.demand.rates, terms.today, int(delayed.max()) + 1
            ),
            usual,
            delayed,
            safety=red,
            notice=self._notice,
            shelf_life=int(terms.rules.shelf_life),
        )
        result = buffer.forecast_result_id
        whole = result.whole_units if result else counted_in_units(buffer)
        return np.round(extra, 0 if whole else 2)

    def floor(self, steps: int) -> Floats:
        """Return three rows, the least height of each zone.

        The ADU rises slowly toward a launch, but the shelf must be full on its day.
        """
        buffer, today = self.buffer, self.terms.today
        launching = (buffer.product_id.demand_launch_date or today) > today
        forecast = launching and buffer.adu_uses_forecast and buffer.forecast_result_id
        launch = self.demand.rates.stocked_for(today) if forecast else today
        if launch == today:
            return np.zeros((3, steps))
        adu = Adu(buffer).from_rates(self.demand.rates, launch)
        full = zone_heights(buffer, np.array([adu]), {0: sized_in_use(buffer)})
        return full * (np.arange(steps) < (launch - today).days)

    def ceiling(self, steps: int) -> Floats:
        """Return the highest top of any zone on each day."""
        return np.where(self._too_early(steps), 0, self._until_end(steps))

    def _too_early(self, steps: int) -> Flags:
        """Flag the days on which a later order would still be well in time for the launch."""
        launch = self.buffer.product_id.demand_launch_date
        if not launch or launch <= self.terms.today:
            return np.zeros(steps, bool)
        arrivals = self.terms.arrivals(steps + self._notice, self._real_lead_time)
        return arrivals[self._notice :] < (launch - self.terms.today).days

    def _until_end(self, steps: int) -> Floats:
        """Return the most stock that does not outlast the demand."""
        if self._end is None or self._end >= NEAR_END + steps:
            return np.full(steps, np.inf)
        # An order that would arrive after the end is of no use.
        left = self.left_to_sell(steps) * (self._arrivals(steps) <= self._end)
        return np.where(self._end - np.arange(steps) > NEAR_END, np.inf, left)

    def left_to_sell(self, steps: int) -> Floats:
        """Return the whole units that will still sell from each day on."""
        days = max((self._end or 0) + 1, 0)
        daily = projection.daily_demand(
            self.demand.after_bookings, self.terms.today, days
        )
        left = np.append(daily[::-1].cumsum()[::-1], np.zeros(steps))[:steps]
        return np.floor(np.maximum(left, 0) + 1e-6)

    @property
    def ends_soon(self) -> bool:
        return self._end is not None and self._end <= NEAR_END

    def last_order_day(self) -> date | None:
        """Return the last day on which an order still arrives by the end, if one is left."""
        end = max(self._end or 0, -1)
        in_time = np.flatnonzero(self._arrivals(end + 2) <= end)
        return self.terms.today + timedelta(int(in_time[-1])) if in_time.size else None

    @cached_property
    def _notice(self) -> int:
        """The zones rise this many days before the last order that is in time."""
        return max(closures.NOTICE_DAYS, self.terms.longest_gap)

    @cached_property
    def _real_lead_time(self) -> int:
        inputs = LeadTime(self.buffer).inputs()
        return math.ceil(inputs["lead_time"] + max(inputs["lead_time_delay"], 0))

    @cached_property
    def _end(self) -> int | None:
        end = self.buffer.product_id.demand_end_date
        return (end - self.terms.today).days if end else None

    def _arrivals(self, steps: int) -> Ints:
        return self.terms.arrivals(steps, math.ceil(self.buffer._forecast_lead_time()))
