"""Naive methods, the chosen window, Holt, Croston and aggregation on generated data."""

import numpy as np
import pytest
from daily_demand import codes
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Code, forecast

SPARSE = [4, 0, 0, 7, 0, 2, 0, 0, 0, 0, 9, 0, 0, 3, 0, 0, 0, 5]


def one(method, history, horizon=3, season_length=12):
    return forecast([history], horizon, season_length, method)[0]


def window(result):
    (note,) = (note for note in result.notes if note.code == Code.WINDOW_CHOSEN)
    return note.values["periods"]


def test_naive_repeats_the_last_known_period():
    result = one("naive", [4, 9, 6, np.nan])
    assert result.mean == approx(6)
    assert result.backtest.forecasts[:, 0] == approx([4, 9, 6])


def test_seasonal_naive_reaches_back_for_an_unknown_period():
    result = one("seasonal_naive", [1, 2, 3, 4, 5, np.nan, 7, 8, 9], 6, 4)
    assert result.mean == approx([2, 7, 8, 9, 2, 7])


def test_seasonal_naive_keeps_a_long_off_season():
    year = [30, 80, 20] + [0] * 9
    assert one("seasonal_naive", year * 3, 12).mean == approx(year)


@pytest.mark.parametrize("method", ["naive", "seasonal_naive"])
def test_chance_gaps_are_not_copied(method):
    result = one(method, SPARSE)
    assert (result.method, codes(result)[0]) == ("moving_average", "fallback_sparse")


def test_the_window_is_long_for_noise_and_short_for_a_trend():
    noise = np.random.default_rng(0).normal(100, 10, 200)
    steady = one("moving_average_best", noise)
    assert window(steady) >= 9
    assert steady.mean == approx(noise[-window(steady) :].mean())
    rising = one("moving_average_best", np.arange(1, 41))
    assert window(rising) == 2
    assert rising.mean == approx(39.5)


def test_holt_does_not_level_off():
    line = 100 + 5.0 * np.arange(60)
    assert one("holt", line[:36], 24).mean == approx(line[36:])
    assert one("damped", line[:36], 24).mean[-1] < line[-1] - 5


def test_croston_is_size_over_interval():
    assert one("croston", [6, 0, 0] * 20).mean == approx(2)


def test_sba_is_croston_less_half_of_alpha():
    croston, sba = one("croston", SPARSE), one("sba", SPARSE)
    assert sba.mean == approx(croston.mean * (1 - 0.1 / 2))
    assert sba.backtest.forecasts[1:] == approx(croston.backtest.forecasts[1:] * 0.95)


def test_aggregation_smooths_buckets_of_the_usual_interval():
    def rate(size):
        buckets = np.reshape(SPARSE, (-1, size)).mean(axis=1)
        return np.average(buckets[::-1], weights=0.9 ** np.arange(len(buckets)))

    assert one("adida", SPARSE).mean == approx(rate(3))
    assert one("imapa", SPARSE).mean == approx((rate(1) + rate(2) + rate(3)) / 3)
