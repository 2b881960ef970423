"""Service levels, shortage costs, lead-time spread, limits and whole units."""

import json
import math

import numpy as np
import pytest
from daily_demand import WEEKDAYS, codes, outlook, poisson, request, size
from known_law import truth
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import (
    ReplayCase,
    Sizing,
    Zones,
    replay,
    whole_zones,
    zones,
)
from odoo.addons.ddmrp_forecast.engine.inventory.buffer import Buffer
from odoo.addons.ddmrp_forecast.engine.inventory.registry import RULES

NOT_CLASSIC = [rule for rule in RULES if rule != "classic"]
NO_PRICES = {"unit_cost": 0, "unit_price": 0}


@pytest.fixture(scope="module")
def noisy():
    return outlook(poisson(10))


@pytest.fixture(scope="module")
def slow():
    return outlook(([1] + [0] * 99) * 14)


def level(result):
    return result.quantity + result.yellow


def note(result, code):
    return result.notes[codes(result).index(code)].values


@pytest.mark.parametrize(("target", "z"), [(0.9, 1.28), (0.95, 1.64), (0.99, 2.33)])
@pytest.mark.parametrize("basis", ["demand", "error"])
def test_the_textbook_formula(noisy, basis, target, z):
    settings = {"service_basis": basis, "service_target": target, **NO_PRICES}
    result = size(noisy, "service_level", adu=10, lead_time_spread=2, **settings)
    sigma = note(result, f"by_{basis}_deviation")["deviation"]
    assert sigma == approx(10**0.5, rel=0.1)
    assert result.quantity / math.sqrt(7 * sigma**2 + 20**2) == approx(z, abs=0.005)


def test_a_forecast_season_is_not_an_error():
    season = outlook(poisson(50 + 40 * np.sin(np.arange(1461) * 2 * np.pi / 365.25)))
    error, demand = (
        size(season, "service_level", service_basis=basis).quantity
        for basis in ("error", "demand")
    )
    assert error < demand / 2


@pytest.mark.parametrize(("delay", "spread"), [(0, 0), (3, 0), (-2, 0), (0, 2), (3, 4)])
def test_the_simulated_level_gives_its_service(noisy, delay, spread):
    timing = {"lead_time_delay": delay, "lead_time_spread": spread}
    result = size(noisy, "service_level", has_yellow=False, **timing, **NO_PRICES)
    real = truth(
        "steady", Sizing("classic", 7, 0, **timing), [level(result)], result.green
    )
    assert 1 - real.risk[0] == approx(0.95, abs=0.025)
    assert result.stockout_risk <= 0.05
    assert result.cost is result.curve is None
    assert ("supply_late" in codes(result)) == (delay > 0)
    assert ("supply_early" in codes(result)) == (delay < 0)
    assert ("lead_time_varies" in codes(result)) == (spread > 0)


def test_the_textbook_fill_rate_is_met(noisy):
    settings = {"service_measure": "fill_rate", "service_target": 0.98}
    result = size(noisy, "service_level", service_basis="demand", **settings)
    demand = np.random.default_rng(0).poisson(70, 50_000)
    short = np.maximum(demand - level(result), 0).mean()
    assert 1 - short / result.green == approx(0.98, abs=0.012)


@pytest.mark.parametrize("waits", [False, True])
def test_a_fill_rate_target_comes_true_in_a_replay(waits):
    settings = {
        "service_measure": "fill_rate",
        "service_target": 0.98,
        "backorders": waits,
    }
    cases = []
    for seed in range(20):
        daily = np.random.default_rng(seed).geometric(0.2, 3000) - 1.0
        red = size(outlook(daily[:1000]), "service_level", 21, **settings)
        typed = {"typed_zones": Zones(red.quantity, red.yellow, red.green)}
        sizing = Sizing("classic", 21, 0)
        cases.append(
            ReplayCase(request(daily), sizing, 2000, backorders=waits, **typed)
        )
    served = np.mean([result.fill_rate for result in replay(cases)])
    assert served == approx(0.98, abs=0.01)


def test_sparse_demand_stays_whole_under_a_varying_lead_time():
    sparse = outlook(poisson(0.3))
    fixed, varying = (
        size(sparse, "service_level", service_target=0.99, lead_time_spread=s)
        for s in (0, 5)
    )
    top = level(varying) + varying.green
    assert level(fixed) + fixed.green <= top == approx(round(top))
    assert level(fixed) < level(
        size(sparse, "service_level", service_target=0.99, lead_time_spread=15)
    )


