"""What a closure and a product's end do to the zones, on each coming day.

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
from ...engine.common.arrays import Floats, Ints
from ..settings.zone_settings import counted_in_units
from ..supply.closed_days import closures_of
from ..supply.lead_time import LeadTime
from ..supply.terms import OrderTerms
from .expected import ExpectedDemand
from .zones import has_sized_red_zone

# An end that is further away than this many days does not limit the zones.
NEAR_END = 364


def has_facts(buffer: models.Model) -> bool:
    """A quick test of whether an end or a closure could concern this buffer's zones."""
    return bool(
        buffer.replenish_method != "replenish_override"
        and (buffer.product_id.demand_end_date or closures_of(buffer.company_id))
        and buffer.product_id
        and buffer.warehouse_id
    )


class Facts:
    """The closures and the end of one buffer. Call it with full rights."""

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
        lead_time = buffer._forecast_lead_time()
        late = max(LeadTime(buffer).inputs()["lead_time_delay"], 0)
        notice = max(closures.NOTICE_DAYS, terms.review_days)
        usual, delayed = (
            terms.arrivals(
                len(red) + notice, math.ceil(lead_time + late), closed=closed
            )
            for closed in (False, True)
        )
        if buffer.replenish_method == "min_max" and has_sized_red_zone(buffer):
            # Without a yellow zone, the red one holds the demand of the lead time too.
            red = np.maximum(red - buffer.adu * lead_time, 0)
        extra = closures.bridging_stock(
            projection.daily_demand(
                self.demand.rates, terms.today, int(delayed.max()) + 1
            ),
            usual,
            delayed,
            safety=red,
            notice=notice,
            shelf_life=int(terms.rules.shelf_life),
        )
        result = buffer.forecast_result_id
        whole = result.whole_units if result else counted_in_units(buffer)
        return np.round(extra, 0 if whole else 2)

    def ceiling(self, steps: int) -> Floats:
        """Return the highest top of any zone on each day, so that no stock outlasts the demand."""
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
    def _end(self) -> int | None:
        end = self.buffer.product_id.demand_end_date
        return (end - self.terms.today).days if end else None

    def _arrivals(self, steps: int) -> Ints:
        return self.terms.arrivals(steps, math.ceil(self.buffer._forecast_lead_time()))
