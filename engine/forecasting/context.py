"""What a method may know of a history beyond its own demand."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.checks import check_choice, read_numbers
from ..common.errors import EngineError


@dataclass(frozen=True, eq=False)
class Context:
    """Optional inputs to the forecast of one history.

    Element i of an array belongs to period i of the history, and NaN means unknown. A
    backtest may use `related` and `category` only up to its origin.

    Attributes:
        dates: The first day of each period of the history and the horizon.
        period: "day", "week" or "month".
        working_days: The working days in each period of the history and the horizon.
        holidays: The dates on which the warehouse is closed.
        related: Other items' demand per period, each as long as the history.
        driver: A quantity per period that demand follows, such as production. Its past
            values come first, and then the planned ones.
        category: The demand per period of the item's category. Unlike the other arrays,
            it ends where the history ends and may start earlier.
        memory: The backtest cache, from an earlier `Forecast.memory` of this item.
        out_of_time: Called before each slow fit. True stops the fitting.
        events: By the name of an event, the share of each period that it covers, in the
            history and the horizon. ARIMA and Prophet use them as regressors.

    >>> Context(driver=[10, 20, 30]).between(1, periods=2, horizon=2).driver.tolist()
    [20.0, 30.0, nan]
    """

    dates: NDArray[np.datetime64] | None = None
    period: str | None = None
    working_days: NDArray[np.float64] | None = None
    holidays: frozenset[date] = frozenset()
    related: tuple[NDArray[np.float64], ...] = ()
    driver: NDArray[np.float64] | None = None
    category: NDArray[np.float64] | None = None
    memory: Mapping[str, Any] | None = None
    out_of_time: Callable[[], bool] | None = None
    events: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        read: dict[str, Any] = {
            name: read_numbers(name, getattr(self, name))
            for name in ("working_days", "driver", "category")
            if getattr(self, name) is not None
        }
        read["related"] = tuple(read_numbers("related", row) for row in self.related)
        if self.events:
            read["events"] = {
                name: np.nan_to_num(read_numbers(name, row))
                for name, row in self.events.items()
            }
        if self.dates is not None:
            try:
                read["dates"] = np.asarray(self.dates, dtype="datetime64[D]").ravel()
            except (TypeError, ValueError) as error:
                raise EngineError(f"dates must be dates: {error}") from error
        for name, value in read.items():
            object.__setattr__(self, name, value)
        if self.period is not None:
            check_choice("period", self.period, ("day", "week", "month"))
        if not (self.out_of_time is None or callable(self.out_of_time)):
            raise EngineError("out_of_time must be a function without arguments.")

    def check(self, periods: int, horizon: int) -> None:
        """Raise `EngineError` if an array is of the wrong length for this history."""
        for name in ("dates", "working_days"):
            row = getattr(self, name)
            if row is not None and len(row) < periods + horizon:
                raise EngineError(
                    f"{name} covers {len(row)} periods, and the history and horizon "
                    f"have {periods + horizon}."
                )
        if any(len(row) != periods for row in self.related):
            raise EngineError(
                f"A related history must have {periods} periods, like the history."
            )

    def between(self, first: int, periods: int, horizon: int) -> "Context":
        """Drop the `first` periods, and end the arrays with the horizon.

        `periods` is the length of the whole history. The driver is padded with NaN.
        """
        if self is NO_CONTEXT:
            return self
        end = periods + horizon
        days, driver = self.working_days, self.driver
        if driver is not None:
            driver = np.concatenate([driver, np.full(end, np.nan)])[first:end]
        return replace(
            self,
            dates=None if self.dates is None else self.dates[first:end],
            working_days=None if days is None else days[first:end],
            related=tuple(row[first:] for row in self.related),
            driver=driver,
            events={name: row[first:] for name, row in self.events.items()},
        )

    def up_to(self, cut: int, periods: int, horizon: int) -> "Context":
        """Return what was known at the origin `cut` of a history of `periods`."""
        if self is NO_CONTEXT:
            return self
        category = self.category
        if category is not None:
            category = category[: max(len(category) - (periods - cut), 0)]
        related = tuple(row[:cut] for row in self.related)
        return replace(self, related=related, category=category).between(
            0, cut, horizon
        )


NO_CONTEXT = Context()
