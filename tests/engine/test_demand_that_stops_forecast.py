"""The forecast of demand that bursts, pauses or has a season. All of it is generated."""

from datetime import date, timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, dates, outlook
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Code, Context, Override, forecast

SEEDS = pytest.mark.parametrize("seed", range(3))


def noisy(*parts, seed=0):
    """Poisson demand from pairs of a rate and a number of days."""
    rates = np.concatenate([np.full(days, rate) for rate, days in parts])
    return 1.0 * np.random.default_rng(seed).poisson(rates)


def yearly(today, days, usual, peak, first=(12, 1), last=(12, 31), seed=0):
    high = [first <= (day.month, day.day) <= last for day in dates(days, today)]
    return 1.0 * np.random.default_rng(seed).poisson(np.where(high, peak, usual))


def adu(daily, days=14, today=TODAY, **settings):
    return outlook(daily, today=today, lead_time=days, **settings).adu(today, days)


@SEEDS
@pytest.mark.parametrize("quiet", [6, 14, 56])
@pytest.mark.parametrize("before", [100, 900])
def test_a_burst_that_has_ended_leaves_the_usual_adu(before, quiet, seed):
    result = outlook(noisy((2, before), (32, 7), (2, quiet), seed=seed))
    assert result.adu(TODAY, 14) == approx(2, rel=0.25)
    assert Code.BURST_ENDED in codes(result)
    assert Code.LEVEL_SHIFT not in codes(result)


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_a_burst_ends_on_any_period_and_calendar(period):
    daily = noisy((20, 400), (200, 10), (20, 12))
    daily[[day.weekday() > 4 for day in dates(len(daily))]] = 0
    assert adu(daily, period=period, calendar=WEEKDAYS) == approx(20, rel=0.15)


def test_high_demand_that_goes_on_is_followed():
    result = outlook(noisy((2, 300), (32, 21)))
    assert result.adu(TODAY, 14) > 25
    assert Code.BURST_ENDED not in codes(result)


def test_the_wait_for_a_larger_weekly_order_is_not_the_end_of_a_burst():
    week = np.array([1.0, 0, 0, 0, 0, 0, 0])
    assert adu(np.r_[np.tile(70 * week, 40), np.tile(700 * week, 6)]) > 70


def test_a_large_order_stays_in_the_forecast_at_its_average():
    daily = noisy((2, 200), (300, 1), (2, 499), (728, 1), (2, 27))
    assert adu(daily) == approx(daily.mean(), rel=0.15)


def test_a_pinned_method_keeps_the_burst():
    daily = noisy((2, 300), (32, 7), (2, 14))
    assert adu(daily, method="moving_average") > 4


@SEEDS
@pytest.mark.parametrize("days", [300, 500, 800])
def test_a_yearly_peak_that_ended_inside_the_last_closed_week(days, seed):
    monday, daily = date(2026, 12, 7), noisy((10, days), seed=seed)
    for back in range(0, days - 13, 364):
        daily[days - back - 13 : days - back - 6] *= 8
    assert adu(daily, 30, monday) == approx(10, rel=0.2)


def test_the_backtest_does_not_know_that_a_burst_will_end():
    start = (2, 300), (32, 14)
    ended, lasting = (
        outlook(np.r_[noisy(*start), noisy((rate, 28))]).record for rate in (2, 32)
    )
    before = ended.edges[ended.origins] <= len(ended.daily) - 28
    assert ended.forecasts[before] == approx(lasting.forecasts[before], abs=0.01)
    assert ended.forecasts[before].max() > 10


@SEEDS
@pytest.mark.parametrize("later", [5, 14, 30, 60])
def test_a_first_week_that_fills_shelves_is_left_out(later, seed):
    result = outlook(noisy((50, 7), (5, later), seed=seed))
    assert result.adu(TODAY, 14) == approx(5, rel=0.35)
    assert Code.LAUNCH_ENDED in codes(result)


def test_a_large_first_order_is_not_a_daily_rate():
    assert adu([120, 12, 0, 0]) < 6
    assert adu([10, 10, 10]) == approx(10)


@SEEDS
@pytest.mark.parametrize("days", [752, 1086])
def test_a_season_ends_sharply(days, seed):
    today = date(2026, 12, 22)
    result = outlook(yearly(today, days, 0.2, 60, seed=seed), today=today, lead_time=30)
    assert 30 * result.adu(today, 30) == approx(600, rel=0.1)
    assert result.adu(date(2027, 1, 4), 28) < 0.5
    assert result.adu(date(2027, 1, 4), 300) == approx(0.2, rel=0.4)


