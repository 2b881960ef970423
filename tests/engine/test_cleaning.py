import json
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
    request,
    size,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import Cleaning, Code, Correction, EngineError
from odoo.addons.ddmrp_forecast.engine.forecasting import demand
from odoo.addons.ddmrp_forecast.engine.history.cleaning.settings import ACTIONS

detectors = pytest.mark.parametrize("detector", ["robust", "chen_liu"])
SPIKE = TODAY - timedelta(20)
# An outlier, but under the 14 days of demand that make an unusual order.
SIZE = 120


def spiked(daily=None, ago=20, size=SIZE):
    daily = poisson(10) if daily is None else np.array(daily, float)
    daily[-ago] += size
    return daily


def decided(action, quantity=0, first=SPIKE, last=SPIKE):
    return [Correction(first, last, action, quantity)]


def noted(forecast):
    return [row for row in forecast.periods() if row.reason]


def adu(forecast):
    return forecast.adu(TODAY, 14)


def test_a_flag_changes_no_number():
    flagged, off = outlook(spiked()), outlook(spiked(), cleaning=Cleaning("off"))
    [row] = noted(flagged)
    assert row.first <= SPIKE <= row.last
    assert (row.reason, row.used) == ("outlier", row.recorded)
    assert row.score > 10
    assert Code.OUTLIERS_FLAGGED in codes(flagged)
    assert flagged.chart() == off.chart()
    assert not noted(off)


@detectors
@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_a_corrected_spike_leaves_the_forecast_and_stays_a_risk(detector, period):
    cleaning = Cleaning("correct", detector)
    twice = spiked(spiked(ago=230, size=500), size=500)
    forecast = outlook(twice, period=period, cleaning=cleaning)
    [row] = [row for row in noted(forecast) if row.first <= SPIKE <= row.last]
    assert row.used == pytest.approx(row.recorded - 500, rel=0.2, abs=6)
    assert adu(forecast) == pytest.approx(10, rel=0.07)
    assert forecast.record.daily.max() > 500
    assert Code.OUTLIERS_CORRECTED in codes(forecast)
    assert max(forecast.chart().history) > max(forecast.chart().used)


@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize(
    ("action", "reason", "risk"),
    [
        ("accept", "accepted", True),
        ("one_off", "one_off", False),
        ("exclude", "excluded", False),
        ("retype", "retyped", False),
    ],
)
def test_decisions_hold_in_any_period(period, action, reason, risk):
    forecast = outlook(spiked(), period=period, corrections=decided(action, 10))
    [row] = [row for row in noted(forecast) if row.first <= SPIKE <= row.last]
    assert row.reason == reason
    assert row.used == pytest.approx(row.recorded - SIZE, abs=10)
    assert adu(forecast) == pytest.approx(10, rel=0.07)
    assert (np.nanmax(forecast.record.daily) > SIZE) == risk
    assert Code.CORRECTED_BY_PLANNER in codes(forecast)
    stored = engine.Outlook.from_dict(json.loads(json.dumps(forecast.to_dict())))
    assert stored.periods() == forecast.periods()


def test_a_one_off_needs_less_red_zone_than_an_accepted_outlier():
    accepted, one_off = (
        size(outlook(spiked(), corrections=decided(action))).quantity
        for action in ("accept", "one_off")
    )
    assert one_off < 0.8 * accepted


def test_the_later_decision_wins_and_a_rejected_outlier_stays():
    corrections = decided("exclude") + decided("retype", 3) + decided("reject")
    forecast = outlook(spiked(), cleaning=Cleaning("correct"), corrections=corrections)
    [row] = noted(forecast)
    assert (row.reason, row.used) == ("rejected", row.recorded)
    assert adu(forecast) == adu(outlook(spiked()))


def test_a_retyped_range_has_its_total():
    week = outlook(spiked()).periods()[-3]
    corrections = decided("retype", 123, week.first, week.last)
    row = outlook(spiked(), calendar=WEEKDAYS, corrections=corrections).periods()[-3]
    assert (row.recorded, row.used) == pytest.approx((week.recorded, 123))


def test_an_excluded_first_sale_is_still_shown():
    daily = np.concatenate(([900.0], np.zeros(99), poisson(10, 200)))
    first = dates(300)[0]
    forecast = outlook(daily, corrections=decided("exclude", 0, first, first))
    row = forecast.periods()[0]
    assert (row.recorded, row.used, row.reason) == (900, None, "excluded")


def test_unknown_periods_are_interpolated_and_negative_ones_are_zero():
    daily = np.full(400, 10.0)
    daily[-64:-50], daily[-100] = np.nan, -200
    rows = [(r.reason, r.recorded, r.used) for r in noted(outlook(daily))]
    assert rows == [("negative", -140, 0), *[("unknown", None, pytest.approx(70))] * 2]


@detectors
@pytest.mark.parametrize("period", ["week", "month"])
@pytest.mark.parametrize("days", [800, 1461])
def test_a_yearly_peak_is_no_outlier(detector, period, days):
    peaks = [
        60 if day.month == 12 and 8 < day.day < 23 else 10 for day in dates(days, TODAY)
    ]
    daily = poisson(peaks, days)
    cleaning = Cleaning("correct", detector)
    assert not noted(outlook(daily, period=period, cleaning=cleaning))


@detectors
def test_ordinary_sales_of_a_sparse_item_are_no_outliers(detector):
    random, cleaning = np.random.default_rng(0), Cleaning("correct", detector)
    lumpy = (random.random(1461) < 0.04) * random.integers(1, 51, 1461)
    for daily in EVERY_TENTH_DAY, lumpy, poisson(0.05):
        assert not noted(outlook(daily, cleaning=cleaning))
    [row] = noted(outlook(spiked(poisson(0.05)), cleaning=cleaning))
    assert row.used < 5


