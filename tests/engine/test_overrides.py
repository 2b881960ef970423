import json
from datetime import date, timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, dates, outlook, poisson, size

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import EngineError, Override

STEADY = np.full(400, 10.0)


def override(first, last, **change):
    return Override(TODAY + timedelta(first), TODAY + timedelta(last), **change)


@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize(
    ("overrides", "days", "total"),
    [
        ([override(2, 4, quantity=90)], 10, 160),
        ([override(2, 4, quantity=90)], 2.5, 35),
        ([override(0, 4, quantity=0)], 10, 50),
        ([override(-5, 4, quantity=300)], 10, 200),
        ([override(-30, -1, quantity=999)], 10, 100),
        ([override(0, 9, percent=0.2), override(5, 9, percent=0.5)], 10, 150),
        ([override(0, 4, quantity=5), override(0, 9, percent=1)], 10, 105),
        ([override(0, 9, quantity=10), override(0, 4, quantity=50)], 10, 55),
        ([override(800, 800, quantity=1010)], 900, 10000),
        ([Override(date.min, date.max, percent=-1)], 10, 0),
    ],
)
def test_overrides_reach_the_adu_to_the_day(period, overrides, days, total):
    forecast = outlook(STEADY, period=period, overrides=overrides)
    assert forecast.adu(TODAY, days) * days == pytest.approx(total)
    assert forecast.rates().per_day[0] == pytest.approx(10)


def test_a_quantity_falls_on_working_days():
    daily = [10.0 * (day.weekday() < 5) for day in dates(400)]
    week, weekend = override(6, 12, quantity=100), override(4, 5, quantity=30)
    forecast = outlook(daily, calendar=WEEKDAYS, overrides=[week])
    assert forecast.adu(week.first, 5) == pytest.approx(20)
    forecast = outlook(daily, calendar=WEEKDAYS, overrides=[weekend])
    assert forecast.adu(TODAY, 10) == pytest.approx(13)


def test_stored_rates_keep_overrides_and_their_holidays():
    calendar = engine.WorkCalendar(holidays={TODAY - timedelta(15)})
    overrides = [override(-20, 0, quantity=1000)]
    forecast = outlook(STEADY, calendar=calendar, overrides=overrides)
    stored = engine.Outlook.from_dict(json.loads(json.dumps(forecast.to_dict())))
    assert stored.rates().adu(TODAY, 1) == pytest.approx(50)


def test_the_chart_shows_both_and_the_backtest_neither():
    plain = outlook(poisson(10))
    raised = outlook(poisson(10), overrides=[override(6, 12, quantity=500)])
    assert plain.chart().overridden == ()
    assert raised.chart().forecast == plain.chart().forecast
    first, _, third = plain.chart().forecast[:3]
    assert raised.chart().overridden[:3] == pytest.approx((first, 500, third))
    assert raised.scores == plain.scores


def test_the_red_zone_covers_what_a_fixed_adu_misses():
    plain = outlook(poisson(10))
    raised = outlook(poisson(10), overrides=[override(0, 30, percent=1)])
    assert size(raised, adu=10).quantity > size(plain, adu=10).quantity + 60


@pytest.mark.parametrize(
    ("last", "change", "message"),
    [
        (-1, {"quantity": 1}, "before its first"),
        (1, {}, "needs a quantity or a percentage"),
        (1, {"quantity": -1}, "quantity must be"),
        (1, {"percent": -1.5}, "percentage must be"),
        (1, {"percent": float("nan")}, "percentage must be"),
    ],
)
def test_bad_overrides_are_refused(last, change, message):
    with pytest.raises(EngineError, match=message):
        override(0, last, **change)
