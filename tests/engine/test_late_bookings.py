"""Sales that are booked late in a lump, and what only looks like it."""

from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.common import calendars
from odoo.addons.ddmrp_forecast.engine.history.cleaning.late_bookings import (
    find_late_bookings,
)


def noisy(days=400, mean=10, seed=1):
    random = np.random.default_rng(seed)
    return random.negative_binomial(4, 4 / (4 + mean), days).astype(float)


def lumped(daily, first, end):
    daily[first:end] = [0] * (end - first - 1) + [daily[first:end].sum()]
    return daily


def find(daily, stock=1.0):
    days = len(daily)
    return find_late_bookings(daily, np.full(days, stock), np.ones(days, bool))


def test_each_of_several_lumps_is_found():
    daily = lumped(lumped(noisy(), 300, 312), 320, 330)
    assert find(daily) == [slice(300, 312), slice(320, 330)]


def test_a_silence_until_today_is_unknown_only_for_a_while():
    assert find(np.append(noisy(), [0] * 12)) == [slice(400, 412)]
    assert find(np.append(noisy(), [0] * 40)) == []


def test_a_closure_a_stock_out_and_a_seasons_end_are_not_late_bookings():
    closure, season = noisy(), noisy(800)
    closure[300:312] = 0
    season[-12:] = season[-376:-300] = 0
    assert find(closure) == find(season) == []
    assert find(lumped(noisy(), 300, 312), stock=0) == []


@pytest.mark.parametrize("mean", [0.2, 1, 2, 5, 50])
def test_ordinary_demand_is_seldom_flagged(mean):
    assert sum(len(find(noisy(1460, mean, seed))) for seed in range(25)) <= 2


def test_the_ledger_keeps_the_record_and_survives_storage():
    daily = lumped(noisy(364), 336, 350)
    request = engine.DemandRequest(
        date(2024, 1, 1), daily, period="week", on_hand=np.ones(364)
    )
    [outlook] = engine.forecast_demand([request])
    rows = engine.Outlook.from_dict(outlook.to_dict()).periods()
    late = [row.recorded for row in rows if row.reason == "late_booking"]
    assert late == [0, daily[349]]


def test_a_two_week_schedule_survives_storage_and_converts_durations():
    shop = engine.WorkCalendar((True,) * 6 + (False,), alternating={date(2024, 1, 6)})
    stored = calendars.calendar_to_dict(shop, date(2030, 1, 1))
    assert calendars.calendar_from_dict(stored) == shop
    assert calendars.as_working_days(shop.cycle, 28) == 22
    assert calendars.working_flags(shop, date(2024, 1, 8), 14).tolist() == [*shop.cycle]
