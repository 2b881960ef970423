from datetime import date, timedelta

import numpy as np

from odoo.addons.ddmrp_forecast.engine import Rates, WorkCalendar
from odoo.addons.ddmrp_forecast.engine.analysis.monitoring import score_periods
from odoo.addons.ddmrp_forecast.engine.history.ledger import Ledger, Reason

START, CALENDAR = date(2024, 1, 1), WorkCalendar()
ISSUED = START + timedelta(weeks=52)


def scores(weeks, entries=(), **options):
    """Scores of a forecast of 70 a week, issued after the first year."""
    ledger = Ledger(
        START,
        np.array(weeks, np.float32),
        np.array(entries, np.float32).reshape(-1, 4).T,
    )
    rates = Rates(ISSUED, "week", CALENDAR, np.full(4, 10.0))
    return score_periods(ledger, "week", CALENDAR, [(ISSUED, rates)], **options)


def noise(count):
    return np.random.default_rng(1).normal(70, 10, count)


def out(found):
    return [abs(score.ewma) > score.limit for score in found]


def test_an_unbiased_forecast_is_rarely_out_of_limits():
    assert 0 < np.mean(out(scores(noise(5000)))) < 0.01


def test_a_shift_is_caught_and_one_large_order_is_not():
    assert any(out(scores(noise(58) + 20 * (np.arange(58) >= 52))))
    assert out(scores([*noise(52), 7000])) == [False]


def test_a_score_knows_nothing_later_and_carries_on_from_the_last():
    whole, [*_, last] = scores(noise(60)), scores(noise(60)[:56])
    assert whole[3] == last
    rest = scores(
        noise(60), since=last.last + timedelta(1), drift=last.ewma / last.limit
    )
    np.testing.assert_allclose([s.ewma for s in rest], [s.ewma for s in whole[4:]])


def test_unknown_demand_is_left_out_and_a_stock_out_is_estimated():
    entries = [
        (53, Reason.UNKNOWN, 70, 0),
        (54, Reason.STOCKOUT, 66, 0),
        (55, Reason.OUTLIER, 70, 9),
    ]
    found = scores([70] * 52 + [np.nan, 5, 5, 500], entries)
    assert [score.actual for score in found] == [66, 500]
