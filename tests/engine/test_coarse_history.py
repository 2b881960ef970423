import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, dates, outlook, poisson, size

from odoo.addons.ddmrp_forecast.engine import Cleaning


def spread(daily, by, exact=0):
    """The history as figures by week or month, but for its last `exact` days."""
    days = np.array(dates(len(daily)), "datetime64[D]")
    keys = (days.astype(int) + 3) // 7 if by == "week" else days.astype("datetime64[M]")
    _, figure, lengths = np.unique(keys, return_inverse=True, return_counts=True)
    coarse = figure < (figure[-exact] if exact else figure[-1])
    even = (np.bincount(figure, daily) / lengths)[figure]
    return np.where(coarse, even, daily), np.where(coarse, lengths[figure], 1)


@pytest.mark.parametrize("by", ["week", "month"])
@pytest.mark.parametrize("exact", [0, 120])
@pytest.mark.parametrize("rate", [0.3, 10])
def test_spreading_does_not_shrink_the_red_zone(by, exact, rate):
    real, honest, naive = np.zeros(3)
    for seed in range(8):
        daily = poisson(rate, seed=seed)
        even, spans = spread(daily, by, exact)
        real += size(outlook(daily), lead_time=3).quantity
        honest += size(outlook(even, spans=spans), lead_time=3).quantity
        naive += size(outlook(even), lead_time=3).quantity
    assert naive < honest
    assert 0.95 * real < honest < 1.6 * real


@pytest.mark.parametrize(
    ("by", "exact", "period"),
    [("month", 200, "month"), ("month", 500, "week"), ("week", 0, "week")],
)
def test_spans_steer_the_period(by, exact, period):
    even, spans = spread(poisson(10), by, exact)
    assert outlook(even, spans=spans).period == period


def test_a_spread_weekend_makes_no_busy_friday():
    even, spans = spread(np.full(730, 10.0), "week")
    even[spans == 1] = 14
    forecast = outlook(even, spans=spans, calendar=WEEKDAYS, period="day")
    assert forecast.rates().per_day[:5] == pytest.approx([14] * 5)


def test_spread_days_do_not_flatten_a_weekday_pattern():
    daily = poisson([40 if day.weekday() == 0 else 5 for day in dates(1461)])
    even, spans = spread(daily, "month", 90)
    forecast = outlook(even, spans=spans, period="day")
    assert TODAY.weekday() == 1
    assert forecast.rates().per_day[:7] == pytest.approx([5] * 6 + [40], rel=0.3)


@pytest.mark.parametrize("detector", ["robust", "chen_liu"])
def test_real_weeks_are_no_outliers_beside_spread_ones(detector):
    daily = np.random.default_rng(0).gamma(0.7, 10, 1461)
    even, spans = spread(daily, "month", 100)
    cleaning = Cleaning("correct", detector)
    forecast = outlook(even, spans=spans, period="week", cleaning=cleaning)
    assert not [row for row in forecast.periods() if row.reason]
