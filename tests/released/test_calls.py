"""Calls as a script of release 1 makes them: old import paths, arguments by position."""

import json
from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.methods.base import Method, Prediction
from odoo.addons.ddmrp_forecast.engine.periods import PERIODS
from odoo.addons.ddmrp_forecast.engine.red_zones.distribution import Distribution
from odoo.addons.ddmrp_forecast.engine.runs import Runs

START = date(2024, 1, 1)


def steady_request():
    calendar = engine.WorkCalendar((True,) * 7)
    return engine.DemandRequest(START, [4] * 364, calendar, "week", "naive", 14, 7)


def test_forecast():
    [result] = engine.forecast([np.array([1.0, 2, 3] * 6)], 4, 3, "seasonal_naive")
    assert (result.method, list(result.mean)) == ("seasonal_naive", [1, 2, 3, 1])


def test_read_demand():
    rows = engine.read_demand(b"item,date,quantity\nA,2024-01-31,5\n", "sales.csv")
    assert list(rows.columns) == ["item", "date", "quantity"]
    assert (list(rows["item"]), list(rows["quantity"])) == (["A"], [5])


def test_zones():
    zones = engine.zones(10, 8, 0.5, 0.25)
    assert (zones.red, zones.yellow, zones.green) == (50, 80, 40)


def test_forecast_store_and_size():
    [outlook] = engine.forecast_demand([steady_request()])
    outlook = engine.Outlook.from_dict(json.loads(json.dumps(outlook.to_dict())))
    assert outlook.adu(outlook.today, 7) == pytest.approx(4)
    sizing = engine.Sizing("classic", 10, 4, True, 0.5, 0.25, 0, 30, 7, 10)
    [red] = engine.size_red_zones([outlook], [sizing])
    assert (red.quantity, red.yellow, red.green) == (25, 40, 30)


def test_replay():
    sizing = engine.Sizing("classic", 7, 0, unit_cost=7, unit_price=10)
    case = engine.ReplayCase(steady_request(), sizing, 28, engine.AduRule(0, 90))
    [result] = engine.replay([case])
    assert (result.days, result.fill_rate) == (28, 1)


def test_a_method_of_ones_own(monkeypatch):
    def predict(series):
        return Prediction.flat(series, np.full(len(series.cuts), 3.0))

    monkeypatch.setitem(
        engine.METHODS, "own", Method(lambda batch: [*map(predict, batch)])
    )
    [result] = engine.forecast([np.arange(1.0, 13)], 2, 1, "own")
    assert (result.method, list(result.mean)) == ("own", [3, 3])


def test_names_that_have_moved():
    assert "week" in PERIODS
    assert list(Runs(np.array([2, 1])).spread(np.array([5, 7]))) == [5, 5, 7]
    assert Distribution(np.array([0.0, 10]), np.array([0.75, 0.25])).mean() == 2.5
