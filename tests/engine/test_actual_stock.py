from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import DemandRequest, ReplayCase, Sizing
from odoo.addons.ddmrp_forecast.engine.analysis.replay.actual import actual_stock


@pytest.mark.parametrize(
    ("last_sales", "missed"),
    [([0] * 20, 200), ([10] * 20, 0), ([0] * 100, 0), ([0] * 100 + [10], 1000)],
    ids=["out of stock", "passing through", "ended", "back after a long gap"],
)
def test_only_days_that_could_have_sold_are_missed(last_sales, missed):
    on_hand = np.r_[np.arange(990, -1, -10), np.zeros(len(last_sales))]
    request = DemandRequest(date(2024, 1, 1), [10] * 100 + last_sales, on_hand=on_hand)
    case = ReplayCase(request, Sizing("classic", 7, 0), 365)
    assert actual_stock(case).missed == pytest.approx(missed)
