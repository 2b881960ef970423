"""Generated daily demand, and short ways to forecast and size it."""

from datetime import date, timedelta

import numpy as np

from odoo.addons.ddmrp_forecast import engine

TODAY = date(2026, 3, 3)  # a Tuesday
WEEKDAYS = engine.WorkCalendar((True,) * 5 + (False,) * 2)
EVERY_TENTH_DAY = ([10] + [0] * 9) * 73


def dates(count, today=TODAY):
    return [today - timedelta(count - day) for day in range(count)]


def poisson(rate, days=1461, seed=0):
    return np.random.default_rng(seed).poisson(rate, days).astype(float)


def request(daily, today=TODAY, **settings):
    settings = {"reach_days": 7, "lead_time": 7, **settings}
    return engine.DemandRequest(today - timedelta(len(daily)), daily, **settings)


def outlook(daily, **settings):
    return engine.forecast_demand([request(daily, **settings)])[0]


def size(forecast, method="expected_cost", lead_time=7, **settings):
    adu = forecast.adu(forecast.today, lead_time)
    settings = {"adu": adu, "unit_cost": 7, "unit_price": 10, **settings}
    sizing = engine.Sizing(method, lead_time, **settings)
    return engine.size_red_zones([forecast], [sizing])[0]


def codes(result):
    return [note.code for note in result.notes]
