from itertools import chain, combinations

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import EngineError
from odoo.addons.ddmrp_forecast.engine.analysis.position_search import good_choice
from odoo.addons.ddmrp_forecast.engine.analysis.positioning import (
    Part,
    choose,
    choose_buffers,
    effects,
    lead_times,
)


def random_parts(seed):
    generator, parts = np.random.default_rng(seed), {}
    for key in range(8):
        below = generator.choice(key, min(key, 3), replace=False) if key > 2 else ()
        value = generator.uniform(10, 100) * (1 + key)
        curve = tuple((days, value * (1 + days) ** 0.6) for days in (0, 5, 20, 80))
        parts[key] = Part(
            days=int(generator.integers(1, 6 if key > 2 else 40)),
            components=tuple(map(int, below)),
            stock_values=() if key < 6 and generator.random() < 0.15 else curve,
            buffered=generator.random() < 0.15,
            tolerance=int(generator.integers(0, 15)) if key > 5 else None,
        )
    return parts


def stock_value(parts, buffered):
    times = lead_times(parts, buffered)
    return sum(parts[key].stock_value(times[key]) for key in buffered)


def is_allowed(parts, buffered):
    times = lead_times(parts, buffered)
    return all(
        bool(part.stock_values or part.buffered)
        if key in buffered
        else not part.buffered
        and times[key] <= (part.tolerance, 999)[part.tolerance is None]
        for key, part in parts.items()
    )


@pytest.mark.parametrize("seed", range(25))
def test_the_choice_is_as_good_as_brute_force(seed):
    parts = random_parts(seed)
    every = chain.from_iterable(combinations(parts, size) for size in range(9))
    best = min(stock_value(parts, one) for one in every if is_allowed(parts, one))
    chosen = choose_buffers(parts)
    assert is_allowed(parts, chosen)
    assert stock_value(parts, chosen) == pytest.approx(best, abs=0.1)


@pytest.mark.parametrize("seed", range(5))
def test_an_effect_is_the_difference_that_one_buffer_makes(seed):
    parts = random_parts(seed)
    chosen = choose_buffers(parts)
    for key, effect in effects(parts, chosen).items():
        on, off = chosen | {key}, chosen - {key}
        short, long = lead_times(parts, on), lead_times(parts, off)
        assert effect.shortened == {
            one: (long[one], short[one]) for one in parts if long[one] != short[one]
        }
        change = stock_value(parts, on) - stock_value(parts, off)
        assert effect.stock_change == pytest.approx(change)


@pytest.mark.parametrize("seed", range(25))
def test_the_search_comes_close_to_the_best_choice(seed):
    parts = random_parts(seed)
    best, found = choose(parts), good_choice(parts, [])
    assert best.is_best
    assert is_allowed(parts, found)
    assert stock_value(parts, found) <= 1.05 * stock_value(parts, best.buffered)


def test_without_time_the_choice_beats_whole_levels_and_says_that_it_is_unsure():
    generator, parts = np.random.default_rng(0), {}
    for key in range(200):
        level = key // 50
        days = int(generator.integers(1, 5) if level else generator.integers(7, 45))
        below = 50 * (level - 1) + generator.choice(50, 3 * bool(level), replace=False)
        value = generator.uniform(50, 500) * (1 + level)
        parts[key] = Part(
            days,
            tuple(below.tolist()),
            ((days, value), (days + 60, 4 * value)),
            tolerance=7 if level == 3 else None,
        )
    choice = choose(parts, 1e-6)
    assert not choice.is_best
    assert is_allowed(parts, choice.buffered)
    simple = {key for key in parts if key // 50 in (0, 2)}
    assert stock_value(parts, choice.buffered) < stock_value(parts, simple)


def test_a_circle_is_refused():
    with pytest.raises(EngineError, match="circle"):
        choose_buffers({1: Part(1, (2,)), 2: Part(1, (1,))})


def test_a_component_counts_for_a_parent_that_holds_too_much_today():
    chair = Part(3, (2,), ((3, -5000), (33, -2000)), buffered=True)
    assert choose_buffers({1: chair, 2: Part(30, (), ((30, 1200),))}) == {1, 2}
    assert choose_buffers({1: Part(3, (), ((3, -5000),))}) == set()
