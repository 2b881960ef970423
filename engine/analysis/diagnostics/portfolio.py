"""Where one buffer lies among many: the pattern of its demand, its volume and its error."""

from typing import NamedTuple

from ...common.calendars import WorkCalendar, periods_a_year
from ...forecasting.backtest_errors import BacktestErrors
from ...history.classes import DemandPattern, demand_pattern
from ...history.ledger import Ledger

# The pattern describes this many of the latest years, as the buffer's class does.
_YEARS = 2


class Place(NamedTuple):
    """One buffer's place in the pictures of many.

    Attributes:
        pattern: The ADI and the CV² of the recorded demand, in the forecast's periods.
        volume: The mean demand per working day over the backtest. It is 0 without any.
    """

    pattern: DemandPattern
    volume: float


def place(period: str, ledger: Ledger, record: BacktestErrors) -> Place:
    """Return a buffer's place, from the two parts of its outlook that it depends on."""
    latest = ledger.recorded[-_YEARS * periods_a_year(WorkCalendar(), period) :]
    days = record.known_days
    return Place(demand_pattern(latest), float(days.mean()) if days.size else 0.0)
