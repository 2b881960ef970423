"""Settings of the forecasting methods, and what a season's length implies."""

from dataclasses import dataclass
from numbers import Integral

from ..common.checks import check_choice
from ..common.errors import EngineError

MAX_PERIODS = 10_000
HIGHEST_ORDERS = {"p": 5, "d": 2, "q": 5, "P": 2, "D": 1, "Q": 2}


def check_periods(name: str, value: object) -> None:
    """Refuse anything but a sensible whole number of periods."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (whole and 1 <= int(value) <= MAX_PERIODS):  # type: ignore[call-overload]
        raise EngineError(
            f"{name} must be a whole number of periods from 1 to {MAX_PERIODS}, "
            f"not {value!r}."
        )


@dataclass(frozen=True)
class Options:
    """Method settings. Windows are in periods; None is about three months."""

    moving_average_window: int | None = None
    baseline_window: int | None = None
    # p, d, q, P, D, Q. None chooses them.
    arima_order: tuple[int, int, int, int, int, int] | None = None
    arima_transform: str = "none"  # none, log or box_cox
    arima_calendar: bool = False  # try Easter and working days as regressors
    combination: tuple[str, ...] = ()  # the keys that `combination` averages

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
                f"The ARIMA order {name} must be a whole number from 0 to {highest}, "
                f"not {value!r}."
            )
    return tuple(map(int, order))


def periods_per_year(season_length: int) -> int:
    """A season of 5 to 7 periods is a week, and any other is a year.

    Periods without a season are taken for weeks.
    """
    if season_length == 1:
        return 52
    return 52 * season_length if 5 <= season_length <= 7 else season_length
