import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import Options, forecast
from odoo.addons.ddmrp_forecast.engine.common.ragged import Ragged
from odoo.addons.ddmrp_forecast.engine.forecasting.scores import spec

NAIVE = Options(moving_average_window=1)


def naive(history, season_length=1):
    return forecast([history], 1, season_length, "moving_average", options=NAIVE)[0]


def test_scores_of_a_steady_climb():
    result = naive([10, 12, 14, 16], season_length=2)
    scores, weights = result.scores, result.backtest.weights
    assert (scores.mad, scores.rmse, scores.bias) == pytest.approx((2, 2, 2))
    assert (scores.mase, scores.rmsse) == pytest.approx((0.5, 1))
    assert scores.tracking_signal == pytest.approx(3)
    mape = np.average(200 / np.array([12, 14, 16]), weights=weights)
    smape = np.average(200 / np.array([11, 13, 15]), weights=weights)
    assert (scores.mape, scores.smape) == pytest.approx((mape, smape))


def test_undefined_scores_are_nan():
    assert np.isnan(naive([4, 0, 4, 5]).scores.mape)
    flat = naive([4, 4, 4]).scores
    assert np.isnan(flat.mase) and np.isnan(flat.rmsse)


def test_recent_errors_weigh_more():
    early, late = [5] * 3 + [9] * 20, [5] * 20 + [9] * 3
    assert naive(late).scores.mad > 2 * naive(early).scores.mad


def test_the_baseline_is_the_moving_average_from_the_same_origins():
    history = np.random.default_rng(0).gamma(5, 3, 50)
    (auto,) = forecast([history], 4, 12, options=Options(baseline_window=5))
    options = Options(moving_average_window=5)
    (average,) = forecast([history], 4, 12, "moving_average", options=options)
    assert auto.baseline_scores == average.scores != auto.scores


@pytest.mark.parametrize("seed", range(5))
def test_spec_matches_its_definition(seed):
    random = np.random.default_rng(seed)
    actuals, forecasts = 1.0 * random.poisson(0.7, (2, 30)) * random.integers(1, 9, 30)
    demanded, delivered = actuals.cumsum(), forecasts.cumsum()
    cost = sum(
        (t - i + 1)
        * max(
            0,
            0.75 * min(actuals[i], demanded[i] - delivered[t]),
            0.25 * min(forecasts[i], delivered[i] - demanded[t]),
        )
        for t in range(30)
        for i in range(t + 1)
    )
    assert spec(Ragged([30]), actuals, forecasts) == pytest.approx([cost / 30])
