"""Spreading a stock budget, against brute force on generated options."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import EngineError, spread_budget


@pytest.mark.parametrize("seed", range(4))
def test_small_cases_match_brute_force(seed):
    generator = np.random.default_rng(seed)
    for _ in range(50):
        counts = generator.integers(1, 6, generator.integers(1, 6))
        options = [generator.integers(0, 30, (n, 2)).tolist() for n in counts]
        totals = np.array(list(product(*options))).sum(axis=1)
        budget = generator.integers(totals[:, 0].min(), totals[:, 0].max() + 1)
        plan = spread_budget(options, budget)
        chosen = [own[i] for own, i in zip(options, plan.choices, strict=True)]
        assert [plan.stock_value, plan.shortage_cost] == np.sum(chosen, 0).tolist()
        assert plan.within_budget
        assert plan.stock_value <= budget
        assert plan.shortage_cost == totals[totals[:, 0] <= budget, 1].min()


def test_many_buffers_come_close_to_the_lower_bound():
    generator = np.random.default_rng(0)
    values = np.sort(generator.uniform(0, 100, (1000, 8)))
    costs = generator.uniform(10, 500, (1000, 1)) * np.exp(-values / 30)
    plan = spread_budget(np.stack([values, costs], 2).tolist(), 40_000)
    bound = max(
        (costs + rate * values).min(axis=1).sum() - rate * 40_000
        for rate in np.linspace(0, 5, 501)
    )
    assert plan.stock_value <= 40_000
    assert plan.shortage_cost == approx(bound, rel=1e-3)


def test_a_budget_below_the_leanest_options_is_reported():
    plan = spread_budget([[(9, 0), (5, 7), (5, 3)], [(4, 1)]], 8)
    assert (plan.choices, plan.stock_value, plan.within_budget) == ((2, 0), 9, False)


def test_money_that_saves_nothing_is_not_spent():
    assert spread_budget([[(9, 1), (2, 1), (0, 5)]], np.inf).choices == (1,)
    assert spread_budget([], 0).within_budget


def test_a_budget_is_met_despite_rounding():
    assert spread_budget([[(0.1, 0)], [(0.2, 0)]], 0.3).within_budget


@pytest.mark.parametrize(
    ("options", "budget", "message"),
    [
        ([[(1, 1)]], -1, "budget"),
        ([[(1, 1)]], np.nan, "budget"),
        ([[(1, 1)], []], 5, "Buffer 2 has no option"),
        ([[(1, np.nan)]], 5, "finite"),
    ],
)
def test_bad_input_is_refused(options, budget, message):
    with pytest.raises(EngineError, match=message):
        spread_budget(options, budget)
