"""The bootstrap: its published worked example, and generated demand."""

import numpy as np
import pytest
from daily_demand import codes, outlook, poisson
from pytest import approx

from odoo.addons.ddmrp_forecast.engine import EngineError, forecast
from odoo.addons.ddmrp_forecast.engine.forecasting.methods.wss import jitter

EXAMPLE = np.array([int(digit) for digit in "111013330100001113330000"])


def wss(history, horizon=6):
    return forecast([history], horizon, 12, "wss")[0]


def mean_of(histogram):
    """Taking every total for the middle of the whole numbers in its bar."""
    edges = np.array(histogram["edges"])
    return np.average((edges[:-1] + edges[1:] - 1) / 2, weights=histogram["counts"])


def test_published_transitions():
    result = wss(EXAMPLE)
    assert result.details["statistics"] == approx(
        {"demand_after_demand": 10 / 14, "demand_after_none": 3 / 9}
    )
    chances = [3 / 9, 3 / 9 * 10 / 14 + 6 / 9 * 3 / 9]
    assert result.mean[:2] == approx(np.multiply(chances, 26 / 14))


def test_published_jitter():
    sizes, normal = np.array([1, 1, 3]), np.array([0.6545, -1.5225, 0.4225])
    assert jitter(sizes, normal).tolist() == [2, 1, 4]


def test_an_unknown_period_is_no_transition():
    statistics = wss([5, 5, np.nan, 0, 5, 0, np.nan, 5]).details["statistics"]
    assert statistics == approx({"demand_after_demand": 0.5, "demand_after_none": 1})


def test_intervals_come_from_the_simulated_sums():
    result = wss(EXAMPLE)
    histogram = result.details["histogram"]
    assert (histogram["periods"], sum(histogram["counts"])) == (6, 2000)
    below = np.cumsum(histogram["counts"]) / 2000
    bars = below.searchsorted([0.1, 0.9])
    edges = np.array(histogram["edges"])
    bounds = np.array(result.total_interval(6, 0.8))
    assert ((edges[bars] <= bounds) & (bounds < edges[bars + 1])).all()
    assert (bounds == bounds.round()).all() and np.ptp(bounds) > 5
    assert result.total_interval(1) == tuple(side[0] for side in result.interval())
    assert wss(EXAMPLE).details == result.details
    with pytest.raises(EngineError, match="level"):
        result.interval(90)


@pytest.mark.parametrize("factor", [50, 1e15])
def test_the_draws_agree_with_the_forecast(factor):
    result = wss(EXAMPLE * factor)
    assert mean_of(result.details["histogram"]) == approx(result.mean.sum(), rel=0.05)


def test_fractions_are_not_rounded_up_to_units():
    assert wss(EXAMPLE / 1000).total_interval(6) == approx(
        np.divide(wss(EXAMPLE).total_interval(6), 1000)
    )


@pytest.mark.parametrize(("period", "days"), [("week", 7), ("month", 30.4)])
def test_a_buffer_counts_units_and_not_daily_rates(period, days):
    result = outlook(20.0 * (poisson(0.5 / days) > 0), period=period, method="wss")
    histogram = result.details["histogram"]
    span = days * histogram["periods"]
    assert mean_of(histogram) == approx(result.adu(result.today, span) * span, rel=0.15)


def test_demand_without_gaps_falls_back():
    result = wss([4, 6, 5] * 8)
    assert (result.method, codes(result)[0]) == ("tsb", "fallback_no_gaps")
    assert not result.details
