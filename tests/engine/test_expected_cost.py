"""The red zone of least expected cost, and the demand distribution behind it."""

from datetime import timedelta

import numpy as np
import pytest
from daily_demand import (
    EVERY_TENTH_DAY,
    TODAY,
    WEEKDAYS,
    codes,
    dates,
    outlook,
    poisson,
    size,
)
from pytest import approx
from scipy import stats

from odoo.addons.ddmrp_forecast.engine.inventory import distribution
from odoo.addons.ddmrp_forecast.engine.inventory.futures import (
    lead_time_demand,
)
from odoo.addons.ddmrp_forecast.engine.inventory.rules.rahman import (
    newsvendor_level,
)


def reorder_level(result):
    return result.quantity + result.yellow


def test_textbook_newsvendor():
    values = np.linspace(0, 100, 200_001)
    density = stats.norm.pdf(values, 50, 8)
    demand = distribution.Distribution(values, density / density.sum())
    level = np.array([newsvendor_level(demand, 0.18, 0.70)])
    cost = 0.18 * demand.leftover(level) + 0.70 * demand.shortfall(level)
    assert level[0] == approx(56.604, abs=1e-3)
    assert cost[0] == approx(1.9976, abs=1e-4)


def test_the_closed_form_holds_for_daily_review_and_steady_demand():
    results = [size(outlook(poisson(10, seed=s)), order_cycle=30) for s in range(8)]
    holding = 0.25 * 7 / 365.25 * 30
    risk = np.mean([result.stockout_risk for result in results])
    assert risk == approx(holding / (3 + holding), rel=0.1)


def test_ten_units_every_tenth_day():
    forecast = outlook(EVERY_TENTH_DAY)
    assert forecast.adu(TODAY, 30) == approx(1, abs=0.15)
    for lead_time in (0, 2, 7):
        assert 10 - 1e-9 <= reorder_level(size(forecast, lead_time=lead_time)) <= 20


def test_sparse_demand_gets_a_whole_number_of_packs():
    result = size(outlook(6 * poisson(0.1)))
    assert round(reorder_level(result), 6) in (12, 18, 24, 30)


@pytest.mark.parametrize(("lead_time", "red"), [(0, 7), (2.5, 10.5), (15, 7)])
def test_steady_demand_needs_only_the_review_day(lead_time, red):
    """A part of a day counts as a day. The top of green is rounded to a whole unit."""
    forecast = outlook([7] * 700, lead_time=lead_time, reach_days=lead_time)
    result = size(forecast, lead_time=lead_time)
    assert result.yellow == approx(7 * lead_time)
    assert result.quantity == approx(red, abs=0.99)
    assert result.stockout_risk == result.least_risk


def test_steady_demand_needs_no_more_over_a_lead_time_longer_than_its_history():
    forecast = outlook([7] * 700, lead_time=900, reach_days=900)
    result = size(forecast, lead_time=900)
    assert result.yellow == approx(6300)
    assert result.quantity == approx(7, abs=0.99)


def test_longer_lead_times_need_more():
    forecast = outlook(poisson(10))
    results = [size(forecast, lead_time=days) for days in (0, 2, 2.5, 3, 37, 900)]
    assert np.all(np.diff([reorder_level(result) for result in results]) > 0)
    assert "few_errors" in codes(results[-1])


def test_errors_that_persist_need_more_than_errors_that_cancel():
    spells = np.repeat(poisson(10, 100), 14)
    shuffled = np.random.default_rng(0).permutation(spells)
    persistent, cancelling = (
        size(outlook(daily), lead_time=14).quantity for daily in (spells, shuffled)
    )
    assert persistent > 1.5 * cancelling


def test_margin_raises_the_red_zone_and_holding_cost_lowers_it():
    forecast = outlook(poisson(10))
    usual = size(forecast).quantity
    assert size(forecast, holding_rate=2).quantity < usual
    assert size(forecast, unit_price=100).quantity > usual


def test_a_thin_margin_keeps_only_the_smallest_red_zone():
    result = size(
        outlook(poisson(10)), unit_price=7.001, order_cycle=60, whole_units=True
    )
    assert (result.quantity, codes(result)[0]) == (1, "no_red_zone_needed")


