"""Rahman's (2008) published apparel example, and generated seasons."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import forecast
from odoo.addons.ddmrp_forecast.engine.forecasting.methods import (
    bayesian_seasonal as bayes,
)

FILE = Path(__file__).parents[2] / "demo" / "apparel.csv"
MILLIONS = np.loadtxt(FILE, delimiter=",", skiprows=1, usecols=2) / 1e6
TO_JUNE, ACTUAL = MILLIONS[:-6], MILLIONS[-6:]
YEARS = bayes.years_before(TO_JUNE, np.array([len(TO_JUNE)]), 12)  # July first
PUBLISHED = [2.59, 3.77, 4.49, 4.63, 2.73, 1.91]


def predict(history, horizon=6, season_length=12, method="bayesian_seasonal"):
    (result,) = forecast([history], horizon, season_length, method)
    assert result.method == method
    return result.mean


def mape(mean):
    return 100 * np.abs(mean / ACTUAL - 1).mean()


def test_published_example_with_january_to_june_as_the_off_season():
    (early,), (mean,) = bayes.estimates(YEARS, np.arange(12).reshape(1, 1, 12) >= 6)
    assert early[:6] == approx([3.24, 4.69, 5.68, 5.99, 3.49, 2.42], abs=0.005)
    assert mean[:6] == approx(PUBLISHED, abs=0.005)
    assert mape(mean[:6]) == approx(13.0, abs=0.05)


def test_it_finds_december_to_may_and_forecasts_much_the_same():
    assert np.flatnonzero(bayes.off_season(YEARS)).tolist() == [5, 6, 7, 8, 9, 10]
    assert predict(TO_JUNE) == approx(PUBLISHED, rel=0.025)


def test_the_three_month_mean_it_is_compared_with():
    assert mape(predict(TO_JUNE, method="moving_average")) == approx(38.1, abs=0.05)


@pytest.mark.parametrize("missing", [[-2, -5], [-9], [-3, -10, -11, -22, -40]])
def test_missing_months_are_filled(missing):
    history = TO_JUNE.copy()
    history[missing] = np.nan
    assert predict(history) == approx(predict(TO_JUNE), rel=0.06)


@pytest.mark.parametrize("length", [12, 52])
@pytest.mark.parametrize("phase", [0.03, 0.2, 0.45, 0.7])
def test_a_strong_off_season_lifts_the_forecast_from_any_origin(length, phase):
    wave = 100 + 60 * np.sin(2 * np.pi * (np.arange(length) / length + phase))
    assert predict(np.tile(wave, 5), length, length) == approx(wave)
    strong = np.r_[np.tile(wave, 4), np.where(wave < 100, 1.4, 1) * wave]
    lift = predict(strong, length, length) / wave
    assert lift[wave > 130] == approx(1.2, abs=0.04)