def test_lateness_in_calendar_days_counts_working_days():
    steady = outlook([10] * 700, calendar=WEEKDAYS)
    settings = {
        "adu": 10,
        "service_basis": "demand",
        "calendar_days": True,
        "has_yellow": False,
    }
    usual, late = (
        size(steady, "service_level", service_target=0.5, lead_time_delay=d, **settings)
        for d in (0, 7)
    )
    assert late.quantity - usual.quantity == approx(50)


def test_monte_carlo_ignores_lateness_but_its_risk_does_not(noisy):
    usual = size(noisy, "monte_carlo", draws=500)
    late = size(noisy, "monte_carlo", draws=500, lead_time_delay=7, lead_time_spread=3)
    assert late.quantity == usual.quantity
    assert late.stockout_risk > usual.stockout_risk + 0.1


def test_days_of_cover_needs_neither_prices_nor_history(noisy):
    assert size(outlook([]), "days_of_cover", adu=4, **NO_PRICES).quantity == 28
    result = size(noisy, "days_of_cover", adu=10, cover_days=1.5)
    assert result.quantity == 15
    assert 0.1 < result.stockout_risk < 0.5
    assert result.cost > min(result.curve.total)


def monthly(forecast, **settings):
    """A buffer that orders twelve times a year, on a unit that costs 25."""
    adu = forecast.adu(forecast.today, 7)
    return size(forecast, unit_cost=25, minimum_order=adu * 365 / 12, **settings)


def test_rahmans_emergency_supply_gives_90_percent(noisy):
    """His leftovers are written off, which is an obsolescence of 100% a cycle."""
    emergency = {
        "shortage_basis": "emergency",
        "emergency_factor": 2 * math.sqrt(5 * 5),
    }
    result = monthly(noisy, holding_rate=0.15, obsolescence_rate=12, **emergency)
    assert 1 - result.stockout_risk == approx(0.90, abs=0.006)
    assert "shortage_by_emergency" in codes(result)


def test_rahmans_periodic_review_gives_94_percent(noisy):
    penalty = {"shortage_basis": "penalty", "shortage_penalty": 5}
    result = monthly(
        noisy, method="rahman", holding_rate=0.624 * 12 / 25, review_days=30, **penalty
    )
    adu = noisy.adu(noisy.today, 7)
    demand = Buffer(noisy, Sizing("rahman", 7, adu, review_days=30)).demand
    assert 1 - demand.risk(level(result)) == approx(0.94, abs=0.005)
    assert 370 < level(result) < 420


@pytest.mark.parametrize("method", ["expected_cost", "monte_carlo"])
@pytest.mark.parametrize("basis", ["penalty", "parents"])
def test_a_penalty_acts_as_a_margin(noisy, method, basis):
    settings = {"shortage_basis": basis, "shortage_penalty": 3, "unit_price": 0}
    result = size(noisy, method, draws=500, **settings)
    assert result.quantity == size(noisy, method, draws=500).quantity
    assert f"shortage_by_{basis}" in codes(result)


@pytest.mark.parametrize(
    ("basis", "code"),
    [
        ("penalty", "penalty_missing"),
        ("parents", "parent_margin_missing"),
        ("emergency", "emergency_factor_missing"),
    ],
)
def test_a_missing_shortage_cost_keeps_the_plain_classic_zone(noisy, basis, code):
    result = size(
        noisy, adu=1.1, shortage_basis=basis, whole_units=True, max_quantity=1
    )
    assert (result.method, codes(result)) == ("classic", [code])
    assert (result.quantity, result.yellow) == approx((5.775, 7.7))
    assert (
        Sizing("classic", 7, 1, unit_cost=7, shortage_basis=basis).unit_shortage_cost
        == 0
    )


def test_an_order_cost_adds_to_the_total_and_gives_the_best_order(noisy):
    # Customers wait, because a lost sale would save a part of an order.
    free, dear = (size(noisy, adu=12, order_cost=c, backorders=True) for c in (0, 50))
    assert dear.quantity == free.quantity
    # An order is the green zone of 42 and, on average, half a day's demand more.
    assert dear.cost - free.cost == approx(50 * 12 * 365 / 48.5, rel=0.03)
    best = note(dear, "cheapest_order_cycle")
    assert best["quantity"] == approx(math.sqrt(2 * 50 * 12 * 365 / 1.75), rel=0.01)
    assert best["days"] == round(best["quantity"] / 12)
    near = size(noisy, adu=12, order_cost=50, minimum_order=400)
    assert "cheapest_order_cycle" not in codes(near)