def test_a_min_max_buffer_holds_the_whole_reorder_level_in_red():
    forecast = outlook(poisson(10))
    level = reorder_level(size(forecast))
    assert size(forecast, has_yellow=False).quantity == approx(level)


def test_a_lead_time_in_calendar_days_holds_fewer_working_days():
    forecast = outlook([10 * (d.weekday() < 5) for d in dates(400)], calendar=WEEKDAYS)
    settings = {"lead_time": 14, "has_yellow": False}
    assert size(forecast, **settings).quantity == approx(150, abs=3)
    assert size(forecast, **settings, calendar_days=True).quantity == approx(110, abs=3)


def test_red_makes_up_for_a_low_adu_but_does_not_cancel_a_high_one():
    forecast = outlook([10] * 400)
    low, high = size(forecast, adu=5), size(forecast, adu=20)
    assert (reorder_level(low), reorder_level(high)) == approx((80, 160), rel=0.03)
    assert "adu_below_forecast" in codes(low)
    assert "adu_above_forecast" in codes(high)


def test_sizing_on_a_later_day_follows_the_forecast():
    forecast = outlook(poisson(10))
    forecast.rates().per_day[10:] *= 3
    later = size(forecast, adu=0, on=TODAY + timedelta(100))
    assert later.quantity > 2 * size(forecast, adu=0).quantity


def test_a_new_product_gets_a_cautious_red_zone():
    result = size(outlook([10] * 10))
    assert 10 < result.quantity < 100
    assert "few_errors" in codes(result)


def test_the_tail_reaches_past_the_worst_error_and_further_when_errors_are_few():
    sample = np.random.default_rng(0).normal(100, 10, 40)
    few, many = (distribution.from_sample(sample, count, 0) for count in (5, 40))
    assert few.risk(sample.max()) > many.risk(sample.max()) > 0
    assert many.mean() == approx(sample.mean(), rel=1e-3)


@pytest.mark.parametrize("lot", [0, 1])
def test_a_distribution_from_moments_has_them(lot):
    demand = distribution.from_moments(3, 12, lot)
    assert demand.mean() == approx(3, rel=1e-3)
    assert (demand.values - 3) ** 2 @ demand.chances == approx(12, rel=1e-2)


def test_days_out_of_stock_are_not_errors():
    daily = np.where(poisson(0.2, 700) > 0, np.nan, 10)
    demand, _ = lead_time_demand(outlook(daily).record, 80, 8)
    assert (demand.quantile(0.01), demand.quantile(0.99)) == approx((80, 80), rel=0.03)


def test_one_freak_order_does_not_buy_a_red_zone_of_its_size():
    daily = poisson(8).astype(float)
    usual = size(outlook(daily, lead_time=21), lead_time=21).quantity
    daily[-150] = 600
    assert usual <= size(outlook(daily, lead_time=21), lead_time=21).quantity < 200


def test_large_orders_that_recur_are_covered():
    daily = poisson(8).astype(float)
    daily[-30::-70] = 300
    assert reorder_level(size(outlook(daily, lead_time=21), lead_time=21)) > 400


def test_an_old_level_is_forgotten():
    low = poisson(2, 700)
    fallen = np.concatenate((poisson(40, 400), low[400:]))
    assert size(outlook(fallen)).quantity < 2.5 * size(outlook(low)).quantity


def test_past_gaps_in_sales_are_not_stacked_on_todays_forecast():
    daily = poisson(10, 700)
    daily[200:290] = daily[450:520] = 0
    assert reorder_level(size(outlook(daily, lead_time=14), lead_time=14)) < 230


def test_stock_stays_ready_through_a_pause_but_not_through_an_off_season():
    daily = poisson(10, 900)
    daily[-40:] = 0
    assert reorder_level(size(outlook(daily))) > 70
    in_season = (np.arange(-1400, 0) + 40) % 364 > 150
    assert reorder_level(size(outlook(poisson(10, 1400) * in_season))) < 40


@pytest.mark.parametrize("daily", [[5], [5, 0, 0], [1] + [0] * 15, [0.1, 0, 9, 0]])
def test_a_few_days_justify_at_most_twice_what_was_sold(daily):
    assert size(outlook(daily), lead_time=0).quantity <= 2 * sum(daily) + 1e-5
