"""Methods compared on one buffer and ranked over many. All data is generated."""

import numpy as np
import pandas as pd
import pytest
from daily_demand import outlook, poisson, request
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.libqsturng import qsturng

from odoo.addons.ddmrp_forecast.engine import (
    METHODS,
    EngineError,
    compare_methods,
    rank_methods,
)


def test_every_fast_method_is_scored_as_if_pinned():
    daily = poisson(20) * (1 + 0.6 * np.sin(2 * np.pi * np.arange(1461) / 364))
    empty, result = compare_methods([request([]), request(daily, method="tsb")])
    trials = {trial.method: trial for trial in result.trials}
    assert list(trials) == [key for key, method in METHODS.items() if not method.slow]
    pinned = outlook(daily, method="theta", period=result.period)
    assert vars(trials["theta"].scores) == pytest.approx(
        vars(pinned.scores), nan_ok=True
    )
    assert trials["theta"].outlook.chart() == pinned.chart()
    assert trials["moving_average"].gain == 0
    assert trials[result.winner].gain == max(t.gain for t in result.trials) > 0.1
    assert trials["var"].fallback == trials["auto"].outlook.method
    assert trials["auto"].fallback is None
    assert (empty.winner, empty.origins, empty.trials[0].scores) == (None, 0, None)


def test_a_slow_method_sets_the_origins_of_all():
    slow = request(poisson(20), out_of_time=lambda: True)
    (result,) = compare_methods([slow], ["var", "auto", "thorough"])
    assert result.origins == 8
    assert [t.scores.rmse for t in result.trials] == pytest.approx(
        [result.trials[0].scores.rmse] * 3, rel=0.05
    )
    assert result.winner != "var"


@pytest.mark.parametrize("methods", [[], "ses", ["sez"]])
def test_bad_methods_are_refused(methods):
    with pytest.raises(EngineError, match="method"):
        compare_methods([request([1, 2])], methods)


def test_the_anova_and_tukey_intervals_match_statsmodels():
    random = np.random.default_rng(0)
    errors = random.normal([1, 1.02, 1.3], 0.1, (12, 3)) + random.random((12, 1))
    buffer, method = np.indices(errors.shape).reshape(2, -1)
    data = pd.DataFrame({"error": errors.ravel(), "buffer": buffer, "method": method})
    fit = ols("error ~ C(method) + C(buffer)", data).fit()
    row = anova_lm(fit).loc["C(method)"]
    ranking = rank_methods(errors)
    assert (ranking.f_statistic, ranking.p_value) == pytest.approx(
        (row["F"], row["PR(>F)"])
    )
    pair, reach = (
        ranking.differences[1],
        qsturng(0.95, 3, 22) * (fit.mse_resid / 12) ** 0.5,
    )
    assert pair.mean == pytest.approx(-fit.params["C(method)[T.2]"])
    assert (pair.mean - pair.low, pair.high - pair.mean) == pytest.approx(
        (reach, reach), rel=1e-3
    )
    assert [d.significant for d in ranking.differences] == [False, True, True]
    paired = stats.ttest_rel(errors[:, 0], errors[:, 1])
    (pair,) = rank_methods(errors[:, :2]).differences
    assert (pair.low, pair.high) == pytest.approx(tuple(paired.confidence_interval()))


def test_ties_share_a_win_and_gaps_are_left_out():
    nan = np.nan
    ranking = rank_methods([[1, nan, 1], [2, nan, 3], [nan, nan, 5], [nan] * 3])
    assert ranking.wins == pytest.approx((0.5, 0, 0.5))
    assert (
        ranking.quartiles[2] == (1, 2, 3, 4, 5) and np.isnan(ranking.quartiles[1]).all()
    )
    assert ranking.buffers == 2
    assert [(d.first, d.second) for d in ranking.differences] == [(0, 2)]


@pytest.mark.parametrize(
    "errors", [[[1, 2]], [[1], [2]], [[np.nan] * 2], np.empty((0, 2))]
)
def test_too_little_is_not_tested(errors):
    ranking = rank_methods(errors)
    assert np.isnan(ranking.p_value) and not ranking.differences
    assert np.isfinite(ranking.wins).all()


@pytest.mark.parametrize("errors", [np.zeros((3, 3)), [[0.1] * 3, [0.7] * 3]])
def test_equal_methods_do_not_differ(errors):
    ranking = rank_methods(errors)
    assert ranking.p_value == pytest.approx(1)
    assert not any(d.significant for d in ranking.differences)


@pytest.mark.parametrize("errors", [[1, 2], [["a"]], [[1], [1, 2]]])
def test_a_bad_table_is_refused(errors):
    with pytest.raises(EngineError, match="errors"):
        rank_methods(errors)
