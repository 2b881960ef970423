"""Settings of the forecasting methods, and what a season's length implies."""

from dataclasses import dataclass
from numbers import Integral

from ..common.checks import check_choice
from ..common.errors import EngineError, Refusal

# No horizon, season or window may have more periods than this.
MAX_PERIODS = 10_000
# Each part of an ARIMA order that a user enters may be at most this.
HIGHEST_ORDERS = {"p": 5, "d": 2, "q": 5, "P": 2, "D": 1, "Q": 2}


def check_periods(name: str, value: object) -> None:
    """Raise `EngineError` unless `value` is a whole number from 1 to `MAX_PERIODS`."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (whole and 1 <= int(value) <= MAX_PERIODS):  # type: ignore[call-overload]
        raise EngineError(
            f"{name} must be a whole number of periods from 1 to {MAX_PERIODS}, "
            f"not {value!r}."
        )


@dataclass(frozen=True)
class Options:
    """The settings of the forecasting methods.

    Attributes:
        moving_average_window: The periods that `moving_average` averages. None means
            about three months.
        baseline_window: The same, for the moving average that scores are compared with.
        arima_order: (p, d, q, P, D, Q), or None to search for an order.
        arima_transform: "none", "log" or "box_cox".
        arima_calendar: Whether ARIMA tries Easter and working days as regressors.
        combination: The keys of the methods that `combination` averages.

    >>> Options(combination=["ses", "theta", "ses"]).combination
    ('ses', 'theta')
    """

    moving_average_window: int | None = None
    baseline_window: int | None = None
    arima_order: tuple[int, int, int, int, int, int] | None = None
    arima_transform: str = "none"
    arima_calendar: bool = False
    combination: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("moving_average_window", "baseline_window"):
            if getattr(self, name) is not None:
                check_periods(name, getattr(self, name))
        if self.arima_order is not None:
            object.__setattr__(self, "arima_order", _read_order(self.arima_order))
        transforms = ("none", "log", "box_cox")
        check_choice("ARIMA transformation", self.arima_transform, transforms)
        if not isinstance(self.arima_calendar, bool):
            raise EngineError(
                f"arima_calendar must be True or False, not {self.arima_calendar!r}."
            )
        keys = self.combination
        if not isinstance(keys, tuple | list) or not all(
            isinstance(k, str) for k in keys
        ):
            raise EngineError(
                f"combination must be a list of method keys, not {keys!r}."
            )
        object.__setattr__(self, "combination", tuple(dict.fromkeys(keys)))


def _read_order(order: object) -> tuple[int, ...]:
    if not isinstance(order, tuple | list) or len(order) != len(HIGHEST_ORDERS):
        raise EngineError(
            f"An ARIMA order is six whole numbers (p, d, q, P, D, Q), not {order!r}."
        )
    for value, (name, highest) in zip(order, HIGHEST_ORDERS.items(), strict=True):
        whole = isinstance(value, Integral) and not isinstance(value, bool)
        if not (whole and 0 <= int(value) <= highest):
            raise EngineError(
                Refusal.BAD_ARIMA_ORDER, letter=name, highest=highest, value=repr(value)
            )
    return tuple(map(int, order))


def periods_per_year(season_length: int) -> int:
    """Return the periods in a year, given the periods in a season.

    A season of 5 to 7 periods is a week of days, and any other season is a year.
    Periods without a season (length 1) are assumed to be weeks.

    >>> [periods_per_year(length) for length in (1, 5, 12)]
    [52, 260, 12]
    """
    if season_length == 1:
        return 52
    return 52 * season_length if 5 <= season_length <= 7 else season_length
