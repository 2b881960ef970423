"""Holt-Winters as the main paper fits it. All but the apparel history is generated."""

from pathlib import Path

import numpy as np
import pytest
from statsmodels.tsa.holtwinters import ExponentialSmoothing

from odoo.addons.ddmrp_forecast.engine import METHODS, Code, forecast
from odoo.addons.ddmrp_forecast.engine.forecasting.methods import thorough

pytestmark = pytest.mark.usefixtures("one_slow_origin")

CSV = Path(__file__).parents[2] / "demo" / "apparel.csv"
APPAREL = np.loadtxt(CSV, delimiter=",", skiprows=1, usecols=2)[:114]
KEY = "holt_winters_least_squares_"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_it_matches_statsmodels_and_no_other_constants_fit_better(kind):
    (ours,) = forecast([APPAREL], 12, 12, KEY + kind)
    model = ExponentialSmoothing(
        APPAREL / 1e6, trend="add", seasonal=kind, seasonal_periods=12
    )
    theirs, statistics = model.fit(), ours.details["statistics"]
    assert ours.method == KEY + kind
    assert ours.mean / 1e6 == pytest.approx(theirs.forecast(12), rel=0.01)
    assert statistics["alpha"] == pytest.approx(
        theirs.params["smoothing_level"], abs=0.01
    )
    squares = len(APPAREL) * (statistics["fit_rmse"] / 1e6) ** 2
    assert squares == pytest.approx(theirs.sse, rel=0.001)
    for constants in ((0.1, 0.05, 0.1), (0.3, 0.1, 0.3), (0.7, 0.01, 0.2)):
        assert squares < model.fit(*constants).sse


def test_the_trend_is_not_damped():
    time = np.arange(48 + 24)
    truth = 100 + 2 * time + 20 * np.sin(2 * np.pi * time / 12)
    (ours,) = forecast([truth[:48]], 24, 12, KEY + "additive")
    (damped,) = forecast([truth[:48]], 24, 12, "holt_winters_additive")
    assert ours.mean == pytest.approx(truth[48:], rel=0.005)
    assert damped.mean[-1] < 0.98 * truth[-1]


@pytest.mark.parametrize(
    ("history", "season_length", "code"),
    [
        (APPAREL[:23], 12, Code.FALLBACK_SHORT_HISTORY),
        (APPAREL[:16], 7, Code.FALLBACK_SHORT_HISTORY),
        (APPAREL, 1, Code.FALLBACK_NO_SEASON),
        (np.r_[APPAREL[:40], 0, APPAREL[41:]], 12, Code.FALLBACK_ZEROS),
    ],
)
def test_it_says_why_it_cannot_fit(history, season_length, code):
    (result,) = forecast([history], 3, season_length, KEY + "multiplicative")
    assert result.notes[0].code == code
    assert not result.method.startswith(KEY)


def test_thorough_does_not_try_it(monkeypatch):
    tried, start = [], thorough.slow_run

    def watched(key, *arguments):
        tried.append(key)
        return start(key, *arguments)

    monkeypatch.setattr(thorough, "slow_run", watched)
    forecast([[3, 5, 4]], 1, 12, "thorough")
    assert "arima" in tried
    assert not set(tried) & {key for key in METHODS if key.startswith(KEY)}
