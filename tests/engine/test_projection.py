"""The projection, closures and the Wagner-Whitin lots."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Override, Rates, WorkCalendar
from odoo.addons.ddmrp_forecast.engine.analysis import closures, projection
from odoo.addons.ddmrp_forecast.engine.analysis.replay import floor

MONDAY = date(2024, 1, 1)
OFFICE = WorkCalendar((True,) * 5 + (False,) * 2, {date(2024, 1, 10)})


def random_case(seed):
    generator, days = np.random.default_rng(seed), np.arange(60)
    return projection.PlanCase(
        stock=float(generator.integers(-20, 80)),
        demand=generator.poisson(5, 60) * 1.0,
        tops=np.array([[10.0], [40], [70]]).repeat(60, axis=1),
        arrival=days + generator.integers(0, 9),
        reviews=days >= 0,
        orders=[projection.OpenOrder(int(generator.integers(0, 80)), 12)],
        multiple=seed % 3 * 6,
        backorders=seed % 2 == 0,
        shelf_life=seed % 4 // 3 * 9,
    )


def test_a_projection_does_not_depend_on_its_batch():
    cases = [random_case(seed) for seed in range(12)]
    for case, together in zip(cases, projection.project(cases), strict=True):
        [alone] = projection.project([case])
        assert alone.planned() == together.planned()
        assert alone.on_hand.tolist() == together.on_hand.tolist()


@pytest.mark.parametrize("seed", range(1, 40, 2))
def test_what_is_owed_is_served_first_as_in_a_plain_loop(seed):
    case = random_case(seed)
    booked = np.random.default_rng(seed).choice([0.0, 90], 60, p=[0.9, 0.1])
    case = replace(case, demand=case.demand + booked, booked=booked, shelf_life=0)
    due = projection.incoming(case.orders, 99)
    stock, on_hand = case.stock, []
    for step in range(60):
        if (position := stock + due[step:].sum()) < 40:
            pack = case.multiple or 1
            due[case.arrival[step]] += np.ceil((70 - position) / pack) * pack
        stock += due[step] - booked[step]
        stock -= min(case.demand[step] - booked[step], max(stock, 0))
        on_hand.append(stock)
    assert projection.project([case])[0].on_hand == approx(on_hand, abs=1e-4)


@pytest.mark.parametrize("horizon", [1, 7.5, 30])
def test_the_daily_adus_are_those_of_the_rates(horizon):
    sale = Override(date(2024, 1, 20), date(2024, 1, 28), percent=1)
    rates = Rates(MONDAY, "week", OFFICE, np.arange(1.0, 9), (sale,))
    today = MONDAY + timedelta(3)
    expected = [rates.adu(today + timedelta(n), horizon) for n in range(70)]
    assert projection.daily_adus(rates, today, 70, horizon) == approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_the_lots_serve_all_demand_at_the_least_cost(seed):
    demand = np.random.default_rng(seed).poisson(0.8, 50) * 7.0
    lots = floor.wagner_whitin_lots(demand, 40, 0.5)
    stock = np.cumsum(lots - demand)
    assert stock.min() == stock[-1] == 0
    cost = 40 * np.count_nonzero(lots) + 0.5 * stock.sum()
    assert cost == approx(floor.wagner_whitin(demand, 40, 0.5))


@pytest.mark.parametrize("lead_time", [1, 4, 15])
@pytest.mark.parametrize("calendar", [WorkCalendar(), OFFICE])
def test_the_bridging_stock_prevents_the_shortage_of_two_closures(lead_time, calendar):
    shut = [(date(2024, 2, 5), date(2024, 2, 25)), (date(2024, 3, 1), date(2024, 3, 8))]
    usual = closures.arrivals(MONDAY, 127, lead_time, calendar)
    delayed = closures.arrivals(MONDAY, 127, lead_time, calendar, shut)
    demand, days = np.full(200, 10.0), np.arange(120)
    level = 10.0 * ((usual - np.arange(127)).max() + 1)
    tops = np.array([[0], [level], [level + 30]]).repeat(120, axis=1)
    plain = projection.PlanCase(level, demand[:120], tops, delayed[:120], days >= 0)
    raised = replace(plain, tops=tops + closures.bridging_stock(demand, usual, delayed))
    without, with_it = projection.project([plain, raised])
    assert without.short.sum() > 100
    assert with_it.short.sum() == 0
    assert raised.tops[1, 0] == raised.tops[1, -1] == level
