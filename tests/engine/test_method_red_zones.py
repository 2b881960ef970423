"""Every method in the registry sizes a buffer. The demand is generated."""

import json

import pytest
from daily_demand import codes, outlook, poisson, size

from odoo.addons.ddmrp_forecast.engine import METHODS, Code, Outlook

# Daily demand, and the limits of a sensible ADU and reorder level for 7 days.
CASES = {
    "steady": (poisson(10, 900), (7, 13), (80, 160)),
    "sparse": (10 * poisson(0.1, 900), (0.3, 2), (10, 70)),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("method", METHODS)
def test_a_sensible_red_zone(method, case):
    daily, adus, levels = CASES[case]
    period = "month" if METHODS[method].slow else "week"
    result = outlook(daily, method=method, period=period)
    stored = Outlook.from_dict(json.loads(json.dumps(result.to_dict())))
    adu, red = stored.adu(stored.today, 7), size(stored)
    assert Code.FALLBACK_FAILED not in codes(result)
    assert adus[0] < adu < adus[1]
    assert red.method == "expected_cost" and red.quantity > 0
    assert levels[0] <= 7 * adu + red.quantity <= levels[1]
