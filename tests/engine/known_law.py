"""Generated demand with a known law, and what fixed zones really cost under it."""

from typing import NamedTuple

import numpy as np
from daily_demand import TODAY, WEEKDAYS, dates, outlook, size

from odoo.addons.ddmrp_forecast.engine import Sizing, WorkCalendar
from odoo.addons.ddmrp_forecast.engine.inventory.simulator import Ordering, simulate

LAWS = {
    "steady": lambda rng, shape: rng.poisson(10, shape),
    "slow": lambda rng, shape: rng.poisson(0.4, shape),
    "lumpy": lambda rng, shape: (
        (rng.random(shape) < 0.25) * np.ceil(rng.gamma(2, 8, shape))
    ),
}
PATHS, DAYS, WARM_UP = 60, 1120, 280


class Truth(NamedTuple):
    """One value for each reorder level."""

    cost: np.ndarray
    risk: np.ndarray
    fill_rate: np.ndarray


def sized(law, seed, method="expected_cost", weekdays=False, lead_time=14, **settings):
    """Size a buffer on two years of this law. Return the result and its settings."""
    calendar = WEEKDAYS if weekdays else WorkCalendar()
    works = [calendar.weekdays[day.weekday()] for day in dates(730, TODAY)]
    daily = LAWS[law](np.random.default_rng(seed), 730) * np.array(works, float)
    forecast = outlook(daily, calendar=calendar, lead_time=lead_time)
    settings = {"unit_cost": 7, "unit_price": 10, "whole_units": True, **settings}
    result = size(forecast, method, lead_time, calendar_days=weekdays, **settings)
    return result, Sizing(method, lead_time, 0, calendar_days=weekdays, **settings)


def truth(law, sizing, levels, green):
    """Run the reorder levels through 140 years of fresh demand, on working days."""
    rng, share = np.random.default_rng(99), 5 / 7 if sizing.calendar_days else 1
    demand = LAWS[law](rng, (DAYS, 1, PATHS)).astype(np.float32)
    mean = (sizing.lead_time + sizing.lead_time_delay) * share
    leads = np.full((DAYS, 1), mean)
    if sizing.lead_time_spread:
        shape = (mean / sizing.lead_time_spread) ** 2
        leads = rng.gamma(shape, mean / shape, (DAYS, PATHS))
    days, levels = np.arange(DAYS)[:, None], np.array(levels, float)[:, None]
    reviews = days[..., None] % max(sizing.review_days * share, 1) == 0
    flows = simulate(
        demand,
        Ordering(
            np.where(reviews, levels, -np.inf),
            np.broadcast_to(levels + green, (DAYS, *levels.shape)),
            days + np.rint(leads).astype(int),
            sizing.order_multiple,
            sizing.minimum_quantity,
        ),
        np.rint((levels + green) * rng.random(PATHS)).astype(np.float32),
        backorders=sizing.backorders,
        shelf_life=round(sizing.shelf_life * share),
    )

    def yearly(values):
        return values[WARM_UP:].mean(axis=(0, 2), dtype=float) * 365.25 * share

    short = demand - flows.served
    cost = (
        sizing.unit_holding_cost * yearly(np.maximum(flows.on_hand, 0)) / 365.25 / share
    )
    cost += sizing.unit_shortage_cost * yearly(short)
    cost += sizing.order_cost * yearly(flows.ordered > 0)
    if flows.expired is not None:
        cost += sizing.unit_cost * yearly(flows.expired)
    cycle = np.cumsum(flows.received > 0, axis=0)
    last_failed = np.maximum.accumulate(np.where(short > 1e-3, cycle, -1), axis=0)
    failures = np.diff(last_failed, axis=0, prepend=-1) > 0
    risk = yearly(failures) / np.maximum(yearly(flows.received > 0), 1e-9)
    return Truth(cost, risk, 1 - yearly(short) / yearly(demand))
