"""Daily demand grouped into closed periods, as rates per working day."""

from datetime import date, timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, dates, outlook, poisson
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import WorkCalendar
from odoo.addons.ddmrp_forecast.engine.common.calendars import PERIODS, as_working_days
from odoo.addons.ddmrp_forecast.engine.history.periods import group_by_period


def group(daily, period, calendar=None):
    start = TODAY - timedelta(len(daily))
    return group_by_period(start, np.array(daily, float), calendar or WEEKDAYS, period)


def on_weekdays(count):
    return np.array([10.0 * (day.weekday() < 5) for day in dates(count)])


@pytest.mark.parametrize("period", ["auto", *PERIODS])
def test_ten_a_day_run_on_the_third(period):
    assert outlook([10] * 500, period=period).adu(TODAY, 30) == approx(10)


@pytest.mark.parametrize("period", PERIODS)
def test_holidays_and_a_shutdown_leave_the_rate_alone(period):
    closed = {date(2025, 12, 22) + timedelta(day) for day in range(14)}
    closed |= {date(2026, 2, 17), date(2026, 3, 5)}
    calendar = WorkCalendar(WEEKDAYS.weekdays, frozenset(closed))
    daily = on_weekdays(500) * [day not in closed for day in dates(500)]
    forecast = outlook(daily, calendar=calendar, period=period)
    assert forecast.adu(TODAY, 20) == approx(10)


def test_saturday_shipments_count_toward_the_working_days():
    daily = on_weekdays(365) + [5 * (day.weekday() == 5) for day in dates(365)]
    assert outlook(daily, calendar=WEEKDAYS).adu(TODAY, 10) == approx(11)


def test_a_closed_first_of_the_month_stays_in_its_month():
    daily = on_weekdays(61)
    daily[dates(61).index(date(2026, 2, 1))] = 7
    assert group(daily, "month").totals.tolist() == [220, 207]


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(
    st.lists(st.sampled_from([0, 0, 0, 1, 8, np.nan]), max_size=90),
    st.tuples(*[st.booleans()] * 7).filter(any),
    st.frozensets(st.sampled_from(dates(90))),
    st.sampled_from(PERIODS),
)
def test_no_demand_is_lost_on_any_calendar(daily, weekdays, holidays, period):
    calendar = WorkCalendar(weekdays, holidays)
    assert np.nansum(group(daily, period, calendar).daily) == np.nansum(daily)
    assert 0 <= outlook(daily, calendar=calendar, period=period).adu(TODAY, 5) < np.inf


@pytest.mark.parametrize("period", PERIODS)
def test_unknown_days_do_not_drag_the_rate_down(period):
    daily = np.where(poisson(0.3, 500) > 0, np.nan, 10)
    assert outlook(daily, period=period).adu(TODAY, 30) == approx(10)


def test_an_unknown_busy_day_counts_for_more_than_a_quiet_one():
    daily = on_weekdays(365)
    daily[-8:-6] = np.nan
    assert group(daily, "week", WorkCalendar()).rates[-1] == approx(50 / 7, rel=0.02)


@pytest.mark.parametrize("age", [2, 3, 10, 31, 240])
@pytest.mark.parametrize("period", ["auto", *PERIODS])
def test_the_time_before_launch_is_not_history(age, period):
    forecast = outlook([0] * 900 + [10] * age, period=period)
    assert forecast.adu(TODAY, 14) == approx(10)


def test_auto_goes_by_week_unless_the_history_is_too_short():
    assert outlook([10] * 60).period == "week"
    assert outlook([10] * 10).period == "day"


def test_a_period_that_has_not_closed_gives_way_and_says_so():
    forecast = outlook([10] * 12, period="month")
    assert forecast.period == "week"
    assert "shorter_period" in codes(forecast)


def test_a_lone_sale_late_in_its_week_is_kept():
    rates = group([14] + [0] * 36, "week", WorkCalendar()).rates
    assert rates.tolist() == [2, 0, 0, 0, 0, 0]


def test_a_period_of_returns_counts_as_no_demand():
    daily = on_weekdays(29)
    daily[-5] = -500
    assert group(daily, "week").rates.tolist() == [10, 10, 10, 0]


@pytest.mark.parametrize(("days", "working"), [(0, 0), (1, 1), (2, 1.8), (14, 10)])
def test_calendar_days_as_working_days(days, working):
    assert as_working_days(WEEKDAYS.weekdays, days) == approx(working)
