"""The replay: its bookkeeping, its calendar, and its blindness to the future."""

import itertools
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import AduRule, ReplayCase, Sizing, Zones
from odoo.addons.ddmrp_forecast.engine.analysis.replay import planning
from odoo.addons.ddmrp_forecast.engine.analysis.replay.floor import wagner_whitin

MONDAY = date(2024, 1, 1)
WEEKDAYS = engine.WorkCalendar((True,) * 5 + (False,) * 2)
PAST = AduRule(forecast_share=0)
PRICES = {"unit_cost": 7, "unit_price": 10}
DEMAND = np.random.default_rng(1).poisson(6, 260).astype(float)


def case(daily, days, lead_time=2, method="classic", calendar=None, **settings):
    request = engine.DemandRequest(
        MONDAY, daily, calendar or engine.WorkCalendar(), lead_time=lead_time
    )
    sizing = Sizing(method, lead_time, 0, **PRICES, **settings.pop("sizing", {}))
    return ReplayCase(request, sizing, days, **{"adu": PAST, **settings})


def run(*arguments, **settings):
    return engine.replay([case(*arguments, **settings)])[0]


def worked_example(**settings):
    """ADU 4 and lead time 2 give red 6, yellow 8 and green 4, so stock starts at 18."""
    daily = [4] * 10 + [3, 2, 15, 6, 0, 5]
    return run(daily, 6, adu=AduRule(fixed=4), **settings)


@pytest.mark.parametrize(
    ("daily", "cycles", "service"),
    [
        ([50, 0, 0, 0, 0, 0], 1, 1),  # Short before any order could arrive.
        ([5, 0, 0, 0, 0, 50], 2, 0.5),  # The unfinished cycle has already failed.
        ([5, 0, 0, 0, 0, 0], 1, 1),
        ([0, 0, 0, 0, 0, 0], 0, 1),
        ([50], 0, 0),
    ],
)
def test_cycles_count_when_the_policy_decided_their_outcome(daily, cycles, service):
    result = run([4] * 10 + daily, len(daily), adu=AduRule(fixed=4))
    assert (result.cycles, result.cycle_service) == (cycles, service)


def test_a_case_worked_out_in_full():
    result = worked_example(sizing={"order_cost": 2})
    assert (result.start, result.days) == (date(2024, 1, 11), 6)
    assert result.starting_stock == 18
    assert set(result.top_of_red) == {6} and set(result.top_of_yellow) == {14}
    assert list(result.net_flow) == [18, 15, 13, 5, 18, 18]
    assert list(result.ordered) == [0, 0, 5, 13, 0, 0]
    assert list(result.received) == [0, 0, 0, 0, 5, 13]
    assert list(result.served) == [3, 2, 13, 0, 0, 5]
    assert list(result.on_hand) == [15, 13, 0, 0, 5, 13]
    assert result.average_stock == approx(46 / 6)
    assert result.stock_value == approx(7 * 46 / 6)
    assert result.fill_rate == approx(23 / 31)
    assert (result.cycles, result.cycle_service) == (2, 0.5)
    assert (result.days_out_of_stock, result.orders) == (2, 2)
    assert result.turnover == approx(23 / 46 * 365.25)
    assert result.coverage_days == approx(46 / 31)
    night = 7 * 0.25 / 365.25
    assert result.total_cost == approx(46 * night + 8 * 3 + 2 * 2)
    # One order on the third day: 6 units wait one night and 5 wait three.
    assert result.floor_cost == approx(2 + 21 * night)


def test_backorders_wait_and_are_ordered_again():
    result = worked_example(backorders=True)
    assert list(result.ordered) == [0, 0, 5, 15, 6, 0]
    assert list(result.on_hand) == [15, 13, -2, -8, -3, 7]
    assert list(result.served) == [3, 2, 13, 0, 0, 5]
    assert result.floor_cost == 0


@pytest.mark.parametrize(
    ("settings", "first_order"),
    [
        ({"multiple": 4}, 8),
        ({"multiple": 5}, 5),
        ({"multiple": 4, "minimum_quantity": 9}, 9),
        ({"typed_zones": Zones(10, 6, 20)}, 21),
        ({"sizing": {"order_cycle": 4}}, 20),
        ({"sizing": {"minimum_order": 10}}, 20),
        ({"sizing": {"review_days": 3}}, 18),
    ],
)
def test_order_sizes(settings, first_order):
    ordered = worked_example(**settings).ordered
    assert ordered[ordered > 0][0] == first_order


@settings(max_examples=60)
@given(
    daily=st.lists(st.floats(-5, 50) | st.just(np.nan), max_size=60),
    lead_time=st.floats(0, 9),
    backorders=st.booleans(),
    multiple=st.sampled_from([0, 0.1, 12]),
    delays=st.sampled_from([(), (-20, 0, 6)]),
    calendar=st.sampled_from([None, WEEKDAYS]),
)
def test_stock_is_conserved(daily, lead_time, backorders, multiple, delays, calendar):
    options = {"backorders": backorders, "multiple": multiple, "delays": delays}
    result = run(daily, 40, lead_time, calendar=calendar, **options)
    assert result.days == len(result.on_hand) == min(len(daily), 40)
    left = result.demand if backorders else result.served
    stock = result.starting_stock + np.cumsum(result.received - left)
    assert result.on_hand == approx(stock, abs=1e-6)
    on_order = np.cumsum(result.ordered - result.received)
    assert result.net_flow[1:] == approx((stock + on_order)[:-1], abs=1e-6)
    assert (on_order > -1e-6).all() and (result.served <= result.demand).all()
    assert backorders or (result.on_hand >= 0).all()
    assert 0 <= result.fill_rate <= 1 and 0 <= result.cycle_service <= 1


