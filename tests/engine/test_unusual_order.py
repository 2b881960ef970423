"""One order far beyond all others is left out until the planner has decided."""

from datetime import date, timedelta

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine

START = date(2024, 1, 1)


def sized(daily, **given):
    """Return the red zone, and the dates of the order that is left out."""
    request = engine.DemandRequest(START, daily, reach_days=10, lead_time=10, **given)
    [outlook] = engine.forecast_demand([request])
    adu = outlook.adu(outlook.today, 10)
    sizing = engine.Sizing("expected_cost", 10, adu, unit_cost=10, unit_price=25)
    notes = [note for note in outlook.notes if note.code == engine.Code.UNUSUAL_ORDER]
    dates = [day for note in notes for day in note.values["dates"].split()]
    return engine.size_red_zones([outlook], [sizing])[0].quantity, dates


def steady(*tenders, mean=10):
    daily = np.random.default_rng(1).poisson(mean, 400).astype(float)
    daily[list(tenders)] += 300 * mean
    return daily


def day(index):
    return START + timedelta(index)


@pytest.mark.parametrize("mean", [0.3, 10, 5000])
@pytest.mark.parametrize("days", [(100,), (370,), (399,), (370, 374)])
def test_a_tender_is_not_stocked_for(days, mean):
    red, asked = sized(steady(*days, mean=mean))
    assert asked == [str(day(index)) for index in days]
    assert red == pytest.approx(sized(steady(mean=mean))[0], rel=0.3)


def test_the_answer_decides():
    usual = sized(steady())[0]
    once, again = (
        sized(steady(370), corrections=(engine.Correction(day(370), day(370), action),))
        for action in ("one_off", "reject")
    )
    assert once == (pytest.approx(usual, rel=0.2), [])
    assert again[0] > 10 * usual
    assert not again[1]


def test_what_has_recurred_or_is_explained_is_not_asked_about():
    assert not sized(steady(150, 370))[1]
    assert not sized(steady(*range(360, 367)))[1]
    assert not sized(steady(370), cleaning=engine.Cleaning(outliers="off"))[1]
    foretold = engine.Override(day(368), day(372), quantity=3000)
    assert not sized(steady(370), overrides=(foretold,))[1]


def test_items_that_sell_in_lumps_are_left_alone():
    rng = np.random.default_rng(0)
    requests = [
        engine.DemandRequest(
            START, (rng.random(730) < often) * np.ceil(rng.lognormal(3, spread, 730))
        )
        for often in (0.005, 0.02, 0.1, 0.4)
        for spread in (0.3, 0.7, 1)
        for _ in range(4)
    ]
    codes = {n.code for one in engine.forecast_demand(requests) for n in one.notes}
    assert engine.Code.UNUSUAL_ORDER not in codes
