"""The figures behind a result's pictures. All but the apparel history is generated."""

import json
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from statsmodels.tsa.statespace.sarimax import SARIMAX

from odoo.addons.ddmrp_forecast.engine import (
    DemandRequest,
    Options,
    Outlook,
    WorkCalendar,
    forecast_demand,
)
from odoo.addons.ddmrp_forecast.engine.analysis.diagnostics import errors
from odoo.addons.ddmrp_forecast.engine.analysis.diagnostics.arima_candidates import (
    arima_candidates,
)
from odoo.addons.ddmrp_forecast.engine.analysis.diagnostics.history import (
    StoredHistory,
    decompose,
    subseries,
)
from odoo.addons.ddmrp_forecast.engine.analysis.diagnostics.omitted import Omitted

pytestmark = pytest.mark.usefixtures("one_slow_origin")

MONDAY = date(2021, 1, 4)
CSV = Path(__file__).parents[2] / "demo" / "apparel.csv"
APPAREL = np.loadtxt(CSV, delimiter=",", skiprows=1, usecols=2)[:114] / 1e6


def stored(daily, start=MONDAY, **settings):
    (outlook,) = forecast_demand([DemandRequest(start, daily, **settings)])
    return Outlook.from_dict(json.loads(json.dumps(outlook.to_dict())))


def by_month(rates, **settings):
    """An outlook whose months, from January 1996, have these rates per day."""
    months = np.datetime64("1996-01") + np.arange(len(rates) + 1)
    days = np.diff(months.astype("datetime64[D]")).astype(int)
    return stored(np.repeat(rates, days), date(1996, 1, 1), period="month", **settings)


def noise(count, seed=0):
    return np.random.default_rng(seed).normal(0, 1, count)


def test_the_parts_add_up_and_recover_trend_and_season():
    time = np.arange(60)
    trend, index = 100.0 + time, 1 + 0.3 * np.sin(2 * np.pi * time / 12)
    history = StoredHistory.of(by_month(trend * index + 2 * noise(60)))
    parts = decompose(history)
    assert sum(parts) == pytest.approx(history.rates)
    assert parts.trend == pytest.approx(trend, rel=0.04)
    assert parts.season == pytest.approx(trend * (index - 1), abs=5)


def test_noise_is_not_shown_as_a_season():
    long, short = (
        decompose(StoredHistory.of(stored(20 + noise(days)))) for days in (1100, 500)
    )
    assert long.season.std() < long.remainder.std() / 2
    assert short.season is Omitted.UNDER_TWO_SEASONS
    assert short.trend == pytest.approx(20, abs=0.4)
    growing = decompose(StoredHistory.of(by_month(np.arange(10.0, 50))))
    assert growing.season is Omitted.NO_SEASON


@pytest.mark.parametrize("period", ["week", "month"])
def test_the_month_plot_puts_each_month_in_its_place(period):
    days = np.datetime64(MONDAY) + np.arange(3 * 365)
    july = days.astype("datetime64[M]").astype(int) % 12 == 6
    lines = subseries(StoredHistory.of(stored(10.0 + 5 * july, period=period)))
    assert list(lines) == list(range(12))
    assert lines[6][:3] == pytest.approx(15, abs=0.7)
    assert lines[2][:3] == pytest.approx(10)


def test_days_are_grouped_by_weekday_and_holidays_leave_gaps():
    holiday = MONDAY + timedelta(9)
    calendar = WorkCalendar((True,) * 5 + (False,) * 2, frozenset([holiday]))
    daily = np.tile([1.0, 2, 3, 4, 5, 0, 0], 10)
    daily[9] = 0
    lines = subseries(StoredHistory.of(stored(daily, period="day", calendar=calendar)))
    assert {day: np.nanmean(line) for day, line in lines.items()} == {
        day: day + 1 for day in range(5)
    }
    assert np.isnan(lines[2][1])


def test_no_history_on_a_closed_day():
    calendar = WorkCalendar((True,) * 5 + (False,) * 2)
    outlook = stored([0] * 5, period="day", calendar=calendar)
    assert decompose(StoredHistory.of(outlook)) is Omitted.NO_DEMAND


def test_errors_that_persist_are_outside_the_limits():
    wave = 20 + 8 * np.sin(np.arange(900) / 40) + noise(900)
    slow = errors.autocorrelation(stored(wave, method="moving_average").record)
    assert slow.values[0] > 0.8 and slow.limit == pytest.approx(1.96 / 104**0.5)
    # The errors of the naive method on noise are its differences, which correlate by -0.5.
    daily = 20 + noise(900)
    daily[700:714] = np.nan
    naive = errors.autocorrelation(stored(daily, method="naive").record)
    assert naive.values[0] == pytest.approx(-0.5, abs=0.15)
    assert naive.limit == pytest.approx(1.96 / 102**0.5)


