from datetime import timedelta

import numpy as np
import pytest
from daily_demand import TODAY, WEEKDAYS, codes, dates, outlook, poisson, request

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import Cleaning, Code, Correction
from odoo.addons.ddmrp_forecast.engine.analysis.replay.planning import as_known
from odoo.addons.ddmrp_forecast.engine.forecasting import demand


def ran_out(begin, end, backorders=None):
    daily, on_hand = np.full(800, 10.0), np.full(800, 50.0)
    daily[begin:end] = on_hand[begin - 1 : end] = 0
    if backorders is not None:
        daily[end + backorders] += 10 * (end - begin)
    return daily, on_hand


@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize("backorders", [None, 0, 2])
def test_a_stockout_is_unknown_demand_and_backorders_count_once(period, backorders):
    daily, on_hand = ran_out(760, 785, backorders)
    forecast = outlook(daily, on_hand=on_hand, period=period)
    assert forecast.adu(TODAY, 7) == pytest.approx(10)
    assert set(forecast.record.known_days) == {10}
    assert Code.STOCKOUTS_ESTIMATED in codes(forecast)
    rows = [row for row in forecast.periods() if row.reason]
    assert {row.reason for row in rows} == {"stockout"}
    for row in rows:
        assert row.used == pytest.approx(10 * ((row.last - row.first).days + 1))
    assert forecast.chart().history == outlook(daily, period=period).chart().history


def test_backorders_that_take_the_whole_receipt_count_once():
    daily, on_hand = ran_out(760, 780, 0)
    on_hand[780] = 0
    assert outlook(daily, on_hand=on_hand).adu(TODAY, 7) == pytest.approx(10)


def test_it_can_be_turned_off_or_rejected():
    daily, on_hand = ran_out(770, 800)
    real = [Correction(TODAY - timedelta(30), TODAY, "reject")]
    plain = outlook(daily).adu(TODAY, 7)
    assert outlook(daily, on_hand=on_hand).adu(TODAY, 7) == pytest.approx(10)
    for settings in {"cleaning": Cleaning(stockouts=False)}, {"corrections": real}:
        assert outlook(daily, on_hand=on_hand, **settings).adu(TODAY, 7) == plain < 8


@pytest.mark.parametrize("stock", ["zero", "negative", "counted once", "to order"])
def test_goods_that_ship_without_stock_have_no_stockouts(stock):
    daily = poisson(0.3)
    on_hand = {
        "zero": np.zeros(len(daily)),
        "negative": -np.cumsum(daily),
        "counted once": 99.5 - np.cumsum(daily),
        "to order": np.append(daily[1:], 0),
    }[stock]
    forecast = outlook(daily, on_hand=on_hand)
    assert Code.STOCKOUTS_ESTIMATED not in codes(forecast)
    assert forecast.chart() == outlook(daily).chart()


def test_a_discontinued_item_decays():
    daily, on_hand = ran_out(400, 800)
    assert outlook(daily, on_hand=on_hand).adu(TODAY, 7) < 0.5


@pytest.mark.parametrize("period", ["week", "month"])
def test_sparse_demand_is_not_biased_when_sales_empty_the_shelf(period):
    requests = []
    for seed in range(60):
        daily, on_hand, back = poisson(0.08, seed=seed), np.ones(1461), 0
        for day in np.flatnonzero(daily):
            if day < back:
                daily[day] = 0
            else:
                back = day + 6
                on_hand[day:back] = 0
        requests.append(request(daily, on_hand=on_hand, period=period))
    assert np.mean([one.daily for one in requests]) < 0.06
    rates = np.concatenate([h.rates[8:] for h in demand.period_histories(requests)])
    assert np.nanmean(rates) == pytest.approx(0.08, rel=0.06)


def test_closed_days_without_stock_are_no_stockout():
    days = dates(400)
    daily = [10.0 * (day.weekday() < 5) for day in days]
    on_hand = [0 if day.weekday() >= 4 else 50 for day in days]
    forecast = outlook(daily, on_hand=on_hand, calendar=WEEKDAYS)
    assert Code.STOCKOUTS_ESTIMATED not in codes(forecast)


def test_a_replay_knows_no_later_stock_decision_or_override():
    daily, on_hand = ran_out(760, 785)
    days = dates(800)
    early, late = (Correction(days[at], days[at + 5], "exclude") for at in (10, 698))
    asked = request(
        daily,
        on_hand=on_hand,
        spans=np.where(np.arange(800) < 70, 7, 1),
        corrections=[early, late],
        overrides=[engine.Override(days[0], TODAY, percent=1)],
    )
    case = engine.ReplayCase(asked, engine.Sizing("classic", 7, 10), 100)
    known = as_known(case, 0)
    assert len(known.daily) == len(known.on_hand) == len(known.spans) == 700
    assert (known.corrections, known.overrides) == ((early,), ())
