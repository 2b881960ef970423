"""The last check, against rules that have gone wrong and against those that have not."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.inventory import buffer, registry

START = date(2024, 1, 1)
DOUBTS = {engine.Code.LEVEL_UNEXPLAINED, engine.Code.LEVEL_FAR_SHORT}
STEADY = np.random.default_rng(0).poisson(10, 400).astype(float)


def size(daily, method="service_level", overrides=(), **settings):
    request = engine.DemandRequest(
        START, daily, reach_days=7, lead_time=7, overrides=overrides
    )
    [outlook] = engine.forecast_demand([request])
    adu = outlook.adu(outlook.today, 7)
    sizing = engine.Sizing(method, 7, adu, unit_cost=7, unit_price=10)
    [red] = engine.size_red_zones([outlook], [replace(sizing, **settings)])
    return red.quantity, DOUBTS & {note.code for note in red.notes}


def give(monkeypatch, red):
    """Put in a rule that gives this red zone, whatever the demand."""
    monkeypatch.setitem(registry.RULES, "service_level", lambda _: buffer.Choice(red))


@pytest.mark.parametrize("scale", [0.01, 1, 1e6])
def test_a_runaway_is_held_near_the_most_ever_sold(monkeypatch, scale):
    give(monkeypatch, 30_000 * scale)
    red, doubts = size(STEADY * scale)
    most = np.convolve(STEADY, np.ones(8)).max() * scale
    assert doubts == {engine.Code.LEVEL_UNEXPLAINED}
    assert most < red < 3 * most


def test_a_collapse_is_raised_unless_the_planner_capped_it(monkeypatch):
    give(monkeypatch, 1)
    lumps = np.tile([500.0] + [0] * 49, 8)
    red, doubts = size(lumps)
    assert doubts == {engine.Code.LEVEL_FAR_SHORT}
    assert red > 20
    assert size(lumps, max_quantity=5)[0] == 5


def test_what_the_planner_typed_is_explained(monkeypatch):
    assert size(STEADY, "days_of_cover", cover_days=300)[0] > 2500
    assert size(STEADY, min_quantity=5000) == (5000, set())
    give(monkeypatch, 3000)
    today = START + timedelta(400)
    tender = engine.Override(today, today + timedelta(9), quantity=3000)
    assert size(STEADY, overrides=(tender,)) == (3000, set())


@pytest.mark.parametrize("method", ["expected_cost", "service_level"])
@pytest.mark.parametrize("often", [0.01, 0.1, 1])
def test_sound_levels_pass(method, often):
    rng = np.random.default_rng(2)
    daily = (rng.random(730) < often) * np.ceil(rng.gamma(1, 20, 730))
    assert not size(daily, method)[1]
