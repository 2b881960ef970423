"""What every red-zone rule must do."""

import json

import numpy as np
import pytest
from daily_demand import EVERY_TENTH_DAY, codes, outlook, poisson, size
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import EngineError, size_red_zones
from odoo.addons.ddmrp_forecast.engine.inventory.registry import RULES

BY_COST = ["expected_cost", "monte_carlo"]
SEASON = np.maximum(np.sin(np.arange(1461) * 2 * np.pi / 365.25 + 1), 0)
SERIES = {
    "one day": [5],
    "two days": [5, 3],
    "four weeks": poisson(5, 28),
    "six weeks": poisson(5, 42),
    "constant": [7] * 700,
    "one small sale": [0, 0, 0, 0, 2, 0, 0],
    "every tenth day": EVERY_TENTH_DAY,
    "seasonal with empty months": poisson(20 * SEASON),
    "mostly zeros": (poisson(0.4) > 0) * np.random.default_rng(0).integers(1, 51, 1461),
    "steeply rising": np.linspace(1e6, 12e6, 365),
    "falling to zero": np.linspace(50, 0, 365),
    "returns": [10] * 300 + [-400] + [10] * 20,
    "launched eight months ago": np.r_[np.zeros(1220), poisson(10, 241)],
    "unknown for three years": np.r_[poisson(10, 200), np.full(1100, np.nan)],
}


@pytest.fixture(scope="module")
def noisy():
    return outlook(poisson(10))


@pytest.mark.parametrize("period", ["auto", "month"])
@pytest.mark.parametrize("name", SERIES)
def test_every_series_gets_a_red_zone_to_match(name, period):
    forecast = outlook(SERIES[name], period=period)
    for method in RULES:
        result = size(forecast, method, draws=500)
        assert result.method == method
        assert 0 <= result.quantity <= 2 * 8 * np.nanmax(SERIES[name])
        assert 0 <= result.stockout_risk <= 1
        stored = json.loads(json.dumps(result.to_dict(), allow_nan=False))
        assert stored["quantity"] == result.quantity


@pytest.mark.parametrize("method", RULES)
@pytest.mark.parametrize("daily", [[], [0] * 400, [np.nan] * 30, [-3, 0]])
def test_no_demand_needs_no_red_zone(method, daily):
    forecast = outlook(daily)
    result = size(forecast, method)
    assert "no_demand" in codes(forecast)
    assert result.quantity == 0
    assert result.method == (method if method == "days_of_cover" else "classic")
    assert result.stockout_risk is result.curve is None


@pytest.mark.parametrize("method", RULES)
def test_a_dormant_product_releases_its_stock(method):
    assert size(outlook([10] * 1000 + [0] * 400), method).quantity < 3


@pytest.mark.parametrize("method", RULES)
@pytest.mark.parametrize("limits", [{}, {"max_quantity": 0.001, "whole_units": True}])
def test_an_item_in_demand_never_has_a_red_zone_of_zero(noisy, method, limits):
    lean = {"unit_price": 7.001, "cover_days": 0, "service_target": 0.05, "draws": 500}
    assert size(noisy, method, **lean, **limits).quantity > 0


@pytest.mark.parametrize("method", RULES)
@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("daily", [poisson(10), poisson(0.2), poisson(10, 9)])
def test_the_red_zone_scales_with_the_unit(method, factor, daily):
    usual, scaled = (size(outlook(daily * f), method, draws=500) for f in (1, factor))
    assert scaled.quantity == approx(usual.quantity * factor, rel=0.02)


@pytest.mark.parametrize("method", RULES)
@pytest.mark.parametrize("lead_time", [0, 2.5, 900])
def test_the_curve_holds_the_minimum_and_the_classic_red_zone(noisy, method, lead_time):
    result = size(noisy, method, lead_time, draws=500)
    curve = result.curve
    total = dict(zip(curve.red_zones, curve.total, strict=True))
    assert 38 <= len(total) <= 41
    assert list(total) == sorted(total)
    assert total[result.quantity] == result.cost
    assert total[result.classic] == result.classic_cost
    if method == "monte_carlo":
        # Without a lead time its level is 0, which is raised to the smallest red zone.
        assert not lead_time or result.cost == approx(min(curve.total))
    else:
        cheapest = size(noisy, lead_time=lead_time)
        assert cheapest.cost == approx(min(curve.total), rel=0.005)
    assert np.all(np.diff(curve.holding) >= -1e-6)
    assert np.all(np.diff(curve.shortage) <= 1e-6)


@pytest.mark.parametrize("method", BY_COST)
@pytest.mark.parametrize(
    ("cost", "price", "expected"),
    [
        (0, 10, ["cost_missing"]),
        (7, 0, ["price_missing"]),
        (0, 0, ["cost_missing", "price_missing"]),
        (7, 5, ["price_not_above_cost"]),
        (7, 7, ["price_not_above_cost"]),
    ],
)
def test_a_missing_figure_keeps_the_classic_zone(noisy, method, cost, price, expected):
    result = size(noisy, method, adu=10, unit_cost=cost, unit_price=price)
    assert (result.method, result.quantity) == ("classic", 52.5)
    assert codes(result) == expected
    assert result.cost is result.curve is None
    assert result.stockout_risk == result.classic_stockout_risk < 0.01


def test_free_storage_keeps_the_classic_zone(noisy):
    result = size(noisy, holding_rate=0)
    assert (result.method, codes(result)) == ("classic", ["holding_rate_missing"])


def test_an_adu_without_any_history_keeps_the_classic_zone():
    result = size(outlook([]), adu=10)
    assert (result.quantity, codes(result)) == (52.5, ["no_demand_to_size"])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"draws": 10**9}, "draws must be between 100 and 100,000"),
        ({"draws": 0}, "draws"),
        ({"lead_time": 1e6}, "days"),
        ({"adu": -1}, "ADU"),
        ({"unit_cost": np.nan}, "cost"),
        ({"distribution": "gamma"}, "Unknown distribution"),
        ({"service_target": 95}, "service target must be above 0% and below 100%"),
        ({"service_target": 0}, "service target"),
        ({"min_service": 1}, "least service level"),
        ({"max_service": np.nan}, "highest service level"),
        ({"service_measure": "otif"}, "Unknown service measure"),
        ({"service_basis": "hope"}, "Unknown service basis"),
        ({"shortage_basis": "pride"}, "Unknown shortage basis"),
        ({"shortage_penalty": -1}, "shortage penalty"),
        ({"lead_time_spread": -1}, "lead time spread"),
        ({"lead_time_delay": np.inf}, "lead time delay"),
        ({"review_days": -7}, "between reviews"),
        ({"max_days": -1}, "most days of cover"),
        ({"method": "guess"}, "Unknown red zone method"),
    ],
)
def test_absurd_settings_are_refused(noisy, settings, message):
    with pytest.raises(EngineError, match=message):
        size(noisy, **settings)


def test_each_outlook_needs_a_sizing(noisy):
    with pytest.raises(EngineError, match="one sizing"):
        size_red_zones([noisy], [])
