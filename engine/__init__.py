"""Forecasting and buffer sizing on plain arrays. Nothing here knows of Odoo."""

from .ahead import zones_ahead
from .backtest import Backtest
from .budget import BudgetPlan, spread_budget
from .classes import abc_classes, classify, xyz_class
from .cleaning.ledger import HistoryPeriod
from .cleaning.settings import Cleaning, Correction
from .comparison import Comparison, Trial, compare_methods
from .context import Context
from .demand import DemandRequest, forecast_demand
from .demand_files import (
    DemandFileError,
    FileCode,
    Finding,
    Reading,
    inspect_demand,
    read_demand,
)
from .errors import EngineError
from .forecasting import Forecast, forecast
from .methods import METHODS
from .notes import Code, Note
from .options import Options
from .outlook import Chart, Outlook
from .overrides import Override
from .periods import WorkCalendar
from .ranking import Difference, Ranking, rank_methods
from .rates import Rates
from .red_zones import (
    CostCurve,
    RedZone,
    Sizing,
    Zones,
    size_red_zones,
    whole_zones,
    zones,
)
from .replay import AduRule, ReplayCase, ReplayResult, replay
from .scores import Scores
from .what_if import choose_method, expected_options

__all__ = [
    "AduRule",
    "Backtest",
    "BudgetPlan",
    "Chart",
    "Cleaning",
    "Code",
    "Comparison",
    "Context",
    "Correction",
    "CostCurve",
    "DemandFileError",
    "DemandRequest",
    "Difference",
    "EngineError",
    "FileCode",
    "Finding",
    "Forecast",
    "HistoryPeriod",
    "METHODS",
    "Note",
    "Options",
    "Outlook",
    "Override",
    "Ranking",
    "Rates",
    "Reading",
    "RedZone",
    "ReplayCase",
    "ReplayResult",
    "Scores",
    "Sizing",
    "Trial",
    "WorkCalendar",
    "Zones",
    "abc_classes",
    "choose_method",
    "classify",
    "compare_methods",
    "expected_options",
    "forecast",
    "forecast_demand",
    "inspect_demand",
    "rank_methods",
    "read_demand",
    "replay",
    "size_red_zones",
    "spread_budget",
    "whole_zones",
    "xyz_class",
    "zones",
    "zones_ahead",
]
