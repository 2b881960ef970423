"""What must hold of every red zone, on generated items of all ages, trends and sizes."""

import math
from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np
import pytest
from daily_demand import TODAY, outlook, poisson, size
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Override
from odoo.addons.ddmrp_forecast.engine.inventory.registry import RULES

SEEDS = range(24)


def history(seed):
    """Return an item's daily demand, and that of its category or None."""
    random = np.random.default_rng(seed)
    age = random.choice([60, 200, 355, 370, 400, 740, 1100])
    time = np.arange(age) / age
    trend = [1 + 0 * time, 1.07 - time, 0.1 + time, np.exp(-4 * time)][seed % 4]
    angle = 2 * np.pi * (np.arange(age) / 364 + random.random())
    wave = np.maximum(1 + random.choice([0, 0.6, 1.5]) * np.sin(angle), 0)
    sold = random.random(age) < random.choice([0.08, 0.25, 1])
    sizes = random.gamma(random.choice([1, 20]), 1, age) * trend * wave
    sizes[0], sold[0] = sizes.max() / 4 or 1, True
    daily = sold * sizes * 10.0 ** random.integers(-3, 6)
    category = random.poisson(80 * wave * (1 + trend)) * 1.0
    return daily, category if seed % 3 else None


def forecast_of(daily, category, today=TODAY):
    return outlook(daily, today=today, category=category, lead_time=14, reach_days=14)


@cache
def item(seed):
    """Return an item's forecast and the terms of its supply."""
    random = np.random.default_rng([seed, 1])
    terms = {
        "lead_time": int(random.choice([2, 14, 37])),
        "review_days": int(random.choice([0, 7, 28])),
        "order_cycle": int(random.choice([0, 0, 60])),
        "backorders": bool(random.random() < 0.3),
    }
    return forecast_of(*history(seed)), terms


def level(forecast, method="expected_cost", **settings):
    result = size(forecast, method, draws=200, **settings)
    return result.quantity + result.yellow


@pytest.mark.parametrize("seed", SEEDS)
def test_no_rule_goes_far_beyond_what_was_ever_sold_or_is_forecast(seed):
    forecast, terms = item(seed)
    days = terms["lead_time"] + max(terms["review_days"], 7)
    sold = np.convolve(history(seed)[0], np.ones(days)).max()
    most = max(sold, days * forecast.adu(TODAY, days))
    # A single sale says little about how many may come.
    times = 3 + 3 / len(forecast.record.sales)
    for method in RULES:
        result = size(forecast, method, draws=200, **terms)
        assert 0 <= result.quantity + result.yellow < times * most, method
        # A year of the best days, all held or all lost, costs less than this.
        assert (result.cost or 0) < 10 * 365 * most / days, method


@pytest.mark.parametrize("seed", SEEDS)
def test_a_higher_target_or_margin_never_lowers_the_level(seed):
    forecast, terms = item(seed)
    for measure in ("cycle", "fill_rate"):
        terms = {**terms, "service_measure": measure}
        levels = [
            level(forecast, "service_level", service_target=target, **terms)
            for target in (0.5, 0.8, 0.95, 0.99, 0.999)
        ]
        assert levels == sorted(levels)
    for method in ("expected_cost", "rahman"):
        levels = [
            level(forecast, method, unit_price=price, **terms)
            for price in (7.1, 7.7, 10, 25, 700)
        ]
        assert np.all(np.diff(levels) >= -1e-9 * levels[-1]), method


@pytest.mark.parametrize("factor", [1e-4, 1e5])
@pytest.mark.parametrize("seed", SEEDS[:10])
def test_scaling_demand_scales_the_level(seed, factor):
    (forecast, terms), (daily, category) = item(seed), history(seed)
    scaled = level(forecast_of(daily * factor, category), "service_level", **terms)
    assert scaled == approx(factor * level(forecast, "service_level", **terms), 0.02)


def test_one_more_ordinary_day_moves_the_level_little():
    moves = []
    for seed in SEEDS:
        (forecast, terms), (daily, category) = item(seed), history(seed)
        longer = forecast_of(
            np.append(daily, np.median(daily[-21:])),
            None if category is None else np.append(category, category[-1]),
            TODAY + timedelta(1),
        )
        moves.append(abs(math.log(level(longer, **terms) / level(forecast, **terms))))
    assert np.median(moves) < 0.05
    assert max(moves) < 0.4


@pytest.mark.parametrize("seed", range(6))
def test_a_category_that_declines_lends_no_season(seed):
    random, days = np.random.default_rng(seed), np.arange(400)
    own = np.round((random.random(400) < 0.25) * random.gamma(1, 80 * (1 - days / 430)))
    category = random.poisson(80 * (1 - days / 800)) * 1.0
    lent, alone = (level(forecast_of(own, c), lead_time=14) for c in (category, None))
    assert lent < 1.5 * alone


@pytest.mark.parametrize("review_days", [0, 28])
@pytest.mark.parametrize("order", [0, 5_000, 5_000_000])
def test_a_service_target_counts_whatever_the_size_of_an_order(order, review_days):
    terms = {"lead_time": 60, "minimum_order": order, "review_days": review_days}
    forecast = outlook(poisson(50) * 40, lead_time=60)
    low, high = (
        level(forecast, "service_level", service_target=target, **terms)
        for target in (0.5, 0.999)
    )
    assert high > 1.02 * 2000 * 60 and high > low


@pytest.mark.parametrize("days", [8, 12, 20])
def test_a_forecast_of_nothing_within_the_lead_time_has_an_ordinary_cost(days):
    usual = outlook(poisson(10))
    pause = Override(TODAY, TODAY + timedelta(days), percent=-1)
    paused = usual.with_rates(replace(usual.rates(), overrides=(pause,)))
    result = size(paused)
    assert result.cost < 3 * 10 * 365
    assert result.quantity + result.yellow <= level(usual)


@pytest.mark.parametrize("age", [1, 2, 5, 12])
@pytest.mark.parametrize("sold", [4, 16, 60])
def test_the_first_sales_cast_no_doubt_on_a_total_that_the_planner_has_set(age, sold):
    young = outlook(np.full(age, float(sold)), lead_time=7)
    total = Override(TODAY, TODAY + timedelta(363), quantity=16 * 364)
    stated = young.with_rates(replace(young.rates(), overrides=(total,)))
    result = size(stated, lead_time=7)
    assert result.yellow == approx(16 * 7, abs=1)
    assert result.quantity < 14 * max(sold, 16)
