"""The reasons for which a picture is left out."""

from enum import Enum, auto


class Omitted(Enum):
    NO_DEMAND = auto()
    SHORT_HISTORY = auto()
    FEW_SALES = auto()
    CONSTANT = auto()
    UNDER_TWO_SEASONS = auto()
    NO_SEASON = auto()
    UNDER_A_YEAR = auto()
    FEW_ERRORS = auto()
    EQUAL_ERRORS = auto()
    ARIMA_NOT_USED = auto()
    ARIMA_NOT_FITTED = auto()
