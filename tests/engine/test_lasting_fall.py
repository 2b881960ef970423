"""Demand that has fallen for good, and demand that only seems to. All of it is generated."""

from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, dates, outlook, poisson, size
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import Code, Override


def with_customer(others, customer, weeks_ago):
    return others + customer * (np.arange(len(others))[::-1] >= 7 * weeks_ago)


@pytest.mark.parametrize("weeks", [12, 30])
@pytest.mark.parametrize("method", ["auto", "ses"])
@pytest.mark.parametrize(
    ("rate", "customer"),
    [
        (10, poisson(30, 497)),
        (1, poisson(3, 497)),
        (10, np.tile([210.0] + [0] * 6, 71)),
    ],
    ids=["daily", "slow", "weekly"],
)
def test_a_lost_customer_is_not_expected_back(rate, customer, method, weeks):
    others = poisson(rate, 497, seed=1)
    got = outlook(with_customer(others, customer, weeks), method=method)
    right = outlook(others, method=method)
    assert Code.FELL_FOR_GOOD in codes(got)
    assert got.adu(TODAY, 7) == approx(right.adu(TODAY, 7), rel=0.3)
    assert 0.7 < size(got).quantity / size(right).quantity < 2


def test_the_old_level_is_let_go_week_by_week():
    others, customer = poisson(10, 497, seed=1), poisson(30, 497)
    reds = [
        size(outlook(with_customer(others, customer, weeks))).quantity
        for weeks in (6, 8, 12)
    ]
    assert reds[0] > 1.2 * reds[1] > 1.5 * reds[2]


def test_closed_days_do_not_hide_the_fall():
    works = np.array([day.weekday() < 5 for day in dates(497)])
    daily = works * with_customer(poisson(10, 497), poisson(30, 497, seed=1), 13)
    assert Code.FELL_FOR_GOOD in codes(outlook(daily, calendar=WEEKDAYS))


@pytest.mark.parametrize(
    "rates",
    [
        np.repeat([40, 10], [460, 21]),
        np.repeat([40, 10, 40], [400, 84, 14]),
        np.repeat([40, 10, 40, 10], [200, 84, 400, 84]),
        np.repeat([40, 0], [400, 84]),
        np.linspace(40, 10, 500),
        25 + 15 * np.cos(np.arange(900) * 2 * np.pi / 364),
    ],
    ids=["young", "recovered", "recovered before", "stopped", "trend", "season"],
)
def test_other_low_demand_is_no_lasting_fall(rates):
    assert Code.FELL_FOR_GOOD not in codes(outlook(poisson(rates, len(rates))))


def test_a_fall_that_the_category_shares_may_be_its_season():
    daily = poisson(np.repeat([40, 10], [200, 91]), 291)
    assert Code.FELL_FOR_GOOD in codes(outlook(daily, category=np.ones(291)))
    assert Code.FELL_FOR_GOOD not in codes(outlook(daily, category=daily / 40))


def test_the_scores_have_no_hindsight_of_the_fall():
    others = poisson(10, 497, seed=1)
    got = outlook(with_customer(others, poisson(30, 497), 12))
    assert got.scores.rmse > 3 * outlook(others).scores.rmse


@pytest.mark.parametrize("weeks", [2, 12, 40])
def test_an_override_that_foretold_the_fall_counts_once(weeks):
    others = poisson(10, 700, seed=1)
    lost = Override(TODAY - timedelta(7 * weeks), TODAY + timedelta(365), percent=-0.75)
    got = outlook(with_customer(others, poisson(30, 700), weeks), overrides=(lost,))
    assert got.adu(TODAY, 7) == approx(10, rel=0.15)
    assert size(got).quantity < 2 * size(outlook(others)).quantity
