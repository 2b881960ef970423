"""Related buffers suggested from the data. All demand here is generated."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import DemandRequest, forecast_demand
from odoo.addons.ddmrp_forecast.engine.analysis import related
from odoo.addons.ddmrp_forecast.engine.analysis.related import suggest_related

MONDAY = date(2023, 1, 2)
WEEKS = 130


def by_day(weeks):
    return np.maximum(weeks, 0).repeat(7, axis=-1)


def suggest(own, others, **settings):
    request = DemandRequest(MONDAY, by_day(own), period="week", lead_time=7)
    return suggest_related(replace(request, **settings), list(by_day(others)))


def unrelated(kind, seed, count=101):
    random = np.random.default_rng(seed)
    noise = random.normal(0, 1, (count, WEEKS))
    return {
        "steady": 20 + 4 * noise,
        "wandering": 50 + noise.cumsum(axis=1),
        "seasonal": 20 + 3 * noise + 8 * np.sin(np.arange(WEEKS) * 2 * np.pi / 52),
        "lumpy": np.exp(2 + noise) * (random.random(noise.shape) < 0.2),
    }[kind]


def following(*leaders, seed=0):
    noise = np.random.default_rng(seed).normal(0, 2, WEEKS)
    return np.roll(sum(leaders), 1) + noise


@pytest.mark.parametrize("kind", ["steady", "wandering", "seasonal", "lumpy"])
def test_unrelated_series_get_no_suggestion(kind):
    for seed in range(6):
        own, *others = unrelated(kind, seed)
        suggestion = suggest(own, np.array(others))
        assert suggestion.held_out > 35 and not suggestion.chosen


def test_two_leaders_are_found_among_many_and_improve_the_forecast():
    others = unrelated("steady", 1)
    own = following(others[7], others[60])
    suggestion = suggest(own, others)
    assert sorted(suggestion.chosen) == [7, 60]
    assert suggestion.gain > 0.05
    alone = DemandRequest(MONDAY, by_day(own), period="week", lead_time=7)
    helped = replace(alone, method="var", related=tuple(by_day(others[[7, 60]])))
    before, after = forecast_demand([alone, helped])
    assert after.method == "var" and after.scores.rmse < before.scores.rmse
    assert len(suggest_related(alone, list(by_day(others)), most=1).chosen) == 1


def test_a_lead_that_has_ended_is_shortlisted_but_not_confirmed(monkeypatch):
    others = unrelated("steady", 2)
    own = np.r_[following(others[3])[:87], unrelated("steady", 3)[0, 87:]]
    assert suggest(own, others).chosen == ()
    monkeypatch.setattr(related, "_is_better", lambda *_: True)
    assert suggest(own, others).chosen == (3,)


def test_a_copy_of_the_leader_adds_nothing():
    leader = unrelated("steady", 4)[0]
    assert suggest(following(leader), np.array([leader, 2 * leader])).chosen == (0,)


def test_a_leader_in_use_is_not_suggested_again():
    others = unrelated("steady", 5, count=3)
    in_use = {"method": "var", "related": (by_day(others[1]),)}
    assert suggest(following(others[1]), others).chosen == (1,)
    assert suggest(following(others[1]), others, **in_use).chosen == ()


def test_histories_that_cannot_be_tested():
    steady = unrelated("steady", 6, count=2)
    useless = np.array([np.zeros(WEEKS), np.ones(WEEKS), np.full(WEEKS, np.nan)])
    assert suggest(steady[0], np.vstack([useless, steady[0]])).chosen == ()
    assert suggest(steady[0], np.empty((0, WEEKS))).chosen == ()
    assert suggest(np.ones(WEEKS), steady).chosen == ()
    assert suggest(np.zeros(WEEKS), steady).periods == 0
    assert suggest(steady[0, :35], steady[:, :35])[1:4] == (35, 0, ())
