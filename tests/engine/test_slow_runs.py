"""Slow methods and `thorough`: weights, budget, memory and risk. Data is generated.

The slow methods here are cheap ones that count their fits.
"""

import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, outlook, poisson, size

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import METHODS, Code
from odoo.addons.ddmrp_forecast.engine.forecasting.method import Method, Prediction


@pytest.fixture
def add(monkeypatch):
    """Registers the only slow methods; `add.fits` lists the length of every fit."""
    for key, method in list(METHODS.items()):
        if method.slow and not method.composite:
            monkeypatch.setitem(
                METHODS, key, replace(method, requires="absent_package")
            )

    def register(key, rule):
        def predict(batch):
            (series,) = batch
            register.fits.append(len(series.values))
            mean = np.resize(rule(series.values), series.task.horizon)
            return [Prediction(np.empty((0, series.task.backtest_steps)), mean)]

        monkeypatch.setitem(METHODS, key, Method(predict, slow=True))

    register.fits = []
    return register


def recent_mean(values):
    return np.nanmean(values[-26:])


def cycle_of_five(values):
    return values[-5:]


def five_week_cycle(weeks=200):
    return np.resize([10, 30, 50, 20, 5], weeks) + poisson(2, weeks)


def budget(add, fits):
    add.fits.clear()
    return lambda: len(add.fits) >= fits


def stored(result):
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    return engine.Outlook.from_dict(data).memory


def test_thorough_leans_on_a_better_method_and_ignores_bad_ones(add):
    add("cycle", cycle_of_five)
    add("wild", lambda values: 3 * values.max())
    add("broken", lambda values: values[10**6])
    history = five_week_cycle(205)
    (result,) = engine.forecast([history[:200]], 5, 52, "thorough")
    (auto,) = engine.forecast([history[:200]], 5, 52)
    assert result.details["weights"] == {"auto": 0.25, "cycle": 0.75}
    assert Code.THOROUGH_BLEND in codes(result)
    assert (
        np.abs(result.mean - history[200:]).sum()
        < 0.5 * np.abs(auto.mean - history[200:]).sum()
    )


def test_thorough_is_hardly_worse_than_auto_with_poor_methods(add):
    add("last", lambda values: values[-1])
    add("stale", lambda values: values[-9:-6].mean())
    histories = [poisson(20, 160, seed) for seed in range(30)]
    errors = {}
    for key in ("auto", "thorough"):
        results = engine.forecast([h[:150] for h in histories], 10, 52, key)
        errors[key] = np.square(
            [r.mean - h[150:] for r, h in zip(results, histories, strict=True)]
        ).mean()
    assert errors["thorough"] < 1.05 * errors["auto"]


def test_thorough_does_not_rank_methods_that_are_near_auto(add):
    add("year", lambda values: values[-52:].mean())
    add("half", lambda values: values[-26:].mean())
    (result,) = engine.forecast([poisson(20, 200)], 10, 52, "thorough")
    assert result.details["weights"] == {"auto": 0.75, "year": 0.125, "half": 0.125}


def test_thorough_weighs_on_the_past_alone(add):
    add("cycle", cycle_of_five)
    history = five_week_cycle()
    (result,) = engine.forecast([history], 20, 52, "thorough")
    for row, origin in enumerate(result.backtest.origins):
        changed = np.r_[history[:origin], poisson(90, 200 - origin)]
        (other,) = engine.forecast([changed], 20, 52, "thorough")
        np.testing.assert_array_equal(
            other.backtest.forecasts[row], result.backtest.forecasts[row]
        )


@pytest.mark.parametrize(
    ("method", "fits"), [("thorough", 1), ("thorough", 4), ("cycle", 3)]
)
def test_work_accumulates_over_runs(add, method, fits):
    add("cycle", cycle_of_five)
    daily = np.repeat(five_week_cycle(), 7)
    settings = {"method": method, "period": "week"}
    whole, memory = outlook(daily, **settings), None
    for run in range(10):
        result = outlook(
            daily, memory=memory, out_of_time=budget(add, fits), **settings
        )
        assert len(add.fits) <= fits
        assert run or Code.OUT_OF_TIME in codes(result)
        memory = stored(result)
    assert result.to_dict() == whole.to_dict()
    assert len(json.dumps(memory)) < 1200