def test_the_curves_are_on_the_scale_of_the_histogram():
    record = stored(20 + 3 * noise(900)).record
    found, residuals = errors.distribution(record), record.residuals()
    assert [fit.distribution for fit in found.fits] == ["normal", "logistic", "cauchy"]
    assert found.shares.sum() == pytest.approx(1)
    density = stats.norm(*stats.norm.fit(residuals)).pdf(found.grid)
    width = found.edges[1] - found.edges[0]
    assert found.curves[0] == pytest.approx(density * width, abs=0.002)
    assert np.trapezoid(found.curves[2], found.grid) == pytest.approx(width, rel=0.01)
    assert found.ordered.tolist() == sorted(residuals)
    assert np.abs(found.ordered - found.normal).mean() < 0.15 * residuals.std()


@pytest.mark.parametrize(
    ("daily", "of_history", "of_errors"),
    [
        ([], Omitted.NO_DEMAND, Omitted.NO_DEMAND),
        ([0] * 400, Omitted.NO_DEMAND, Omitted.NO_DEMAND),
        ([3, 5, 4], Omitted.SHORT_HISTORY, Omitted.FEW_ERRORS),
        ([4] + [0] * 150 + [2] + [0] * 150, Omitted.FEW_SALES, None),
        ([7.3] * 800, Omitted.CONSTANT, Omitted.EQUAL_ERRORS),
    ],
)
@pytest.mark.parametrize("period", ["day", "auto", "month"])
def test_a_picture_without_meaning_is_left_out(daily, of_history, of_errors, period):
    outlook = stored(daily, period=period, method="arima")
    history = StoredHistory.of(outlook)
    assert decompose(history) is subseries(history) is of_history
    assert arima_candidates(outlook, Options()) is Omitted.ARIMA_NOT_USED
    if of_errors:
        assert errors.autocorrelation(outlook.record) is of_errors
        assert errors.distribution(outlook.record) is of_errors


@pytest.mark.parametrize(
    "options", [Options(), Options(arima_transform="log", arima_calendar=True)]
)
def test_the_search_is_repeated_with_the_same_winner(options):
    outlook = by_month(APPAREL, method="arima", options=options)
    best, *others = arima_candidates(outlook, options)
    assert (best.order, best.behind) == (outlook.details["statistics"]["order"], 0)
    behind = [one.behind for one in others]
    assert len(others) > 3 and behind == sorted(behind) and behind[0] > 0
    assert all(c.standard_error > 0 for one in others for c in one.coefficients)


@pytest.mark.filterwarnings("ignore")
def test_the_standard_errors_of_the_published_arima():
    options = Options(arima_order=(0, 1, 1, 1, 1, 0))
    outlook = by_month(APPAREL, method="arima", options=options)
    (only,) = arima_candidates(outlook, options)
    names, values, standard_errors = zip(*only.coefficients, strict=True)
    reference = SARIMAX(
        APPAREL, None, (0, 1, 1), (1, 1, 0, 12), "c", simple_differencing=True
    ).fit(cov_type="oim", disp=False)
    assert names == ("ma1", "sar1")
    assert values == pytest.approx((-0.735, -0.351), abs=0.002)
    assert standard_errors == pytest.approx(reference.bse[1:3], rel=0.02)
    stored_p = outlook.details["statistics"]["ljung_box_p"]
    assert only.ljung_box_p == pytest.approx(stored_p, abs=0.001)


@pytest.mark.parametrize("used", ["(2,1,2)(1,1,1)[12] + c", "(2,0,2)(1,1,0)[12]"])
def test_the_model_in_use_is_listed_even_if_the_search_now_misses_it(used):
    outlook = by_month(APPAREL[:48], method="arima")
    outlook.details["statistics"]["order"] = used
    best, *_others, last = arima_candidates(outlook, Options())
    assert best.order != last.order == used
    assert np.isnan(last.behind) == used.startswith("(2,0")


def test_a_coefficient_at_its_limit_has_no_standard_error():
    """Differencing noise gives an MA coefficient of -1, which is not invertible."""
    options = Options(arima_order=(0, 1, 1, 0, 0, 0))
    outlook = by_month(20 + noise(60, seed=1), method="arima", options=options)
    ((coefficient,),) = (one.coefficients for one in arima_candidates(outlook, options))
    assert coefficient.value == pytest.approx(-1, abs=0.002)
    assert np.isnan(coefficient.standard_error)


def test_a_result_of_release_1_has_every_picture():
    """The file is release 1's outlook for the first four years of the apparel history."""
    file = Path(__file__).with_name("outlook_of_release_1.json")
    outlook = Outlook.from_dict(json.loads(file.read_text()))
    history = StoredHistory.of(outlook)
    assert sum(decompose(history))[-47:] == pytest.approx(APPAREL[1:48], rel=1e-5)
    assert len(subseries(history)) == 12
    assert len(errors.autocorrelation(outlook.record).values) == 8
    assert len(errors.distribution(outlook.record).fits) == 3
    best, *_others = arima_candidates(outlook, Options())
    assert best.order == outlook.details["statistics"]["order"]


def test_arima_is_shown_as_a_member_of_a_combination():
    options = Options(combination=("arima", "ses"))
    outlook = by_month(APPAREL[:40], method="combination", options=options)
    assert len(arima_candidates(outlook, options)) > 1
