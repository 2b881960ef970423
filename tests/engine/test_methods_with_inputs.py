"""VAR, the driver ratio and the combination. All histories are generated."""

import numpy as np
import pytest
from daily_demand import TODAY, codes, outlook, poisson, request
from statsmodels.api import OLS, add_constant

from odoo.addons.ddmrp_forecast.engine import (
    Code,
    Context,
    EngineError,
    Options,
    forecast,
)


def one(method, history, horizon=4, options=None, **inputs):
    contexts = [Context(**inputs)]
    return forecast([history], horizon, 52, method, options=options, contexts=contexts)[
        0
    ]


def follower(periods=120):
    leader = poisson(100, periods + 1, 1)
    return 2 * leader[:-1] + poisson(10, periods, 2), leader[1:]


@pytest.mark.parametrize(
    ("method", "inputs", "code"),
    [
        ("var", {}, Code.FALLBACK_NO_RELATED),
        ("var", {"related": (np.full(60, np.nan),)}, Code.FALLBACK_NO_RELATED),
        ("var", {"related": (np.ones(60), np.zeros(60))}, Code.FALLBACK_UNRELATED),
        ("var", {"related": (np.r_[[np.nan] * 55, 1:6],)}, Code.FALLBACK_SHORT_HISTORY),
        ("driver_ratio", {}, Code.FALLBACK_NO_DRIVER),
        ("driver_ratio", {"driver": np.r_[np.zeros(60), 5]}, Code.FALLBACK_NO_DRIVER),
        ("driver_ratio", {"driver": np.ones(60)}, Code.FALLBACK_NO_PLAN),
        ("combination", {}, Code.FALLBACK_NO_MEMBERS),
    ],
)
def test_what_is_missing_is_named(method, inputs, code):
    result = one(method, poisson(9, 60), **inputs)
    assert codes(result)[0] == code
    np.testing.assert_array_equal(result.mean, one("auto", poisson(9, 60)).mean)


def test_var_keeps_significant_terms_and_matches_least_squares():
    demand, leader = follower()
    result = one("var", demand, related=(poisson(5, 120, 3), leader))
    constant, slope = OLS(demand[1:], add_constant(leader[:-1])).fit().params
    expected = {"constant": constant, "own_lag": 0, "related_2": slope}
    assert result.details["statistics"] == pytest.approx(expected, rel=1e-5)
    assert result.mean[0] == pytest.approx(constant + slope * leader[-1])


def test_var_bears_twins_gaps_and_other_units():
    demand, leader = follower()
    plain = one("var", demand, related=(leader,))
    gappy = np.where(np.arange(120) == 50, np.nan, leader)
    result = one("var", demand / 1000, related=(gappy * 1e6, gappy))
    assert result.method == "var"
    assert result.mean * 1000 == pytest.approx(plain.mean, rel=0.01)


def test_var_never_sees_the_future_of_a_related_buffer():
    demand, leader = follower()
    first = one("var", demand, related=(leader,)).backtest
    second = one("var", demand, related=(np.r_[leader[:90], np.zeros(30)],)).backtest
    early = first.origins <= 90
    np.testing.assert_array_equal(first.forecasts[early], second.forecasts[early])
    assert (first.forecasts[~early] != second.forecasts[~early]).any()


def test_the_driver_ratio_follows_the_plan_and_says_where_it_ends():
    driver = poisson(3, 60)
    result = one("driver_ratio", 4 * driver, driver=np.r_[driver, 5, 0])
    assert result.mean == pytest.approx([20, 0, *one("auto", 4 * driver).mean[2:]])
    assert result.notes[-1].code == Code.DRIVER_PLAN_ENDS
    assert result.notes[-1].values == {"periods": 2}
    whole = one("driver_ratio", 4 * driver, 2, driver=np.r_[driver, 5, 0])
    assert Code.DRIVER_PLAN_ENDS not in codes(whole)


def test_the_ratio_comes_from_past_demand_alone():
    driver = poisson(30, 64)
    demand = driver[:60] * np.where(np.arange(60) < 40, 2, 6)
    backtest = one("driver_ratio", demand, driver=driver).backtest
    assert backtest.forecasts[backtest.origins == 40][0] == pytest.approx(
        2 * driver[40:44]
    )


def test_a_daily_plan_sets_the_adu():
    driver = poisson(10, 400)
    plan = np.r_[driver, np.full(60, 25)]
    result = outlook(3 * driver, method="driver_ratio", driver=plan, period="week")
    assert result.adu(TODAY.replace(day=9), 14) == pytest.approx(75, rel=0.02)


def test_thorough_uses_the_inputs_that_are_there():
    driver = poisson(5, 34)
    result = one("thorough", 10 * driver[:30] + 1, driver=driver)
    assert result.details["weights"]["driver_ratio"] > 0.5


def test_a_combination_is_the_average_and_names_a_member_that_gave_way():
    keys, history = ("ses", "theta", "holt_winters_additive"), poisson(9, 60)
    result = one("combination", history, options=Options(combination=keys))
    members = [one(key, history) for key in keys]
    assert result.mean == pytest.approx(np.mean([m.mean for m in members], axis=0))
    past = np.mean([m.backtest.forecasts for m in members], axis=0)
    assert result.backtest.forecasts == pytest.approx(past)
    assert {Code.COMBINED, Code.FALLBACK_SHORT_HISTORY} <= set(codes(result))


@pytest.mark.parametrize("member", ["sez", "combination", "thorough"])
def test_a_bad_member_is_refused(member):
    options = Options(combination=("ses", member))
    with pytest.raises(EngineError, match=f"cannot hold '{member}'"):
        one("combination", [0], options=options)
    with pytest.raises(EngineError, match=f"cannot hold '{member}'"):
        request([1], method="combination", options=options)
