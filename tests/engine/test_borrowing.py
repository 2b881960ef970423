"""An item that begins with another's history. All demand is generated."""

from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, codes, outlook, poisson, request, size
from pytest import approx

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import Code, Correction, Event, Override
from odoo.addons.ddmrp_forecast.engine.analysis.monitoring import score_periods
from odoo.addons.ddmrp_forecast.engine.forecasting.overrides import LIFE_CYCLE
from odoo.addons.ddmrp_forecast.engine.history.ledger import Ledger

DAYS = 500
STEADY = poisson(10, DAYS)
NOTHING = np.zeros(DAYS)


def ago(days):
    return TODAY - timedelta(days)


def latest(values):
    return np.concatenate((NOTHING[len(values) :], values))


def joined(own=NOTHING, lent=STEADY, own_settings=None, **lenders_settings):
    mine = request(own, **(own_settings or {}))
    return engine.borrow_history(mine, request(lent, **lenders_settings))


def forecast(*histories, **settings):
    return engine.forecast_demand([joined(*histories, **settings)])[0]


def adu(*histories, **settings):
    return forecast(*histories, **settings).adu(TODAY, 7)


@pytest.mark.parametrize("action", ["one_off", "exclude", "retype", "accept", "reject"])
def test_the_lenders_corrections_hold_for_the_borrower(action):
    lent = STEADY + latest([300] + [0] * 29)
    decided = {"corrections": (Correction(ago(30), ago(30), action, 10),)}
    got, right = forecast(NOTHING, lent, **decided), outlook(lent, **decided)
    assert got.adu(TODAY, 7) == approx(right.adu(TODAY, 7), rel=0.03)
    assert size(got).quantity == approx(size(right).quantity, rel=0.1)


def test_outliers_that_the_lender_corrects_by_itself_stay_corrected():
    lent = STEADY + latest([40] * 7 + [0])
    cleaning = engine.Cleaning(outliers="correct")
    right = outlook(lent, cleaning=cleaning).adu(TODAY, 7)
    assert adu(NOTHING, lent, cleaning=cleaning) == approx(right, rel=0.02)
    assert adu(NOTHING, lent) > 1.1 * right


def test_the_lenders_stock_outs_promotions_and_overrides_are_no_level():
    last = np.arange(DAYS) >= DAYS - 29
    assert adu(NOTHING, STEADY * ~last, on_hand=50.0 * ~last) == approx(10, rel=0.1)
    for told in (
        {"events": (Event("Sale", ago(29), ago(1)),)},
        {"overrides": (Override(ago(29), ago(1), percent=2),)},
    ):
        assert adu(NOTHING, STEADY * (1 + 2 * last), **told) == approx(10, rel=0.15)


def test_nothing_is_borrowed_after_the_lenders_end():
    stopped = np.concatenate((STEADY[:-90], latest([1] + [0] * 20)[-90:]))
    assert adu(NOTHING, stopped) == approx(10, rel=0.1)
    sold_off = np.concatenate((STEADY[:-90], np.ones(90)))
    end = Override(ago(90), ago(91) + LIFE_CYCLE, 0)
    assert adu(NOTHING, sold_off, overrides=(end,)) == approx(10, rel=0.1)


def test_a_slow_lenders_usual_silence_is_no_end():
    lent = np.tile([5.0] + [0] * 49, 10)
    assert joined(NOTHING, lent).daily.tolist() == lent.tolist()


@pytest.mark.parametrize("samples", [[1], [1] + [0] * 60, [500, 0, 2] + [0] * 60])
def test_early_samples_change_nothing(samples):
    assert adu(latest(samples)) == adu()


def test_the_launch_date_says_which_sales_are_samples():
    own = latest([1] * 6 + [0] * 34 + [2] + [0] * 9)
    launch = Override(ago(20) - LIFE_CYCLE, ago(21), 0)
    assert joined(own, own_settings={"overrides": (launch,)}).borrowed_days == DAYS - 10


def test_own_sales_take_over_gradually():
    own = poisson(4, 100, seed=1)
    found = [adu(latest(own[:days])) for days in (3, 10, 30, 100)]
    assert found == sorted(found, reverse=True)
    assert found[1] > 7 and found[-1] == approx(4, rel=0.15)


def test_a_slow_borrower_takes_over_from_a_busy_lender():
    assert joined(latest(([3] + [0] * 29) * 6)).borrowed_days == DAYS - 180


def test_demand_that_both_shared_during_a_handover_is_added_up():
    own = latest(np.repeat([5.0, 10], [60, 10]))
    assert joined(own, 10 - own).daily.tolist() == [10] * DAYS
    # A similar item that lost nothing to the new one adds nothing.
    assert joined(own, 10.0 * (own < 10)).daily[-70:].tolist() == own[-70:].tolist()


def test_the_lenders_surprises_are_neither_reported_nor_scored():
    lent = STEADY * np.repeat([1, 5, 1, 2], [300, 7, 151, 42])
    surprises = {Code.LEVEL_SHIFT, Code.OUTLIERS_FLAGGED}
    assert surprises <= set(codes(outlook(lent)))
    got = forecast(latest(2 * STEADY[:15]), lent)
    assert not surprises & set(codes(got))
    assert not any(row.reason for row in got.periods())
    ledger, calendar = Ledger.from_dict(got.to_dict()["ledger"]), engine.WorkCalendar()
    issued = [(ago(99), engine.Rates(ago(99), "week", calendar, np.ones(20)))]
    scores = score_periods(ledger, "week", calendar, issued)
    assert [one.actual for one in scores] == [
        2 * STEADY[n : n + 7].sum() for n in (0, 7)
    ]


def test_the_borrower_is_not_asked_about_the_lenders_orders():
    lent = STEADY + latest([3000] + [0] * 99) + latest([300] + [0] * 199)
    got, right = forecast(NOTHING, lent), outlook(lent)
    assert Code.UNUSUAL_ORDER in codes(right)
    assert Code.UNUSUAL_ORDER not in codes(got)
    assert size(got).quantity == approx(size(right).quantity, rel=0.1)


def test_a_lender_without_earlier_demand_changes_nothing():
    assert joined(STEADY, latest([5] * 30)).borrowed_days == 0


def test_histories_of_other_days_are_refused():
    with pytest.raises(engine.EngineError, match="same days"):
        joined(NOTHING, STEADY[1:])