@pytest.mark.parametrize(
    ("method", "code"),
    [("thorough", Code.OUT_OF_TIME), ("mean", Code.FALLBACK_OUT_OF_TIME)],
)
def test_without_time_nothing_is_fitted_or_forgotten(add, method, code):
    add("mean", recent_mean)
    memory = stored(outlook(poisson(10), method=method))
    result = outlook(poisson(10), method=method, out_of_time=budget(add, 0))
    assert code in codes(result) and not add.fits
    assert result.adu(TODAY, 7) == pytest.approx(10, rel=0.1)
    result = outlook(
        poisson(10), method=method, out_of_time=budget(add, 0), memory=memory
    )
    assert memory and result.memory == memory


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_origins_recur_while_the_window_moves(add, period):
    add("mean", recent_mean)
    daily = poisson(10, 1700)
    settings = {"method": "mean", "period": period, "calendar": WEEKDAYS}
    memory = stored(outlook(daily[:1461], **settings))
    add.fits.clear()
    for month in range(1, 7):
        moved = 31 * month
        window, today = daily[moved : 1461 + moved], TODAY + timedelta(moved)
        memory = stored(outlook(window, today=today, memory=memory, **settings))
    assert len(add.fits) == 6 + 2  # each run's own forecast, and an origin a quarter


def test_a_change_refits_only_what_it_touches(add):
    add("mean", recent_mean)
    daily = poisson(10)
    settings = {"method": "mean", "period": "week"}
    memory = stored(outlook(daily, **settings))

    def fits(history=daily, **changes):
        add.fits.clear()
        outlook(history, **{"memory": memory, **settings, **changes})
        return len(add.fits) - 1

    assert fits() == 0
    assert fits(daily + 50 * (np.arange(1461) == 1461 - 364)) == 4
    assert fits(daily + 50 * (np.arange(1461) == 9)) == 8
    assert fits(daily[400:]) == 8
    assert fits(options=engine.Options(arima_transform="log")) == 8
    for damaged in ({"mean": 3}, {"mean": {**memory["mean"], "forecasts": "f8:1:x"}}):
        assert fits(memory=damaged) == 8


def test_a_combination_is_slow_if_a_member_is(add):
    add("mean", recent_mean)
    settings = {
        "method": "combination",
        "options": engine.Options(combination=("ses", "mean")),
    }
    memory = stored(outlook(poisson(10), **settings))
    assert len(add.fits) == 9
    outlook(poisson(10), memory=memory, **settings)
    assert len(add.fits) == 10


def drifting(seed, days=1468):
    """A yearly wave on a wandering level: a forecast goes stale within a quarter."""
    random = np.random.default_rng(seed)
    wave = 1 + 0.5 * np.sin(2 * np.pi * (np.arange(days) / 365.25 + random.random()))
    return 1.0 * random.poisson(
        40 * wave * np.exp(random.normal(0, 0.01, days).cumsum())
    )


@pytest.mark.parametrize("method", ["last", "thorough"])
def test_intervals_of_few_origins_cover_what_they_promise(add, method):
    add("last", lambda values: values[-2:].mean())
    weeks = [drifting(seed, 1456).reshape(-1, 7).sum(axis=1) for seed in range(60)]
    results = engine.forecast([w[:-3] for w in weeks], 3, 52, method)
    inside = [
        (r.interval()[0] <= w[-3:]) & (w[-3:] <= r.interval()[1])
        for r, w in zip(results, weeks, strict=True)
    ]
    assert 0.83 < np.mean(inside) < 0.97
    assert len(results[0].backtest.origins) == 8 < len(results[0].risk_backtest.origins)


def test_the_red_zone_is_that_of_the_same_method_tested_every_week(add, monkeypatch):
    add("slow", lambda values: values[-2:].mean())
    ratios = []
    for seed in range(8):
        daily, settings = drifting(seed), {"period": "week"}
        dense = outlook(daily, method="moving_average", window_days=14, **settings)
        ratios.append(
            size(outlook(daily, method="slow", **settings)).quantity
            / size(dense).quantity
        )
    assert 0.85 < np.median(ratios) < 1.15
    assert min(ratios) > 0.6 and max(ratios) < 1.6


@pytest.mark.parametrize("method", [key for key, m in METHODS.items() if m.slow])
def test_every_slow_method_gives_a_sound_red_zone(method):
    daily = poisson(20)
    auto, own = (outlook(daily, method=key, period="week") for key in ("auto", method))
    assert len(own.record.residuals()) >= 100
    for rule in ("expected_cost", "monte_carlo"):
        red_zone = size(own, rule)
        assert Code.FEW_ERRORS not in codes(red_zone)
        assert red_zone.quantity == pytest.approx(size(auto, rule).quantity, rel=0.3)