@detectors
@pytest.mark.parametrize("weeks", [3, 6, 12])
@pytest.mark.parametrize("ratio", [0.4, 2])
def test_a_level_shift_is_news(detector, weeks, ratio):
    level = np.full(1461, 30.0)
    level[-1 - 7 * weeks :] *= ratio
    forecast = outlook(poisson(level), cleaning=Cleaning("correct", detector))
    [note] = [note for note in forecast.notes if note.code == Code.LEVEL_SHIFT]
    assert note.values == {"periods": weeks, "ratio": pytest.approx(ratio, rel=0.15)}
    assert [row.reason for row in noted(forecast)] == ["level_shift"]
    assert adu(forecast) == adu(outlook(poisson(level), cleaning=Cleaning("off")))


@detectors
def test_old_shifts_trends_and_seasons_are_no_news(detector):
    old = np.where(np.arange(1461) < 1000, 10, 30)
    winter = [40 if day.month < 4 else 10 for day in dates(1461)]
    for level in old, np.linspace(1, 100, 1461), winter:
        forecast = outlook(poisson(level), cleaning=Cleaning("correct", detector))
        assert Code.LEVEL_SHIFT not in codes(forecast)
        assert all(row.used == row.recorded for row in forecast.periods())


def test_chen_liu_tells_a_temporary_change():
    level = np.full(1461, 30.0)
    level[-141:-1] += np.repeat(60 * 0.7 ** np.arange(20), 7)
    rows = noted(outlook(poisson(level), cleaning=Cleaning("correct", "chen_liu")))
    assert len(rows) >= 3
    assert {row.reason for row in rows} == {"temporary_change"}
    assert [row.used for row in rows] == pytest.approx([210] * len(rows), rel=0.25)


@detectors
@pytest.mark.parametrize("cut", [700, 810, 905, 1000])
def test_no_backtest_origin_sees_the_future_through_cleaning(detector, cut):
    daily, on_hand = poisson(10, 1100), np.full(1100, 50.0)
    daily[[690, 900]] += 400
    daily[980:] *= 3
    for out in slice(680, 684), slice(800, 830):
        daily[out] = on_hand[out] = 0
    days = dates(1100)
    corrections = [
        Correction(days[690], days[690], "accept"),
        Correction(days[650], days[651], "exclude"),
        Correction(days[660], days[660], "one_off"),
    ]

    def backtest(daily, on_hand):
        cleaning = Cleaning("correct", detector)
        asked = [
            request(daily, cleaning=cleaning, on_hand=on_hand, corrections=corrections)
        ]
        [history] = demand.period_histories(asked)
        [(_, result)] = demand.forecast_periods(asked, [history])
        known = history.edges[result.backtest.origins] <= cut - (
            1100 - len(history.daily)
        )
        return result.risk_backtest.forecasts[known]

    before = backtest(daily, on_hand)
    daily[cut:], on_hand[cut:] = poisson(70, 1100 - cut), 0
    assert len(before) > 20
    np.testing.assert_allclose(backtest(daily, on_hand), before, rtol=1e-9)


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from([0, 0, 1, 5, 6, 400, -3, np.nan]), max_size=30),
    st.sampled_from([1, 3, 20]),
    st.lists(
        st.tuples(st.integers(-5, 90), st.integers(0, 60), st.sampled_from(ACTIONS)),
        max_size=3,
    ),
    st.sampled_from(["auto", "day", "week", "month"]),
    st.sampled_from(["robust", "chen_liu"]),
    st.sampled_from([1, 7, 30]),
    st.sampled_from([WEEKDAYS, engine.WorkCalendar()]),
)
def test_any_history_is_cleaned_to_a_sane_forecast(
    values, repeat, ranges, period, detector, span, calendar
):
    daily = np.tile(np.array(values, float), repeat)
    day = np.arange(len(daily))
    forecast = outlook(
        daily,
        period=period,
        calendar=calendar,
        cleaning=Cleaning("correct", detector),
        on_hand=np.where(day % 40 < 30, 5, 0),
        spans=np.where(day < len(daily) // 2, span, 1),
        corrections=[
            Correction(
                TODAY - timedelta(ago + length), TODAY - timedelta(ago), action, 9
            )
            for ago, length, action in ranges
        ],
    )
    assert 0 <= adu(forecast) < 4000
    assert size(forecast).quantity >= 0
    assert all(row.used is None or row.used >= 0 for row in forecast.periods())
    json.dumps(forecast.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Cleaning("drop"), "Unknown outlier treatment"),
        (lambda: Cleaning(detector="iqr"), "Unknown outlier detector"),
        (lambda: decided("delete"), "Unknown correction"),
        (lambda: decided("retype", -1), "quantity must be"),
        (lambda: decided("exclude", first=TODAY), "before its first"),
        (lambda: request([1, 2], on_hand=[1]), "The stock has 1 days"),
        (lambda: request([1, 2], spans=[1, 0]), "at least one day"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(EngineError, match=message):
        make()


@pytest.mark.parametrize("seed", range(6))
def test_using_the_usual_level_does_not_raise_the_reorder_level(seed):
    """A large order must not pass for a season, which would hide a part of its risk."""
    daily, day = poisson(85, 800, seed), 150 + 20 * seed
    daily[[-day, -day - 260]] += 1700
    ordered = TODAY - timedelta(day)
    accepted = (engine.Correction(ordered, ordered, "accept"),)
    flagged, usual = outlook(daily), outlook(daily, corrections=accepted)
    assert Code.SEASONAL not in codes(flagged)
    before, after = (size(f).quantity + 7 * f.adu(TODAY, 7) for f in (flagged, usual))
    assert after < 1.05 * before
