"""Arguments, backtests, intervals, routing and fallbacks, on generated histories."""

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import (
    METHODS,
    Code,
    EngineError,
    Note,
    Options,
    forecast,
)
from odoo.addons.ddmrp_forecast.engine.forecasting.method import Method, Prediction


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "magic"}, "Unknown method 'magic'"),
        ({"horizon": 0}, "horizon"),
        ({"horizon": 2.5}, "horizon"),
        ({"horizon": 10**9}, "horizon"),
        ({"season_length": 0}, "season_length"),
        ({"backtest_steps": -1}, "backtest_steps"),
        ({"histories": [[1], [1, np.inf]]}, "History 1 is infinite"),
        ({"histories": [np.ones((3, 3))]}, "2 dimensions"),
        ({"histories": [1, 2, 3]}, "list of one-dimensional"),
        ({"histories": [["a"]]}, "not a sequence of numbers"),
    ],
)
def test_bad_arguments(arguments, cause):
    good = {"histories": [[1, 2]], "horizon": 3, "season_length": 12}
    with pytest.raises(EngineError, match=cause):
        forecast(**good | arguments)


def test_bad_settings():
    with pytest.raises(EngineError, match="baseline_window"):
        Options(baseline_window=0)
    (result,) = forecast([[1, 2, 3]], 3, 1)
    with pytest.raises(EngineError, match="level"):
        result.interval(90)
    with pytest.raises(EngineError, match="beyond the horizon"):
        result.total_interval(4)


def test_many_series_keep_their_order():
    results = forecast(([size] * 3 for size in range(300)), 1, 1)
    assert [result.mean[0] for result in results] == list(range(300))
    assert forecast([], 1, 1) == []


def test_backtest_is_indexed_by_the_callers_history():
    (result,) = forecast(
        [[np.nan, 2, 4, np.nan, 8]],
        1,
        1,
        "moving_average",
        backtest_steps=2,
        options=Options(moving_average_window=2),
    )
    assert result.mean.tolist() == [6]
    assert result.backtest.origins.tolist() == [2, 3, 4]
    assert result.backtest.forecasts.tolist() == [[2, 2], [3, 3], [3, 3]]
    np.testing.assert_array_equal(
        result.backtest.actuals, [[4, np.nan], [np.nan, 8], [8, np.nan]]
    )


@pytest.mark.parametrize(("season_length", "origins"), [(7, 728), (52, 104), (12, 36)])
def test_origins_span_at_least_two_years(season_length, origins):
    (result,) = forecast([np.ones(1000)], 2, season_length)
    assert result.backtest.origins.tolist() == list(range(1000 - origins, 1000))


def test_intervals_cover_what_they_promise():
    random = np.random.default_rng(0)
    level = 200 + random.normal(0, 4, (400, 63)).cumsum(axis=1)
    demand = level + random.normal(0, 8, level.shape)
    periods, totals = [], []
    for result, row in zip(forecast(demand[:, :60], 3, 12), demand, strict=True):
        low, high = result.interval()
        periods.append((low <= row[60:]) & (row[60:] <= high))
        low, high = result.total_interval(3)
        totals.append(low <= row[60:].sum() <= high)
    assert 0.86 <= np.mean(periods) <= 0.94
    assert 0.86 <= np.mean(totals) <= 0.94


@pytest.mark.parametrize(
    ("history", "method", "reason"),
    [
        ([9, 11, 10] * 10, "theta+damped", Code.AUTO_REGULAR),
        ([4, 0, 0] * 10, "ses", Code.AUTO_SPARSE),
        ([9, 11, 10], "moving_average", Code.AUTO_SHORT),
    ],
)
def test_auto_says_what_it_chose(history, method, reason):
    (result,) = forecast([history], 3, 1)
    assert (result.method, result.notes[0].code) == (method, reason)


@pytest.mark.parametrize("season_length", [7, 12, 52])
def test_auto_follows_a_season(season_length):
    time = np.arange(5 * season_length + 3)
    truth = (100 + 0.1 * time) * (1 + 0.5 * np.sin(2 * np.pi * time / season_length))
    history = np.random.default_rng(1).normal(truth, 3)[:-season_length]
    (result,) = forecast([history], season_length, season_length)
    assert result.mean == pytest.approx(truth[-season_length:], rel=0.08)
    assert result.scores.rmse < result.baseline_scores.rmse
    assert Code.SEASONAL in {note.code for note in result.notes}


def test_an_off_season_is_not_dormancy():
    year = [0] * 9 + [20, 90, 30]
    (result,) = forecast([year * 4 + year[:9]], 3, 12)
    assert result.mean == pytest.approx(year[9:], rel=0.2)
    assert Code.DORMANT not in {note.code for note in result.notes}


def test_sba_is_croston_less_its_bias():
    (result,) = forecast([[6, 0, 0] * 20], 1, 12, "sba")
    assert result.mean[0] == pytest.approx(0.95 * 6 / 3)


@pytest.mark.parametrize(
    ("history", "season_length", "used", "reason"),
    [
        ([5, 0, 7] * 10, 12, "holt_winters_additive", Code.FALLBACK_ZEROS),
        ([5, 6, 7] * 5, 12, "damped", Code.FALLBACK_SHORT_HISTORY),
        ([5, 6, 7] * 10, 1, "damped", Code.FALLBACK_NO_SEASON),
    ],
)
def test_holt_winters_says_why_it_gave_way(history, season_length, used, reason):
    (result,) = forecast([history], 3, season_length, "holt_winters_multiplicative")
    assert (result.method, result.notes[0].code) == (used, reason)


def register_naive(monkeypatch, spoil=lambda rates: rates, slow=False):
    """Add a method that repeats the last value, and spoils series of odd length."""

    def predict(series):
        rates = series.values[series.origins - 1]
        return Prediction.flat(
            series, spoil(rates) if len(series.values) % 2 else rates
        )

    method = Method(lambda batch: [predict(series) for series in batch], slow=slow)
    monkeypatch.setitem(METHODS, "trial", method)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda rates: rates[999], Code.FALLBACK_FAILED),
        (lambda rates: rates[1:], Code.FALLBACK_FAILED),
        (lambda rates: rates * np.nan, Code.FALLBACK_IMPLAUSIBLE),
        (lambda rates: rates * 1e6, Code.FALLBACK_IMPLAUSIBLE),
    ],
)
def test_a_failure_stays_with_its_series(monkeypatch, spoil, reason):
    register_naive(monkeypatch, spoil)
    bad, good = forecast([[1, 2, 3, 4, 5], [1, 2, 3, 4]], 1, 12, "trial")
    assert (good.method, good.mean[0]) == ("trial", 4)
    assert good.notes[0] == Note(Code.METHOD_REQUESTED, {"method": "trial"})
    assert (bad.method, bad.mean[0], bad.notes[0].code) == ("moving_average", 4, reason)
    assert bad.backtest.forecasts[:, 0].tolist() == [1, 1.5, 2, 3]


def test_a_slow_method_gets_few_origins(monkeypatch):
    register_naive(monkeypatch, slow=True)
    (result,) = forecast([np.arange(1, 61)], 1, 12, "trial")
    assert result.backtest.origins.tolist() == list(range(36, 60, 3))
    assert result.backtest.forecasts[:, 0].tolist() == list(range(36, 60, 3))
    assert result.baseline_scores.mad == pytest.approx(2)
