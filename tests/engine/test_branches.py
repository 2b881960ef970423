"""A warehouse is sized for the time that its branches can wait."""

import argparse
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.benchmarks import network
from odoo.addons.ddmrp_forecast.benchmarks.data import DataError
from odoo.addons.ddmrp_forecast.engine.inventory.branches import (
    _SHARES,
    Branch,
    branch_cover,
)

START = date(2024, 1, 1)


def test_the_cover_agrees_with_simulated_waits():
    """After each stated wait, about that share of a Poisson branch's demand is lost."""
    random, branch = np.random.default_rng(0), Branch(4, 3, 30, 40)
    positions = random.integers(30, 40, 20_000, endpoint=True)
    for share, wait in zip(_SHARES, branch_cover([branch]), strict=True):
        empty = random.poisson(4 * (3 + wait), len(positions)) >= positions
        assert empty.mean() == pytest.approx(share, abs=0.03)


def test_the_level_falls_with_the_branches_share_and_their_cover():
    daily = np.random.default_rng(1).negative_binomial(8, 8 / 48, 500)
    [outlook] = engine.forecast_demand([engine.DemandRequest(START, daily)])
    alone = engine.Sizing("expected_cost", 21, 40, unit_cost=8, unit_price=10)
    sizings = [
        replace(alone, branch_share=share, branch_cover=(days,) * 8)
        for share, days in ((0, 0), (1, 0), (0.7, 3), (1, 3), (1, 6))
    ]
    zones = engine.size_red_zones([outlook] * len(sizings), sizings)
    plain, no_cover, mixed, short, long = (z.quantity + z.yellow for z in zones)
    assert no_cover == pytest.approx(plain)
    assert plain > mixed > short > long
    assert plain - long == pytest.approx(6 * 40, rel=0.2)


def test_a_cover_of_the_wrong_length_is_named():
    with pytest.raises(engine.EngineError, match="branches' cover"):
        engine.Sizing("classic", 1, 1, branch_cover=(1, 2))


def options(folder, items):
    rows = [
        f"{store},{START + timedelta(day)},10" for store in "ab" for day in range(140)
    ]
    (folder / "demand.csv").write_text("\n".join(["item,date,quantity", *rows]))
    (folder / "items.csv").write_text(f"item,product,price\n{items}")
    files = {"file": str(folder / "demand.csv"), "items": str(folder / "items.csv")}
    return argparse.Namespace(**files, days=45, sample=None)


def test_steady_stores_lose_nothing_and_cost_their_stock(tmp_path):
    costs = network.run(options(tmp_path, "a,p,4\nb,p,6")).data
    a_unit = 45 / 365 * 0.25 * 0.8 * 5
    # The classic zones start with 2.25 lead times in each place, and never go below 0.75.
    assert 0.75 * 24 * 20 < costs["classic"] / a_unit < 2.25 * 24 * 20
    assert costs["ours"] < costs["classic"]


def test_an_item_without_a_product_is_named(tmp_path):
    with pytest.raises(DataError, match="b has no product"):
        network.run(options(tmp_path, "a,p,4"))
