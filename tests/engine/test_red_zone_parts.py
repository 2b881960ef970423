"""The parts of a red zone add up, and each is what its setting really adds."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.analysis.red_zone_parts import split_red_zone
from odoo.addons.ddmrp_forecast.engine.inventory.registry import RULES

PLAIN = engine.Sizing("expected_cost", 10, 10, unit_cost=10, unit_price=25)
LATE = {"lead_time_delay": 3, "lead_time_spread": 2}


@pytest.fixture(scope="module")
def outlook():
    daily = np.random.default_rng(1).negative_binomial(4, 4 / 14, 400)
    return engine.forecast_demand([engine.DemandRequest(date(2024, 1, 1), daily)])[0]


def split(outlook, **settings):
    sizing = replace(PLAIN, **settings)
    [red] = engine.size_red_zones([outlook], [sizing])
    return red.quantity, split_red_zone(outlook, sizing, red.to_dict())


@pytest.mark.parametrize("method", RULES)
def test_the_parts_add_up_under_every_rule(outlook, method):
    for settings in (
        {**LATE, "review_days": 7, "has_yellow": False, "whole_units": True},
        {"lead_time_delay": -9, "min_quantity": 500, "max_days": 40},
        {"unit_price": 0},
    ):
        quantity, parts = split(outlook, method=method, **settings)
        assert sum(parts.values()) == pytest.approx(quantity)


def test_the_textbook_formula_splits_as_it_does_on_paper(outlook):
    textbook = {"method": "service_level", "service_basis": "demand"}
    _, parts = split(outlook, **textbook, **LATE, review_days=7, has_yellow=False)
    z, variance = 1.6449, outlook.record.known_days[-365:].var(ddof=1)
    punctual = z * (10 * variance) ** 0.5
    late, reviewed = (z * (days * variance + 20**2) ** 0.5 for days in (13, 20))
    assert parts == pytest.approx(
        {
            "demand": punctual,
            "supply": 30 + late - punctual,
            "review": 70 + reviewed - late,
            "min_max": 100,
            "limit": 0,
            "least": 0,
        },
        abs=0.01,
    )


def test_a_cap_and_early_supply_are_negative(outlook):
    usual, _ = split(outlook)
    quantity, parts = split(outlook, lead_time_delay=-1, max_quantity=5)
    assert (quantity, parts["demand"]) == (5, pytest.approx(usual))
    assert parts["supply"] < 0
    assert parts["limit"] < 0


def test_noise_gives_no_negative_part():
    random = np.random.default_rng(0)
    sparse = random.poisson(8, (12, 500)) * (random.random((12, 500)) < 0.05)
    requests = [engine.DemandRequest(date(2024, 1, 1), daily) for daily in sparse]
    barely = {"lead_time_delay": 0.1, "lead_time_spread": 0.5, "review_days": 2}
    for one in engine.forecast_demand(requests):
        quantity, parts = split(one, adu=0.4, **barely)
        assert min(parts.values()) >= 0
        assert sum(parts.values()) == pytest.approx(quantity)


def test_a_red_zone_that_only_stands_in_for_none(outlook):
    quantity, parts = split(outlook, method="days_of_cover", cover_days=0, **LATE)
    assert {name: part for name, part in parts.items() if part} == {"least": quantity}


def test_a_figure_of_an_earlier_release_is_shared_in_the_same_proportions(outlook):
    sizing = replace(PLAIN, **LATE, review_days=7)
    stored = engine.size_red_zones([outlook], [sizing])[0].to_dict()
    today = split_red_zone(outlook, sizing, stored)
    stored["quantity"] /= 2
    halves = {name: part / 2 for name, part in today.items()}
    assert split_red_zone(outlook, sizing, stored) == pytest.approx(halves)
