"""Generated demand with a known law, and what fixed zones really cost under it.

`exact` is arithmetic that shares no code with the product. `truth` runs the simulator for
the settings that have no formula, and is itself tested against `exact` and `ZIPKIN`.
"""

from typing import NamedTuple

import numpy as np
from daily_demand import TODAY, WEEKDAYS, dates, outlook, size
from scipy import stats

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
RATES = {"steady": 10, "slow": 0.4}
# The lost-sales test bed of Zipkin (2008): Poisson demand of 5 a day, and a cost of 1 for
# each unit left at night. By lead time and penalty: the best base stock and its daily cost.
ZIPKIN = {
    (1, 4): (12, 4.16),
    (1, 9): (13, 5.54),
    (1, 19): (15, 6.72),
    (1, 39): (16, 7.84),
    (4, 4): (25, 5.18),
    (4, 9): (28, 7.25),
    (4, 19): (31, 9.20),
    (4, 39): (33, 11.03),
}


class Truth(NamedTuple):
    """One value for each reorder level."""

    cost: np.ndarray
    risk: np.ndarray
    fill_rate: np.ndarray


def exact(rate, sizing, levels, green):
    """The figures of whole `levels` under Poisson demand, if customers wait.

    Between two orders, the net flow stays `j` units below its top for `stays[j]` reviews
    on average, by the renewal equation.
    """
    review, lead_time = max(sizing.review_days, 1), sizing.lead_time
    used = np.arange(int(green) + 1)
    chances, stays = stats.poisson.pmf(used, rate * review), []
    for j in used:
        earlier = chances[1 : j + 1] @ np.array(stays[::-1])
        stays.append(((j == 0) + earlier) / (1 - chances[0]))
    stays, flows = np.array(stays), np.add.outer(levels, green - used)
    shares = stays / stays.sum()

    def waiting(days):
        mean, known = rate * days, np.arange(flows.min() - 1, flows.max() + 1)
        above = np.interp([flows - 1, flows], known, stats.poisson.sf(known, mean))
        return (mean * above[0] - flows * above[1]) @ shares

    nights = lead_time + 1 + np.arange(review)
    stock = np.mean([flows @ shares - rate * n + waiting(n) for n in nights], axis=0)
    short = (waiting(lead_time + review) - waiting(lead_time)) / review
    orders = 1 / (review * stays.sum())
    cost = sizing.unit_holding_cost * stock
    cost += 365.25 * (sizing.unit_shortage_cost * short + sizing.order_cost * orders)
    # A cycle fails if the net flow that starts an order is less than the lead time's demand.
    below = np.arange(1, int(3 * rate * review) + 30)
    starts = stays @ stats.poisson.pmf(below + green - used[:, None], rate * review)
    risk = stats.poisson.sf(np.subtract.outer(levels, below), rate * lead_time) @ starts
    return Truth(cost, risk, 1 - short / rate)


def sized(law, seed, method="expected_cost", weekdays=False, lead_time=14, **settings):
    """Size a buffer on two years of this law. Return the result and its settings."""
    calendar = WEEKDAYS if weekdays else WorkCalendar()
    works = [calendar.weekdays[day.weekday()] for day in dates(730, TODAY)]
    daily = LAWS[law](np.random.default_rng(seed), 730) * np.array(works, float)
    forecast = outlook(daily, calendar=calendar, lead_time=lead_time)
    settings = {"unit_cost": 7, "unit_price": 10, "whole_units": True, **settings}
    result = size(forecast, method, lead_time, calendar_days=weekdays, **settings)
    return result, Sizing(method, lead_time, 0, calendar_days=weekdays, **settings)


def truth(law, sizing, levels, green, paths=PATHS):
    """Run the reorder levels through two years of fresh demand on each of the `paths`."""
    rng, share = np.random.default_rng(99), 5 / 7 if sizing.calendar_days else 1
    demand = LAWS.get(law, law)(rng, (DAYS, 1, paths)).astype(np.float32)
    mean = (sizing.lead_time + sizing.lead_time_delay) * share
    leads = np.full((DAYS, 1), mean)
    if sizing.lead_time_spread:
        shape = (mean / sizing.lead_time_spread) ** 2
        leads = rng.gamma(shape, mean / shape, (DAYS, paths))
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
        np.rint((levels + green) * rng.random(paths)).astype(np.float32),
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
