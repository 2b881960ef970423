"""The fast loops against plain references, on generated data."""

import numpy as np
import pytest
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.holtwinters import ExponentialSmoothing

from odoo.addons.ddmrp_forecast.engine.methods.intermittent import discounted_sums
from odoo.addons.ddmrp_forecast.engine.methods.kernel import Grid, Lane, project, smooth

WAVE = np.array([0.7, 1.1, 1.4, 0.8])
NOISE = np.random.default_rng(0).normal(1, 0.05, 43)
VALUES = (50 + np.arange(43)) * np.resize(WAVE, 43) * NOISE
SEASONS = {None: None, "add": 50 * (WAVE - 1), "mul": WAVE}
# Less than a season: at a whole one statsmodels uses an index one update old.
STEPS = 3


@pytest.mark.parametrize("seasonal", SEASONS)
@pytest.mark.parametrize("phi", [None, 0.9, 1.0])
def test_matches_statsmodels_at_equal_parameters(seasonal, phi):
    alpha, beta, gamma = 0.3, 0.2 if phi else 0.0, 0.25
    grid = Grid((alpha,), (beta,), (phi or 1.0,), (gamma,))
    cuts = np.array([18, 29, 43])
    start = np.array([48.0]), 1.5 if phi else 0.0, SEASONS[seasonal]
    longer = Lane(np.r_[VALUES, VALUES[:6]], np.array([49]), *start)
    states, _ = smooth([Lane(VALUES, cuts, *start), longer], grid, seasonal == "mul")
    ours = project(states, grid, cuts, STEPS)
    if seasonal:
        combine = np.multiply if seasonal == "mul" else np.add
        ours = combine(ours, states.season[:, :STEPS])
    for cut, row in zip(cuts, ours, strict=True):
        reference = ExponentialSmoothing(
            VALUES[:cut],
            trend="add" if phi else None,
            damped_trend=phi == 0.9,
            seasonal=seasonal,
            seasonal_periods=4 if seasonal else None,
            initialization_method="known",
            initial_level=48.0,
            initial_trend=1.5 if phi else None,
            initial_seasonal=SEASONS[seasonal],
        ).fit(
            smoothing_level=alpha,
            smoothing_trend=beta if phi else None,
            smoothing_seasonal=gamma * (1 - alpha) if seasonal else None,
            damping_trend=phi if phi == 0.9 else None,
            optimized=False,
        )
        assert row == pytest.approx(reference.forecast(STEPS), rel=1e-10)


def test_theta_matches_statsmodels_at_equal_parameters():
    reference = ThetaModel(VALUES, deseasonalize=False).fit()
    slope, alpha = reference.params[["b0", "alpha"]]
    drift, grid, cuts = slope / 2, Grid((alpha,)), np.array([len(VALUES)])
    (states,) = smooth([Lane(VALUES, cuts, VALUES[:1] - drift, drift)], grid)
    assert slope > 0.5
    assert project(states, grid, cuts, 12)[0] == pytest.approx(
        reference.forecast(12).to_numpy(), rel=1e-10
    )


def test_weight_goes_to_the_point_that_fits():
    walk = 100 + np.random.default_rng(1).normal(0, 5, 200).cumsum()
    lane = Lane(walk, np.array([200]), np.array([100.0, 100.0]))
    (states,) = smooth([lane], Grid((0.01, 1.0)))
    assert states.level[0] == pytest.approx(walk[-1])


def test_a_trend_runs_on_no_longer_than_its_history():
    grid, cuts = Grid((0.5,)), np.array([3])
    (states,) = smooth([Lane(np.array([1.0, 2, 3]), cuts, np.zeros(1), 1.0)], grid)
    assert project(states, grid, cuts, 5).tolist() == [[4, 5, 6, 6, 6]]


def test_discounted_sums_match_the_recursion():
    values, keep = np.random.default_rng(2).random(3000), np.array([0.6, 0.999])
    total, expected = np.zeros(2), []
    for value in values:
        total = total * keep + value
        expected.append(total)
    np.testing.assert_allclose(discounted_sums(values, keep), expected, rtol=1e-10)
