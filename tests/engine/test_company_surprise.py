"""A company's recent misses stretch the safety stock that a service target needs."""

from dataclasses import replace

import numpy as np
import pytest
from daily_demand import codes, outlook, poisson, request, size
from pytest import approx

from odoo.addons.ddmrp_forecast import engine


def company(surging):
    """Ten items. Those that are `surging` have met ever larger orders for half a year."""
    histories = [poisson(5, 400, seed) for seed in range(10)]
    for seed, daily in enumerate(histories if surging else ()):
        daily[220 + 4 * seed :: 70][:3] += [40, 120, 360]
    return engine.forecast_demand([request(daily) for daily in histories])


def test_only_a_company_whose_records_keep_breaking_is_surprised():
    calm, surging = (
        engine.learn_from_peers(company(s)).surprise for s in (False, True)
    )
    assert calm == 1 and surging > 2


def test_a_span_is_predicted_from_the_days_before_it():
    daily = poisson(5, 400)
    changed = np.append(daily[:300], 50 * daily[300:])
    own, other = (outlook(one, period="week").record for one in (daily, changed))
    own, other = (one.before(len(one.daily) - 100) for one in (own, other))
    assert own.daily.tolist() == other.daily.tolist()
    assert own.forecasts == approx(other.forecasts, rel=0.01)


@pytest.mark.parametrize("measure", ["cycle", "fill_rate"])
def test_it_stretches_the_safety_stock_of_a_target_and_says_so(measure):
    forecast = outlook(poisson(10))
    settings = {"service_measure": measure, "service_target": 0.99}
    usual, wary = (
        size(forecast, "service_level", peer_surprise=s, **settings) for s in (0, 2)
    )
    review_day = forecast.adu(forecast.today, 1)
    assert wary.quantity - review_day == approx(2 * (usual.quantity - review_day), 0.02)
    assert wary.stockout_risk == approx(usual.stockout_risk)
    assert "company_surprised" in set(codes(wary)) - set(codes(usual))


def test_it_raises_the_stated_risk_of_any_zone():
    forecast = outlook(poisson(10))
    usual, wary = (size(forecast, peer_surprise=s) for s in (0, 2))
    assert wary.quantity == usual.quantity
    assert wary.stockout_risk > 2 * usual.stockout_risk


def test_a_replay_takes_each_days_surprise():
    case = engine.ReplayCase(
        request(poisson(10, 400)), engine.Sizing("service_level", 7, 0), 14
    )
    usual, wary = engine.replay([case, replace(case, surprises=(1,) * 7 + (2,) * 7)])
    assert (wary.top_of_red > usual.top_of_red).tolist() == [False] * 7 + [True] * 7
    with pytest.raises(engine.EngineError, match="each day of the replay"):
        replace(case, surprises=(1,))
