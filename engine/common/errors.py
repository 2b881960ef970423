"""The engine's exceptions."""

from enum import Enum
from typing import Any

# This only marks a sentence, so that translators get it. The engine always speaks English.
_ = str


class Refusal(Enum):
    """The refusals that a user can meet. A member's name in lower case is its stored code."""

    OUT_OF_RANGE = _(
        "%(subject)s must be between %(lowest)s and %(highest)s, not %(number)s."
    )
    NOT_A_SHARE = _("%(subject)s must be above 0%% and below 100%%, not %(number)s%%.")
    HUGE_NUMBER = _("%(subject)s holds an infinite or absurdly large number.")
    UNKNOWN_CHOICE = _("Unknown %(subject)s %(value)s. Use %(choices)s.")
    ENDS_BEFORE_START = _("The last day of %(subject)s, %(day)s, is before its first.")
    HUGE_DEMAND = _("The demand of %(day)s is infinite or absurdly large.")
    NEGATIVE_BUDGET = _("The budget must be 0 or more, not %(number)s.")
    CIRCULAR_BILLS = _("The bills of materials go round in a circle.")
    NOTHING_TO_COMPARE = _("List at least one method to compare.")
    NO_WORKING_DAY = _(
        "A calendar needs seven weekdays, at least one of them a working day."
    )
    UNNAMED_EVENT = _("An event needs a name.")
    EMPTY_OVERRIDE = _("An override needs a quantity or a percentage.")
    BAD_MEMBER = _("A combination cannot hold %(method)s. Use %(choices)s.")
    BAD_ARIMA_ORDER = _(
        "The ARIMA order %(letter)s must be a whole number from 0 to %(highest)s, "
        "not %(value)s."
    )
    NO_FALLBACK = _("The last fallback, %(method)s, gave no forecast: %(cause)s")
    UNKNOWN_FORECAST_FORMAT = _(
        "This stored forecast has format %(found)s, and only format %(known)s can be read. "
        "Run the forecast again."
    )
    DAMAGED_FORECAST = _(
        "This stored forecast is damaged (%(detail)s). Run the forecast again."
    )


class EngineError(ValueError):
    """The engine cannot work with its input. All its other exceptions derive from this.

    It takes a `Refusal` with its values, which are kept as text. A mistake that only a
    program can make takes a plain message instead, and has no code.

    >>> error = EngineError(Refusal.NEGATIVE_BUDGET, number=-1)
    >>> str(error), error.code, error.values
    ('The budget must be 0 or more, not -1.', 'negative_budget', {'number': '-1'})
    >>> isinstance(EngineError("The lead time is negative."), ValueError)
    True
    """

    def __init__(self, *args: object, **values: object) -> None:
        self.code: Any = ""
        self.values: dict[str, object] = {name: str(v) for name, v in values.items()}
        if args and isinstance(refusal := args[0], Refusal):
            self.code, args = refusal.name.lower(), (refusal.value % self.values,)
        super().__init__(*args)
