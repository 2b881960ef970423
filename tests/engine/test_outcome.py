"""The saving since a switch, the cost of more service, and the service of a month."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.analysis import monthly, outcome

START = date(2024, 1, 1)
SIZING = engine.Sizing("classic", 7, 0, unit_cost=10, unit_price=25, order_cost=5)


def lived(zones, seed=0):
    """Return the books of 400 days that were run on these zones, and lost what they missed."""
    demand = np.random.default_rng(seed).poisson(10, 400).astype(float)
    case = engine.ReplayCase(
        engine.DemandRequest(START, demand), SIZING, 400, typed_zones=zones
    )
    [real] = engine.replay([case])
    return engine.DemandRequest(START, real.served, on_hand=real.on_hand)


def costs(request, former, days=200):
    case = engine.ReplayCase(request, SIZING, days, typed_zones=former)
    return outcome.costs_since(case)


@pytest.mark.parametrize("seed", range(5))
def test_a_switch_that_changed_nothing_saved_nothing(seed):
    zones = engine.Zones(40, 70, 70)
    real, former = costs(lived(zones, seed), zones)
    assert real.sum() == pytest.approx(former.sum(), rel=0.02)
    low, high = outcome.likely_saving(np.array([real, former]))
    assert low - 1e-6 <= 0 <= high + 1e-6


def test_less_stock_saves_its_holding_cost():
    both = costs(lived(engine.Zones(40, 70, 70)), engine.Zones(240, 70, 70))
    expected = 200 * SIZING.unit_holding_cost * both.shape[1] / 365
    low, high = outcome.likely_saving(both)
    assert 0.8 * expected < low < expected < high < 1.2 * expected


def test_running_out_is_a_loss():
    both = costs(lived(engine.Zones(0, 10, 30)), engine.Zones(40, 70, 70))
    assert outcome.likely_saving(both)[1] < 0


def test_nothing_counts_before_the_first_delivery_or_without_books():
    zones = engine.Zones(40, 70, 70)
    request = lived(zones)
    assert costs(request, zones, days=7).shape == (2, 0)
    assert costs(request, zones, days=30).shape == (2, 23)
    assert costs(replace(request, on_hand=None), zones) is None


def test_a_point_out_of_reach_goes_half_the_way():
    curve = outcome.ServiceCurve(1000, [0, 10, 50], [4, 2, 0], [0, 1, 5], [8, 4, 0])
    assert outcome.next_point([curve]) == outcome.NextPoint(0.996, 0.002, 10, 1, 4)
    assert outcome.next_point([curve._replace(missed=[0, 0, 0])]) is None


def test_a_long_stock_out_misses_the_sales_from_before_it():
    daily = np.array([10.0] * 31 + [0] * 60)
    stock = 310 - daily.cumsum()
    found = monthly.months(START, daily, stock, np.ones(91, bool))
    assert [(one.sold, one.missed) for one in found] == [(310, 0), (0, 290), (0, 310)]


def test_the_service_of_the_books_is_near_the_true_one():
    request = lived(engine.Zones(0, 65, 70))
    found = monthly.months(START, request.daily, request.on_hand, np.ones(400, bool))
    lost = np.random.default_rng(0).poisson(10, 400).sum() - request.daily.sum()
    assert lost > 100
    assert sum(one.missed for one in found) == pytest.approx(lost, rel=0.2)
