"""Settings of the forecasting methods, and what a season's length implies."""

from dataclasses import dataclass
from numbers import Integral

from .errors import EngineError

MAX_PERIODS = 10_000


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

    def __post_init__(self) -> None:
        for name in ("moving_average_window", "baseline_window"):
            if getattr(self, name) is not None:
                check_periods(name, getattr(self, name))


def periods_per_year(season_length: int) -> int:
    """A season of 5 to 7 periods is a week, and any other is a year.

    Periods without a season are taken for weeks.
    """
    if season_length == 1:
        return 52
    return 52 * season_length if 5 <= season_length <= 7 else season_length
