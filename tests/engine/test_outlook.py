"""The ADU, chart and stored form of a forecast."""

import json
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, dates, outlook, poisson, request, size
from pytest import approx

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import EngineError, Outlook, Rates, WorkCalendar

PERIODS = ["day", "week", "month"]
MONDAY = date(2026, 3, 2)
WITH_HOLIDAY = WorkCalendar(WEEKDAYS.weekdays, frozenset({date(2026, 3, 6)}))


def stored(value):
    return json.loads(json.dumps(value.to_dict(), allow_nan=False))


@pytest.mark.parametrize(
    ("offset", "days", "expected"),
    [
        (0, 4, 10),
        (0, 9, (4 * 10 + 5 * 20) / 9),
        (2, 2.5, (2 * 10 + 0.5 * 20) / 2.5),
        (3, 0, 10),
        (4, 0, 20),
        (-30, 4, 10),
        (7, 20, (5 * 20 + 15 * 40) / 20),
        (5000, 3, 40),
    ],
)
def test_adu_is_the_mean_over_the_coming_working_days(offset, days, expected):
    rates = Rates(MONDAY, "week", WITH_HOLIDAY, np.array([10.0, 20.0, 40.0]))
    on = MONDAY + timedelta(offset)
    assert rates.adu(on, days) == approx(expected)
    assert Rates.from_dict(stored(rates)).adu(on, days) == rates.adu(on, days)


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize(("reach", "calendar_days"), [(0, 360), (900, 1260)])
def test_the_forecast_reaches_far_enough(period, reach, calendar_days):
    forecast = outlook(
        poisson(5, 200), calendar=WEEKDAYS, period=period, reach_days=reach
    )
    assert (forecast.chart().forecast_dates[-1] - TODAY).days >= calendar_days


def test_the_chart_shows_quantities_per_period():
    daily = np.full(457, 10.0)
    daily[-61:-30] = np.nan
    chart = outlook(daily, period="month").chart()
    assert chart.history_dates[-3:] == (
        date(2025, 12, 1),
        date(2026, 1, 1),
        date(2026, 2, 1),
    )
    assert chart.history[-3:] == (310, None, 280)
    assert chart.forecast_dates[:2] == (date(2026, 3, 1), date(2026, 4, 1))
    assert chart.forecast[:2] == approx((310, 300))


def test_the_interval_is_about_as_wide_as_the_noise():
    chart = outlook(poisson(10)).chart()
    assert chart.low[0] < chart.forecast[0] < chart.high[0]
    assert chart.high[0] - chart.low[0] == approx(2 * 1.645 * 70**0.5, rel=0.25)


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize(
    "daily",
    [[], [3.3], poisson(0.1), np.where(poisson(0.1) > 0, np.nan, poisson(4) / 3)],
    ids=["empty", "one day", "sparse", "fractions and gaps"],
)
def test_a_stored_outlook_gives_the_same_results(daily, period):
    first = outlook(daily, period=period, calendar=WITH_HOLIDAY)
    second = Outlook.from_dict(stored(first))
    assert stored(second) == stored(first)
    assert second.notes == first.notes
    assert second.chart() == first.chart()
    for method in ("expected_cost", "monte_carlo"):
        assert size(second, method, draws=200) == size(first, method, draws=200)


def test_four_years_are_stored_in_a_few_kilobytes():
    forecast = outlook(poisson(10), lead_time=37)
    assert len(json.dumps(forecast.to_dict())) < 6000
    assert len(json.dumps(forecast.rates().to_dict())) < 900


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 99}, "format 99"), ({"ledger": "f4:3:AAAA"}, "damaged")],
)
def test_an_unreadable_outlook_says_why(change, message):
    with pytest.raises(EngineError, match=message):
        Outlook.from_dict(stored(outlook([1, 2])) | change)


def test_an_outlook_does_not_depend_on_its_batch():
    requests = [
        request(poisson(3, 400)),
        request([]),
        request(poisson(9, 900), period="month", lead_time=60),
        request([4, 5], calendar=WEEKDAYS),
        request(poisson(0.2, 700)),
        request(poisson(0.1, 1500), lead_time=40),
        request(poisson(5, 1100) * (np.arange(1100) % 150 < 110), reach_days=500),
    ]
    together = engine.forecast_demand(requests)
    alone = [engine.forecast_demand([one])[0] for one in requests]
    assert list(map(stored, together)) == list(map(stored, alone))


@pytest.mark.parametrize("period", PERIODS)
def test_past_forecasts_do_not_see_a_later_jump(period):
    daily = [10 if day < date(2025, 12, 1) else 50 for day in dates(700)]
    record = outlook(daily, period=period).record
    jump = int(np.argmax(record.daily == 50))
    starts = np.arange(jump - 60, jump + 1)
    assert record.predicted(starts, 7.5) == approx(75, rel=1e-3)
    assert record.averaged(starts, 7.5, 90) == approx(75)
    assert record.actual(starts, 7.5)[[0, -2, -1]] == approx([75, 335, 375])


@pytest.mark.parametrize(
    ("daily", "settings", "message"),
    [
        (np.zeros(50_000), {}, "days of history"),
        ([1], {"reach_days": 1e9}, "reach"),
        ([1], {"lead_time": np.nan}, "lead time"),
        ([1, np.inf], {}, "2026-03-02"),
        (["many"], {}, "must be numbers"),
        ([[1, 2]], {}, "one number for each day"),
        ([1], {"period": "year"}, "Unknown period"),
        ([1], {"method": "guess"}, "Unknown forecast method"),
        ([1], {"today": datetime(2026, 3, 3, 12)}, "without a time"),
    ],
)
def test_a_bad_request_is_refused_before_it_joins_a_batch(daily, settings, message):
    with pytest.raises(EngineError, match=message):
        request(daily, **settings)


def test_a_calendar_needs_a_working_day():
    with pytest.raises(EngineError, match="working day"):
        WorkCalendar((False,) * 7)