@pytest.mark.parametrize("method", ["classic", "expected_cost"])
def test_later_demand_changes_no_earlier_order(method):
    options = {"adu": AduRule(0.5), "delays": (0, 1, 5), "method": method}
    changed = np.concatenate((DEMAND[:-21], DEMAND[-21:] * 9))
    before, after = (run(daily, 49, 5, **options) for daily in (DEMAND, changed))
    for name in ("ordered", "top_of_red", "top_of_green"):
        one, other = getattr(before, name), getattr(after, name)
        assert list(one[:29]) == list(other[:29])
        assert list(one[29:]) != list(other[29:])


def test_zones_are_those_of_production():
    subject = case(DEMAND, 14, 5, "expected_cost", adu=AduRule())
    [result] = engine.replay([subject])
    [outlook] = engine.forecast_demand([replace(subject.request, daily=DEMAND[:-7])])
    sizing = replace(subject.sizing, adu=outlook.adu(outlook.today, 5))
    [red] = engine.size_red_zones([outlook], [sizing])
    assert result.top_of_red[7:] == approx(red.quantity)
    yellow = (result.top_of_yellow - result.top_of_red)[-1]
    assert yellow == approx(5 * outlook.adu(outlook.today + timedelta(6), 5))


def test_forecasts_are_shared_and_made_only_when_needed(monkeypatch):
    fitted = []

    def counted(requests):
        fitted.extend(request.method for request in requests)
        return engine.forecast_demand(requests)

    monkeypatch.setattr(planning, "forecast_demand", counted)
    classic = case(DEMAND, 14)
    [alone] = engine.replay([classic])
    assert not fitted
    sized = case(DEMAND, 14, method="expected_cost")
    slow, naive = (
        replace(sized, request=replace(sized.request, method=method))
        for method in ("arima", "naive")
    )
    results = engine.replay([classic, sized, slow, naive, case(DEMAND[:9], 14)])
    assert fitted == ["auto", "naive"] * 2
    assert list(results[0].on_hand) == list(alone.on_hand)
    assert list(results[2].on_hand) == list(results[1].on_hand)
    assert [note.code for note in results[2].notes] == [engine.Code.TOO_SLOW_TO_REPLAY]
    assert not results[1].notes


def test_cases_of_one_history_start_with_the_same_stock():
    first = case(DEMAND, 30)
    second = replace(first, sizing=replace(first.sizing, variability_factor=3))
    stocks = [result.starting_stock for result in engine.replay([first, second])]
    assert stocks == approx([DEMAND[-120:-30].mean() * 4.5] * 2)


@pytest.mark.parametrize(
    ("changes", "lead_time", "arrival"),
    [({}, 8, 17), ({"calendar_days": True}, 5, 14)],
)
def test_only_working_days_order_and_receive(changes, lead_time, arrival):
    """Friday's sale is reordered on Monday; Saturday's arrival waits for Monday."""
    daily = [2] * 7 + [0, 0, 0, 0, 9] + [0] * 16
    subject = case(daily, 21, 5, calendar=WEEKDAYS, sizing=changes)
    subject = replace(subject, typed_zones=Zones(20, 5, 5), lead_time=lead_time)
    [result] = engine.replay([subject])
    assert list(np.flatnonzero(result.ordered)) == [7]
    assert list(np.flatnonzero(result.received)) == [arrival]


def test_the_past_adu_skips_closed_and_unknown_days():
    daily = np.tile([10.0] * 5 + [0] * 2, 8)
    daily[30:33] = np.nan
    result = run(daily, 28, calendar=WEEKDAYS, adu=AduRule(0, past_days=10))
    assert result.top_of_yellow - result.top_of_red == approx(20)
    assert result.demand.sum() == 170


def test_delays_lengthen_the_wait():
    late = worked_example(delays=(1,))
    assert list(late.received) == [0, 0, 0, 0, 0, 5]
    assert run(DEMAND, 200, delays=(0, 9)).fill_rate < run(DEMAND, 200).fill_rate


def test_an_item_launched_during_the_replay_is_stocked_once_it_sells():
    daily = np.concatenate((np.zeros(30), DEMAND[:50]))
    result = run(daily, 365, method="expected_cost", adu=AduRule())
    assert result.days == 80 and not result.on_hand[:31].any()
    assert list(result.served[-30:]) == list(daily[-30:])


@given(
    st.lists(st.integers(0, 9), min_size=1, max_size=7),
    st.floats(0, 30),
    st.floats(0, 3),
)
def test_the_floor_is_the_cheapest_of_all_plans(demand, order_cost, holding_cost):
    def cost(orders):
        latest, total = None, order_cost * sum(orders)
        for day, quantity in enumerate(demand):
            latest = day if orders[day] else latest
            if quantity and latest is None:
                return np.inf
            total += quantity and quantity * (day - latest) * holding_cost
        return total

    cheapest = min(map(cost, itertools.product((0, 1), repeat=len(demand))))
    assert wagner_whitin(np.array(demand), order_cost, holding_cost) == approx(cheapest)


@pytest.mark.parametrize(
    "bad", [{"refresh_days": 0}, {"multiple": -1}, {"delays": (np.nan,)}]
)
def test_bad_settings_are_refused(bad):
    with pytest.raises(engine.EngineError, match="must be between"):
        case(DEMAND, 10, **bad)
