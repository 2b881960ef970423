"""A buffer against a reordering rule and against buying to order."""

from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine.analysis.stocking import compare_stocking
from odoo.addons.ddmrp_forecast.engine.common.calendars import working_flags

MONDAY = date(2024, 1, 1)
OFFICE = engine.WorkCalendar((True,) * 5 + (False,) * 2, {date(2024, 12, 25)})


def case_of(daily, lead_time, calendar=None, **sizing):
    calendar = calendar or engine.WorkCalendar()
    request = engine.DemandRequest(
        MONDAY,
        np.array(daily) * working_flags(calendar, MONDAY, len(daily)),
        reach_days=lead_time,
        lead_time=lead_time,
        calendar=calendar,
    )
    prices = {"unit_cost": 10, "unit_price": 25, "lead_time_factor": 0.25}
    return engine.ReplayCase(
        request, engine.Sizing("classic", lead_time, 0, **prices, **sizing), 365
    )


def test_the_time_before_the_first_sale_does_not_starve_the_buffer():
    case = case_of([0] * 300 + [10] * 200, 30)
    assert compare_stocking(case, 0, (500, 1500)).buffer.fill_rate == 1


@pytest.mark.parametrize("calendar_days", [True, False])
@pytest.mark.parametrize("review_days", [1, 7])
@pytest.mark.parametrize("lead_time", [0, 2, 10])
def test_buying_to_order_is_in_time_if_customers_wait_long_enough(
    lead_time, review_days, calendar_days
):
    terms = {"calendar_days": calendar_days, "review_days": review_days}
    case = case_of([10] * 500, lead_time, OFFICE, **terms)
    outcome = compare_stocking(case, 30).to_order
    assert outcome.fill_rate == 1
    # It orders no sooner than it must, so it holds only a few days' sales at 100 a day.
    assert outcome.stock_value <= 100 * (review_days + 1)


def test_buying_to_order_is_late_if_customers_wait_less_than_the_lead_time():
    assert compare_stocking(case_of([10] * 500, 10), 9).to_order.fill_rate < 0.05
