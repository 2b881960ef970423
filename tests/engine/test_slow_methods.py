"""ARIMA, Prophet and the neural network. All but the apparel history is generated."""

import logging
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from dateutil.easter import easter

from odoo.addons.ddmrp_forecast.engine import METHODS, Code, Context, Options, forecast
from odoo.addons.ddmrp_forecast.engine.forecasting import origins
from odoo.addons.ddmrp_forecast.engine.forecasting.methods import arima
from odoo.addons.ddmrp_forecast.engine.forecasting.methods.arma import Model, Order

pytestmark = pytest.mark.usefixtures("one_slow_origin")

CSV = Path(__file__).parents[2] / "demo" / "apparel.csv"
APPAREL = np.loadtxt(CSV, delimiter=",", skiprows=1, usecols=2) / 1e6
TRAINING, ACTUAL = APPAREL[:114], APPAREL[114:]
PUBLISHED_ORDER = (0, 1, 1, 1, 1, 0)
PUBLISHED_FORECAST = [2.74, 3.56, 5.15, 6.08, 3.46, 2.70]
SLOW = ["arima", "bayesian_arima", "prophet", "neural"]


def run(method, history, horizon=6, season_length=12, context=None, **options):
    return forecast(
        [history],
        horizon,
        season_length,
        method,
        options=Options(**options),
        contexts=[context],
    )[0]


def noise(periods, seed=0):
    return np.random.default_rng(seed).normal(0, 1, periods)


def test_the_published_arima():
    result = run("arima", TRAINING, arima_order=PUBLISHED_ORDER)
    assert result.mean == pytest.approx(PUBLISHED_FORECAST, abs=0.006)
    statistics = result.details["statistics"]
    assert statistics["order"] == "(0,1,1)(1,1,0)[12] + c"
    assert statistics["coefficients"] == "ma1 -0.735, sar1 -0.351"
    assert statistics["invertible"] is True


def test_likelihood_forecast_and_diagnostics_match_statsmodels():
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    order = Order(2, 1, 1, 1, 1, 1, 12)
    fit = Model(TRAINING, order, False, np.empty((120, 0))).at(0.5 * noise(5))
    parameters = np.r_[np.concatenate(order.coefficients(fit.free)), fit.variance]
    theirs = SARIMAX(TRAINING, order=order[:3], seasonal_order=order[3:])
    ahead = theirs.filter(parameters).get_forecast(6)
    assert fit.forecast() == pytest.approx(ahead.predicted_mean, abs=1e-4)
    assert fit.forecast_variance() == pytest.approx(ahead.var_pred_mean, rel=1e-3)

    theirs = SARIMAX(
        TRAINING,
        order=(0, 1, 1),
        seasonal_order=(1, 1, 0, 12),
        exog=np.arange(114) ** 2 / 24,
        simple_differencing=True,
    ).fit(disp=False)
    ours = run("arima", TRAINING, arima_order=PUBLISHED_ORDER).details["statistics"]
    assert (ours["aic"], ours["bic"]) == pytest.approx(
        (theirs.aic, theirs.bic), abs=0.01
    )
    spread_p = theirs.test_heteroskedasticity("breakvar")[0, 1]
    assert ours["constant_variance_p"] == pytest.approx(spread_p, rel=0.05)
    assert ours["normality_p"] < 0.001 < ours["ljung_box_p"] < 0.05


@pytest.mark.parametrize("method", SLOW)
def test_apparel_is_forecast_far_better_than_by_the_moving_average(method):
    result = run(method, TRAINING)
    assert result.method == method and result.details["statistics"]
    assert np.abs(result.mean / ACTUAL - 1).mean() < 0.15  # the average has 0.381


@pytest.mark.parametrize("method", SLOW)
def test_a_season_of_52_weeks(method):
    wave = 100 + 40 * np.sin(2 * np.pi * np.arange(260) / 52)
    result = run(method, wave[:208] + 5 * noise(208), 52, 52)
    assert result.method == method
    assert np.abs(result.mean - wave[208:]).mean() < 5


@pytest.mark.parametrize("transform", ["log", "box_cox"])
def test_a_transformation_follows_swings_that_grow(transform):
    time = np.arange(84)
    truth = np.exp(0.03 * time + 0.5 * np.sin(2 * np.pi * time / 12))
    history = truth[:72] * (1 + 0.02 * noise(72))
    result = run("arima", history, 12, arima_transform=transform)
    assert result.details["statistics"]["box_cox_power"] <= 0.1
    assert result.mean == pytest.approx(truth[72:], rel=0.06)
    history[30] = 0
    result = run("arima", history, arima_transform=transform)
    assert Code.NOT_TRANSFORMED in {note.code for note in result.notes}


