"""A vendor's order: against brute force on small vendors, and its rules on wide inputs."""

import itertools
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.analysis import buying
from odoo.addons.ddmrp_forecast.engine.analysis.buying.rhythm import Rhythm


def vendor(seed, count=3, packs=(1,)):
    """Generated items, of which the first is below its reorder level."""
    random = np.random.default_rng(seed)
    daily, price = random.uniform(0.3, 1.2, count), random.integers(2, 7, count) * 1.0
    red = daily * random.uniform(3, 9, count)
    tops = np.array([red, red + 10 * daily, red + 14 * daily])
    flow = np.round(tops[1] + daily * random.uniform(-2, 12, count))
    flow[0] = np.floor(0.7 * tops[1, 0])
    items = buying.Assortment(
        demand=np.repeat(daily[:, None], 60, axis=1),
        selling_days=np.full(count, 40),
        backorders=np.zeros(count, bool),
        price=price,
        holding=price * 0.25 / 365,
        shortage=price * random.uniform(0.1, 0.6, count),
        multiple=random.choice(packs, count) * 1.0,
        least=random.choice([0, 0, 2 * max(packs) - 2], count) * 1.0,
        weight=random.uniform(1, 3, count),
        volume=random.integers(1, 4, count) * 1.0,
    ).on(0, np.full(count, 10), flow, 0 * flow, tops, np.ones(count, bool))
    return replace(items, needed=items.rounded_up((flow < tops[1]) * (tops[2] - flow)))


def every_order(items, days):
    """Return all orders of whole units from the needed to the sellable, with their worth."""
    sizes = [
        range(int(low), int(max(low, high)) + 1)
        for low, high in zip(items.needed, items.most, strict=True)
    ]
    orders = np.array(list(itertools.product(*sizes)))
    units = items.worth(items.flow[:, None] + np.arange(orders.max()) + 0.5, days)
    total = np.pad(units.cumsum(axis=1), ((0, 0), (1, 0)))
    return orders, total[np.arange(len(total)), orders].sum(axis=1)


@pytest.mark.parametrize("term", ["minimum_value", "container_volume"])
def test_no_other_order_of_that_size_is_worth_noticeably_more(term):
    gaps = []
    for seed in range(25):
        items = vendor(seed)
        measure = items.price if term == "minimum_value" else items.volume
        goal = np.ceil(measure @ items.needed + 14 * measure @ items.daily)
        ours = buying.propose(items, buying.VendorTerms(**{term: goal})).quantities
        orders, worth = every_order(items, goal / (measure @ items.daily))
        size = orders @ measure
        alike = (size >= min(goal, measure @ ours)) & (
            size <= max(goal, measure @ ours)
        )
        assert abs(measure @ ours - goal) < measure.max()
        own = worth[(orders == ours).all(axis=1)][0]
        gaps.append((worth[alike].max() - own) / np.ptp(worth[alike]))
    assert np.mean(gaps) < 0.01
    assert max(gaps) < 0.05


@pytest.mark.parametrize("seed", range(40))
def test_every_order_keeps_to_the_items_rules_and_the_vendors_terms(seed):
    items, random = vendor(seed, 8, (1, 4, 6)), np.random.default_rng(seed)
    figures = {
        "minimum_value": 400,
        "minimum_weight": 200,
        "minimum_units": 90,
        "freight": 9,
    }
    figures |= {"container_volume": 150, "container_weight": 260, "free_above": 700}
    terms = buying.VendorTerms(
        **{n: v for n, v in figures.items() if random.random() < 0.4}
    )
    order = buying.propose(items, terms)
    units = order.quantities
    assert np.allclose(units % items.multiple, 0)
    assert ((units == 0) | (units >= items.least)).all()
    assert (units <= np.maximum(items.most, items.needed)).all()
    assert not (order.due and terms.unmet(items, units))
    assert ((units >= items.needed) | (np.array(order.reasons) == "trimmed")).all()


def test_an_order_that_just_overflows_is_trimmed_to_one_container():
    items = vendor(1, 8)
    items = replace(items, needed=np.maximum(items.needed, 9))
    terms = buying.VendorTerms(container_volume=0.97 * items.volume @ items.needed)
    order = buying.propose(items, terms)
    assert 0.97 < terms.load(items, order.quantities) <= 1
    assert "trimmed" in order.reasons


def test_the_cash_limit_holds_and_never_breaks_a_minimum():
    terms = [buying.VendorTerms(), buying.VendorTerms(minimum_value=150)]
    vendors = [vendor(seed, 6) for seed in range(2)]
    orders = [
        (i, t, buying.propose(i, t).quantities, 1.0)
        for i, t in zip(vendors, terms, strict=True)
    ]
    spent = []
    for limit in (0, 20, 100, 170, 5000):
        values = [
            i.price @ q
            for i, q in zip(vendors, buying.within_cash(orders, limit), strict=True)
        ]
        assert sum(values) <= limit
        assert values[1] == 0 or values[1] >= 150
        spent.append(sum(values))
    assert spent[1] > 0
    assert spent[-1] == sum(items.price @ units for items, _, units, _ in orders)


def test_an_order_day_on_a_holiday_moves_to_the_next_working_day():
    calendar = engine.WorkCalendar(
        (True,) * 5 + (False,) * 2, {date(2026, 4, 3), date(2026, 4, 6)}
    )
    flags = Rhythm((4,), 1, date(2026, 1, 1)).flags(calendar, date(2026, 4, 5), 13)
    assert np.flatnonzero(flags).tolist() == [2, 5, 12]
