"""What a method may know of a history beyond its own demand."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.checks import check_choice, read_numbers
from ..common.errors import EngineError


@dataclass(frozen=True, eq=False)
class Context:
    """Optional inputs. Element i of an array goes with period i of the history.

    `category` alone is aligned at the end, so that it can start earlier. NaN is
    unknown. A backtest may use `related` and `category` only up to its origin.
    """

    dates: NDArray[np.datetime64] | None = None  # first days, history and horizon
    period: str | None = None  # day, week or month
    working_days: NDArray[np.float64] | None = None  # history and horizon
    holidays: frozenset[date] = frozenset()
    related: tuple[NDArray[np.float64], ...] = ()  # as long as the history
    driver: NDArray[np.float64] | None = None  # the history, then what is planned
    category: NDArray[np.float64] | None = None  # ends where the history ends
    memory: Mapping[str, Any] | None = None  # of an earlier forecast of this item
    out_of_time: Callable[[], bool] | None = None  # asked between slow fits

    def __post_init__(self) -> None:
        read: dict[str, Any] = {
            name: read_numbers(name, getattr(self, name))
            for name in ("working_days", "driver", "category")
            if getattr(self, name) is not None
        }
        read["related"] = tuple(read_numbers("related", row) for row in self.related)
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
        """Refuse arrays that do not fit a history of so many periods."""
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
        """For a history of `periods` whose start, up to `first`, is left out."""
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
        )

    def up_to(self, cut: int, periods: int, horizon: int) -> "Context":
        """For the first `cut` periods of a history of `periods`."""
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
