"""The fast loops against plain references, on generated data."""

import numpy as np
import pytest
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.holtwinters import ExponentialSmoothing

from odoo.addons.ddmrp_forecast.engine.common.ragged import Ragged
from odoo.addons.ddmrp_forecast.engine.forecasting.methods.intermittent import (
    discounted_sums,
)
from odoo.addons.ddmrp_forecast.engine.forecasting.methods.kernel import (
    BatchRows,
    Grid,
    project,
    smooth,
)

WAVE = np.array([0.7, 1.1, 1.4, 0.8])
NOISE = np.random.default_rng(0).normal(1, 0.05, 43)
VALUES = (50 + np.arange(43)) * np.resize(WAVE, 43) * NOISE
SEASONS = {None: None, "add": 50 * (WAVE - 1), "mul": WAVE}
# Less than a season: at a whole one statsmodels uses an index one update old.
STEPS = 3


def run(grid, histories, origins, level, trend=0.0, season=None, multiplicative=False):
    """The states at each history's origins, all from the same start."""
    periods, values = Ragged.joining(histories)
    count = len(histories)
    rows = BatchRows(
        periods.table(values),
        *Ragged.joining(origins),
        np.tile(level, (count, 1)),
        np.full(count, trend),
        None if season is None else np.tile(season, (count, 1)),
    )
    return smooth(rows, grid, multiplicative)


def ahead(states, grid, origins, steps):
    paths = project(states, grid, np.array(origins), Ragged([steps] * len(origins)))
    return paths.reshape(-1, steps)


@pytest.mark.parametrize("seasonal", SEASONS)
@pytest.mark.parametrize("phi", [None, 0.9, 1.0])
def test_matches_statsmodels_at_equal_parameters(seasonal, phi):
    alpha, beta, gamma = 0.3, 0.2 if phi else 0.0, 0.25
    grid = Grid((alpha,), (beta,), (phi or 1.0,), (gamma,))
    origins = np.array([18, 29, 43])
    start = np.array([48.0]), 1.5 if phi else 0.0, SEASONS[seasonal]
    histories = [VALUES, np.r_[VALUES, VALUES[:6]]]
    states = run(grid, histories, [origins, [49]], *start, seasonal == "mul")
    ours = ahead(states, grid, [*origins, 49], STEPS)
    if seasonal:
        combine = np.multiply if seasonal == "mul" else np.add
        ours = combine(ours, states.season[:, :STEPS])
    for origin, row in zip(origins, ours[:-1], strict=True):
        reference = ExponentialSmoothing(
            VALUES[:origin],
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
    drift, grid, origins = slope / 2, Grid((alpha,)), np.array([len(VALUES)])
    states = run(grid, [VALUES], [origins], VALUES[:1] - drift, drift)
    assert slope > 0.5
    assert ahead(states, grid, origins, 12)[0] == pytest.approx(
        reference.forecast(12).to_numpy(), rel=1e-10
    )


def test_weight_goes_to_the_point_that_fits():
    walk = 100 + np.random.default_rng(1).normal(0, 5, 200).cumsum()
    states = run(Grid((0.01, 1.0)), [walk], [[200]], [100.0, 100.0])
    assert states.level[0] == pytest.approx(walk[-1])


def test_a_trend_runs_on_no_longer_than_its_history():
    grid, origins = Grid((0.5,)), np.array([3])
    states = run(grid, [np.array([1.0, 2, 3])], [origins], [0.0], 1.0)
    assert ahead(states, grid, origins, 5).tolist() == [[4, 5, 6, 6, 6]]


def test_discounted_sums_match_the_recursion():
    values, keep = np.random.default_rng(2).random(3000), np.array([0.6, 0.999])
    total, expected = np.zeros(2), []
    for value in values:
        total = total * keep + value
        expected.append(total)
    sums = [discounted_sums(values, one) for one in keep]
    np.testing.assert_allclose(np.transpose(sums), expected, rtol=1e-10)