@pytest.mark.parametrize("method", NOT_CLASSIC)
@pytest.mark.parametrize(
    ("limits", "red", "code"),
    [
        ({"min_quantity": 200, "min_days": 15}, 200, "floor_quantity"),
        ({"min_quantity": 200, "min_days": 30}, 300, "floor_days"),
        ({"max_quantity": 5, "max_days": 1}, 5, "cap_quantity"),
        ({"min_quantity": 200, "max_days": 1}, 10, "cap_days"),
    ],
)
def test_a_limit_binds_and_is_named(noisy, method, limits, red, code):
    result = size(noisy, method, adu=10, draws=500, **limits)
    assert (result.quantity, codes(result)[-1]) == (red, code)
    same = size(noisy, "days_of_cover", adu=10, cover_days=red / 10)
    assert result.stockout_risk == same.stockout_risk
    assert method == "monte_carlo" or result.cost == approx(same.cost)


def test_service_limits_bind_and_classic_has_none(noisy):
    target = size(noisy, "service_level", service_target=0.9).quantity
    floor = size(noisy, "days_of_cover", cover_days=0, min_service=0.9)
    cap = size(noisy, max_service=0.9)
    assert (floor.quantity, codes(floor)[-1]) == (target, "floor_service")
    assert (cap.quantity, codes(cap)[-1]) == (target, "cap_service")
    assert size(noisy, min_quantity=1, max_days=99).notes == size(noisy).notes
    assert size(noisy, "classic", adu=10, max_quantity=1).quantity == 52.5


def test_yellow_and_green_round_half_up():
    assert whole_zones(2.5, 0.01) == (3, 1)
    assert whole_zones(0.49, 0) == (0, 0)
    whole = zones(0.5, 7, whole_units=True)
    assert (whole.yellow, whole.green) == (4, 2)


@pytest.mark.parametrize("method", NOT_CLASSIC)
@pytest.mark.parametrize("limits", [{}, {"min_days": 20.1}, {"max_quantity": 2.7}])
def test_whole_units_give_whole_zones(noisy, method, limits):
    result = size(noisy, method, adu=10.1, whole_units=True, draws=500, **limits)
    assert (result.yellow, result.green, result.quantity % 1) == (71, 35, 0)
    assert 10.1 * limits.get("min_days", 0) <= result.quantity
    assert result.quantity <= limits.get("max_quantity", 999)
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_whole_level_is_the_right_one(noisy):
    exact, whole = (
        size(noisy, "service_level", adu=10, whole_units=w) for w in (False, True)
    )
    assert level(whole) == math.ceil(level(exact))
    best = size(noisy, whole_units=True)
    for red in (best.quantity - 1, best.quantity + 1):
        other = size(noisy, whole_units=True, min_quantity=red, max_quantity=red)
        assert other.cost > best.cost


@pytest.mark.parametrize("method", NOT_CLASSIC)
@pytest.mark.parametrize("limits", [{}, {"max_days": 5}])
def test_a_slow_mover_still_reorders(slow, method, limits):
    settings = {"service_target": 0.8, "draws": 500, **limits}
    result = size(slow, method, whole_units=True, **settings)
    assert level(result) == 1
    # Its sales come at even intervals, but a dozen of them promise little.
    assert 1 / 30 < result.stockout_risk < 0.1


def test_a_slow_mover_runs_out_if_a_second_sale_comes_within_the_lead_time():
    forecast = outlook(np.minimum(poisson(0.01, seed=1), 1))
    result = size(forecast, "days_of_cover", whole_units=True)
    assert level(result) == 1
    # It may also if a sale is larger than the dozen on record, which one in 13 could be.
    in_time = 1 - math.exp(-7 * forecast.adu(forecast.today, 7))
    assert in_time < result.stockout_risk < in_time + 1 / 13


def test_the_planner_is_told_when_no_stock_would_be_cheapest(slow):
    result = size(slow, whole_units=True, unit_cost=1000, unit_price=1010)
    assert level(result) == 1
    assert "cheapest_without_stock" in codes(result)
    assert "cheapest_without_stock" not in codes(size(slow, whole_units=True))


@pytest.mark.parametrize("method", NOT_CLASSIC)
@pytest.mark.parametrize(
    "timing",
    [
        {"lead_time": 0, "lead_time_spread": 30},
        {"lead_time_delay": -99, "review_days": 0.5},
        {"lead_time_delay": 3650, "lead_time_spread": 3650, "review_days": 3650},
    ],
)
def test_extreme_timing_gives_a_number(noisy, slow, method, timing):
    for forecast in (noisy, slow, outlook([5])):
        result = size(forecast, method, draws=100, **timing)
        assert result.quantity >= 0
        json.dumps(result.to_dict(), allow_nan=False)