def test_calendar_effects_are_kept_only_when_significant():
    months = np.arange("2015-01", "2025-02", dtype="datetime64[M]").astype("M8[D]")
    days = np.busday_count(months[:-1], months[1:])
    context = Context(dates=months[:-1], period="month", working_days=days)
    eves = [
        np.datetime64(easter(y)) - n for y in range(2015, 2025) for n in range(1, 9)
    ]
    share = np.diff(np.sort(eves).searchsorted(months)) / 8
    for key, effect in {"easter_t": 30 * share, "working_days_t": 5.0 * days}.items():
        history = 100 + effect[:108] + noise(108, seed=1)
        result = run("arima", history, 12, context=context, arima_calendar=True)
        assert [k for k in result.details["statistics"] if k.endswith("_t")] == [key]
        assert result.mean == pytest.approx(100 + effect[108:], abs=2)


def test_a_fit_that_does_not_converge_falls_back(monkeypatch):
    monkeypatch.setattr(arima, "_MOST_ITERATIONS", 1)
    result = run("arima", TRAINING, arima_order=(3, 1, 3, 0, 1, 0))
    assert (result.method, result.notes[0].code) == (
        "theta",
        Code.FALLBACK_NOT_CONVERGED,
    )


@pytest.mark.parametrize(
    ("history", "season_length", "code"),
    [
        (TRAINING[:30], 12, Code.FALLBACK_SHORT_HISTORY),
        (TRAINING, 1, Code.FALLBACK_NO_SEASON),
        (np.tile([3, 0, 0], 20), 12, Code.FALLBACK_MOSTLY_EMPTY),
        (np.full(60, 3), 12, Code.FALLBACK_UNVARYING),
    ],
)
def test_a_history_that_does_not_suit_is_named(history, season_length, code):
    result = run("arima", history, 6, season_length, arima_order=PUBLISHED_ORDER)
    assert result.notes[0].code == code


def test_bayesian_arima_agrees_with_the_published_model_and_bears_gaps():
    result = run("bayesian_arima", TRAINING, arima_order=PUBLISHED_ORDER)
    assert result.mean == pytest.approx(PUBLISHED_FORECAST, rel=0.02)
    assert 0.15 < result.details["statistics"]["acceptance_rate"] < 0.6
    gappy = TRAINING.copy()
    gappy[[20, 50, 51, 52, 104, 113]] = np.nan
    result = run("bayesian_arima", gappy, arima_order=PUBLISHED_ORDER)
    assert result.details["statistics"]["unknown_periods"] == 6
    assert np.abs(result.mean / ACTUAL - 1).mean() < 0.2


def test_the_network_learns_a_cycle_that_is_not_the_season():
    wave = 100 + 30 * np.sin(2 * np.pi * np.arange(159) / 9)
    result = run("neural", wave[:150] + noise(150), 9, 1)
    assert result.mean == pytest.approx(wave[150:], abs=8)


def test_prophet_learns_holidays_and_keeps_quiet(caplog, capfd):
    caplog.set_level(logging.DEBUG, "cmdstanpy")
    weeks = np.datetime64("2023-01-02") + 7 * np.arange(100)
    rushed = [7, 18, 33, 41, 60, 77, 96]
    holidays = frozenset(date.fromisoformat(str(weeks[i] + 2)) for i in rushed)
    history = (100 + 50 * np.isin(np.arange(100), rushed) + noise(100))[:94]
    context = Context(dates=weeks, period="week", holidays=holidays)
    result = run("prophet", history, 6, 52, context)
    assert result.mean == pytest.approx([100, 100, 150, 100, 100, 100], abs=3)
    assert result.details["statistics"]["holiday_periods"] == 6
    unaware = run("prophet", history, 6, 52, replace(context, holidays=frozenset()))
    assert unaware.mean.max() < 110
    assert not caplog.records and capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("method", "package"), [("prophet", "prophet"), ("neural", "scikit-learn")]
)
def test_a_missing_package_is_named(method, package, monkeypatch):
    monkeypatch.setitem(sys.modules, METHODS[method].requires, None)
    result = run(method, TRAINING)
    assert not METHODS[method].installed
    assert result.notes[0].code == Code.FALLBACK_NOT_INSTALLED
    assert result.notes[0].values["package"] == package
    np.testing.assert_array_equal(result.mean, run("theta", TRAINING).mean)


def test_thorough_blends_the_real_methods(monkeypatch):
    monkeypatch.setattr(origins, "_MOST_ORIGINS", 4)
    result = run("thorough", TRAINING)
    assert set(result.details["weights"]) & set(SLOW)
    assert np.abs(result.mean / ACTUAL - 1).mean() < 0.15