@SEEDS
def test_an_off_season_by_week_is_even(seed):
    today = date(2026, 12, 6)
    daily = yearly(today, 1430, 0.2, 60, (11, 16), (12, 15), seed)
    result = outlook(daily, today=today, period="week")
    weeks = [result.adu(date(2026, 12, 28) + timedelta(7 * n), 7) for n in range(43)]
    assert result.adu(today, 5) > 45
    assert min(weeks) > 0.08 and max(weeks) < 0.45


def one_december(today, **settings):
    daily = yearly(today, (today - date(2025, 3, 1)).days, 5, 60)
    return outlook(daily, today=today, lead_time=14, **settings)


@pytest.mark.parametrize("days", [5, 30, 50])
def test_the_planner_is_asked_about_a_peak_seen_once(days):
    result = one_december(date(2026, 12, 1) - timedelta(days))
    (note,) = [note for note in result.notes if note.code == Code.PEAK_LAST_YEAR]
    assert note.values == {"days": approx(days, abs=1), "ratio": approx(12, rel=0.1)}


def test_the_planner_is_not_asked_too_early_or_about_an_expected_peak():
    june, november = date(2026, 6, 1), date(2026, 11, 26)
    answer = Override(date(2026, 12, 1), date(2026, 12, 31), percent=10)
    for result in (
        one_december(june),
        one_december(november, overrides=(answer,)),
        outlook(yearly(november, 1200, 5, 60), today=november),
        outlook(noisy((5, 600))),
    ):
        assert Code.PEAK_LAST_YEAR not in codes(result)
    assert one_december(june).adu(june, 14) == approx(5, rel=0.35)


@SEEDS
@pytest.mark.parametrize("since", [3, 7, 14])
def test_demand_that_resumes_is_back_at_once(since, seed):
    daily = noisy((5, 500), (0, 150), (5, since), seed=seed)
    assert adu(daily) == approx(5, rel=0.25)


def test_demand_that_resumes_higher_is_followed_within_two_weeks():
    assert adu(noisy((2, 500), (0, 150), (8, 14))) > 5


def test_stray_sales_do_not_end_a_pause():
    result = outlook(np.r_[noisy((5, 500), (0, 150)), 1, np.zeros(12), 1, 0])
    assert result.adu(TODAY, 14) < 1.5
    assert Code.PAUSE_ENDED not in codes(result)


def test_the_likely_range_grows_with_the_level():
    level = 227.5 + 217.5 * np.sin(2 * np.pi * np.arange(260) / 52)
    demand = level * np.random.default_rng(0).gamma(44, 1 / 44, (40, 260))
    results = forecast(demand[:, :208], 52, 52, backtest_steps=5)
    low, high = np.array([result.interval() for result in results]).transpose(1, 0, 2)
    held = (low <= demand[:, 208:]) & (demand[:, 208:] <= high)
    peak, trough = level[208:] > 400, level[208:] < 50
    assert (high - low)[:, peak].mean() > 4 * (high - low)[:, trough].mean()
    assert held[:, peak].mean() > 0.85 and held[:, trough].mean() > 0.85
    at_peak, at_trough = (
        np.ptp(result.total_interval(3))
        for result in forecast([demand[0, :220], demand[0, :246]], 3, 52)
    )
    assert at_peak > 4 * at_trough


def test_the_charts_range_grows_with_the_level():
    level = 32.5 + 31 * np.sin(2 * np.pi * np.arange(1456) / 364)
    noise = np.random.default_rng(0).gamma(44, 1 / 44, 208).repeat(7)
    chart = outlook(level * noise, period="week").chart()
    above = np.subtract(chart.high, chart.forecast)
    assert above[np.argmax(chart.forecast)] > 4 * above[np.argmin(chart.forecast)]


SPIKY = np.tile(np.r_[np.ones(30), 3, 2, np.ones(20)], 4)


@pytest.mark.parametrize("weeks", [80, 132])
def test_a_category_shows_the_peak_that_an_items_noise_hides(weeks):
    random = np.random.default_rng(0)
    items, category = random.poisson(1.5 * SPIKY[:weeks], (60, weeks)), SPIKY[:weeks]
    context = Context(category=random.poisson(900 * category))
    alone, helped = (
        np.mean([np.square(r.mean - 1.5 * SPIKY[weeks:][:4]) for r in results])
        for results in (
            forecast(items, 4, 52),
            forecast(items, 4, 52, contexts=[context] * 60),
        )
    )
    assert helped < alone / 3


def test_a_categorys_growth_is_not_a_season():
    context = Context(category=100 * 1.02 ** np.arange(20))
    (result,) = forecast([[50] * 3], 12, 12, contexts=[context])
    assert result.mean == approx(50, rel=0.04)
