"""The simulated red zone, against Xifré Martín (2022)."""

import numpy as np
import pytest
from daily_demand import codes, outlook, poisson, size
from pytest import approx

from odoo.addons.ddmrp_forecast.engine.inventory.rules import monte_carlo, residuals


@pytest.mark.parametrize(
    ("adu", "days", "ratio", "distribution", "expected"),
    [
        (10, 37, 3.06, ("normal", -1.5666, 6.2379), 320),
        (10, 37, 3.06, ("cauchy", -1.6892, 2.6062), 340),
        (9, 43, 4.23, ("cauchy", 0.0057, 3.1993), 420),
        (33, 12, 0.80, ("cauchy", 1.2181, 2.8734), 410),
    ],
)
def test_published_products_at_a_flat_adu(adu, days, ratio, distribution, expected):
    sampler = residuals.make_sampler(*distribution, limits=(-15, 25))
    demand = monte_carlo.simulate(sampler, adu * days, days, 10_000)
    assert monte_carlo.least_median_level(demand, ratio) == approx(expected, abs=10)


@pytest.mark.parametrize("ratio", [0.3, 1, 4])
@pytest.mark.parametrize("centre", [-5, 100])
def test_no_level_on_a_fine_grid_is_cheaper(ratio, centre):
    demand = np.random.default_rng(1).gumbel(centre, 10, 501)

    def median_cost(level):
        return np.median(np.maximum(level - demand, ratio * (demand - level)))

    found = monte_carlo.least_median_level(demand, ratio)
    assert found >= 0
    assert median_cost(found) <= min(map(median_cost, np.arange(0, 150, 0.2))) + 1e-9


@pytest.mark.parametrize("name", ["normal", "logistic", "cauchy"])
def test_the_best_fit_is_the_distribution_that_made_the_residuals(name):
    make = residuals.make_sampler(name, 2, 3, (-1000, 1000))
    sample = make(np.random.default_rng(0), 4000)
    chosen, _, fits = residuals.choose_sampler(sample, "best")
    (fit,) = (fit for fit in fits if fit.chosen)
    assert chosen == fit.distribution == name
    assert (fit.location, fit.scale) == approx((2, 3), abs=0.2)
    assert fit.p_value > 0.05


@pytest.mark.parametrize("name", ["normal", "logistic", "cauchy", "resample"])
def test_the_planner_chooses_the_distribution(name):
    forecast = outlook(poisson(10))
    result = size(forecast, "monte_carlo", 20, distribution=name)
    assert result.notes[0].values["distribution"] == name
    assert len(result.fits) == 3
    assert result.quantity == approx(20 * 10, rel=0.1)
    assert result == size(forecast, "monte_carlo", 20, distribution=name)


def test_residuals_are_errors_per_day():
    errors = outlook(poisson(10), period="month").record.residuals()
    assert len(errors) == 24
    assert errors.std() == approx((10 / 30) ** 0.5, rel=0.4)


def test_the_curve_is_in_money():
    forecast = outlook(poisson(10))
    cheap = size(forecast, "monte_carlo")
    dear = size(forecast, "monte_carlo", unit_cost=70, unit_price=100)
    assert dear.quantity == approx(cheap.quantity)
    assert dear.cost == approx(10 * cheap.cost)
    assert cheap.curve.total[0] == approx(3 * 70, rel=0.1)


def test_steady_demand_needs_its_lead_time_demand():
    assert size(outlook([7] * 700), "monte_carlo", 2.5).quantity == approx(17.5)


def test_without_a_backtest_the_days_themselves_are_drawn():
    result = size(outlook([4, 9, 5, 6]), "monte_carlo")
    assert "few_errors" in codes(result)
    assert result.quantity == approx(42, rel=0.25)
