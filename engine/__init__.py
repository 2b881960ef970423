"""Forecasting and buffer sizing on plain arrays. Nothing here knows of Odoo."""

from .backtest import Backtest
from .errors import EngineError
from .forecasting import Forecast, forecast
from .methods import METHODS
from .notes import Code, Note
from .options import Options
from .scores import Scores

__all__ = [
    "METHODS",
    "Backtest",
    "Code",
    "EngineError",
    "Forecast",
    "Note",
    "Options",
    "Scores",
    "forecast",
]
