"""What every method in the registry promises. All histories here are generated."""

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import METHODS, Code, forecast

pytestmark = [
    pytest.mark.parametrize("method", METHODS),
    pytest.mark.usefixtures("one_slow_origin"),
]


def seasonal(periods, season_length=12, seed=1):
    time = np.arange(periods)
    wave = 1 + 0.4 * np.sin(2 * np.pi * time / season_length)
    noise = np.random.default_rng(seed).normal(1, 0.08, periods)
    return (100 + 0.3 * time) * wave * noise


def sparse(periods, zeros=0.6, seed=2):
    random = np.random.default_rng(seed)
    return 1.0 * random.integers(1, 51, periods) * (random.random(periods) > zeros)


def assorted(season_length):
    periods = 4 * season_length + 9
    gappy = seasonal(periods, season_length, seed=3)
    gappy[[0, 5, 6, 20, -1]] = np.nan
    return [
        seasonal(periods, season_length),
        sparse(periods + 3),
        gappy,
        np.r_[np.zeros(15), seasonal(periods - 20, season_length)],
        np.r_[seasonal(periods, season_length), np.zeros(season_length + 5)],
        np.array([3.0, 5.0]),
    ]


def affordable(method, season_length):
    """A slow method gets the sparse history, the one with gaps and the shortest."""
    histories = assorted(season_length)
    return [histories[i] for i in (1, 2, 5)] if METHODS[method].slow else histories


def codes(result):
    return {note.code for note in result.notes}


def run(method, histories, horizon=6, season_length=12):
    """Forecast, and check what must hold of any result."""
    results = forecast(histories, horizon, season_length, method)
    for history, result in zip(histories, results, strict=True):
        low, high = result.interval()
        assert result.mean.shape == low.shape == high.shape == (horizon,)
        assert np.isfinite(high).all()
        assert ((low >= 0) & (low <= result.mean) & (result.mean <= high)).all()
        low, high = result.total_interval(horizon)
        assert 0 <= low <= result.mean.cumsum()[-1] <= high < np.inf
        past = result.backtest.forecasts
        assert np.isfinite(past).all() and (past >= 0).all()
        assert result.mean.max() <= 5.0 * np.nanmax(np.r_[history, 0.0])
        assert set(result.method.split("+")) <= set(METHODS) - {"auto"}
        assert result.notes
        assert Code.FALLBACK_FAILED not in codes(result)
        if method not in ("auto", result.method) and result.demand_class != "none":
            assert result.notes[0].code.startswith("fallback_")
            assert result.notes[0].values["method"] == method
    return results


def one(method, history, horizon=6, season_length=12):
    return run(method, [history], horizon, season_length)[0]


def assert_within(forecasts, history):
    """The ends count, but for rounding: `naive` repeats the last value, whatever it is."""
    assert forecasts == pytest.approx(np.clip(forecasts, min(history), max(history)))


def assert_identical(first, second):
    np.testing.assert_array_equal(first.mean, second.mean)
    np.testing.assert_array_equal(first.backtest.origins, second.backtest.origins)
    np.testing.assert_array_equal(first.backtest.forecasts, second.backtest.forecasts)
    assert (first.method, first.notes) == (second.method, second.notes)
    assert repr(first.scores) == repr(second.scores)


@pytest.mark.parametrize("history", [[], [0] * 30, [np.nan] * 5, [0, -4, 0]])
def test_no_demand(method, history):
    result = one(method, history)
    assert not result.mean.any()
    assert Code.NO_DEMAND in codes(result)
    assert result.scores is None and result.baseline_scores is None


def test_very_short_histories_beside_a_long_one(method):
    shorts = [[9, 11, 10, 12, 8, 10][:periods] for periods in (1, 2, 4, 6)]
    long, *results = run(method, [seasonal(60), *shorts])
    assert_identical(long, one(method, seasonal(60)))
    for history, result in zip(shorts, results, strict=True):
        assert_within(result.mean, history)
        assert Code.SHORT_HISTORY in codes(result)
        assert (result.interval()[1] > result.mean).all()


@pytest.mark.parametrize("season_length", [1, 7, 12, 52])
def test_constant_demand(method, season_length):
    result = one(method, [7] * 100, season_length=season_length)
    assert result.mean == pytest.approx(7)
    assert result.scores.mad == pytest.approx(0, abs=1e-9)
    assert result.scores.tracking_signal == 0


@pytest.mark.parametrize("season_length", [1, 7, 12])
def test_a_single_sale(method, season_length):
    result = one(method, [0, 0, 0, 0, 2, 0, 0], season_length=season_length)
    assert ((result.mean > 0) & (result.mean < 1)).all()


