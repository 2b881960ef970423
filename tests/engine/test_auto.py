"""What `auto` adds to its member methods. All histories here are generated."""

import numpy as np
import pytest
from daily_demand import TODAY, codes, dates, outlook, request
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Code, forecast, forecast_demand
from odoo.addons.ddmrp_forecast.engine.forecasting.context import Context

WAVE = 1 + 0.6 * np.sin(2 * np.pi * np.arange(72) / 12)


def noisy(mean, periods=None, seed=0):
    return 1.0 * np.random.default_rng(seed).poisson(mean, periods)


def borrowing(history, category, horizon=12):
    return forecast([history], horizon, 12, contexts=[Context(category=category)])[0]


@pytest.mark.parametrize("months", [2, 7, 17])
def test_a_short_history_borrows_its_categorys_season(months):
    result = borrowing(noisy(500 * WAVE[53 - months : 53]), 9000 * WAVE[:53])
    assert result.mean == approx(500 * WAVE[53:65], rel=0.35)
    assert Code.CATEGORY_SEASON in codes(result)


def test_an_item_unlike_its_category_borrows_little():
    result = borrowing(noisy(500, 17), 9000 * WAVE[:53])
    assert result.mean == approx(500, rel=0.08)


def test_a_long_history_keeps_its_own_season():
    result = borrowing(noisy(500 * WAVE[:36]), 9000 * WAVE[6:60])
    assert result.mean == approx(500 * WAVE[36:48], rel=0.15)
    assert Code.CATEGORY_SEASON not in codes(result)


def test_the_backtest_never_sees_the_categorys_future():
    history, category = noisy(50 * WAVE[35:53]), noisy(900 * WAVE[:53])
    first = borrowing(history, category).backtest
    second = borrowing(history, np.r_[category[:-9], noisy(5000, 9)]).backtest
    before = first.origins <= len(history) - 9
    np.testing.assert_array_equal(first.forecasts[before], second.forecasts[before])
    assert (first.forecasts != second.forecasts).any()


def test_days_follow_the_week_and_the_year_together():
    day = np.arange(4 * 364 + 3)
    weekday = np.array([1.3, 1.2, 1, 1, 1, 0.9, 0.6])[day % 7]
    truth = 200 * weekday * (1 + 0.5 * np.sin(2 * np.pi * day / 364))
    (result,) = forecast([noisy(truth)[:-364]], 364, 7, backtest_steps=7)
    assert np.abs(result.mean / truth[-364:] - 1).mean() < 0.06


def stocked_out():
    return np.concatenate(
        [np.r_[noisy(50, 22, seed), np.zeros(6)] for seed in range(4)]
    )


def test_demand_recovers_at_once_after_a_stock_out():
    (result,) = forecast([np.r_[stocked_out(), 50]], 2, 1)
    assert result.mean[0] > 38
    assert Code.AUTO_SPELLS in codes(result)


def test_a_pause_far_longer_than_a_stock_out_is_an_end():
    (result,) = forecast([np.r_[stocked_out(), np.zeros(20)]], 4, 1)
    assert result.mean.mean() < 4


def test_young_noise_is_forecast_better_than_by_the_moving_average():
    histories = noisy(10, (200, 20))
    ours, average = (
        np.square([r.mean - 10 for r in forecast(histories, 4, 52, method)]).mean()
        for method in ("auto", "moving_average")
    )
    assert ours < average


def test_the_band_of_a_stable_history_stays_narrow_and_leans_upward():
    results = forecast(noisy(10, (50, 20)), 53, 52, backtest_steps=3)
    low, high = np.median([result.interval() for result in results], axis=0)
    mean = np.median([result.mean for result in results], axis=0)
    assert high[-1] - low[-1] < 1.7 * (high[0] - low[0])
    assert high[0] - mean[0] > 1.1 * (mean[0] - low[0])


def test_a_first_sale_is_not_a_daily_rate():
    result = outlook([0] * 100 + [100])
    assert result.adu(TODAY, 14) == approx(100 / 28)
    assert Code.LONE_SALE in codes(result)


@pytest.mark.parametrize("days", [30, 60, 90])
def test_the_months_after_a_first_sale_are_not_overrated(days):
    """Each item sells once in 30 days. Its history begins with a sale, as all do."""
    later = noisy(1 / 30, (300, days - 1))
    outlooks = forecast_demand([request(np.r_[1, daily]) for daily in later])
    assert np.mean([one.adu(TODAY, 30) for one in outlooks]) == approx(1 / 30, rel=0.25)


def test_an_order_every_week_is_not_discounted():
    assert outlook([70, 0, 0, 0, 0, 0, 0] * 8).adu(TODAY, 28) == approx(10, rel=0.01)


def test_the_unfinished_week_counts_as_far_as_such_days_did_before():
    begun = TODAY.weekday()
    assert begun
    levels = 100 + np.random.default_rng(0).normal(0, 5, 60).cumsum()
    closed = np.repeat(levels, 7)
    quiet, usual, busy = (
        outlook(np.r_[closed, [levels[-1] + change] * begun]).adu(TODAY, 7)
        for change in (-8, 0, 8)
    )
    assert quiet + 3 < usual < busy - 3


def test_monthly_figures_spread_over_days_are_forecast_by_month():
    figures = noisy(20 * WAVE[:12])
    daily = np.array([figures[day.month - 1] for day in dates(800)])
    assert outlook(daily).period == "month"
    assert outlook(noisy(daily)).period == "week"


def test_rare_demand_is_forecast_by_month():
    assert outlook(noisy(0.02, 1000)).period == "month"
    assert outlook(noisy(0.3, 1000)).period == "week"
