"""Zones, stated costs and stated risks against brute force, on demand with a known law.

Each figure is the mean over a few histories, because one history is only a sample.
"""

from functools import cache

import numpy as np
import pytest
from daily_demand import outlook, poisson, size
from known_law import LAWS, RATES, ZIPKIN, exact, sized, truth
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Sizing

SETTINGS = {
    "plain": {},
    "thin margin": {"unit_price": 7.7},
    "wide margin": {"unit_price": 25},
    "next day": {"lead_time": 1},
    "far vendor": {"lead_time": 70},
    "weekly review": {"review_days": 7, "unit_price": 7.7},
    "monthly review": {"review_days": 28, "lead_time": 35, "unit_price": 7.7},
    "order cycle": {"order_cycle": 60},
    "minimum order": {"minimum_order": 200, "order_cost": 20},
    "minimum quantity": {"minimum_quantity": 120},
    "multiple": {"order_multiple": 144},
    "min/max": {"has_yellow": False},
    "late": {"lead_time_delay": 5, "lead_time_spread": 4},
    "weekdays": {"weekdays": True, "review_days": 7},
    "customers wait": {"backorders": True},
    "shelf life": {"shelf_life": 14, "lead_time": 4},
    "all at once": {
        "backorders": True,
        "review_days": 7,
        "order_multiple": 12,
        "lead_time_spread": 3,
        "shelf_life": 90,
    },
}
SEEDS = range(4)


@cache
def measure(law, name):
    """Return the means of: cost over the best, stated and true cost, stated and true risk."""
    rows = []
    for seed in SEEDS:
        result, sizing = sized(law, seed, **SETTINGS[name])
        level = result.quantity + result.yellow
        others = np.rint(
            level * np.array([0.3, 0.6, 0.75, 0.85, 0.9, 0.95, 1.05, 1.1, 1.25, 1.6])
        )
        real = truth(law, sizing, [level, level - 1, level + 1, *others], result.green)
        promised = max(real.risk[0], result.least_risk)
        rows.append(
            [
                real.cost[0] / real.cost.min(),
                result.cost,
                real.cost[0],
                result.stockout_risk,
                promised,
            ]
        )
    return np.mean(rows, axis=0)


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.parametrize("law", LAWS)
def test_the_stated_cost_and_risk_come_true(law, name):
    _, stated_cost, cost, stated_risk, risk = measure(law, name)
    assert stated_cost == approx(cost, rel=0.25)
    assert stated_risk == approx(risk, rel=0.45, abs=0.025)


@pytest.mark.parametrize("name", SETTINGS)
def test_the_zones_cost_within_5_percent_of_the_best(name):
    assert measure("steady", name)[0] < 1.05


@pytest.mark.parametrize("law", ["slow", "lumpy"])
def test_so_do_those_of_sparse_demand_on_average(law):
    """Two years hold about 200 sales here, which leaves the rate itself a tenth off."""
    regrets = [measure(law, name)[0] for name in SETTINGS]
    assert np.mean(regrets) < 1.05
    assert max(regrets) < 1.15


WAITING = [{}, {"review_days": 7}, {"order_cycle": 30, "order_cost": 20}]


@pytest.mark.parametrize("settings", WAITING)
@pytest.mark.parametrize("law", RATES)
def test_the_simulator_gives_the_exact_poisson_figures(law, settings):
    result, sizing = sized(law, 0, backorders=True, **settings)
    given = sizing, [round(0.85 * (result.quantity + result.yellow))], result.green
    simulated, real = truth(law, *given, paths=600), exact(RATES[law], *given)
    assert simulated.cost == approx(real.cost, rel=0.04)
    assert simulated.risk == approx(real.risk, abs=0.015)
    assert simulated.fill_rate == approx(real.fill_rate, abs=0.002)


@pytest.mark.parametrize("settings", WAITING)
@pytest.mark.parametrize("law", RATES)
def test_the_zones_cost_within_5_percent_of_the_exact_best(law, settings):
    rows = []
    for seed in SEEDS:
        result, sizing = sized(law, seed, backorders=True, **settings)
        levels = result.quantity + result.yellow + np.array([0, *range(-30, 30)])
        costs = exact(RATES[law], sizing, levels, result.green).cost
        rows.append([costs[0] / costs.min(), result.cost / costs[0]])
    regret, stated = np.mean(rows, axis=0)
    assert regret < 1.05
    assert stated == approx(1, abs=0.15)


@pytest.mark.parametrize(("lead_time", "penalty"), ZIPKIN)
def test_zipkins_lost_sales(lead_time, penalty):
    best, cost = ZIPKIN[lead_time, penalty]
    settings = {
        "lead_time_factor": 0,
        "unit_cost": 365.25 / 0.25,
        "shortage_basis": "penalty",
        "shortage_penalty": penalty,
        "whole_units": True,
    }
    result = size(outlook(poisson(5)), lead_time=lead_time, **settings)
    level = result.quantity + result.yellow
    assert (level, result.green) == approx((best, 0), abs=1)
    sizing = Sizing("classic", lead_time, 0, **settings)
    real = truth(
        lambda rng, shape: rng.poisson(5, shape), sizing, [best, level], 0, 300
    )
    assert real.cost[0] / 365.25 == approx(cost, rel=0.01)
    assert real.cost[1] < 1.02 * real.cost[0]
