"""An override that has begun is not learnt from the history as well."""

import json
from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, dates, outlook, poisson, size

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import Code, Override


def override(first, last, **change):
    return Override(TODAY + timedelta(first), TODAY + timedelta(last), **change)


def changed(days, factor, after=0):
    """Factors for 500 days: `factor` on so many `days`, which ended `after` days ago."""
    return np.repeat([1.0, factor, 1.0], [500 - days - after, days, after])


@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize("days", [3, 30, 84])
@pytest.mark.parametrize("percent", [-1, -0.75, 0.3, 2])
def test_a_change_that_came_true_counts_once(period, days, percent):
    known = [override(-days, 59, percent=percent)]
    forecast = outlook(20 * changed(days, 1 + percent), period=period, overrides=known)
    assert forecast.adu(TODAY, 7) == pytest.approx(20 * (1 + percent), rel=0.01)
    assert forecast.adu(TODAY + timedelta(60), 7) == pytest.approx(20, rel=0.01)


@pytest.mark.parametrize(
    "change", [{"percent": 2}, {"quantity": 60 * 60}, {"added": 40 * 60}]
)
def test_demand_is_usual_again_once_an_override_has_ended(change):
    works = np.array([day.weekday() < 5 for day in dates(500)])
    daily, known = 20 * changed(84, 3, after=2) * works, [override(-86, -3, **change)]
    forecast = outlook(daily, calendar=WEEKDAYS, overrides=known)
    assert forecast.adu(TODAY, 7) == pytest.approx(20, rel=0.01)


@pytest.mark.parametrize(("came", "usual"), [(1, 20), (1.5, 20), (0.5, 10), (3, 30)])
def test_only_what_came_true_is_taken_out(came, usual):
    forecast = outlook(
        20 * changed(84, came), period="week", overrides=[override(-84, 59, percent=1)]
    )
    assert forecast.periods()[-1].used == pytest.approx(7 * usual)


def test_a_falling_season_does_not_hide_a_rise():
    season = 40 + 25 * np.cos(2 * np.pi * (np.arange(-1100, 0) + 120) / 364)
    daily = season * np.repeat([1, 1.3], [1050, 50])
    forecast = outlook(daily, overrides=[override(-50, 59, percent=0.3)])
    right = 1.3 * outlook(season).adu(TODAY, 7)
    assert forecast.adu(TODAY, 7) == pytest.approx(right, rel=0.03)


def test_many_past_overrides_are_all_taken_out():
    daily = np.tile(np.repeat([20.0, 60.0], [42, 14]), 9)
    known = [override(-14 - 56 * n, -1 - 56 * n, percent=2) for n in range(9)]
    used = [
        row.used for row in outlook(daily, period="week", overrides=known).periods()
    ]
    assert used[1:] == pytest.approx([140] * len(used[1:]))


@pytest.mark.parametrize("factor", [0.25, 3])
def test_a_foretold_change_is_no_surprise_to_the_red_zone(factor):
    known = [override(-84, 281, percent=factor - 1)]
    got, right = [], []
    for seed in range(6):
        daily = poisson(40 * changed(84, factor), 500, seed)
        for found, forecast in (
            (got, outlook(daily, overrides=known)),
            (right, outlook(poisson(40 * factor, 500, seed))),
        ):
            found.append((forecast.adu(TODAY, 7), size(forecast).quantity))
    adu, red = np.mean(got, axis=0) / np.mean(right, axis=0)
    assert adu == pytest.approx(1, abs=0.06)
    assert 0.5 < red < 2


@pytest.mark.parametrize("factor", [0, 2])
def test_the_history_shows_what_was_recorded_and_why_it_is_not_used(factor):
    known = [override(-29, 59, percent=factor - 1)]
    forecast = outlook(20 * changed(29, factor), period="week", overrides=known)
    rows = [(row.recorded, row.used, row.reason) for row in forecast.periods()[-5:]]
    assert rows == [(140, 140, None)] + [(140 * factor, 140, "override")] * 4
    assert Code.OVERRIDES_TAKEN_OUT in codes(forecast)
    stored = engine.Outlook.from_dict(json.loads(json.dumps(forecast.to_dict())))
    assert stored.periods() == forecast.periods()


def test_a_new_products_first_demand_and_a_products_end_are_learnt():
    launched = np.repeat([0.0, 20.0], [400, 60])
    forecast = outlook(launched, overrides=[override(-60, -1, quantity=1200)])
    assert forecast.adu(TODAY, 7) == pytest.approx(20)
    forecast = outlook(
        20 * changed(200, 0), overrides=[override(-200, 3000, quantity=0)]
    )
    assert forecast.baseline_rates().adu(TODAY, 7) < 1
