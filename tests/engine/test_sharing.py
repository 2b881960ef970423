"""The split of a shortage uses all the stock, and evens out the risks."""

import itertools
import math

import numpy as np
import pytest
from scipy.stats import norm

from odoo.addons.ddmrp_forecast.engine import EngineError
from odoo.addons.ddmrp_forecast.engine.analysis.sharing import Claim, share_shortage


def safety(claim, share):
    return (claim.position + share - claim.demand) / claim.deviation


def lost(claims, shares):
    scores = np.array(list(map(safety, claims, shares)))
    deviations = np.array([claim.deviation for claim in claims])
    return deviations @ (norm.pdf(scores) - scores * norm.sf(scores))


def test_all_get_what_they_asked_for_if_there_is_enough():
    claims = [Claim(67, 5, 60, 12), Claim(26.5, 20, 30, 8)]
    assert share_shortage(100, claims, unit=1).tolist() == [67, 26.5]
    assert share_shortage(-3, claims).tolist() == [0, 0]
    assert share_shortage(5, []).size == 0


def test_the_sources_own_customers_keep_their_part():
    branch, own = Claim(80, 0, 40, 6), Claim(50, 0, 40, 6)
    assert share_shortage(50, [branch, own]) == pytest.approx([25, 25])


def test_a_place_without_demand_is_served_last():
    idle, busy = Claim(30, 0, 0, 0), Claim(30, 0, 25, 5)
    assert share_shortage(20, [idle, busy], unit=1).tolist() == [0, 20]


def test_those_who_get_a_part_have_the_same_risk():
    random = np.random.default_rng(0)
    for _ in range(200):
        rows = random.uniform((1, -20, 0, 1), (90, 60, 80, 20), (5, 4))
        claims, asked = [Claim(*row) for row in rows], rows[:, 0]
        stock = random.uniform(0.01, 0.99) * asked.sum()
        shares = share_shortage(stock, claims)
        assert shares.sum() == pytest.approx(stock)
        assert ((shares >= 0) & (shares <= asked + 1e-9)).all()
        scores = np.array(list(map(safety, claims, shares)))
        assert scores[shares > 1e-9].max() <= scores[shares < asked - 1e-9].min() + 1e-6


def test_no_split_in_whole_packs_loses_clearly_less():
    random = np.random.default_rng(1)
    for _ in range(20):
        rows = random.uniform((0, 0, 5, 3), (0, 15, 30, 9), (3, 4))
        claims = [Claim(18, *row[1:]) for row in rows]
        shares = share_shortage(25, claims, unit=3)
        assert shares.sum() == 24
        assert not (shares % 3).any()
        splits = itertools.product(range(0, 19, 3), repeat=3)
        best = min(lost(claims, split) for split in splits if sum(split) == 24)
        assert lost(claims, shares) <= best + 0.1


@pytest.mark.parametrize(
    ("row", "cause"),
    [((-1, 0, 1, 1), "asked for"), ((1, math.nan, 1, 1), "position")],
)
def test_bad_figures_are_named(row, cause):
    with pytest.raises(EngineError, match=cause):
        Claim(*row)