@pytest.mark.parametrize("phase", [0, 4, 9])
def test_ten_units_every_tenth_day(method, phase):
    history = np.roll(np.tile([10] + [0] * 9, 40), phase)
    result = one(method, history, horizon=28, season_length=7)
    assert result.mean.mean() == pytest.approx(1, abs=0.2)
    assert result.demand_class == "intermittent"


def test_season_with_empty_months(method):
    year = [0, 0, 5, 20, 40, 60, 80, 60, 40, 20, 5, 3]
    result = one(method, year * 4, horizon=12)
    assert result.mean.max() <= 100
    if METHODS[method].seasonal:
        assert result.mean == pytest.approx(year, abs=6)


@pytest.mark.parametrize("zeros", [0.4, 0.6, 0.8])
def test_sparse_demand_does_not_explode(method, zeros):
    histories = [sparse(20 + 5 * seed, zeros, seed) for seed in range(8)]
    for history, result in zip(histories, run(method, histories, 24), strict=True):
        assert result.mean.max() <= 2 * history.max()


def test_steep_rise_in_millions(method):
    history = np.arange(1, 13, dtype=np.int32) ** 2 * 10_000_000
    integers, floats = run(method, [history, history.astype(float)])
    assert_identical(integers, floats)
    assert (integers.mean > history.mean()).all()


def test_a_fall_stops_at_zero(method):
    result = one(method, np.linspace(120, 2, 30), horizon=36)
    assert result.mean[-1] < 40


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_scale(method, factor):
    histories = affordable(method, 12)
    scaled = run(method, [history * factor for history in histories])
    for result, other in zip(run(method, histories), scaled, strict=True):
        if not METHODS[method].whole_unit:
            assert other.mean / factor == pytest.approx(result.mean, abs=1e-6)


@pytest.mark.parametrize("period", [3, 20, 34, 35])
def test_returns_never_raise_the_forecast(method, period):
    steady = np.full(36, 10.0)
    returned, empty = steady.copy(), steady.copy()
    returned[period], empty[period] = -50, 0
    with_return, with_zero = run(method, [returned, empty], horizon=12)
    assert (with_return.mean <= with_zero.mean).all()
    assert with_return.mean.mean() <= 10 + 1e-9
    assert Code.NEGATIVE_PERIODS in codes(with_return)


@pytest.mark.parametrize("before", [0, np.nan])
def test_time_before_launch_is_not_zero_demand(method, before):
    sales = [50, 52, 48, 51, 49, 50, 53, 47]
    result = one(method, [before] * 40 + sales)
    assert_within(result.mean, sales)
    assert result.demand_class == "smooth"
    assert result.backtest.origins[0] > 40
    assert (Code.LATE_LAUNCH in codes(result)) == (before == 0)


@pytest.mark.parametrize(
    ("season_length", "steady", "idle"), [(7, 700, 400), (52, 150, 57), (12, 48, 13)]
)
def test_dormant(method, season_length, steady, idle):
    history = np.r_[seasonal(steady, season_length), np.zeros(idle)]
    result = one(method, history, season_length=season_length)
    assert result.mean.max() < 10
    assert Code.DORMANT in codes(result)


def test_unknown_periods_are_not_zeros(method):
    history = np.full(60, 20.0)
    history[[3, 4, 30, 58, 59]] = np.nan
    assert one(method, history).mean == pytest.approx(20)


@pytest.mark.parametrize("season_length", [5, 12, 52])
def test_deterministic_and_independent_of_the_batch(method, season_length):
    histories = affordable(method, season_length)
    together = run(method, histories, 6, season_length)
    backward = run(method, histories[::-1], 6, season_length)[::-1]
    for history, first, second in zip(histories, together, backward, strict=True):
        assert_identical(first, second)
        assert_identical(first, one(method, history, 6, season_length))


@pytest.mark.parametrize("season_length", [7, 12])
def test_the_backtest_never_sees_the_future(method, season_length):
    histories = affordable(method, season_length)
    results = run(method, histories, 6, season_length)
    for history, result in zip(histories, results, strict=True):
        backtest = result.backtest
        cases = [
            (row + 1, np.r_[history[:origin], future(len(history) - origin)])
            for row, origin in list(enumerate(backtest.origins))[::3]
            for future in (np.zeros, lambda periods: 900 * sparse(periods, 0.2))
        ]
        changed = forecast([case[1] for case in cases], 6, season_length, method)
        assert changed
        for (rows, _), other in zip(cases, changed, strict=True):
            np.testing.assert_array_equal(other.backtest.origins, backtest.origins)
            np.testing.assert_array_equal(
                other.backtest.forecasts[:rows], backtest.forecasts[:rows]
            )


def test_the_history_is_left_alone(method):
    history = np.r_[seasonal(30), -5, np.nan]
    before = history.copy()
    one(method, history)
    np.testing.assert_array_equal(history, before)
