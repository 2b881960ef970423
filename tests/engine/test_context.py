"""Inputs beyond a history's own demand reach the methods, aligned."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from daily_demand import WEEKDAYS, outlook, poisson, request

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.forecasting.method import Method, Prediction


@pytest.fixture
def seen(monkeypatch):
    """The series that a method named `spy` was given."""
    given = []

    def predict(batch):
        given.extend(batch)
        details = {"statistics": {"aic": np.float32(2), "p": np.nan}, "x": np.ones(1)}
        flat = [
            Prediction.flat(series, np.ones(len(series.origins))) for series in batch
        ]
        return [replace(prediction, details=details) for prediction in flat]

    monkeypatch.setitem(engine.METHODS, "spy", Method(predict))
    return given


def test_a_context_is_trimmed_with_its_history(seen):
    context = engine.Context(
        dates=np.datetime64("2025-01-01") + np.arange(9),
        related=(np.arange(5),),
        driver=np.arange(6),
        category=np.arange(8),
    )
    engine.forecast([[0, 0, 4, 5, 6]], 2, 1, "spy", contexts=[context])
    own = seen[0].context
    assert (own.dates[0], len(own.dates)) == (np.datetime64("2025-01-03"), 5)
    assert own.related[0].tolist() == [2, 3, 4]
    np.testing.assert_array_equal(own.driver, [2, 3, 4, 5, np.nan])
    assert len(own.category) == 8


def test_daily_inputs_become_rates_like_the_history(seen):
    daily = np.r_[np.zeros(100), poisson(20, 300)]
    outlook(
        daily,
        method="spy",
        period="month",
        calendar=WEEKDAYS,
        related=(2 * daily,),
        driver=np.r_[3 * daily, np.ones(29)],
        category=daily + 1,
    )
    (series,) = seen
    context, rates = series.context, series.values * series.unit
    closed = len(rates)
    assert context.dates[closed] == date(2026, 3, 1)
    assert context.working_days[closed] == 22
    assert context.related[0][1:] == pytest.approx(2 * rates[1:])
    assert context.driver[1:closed] == pytest.approx(3 * rates[1:])
    assert context.driver[closed] > 0 and np.isnan(context.driver[closed + 1 :]).all()
    assert len(context.category) > closed


def test_details_are_stored_as_json(seen):
    stored = json.dumps(outlook(poisson(5), method="spy").to_dict(), allow_nan=False)
    details = engine.Outlook.from_dict(json.loads(stored)).details
    assert details == {"statistics": {"aic": 2, "p": None}, "x": [1]}
    assert seen[0].context.dates is None


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_a_window_in_days_suits_any_period(period):
    daily = np.r_[np.full(400, 10.0), np.full(40, 20.0)]
    result = outlook(daily, method="moving_average", period=period, window_days=28)
    assert result.adu(result.today, 7) == pytest.approx(20)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: engine.Options(arima_order=(1, 1, 1)), "six whole numbers"),
        (lambda: engine.Options(arima_order=(1, 3, 1, 0, 0, 0)), "order d"),
        (lambda: engine.Options(arima_transform="root"), "transformation"),
        (lambda: engine.Options(arima_calendar="no"), "True or False"),
        (lambda: engine.Options(combination="ses"), "list of method keys"),
        (lambda: engine.Context(driver=[np.inf]), "infinite"),
        (lambda: engine.forecast([[1]], 1, 1, contexts=[]), "0 contexts for 1"),
        (
            lambda: engine.forecast(
                [[1]], 1, 1, contexts=[engine.Context(related=([],))]
            ),
            "related history",
        ),
        (lambda: request([1, 2], related=([1],)), "has 1 days"),
        (lambda: request([1, 2], window_days=0), "window"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(engine.EngineError, match=message):
        call()
