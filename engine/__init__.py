"""Forecasting and buffer sizing on plain arrays. Nothing here knows of Odoo."""

from .ahead import zones_ahead
from .backtest import Backtest
from .budget import BudgetPlan, spread_budget
from .classes import abc_classes, classify, xyz_class
from .cleaning.ledger import HistoryPeriod
from .cleaning.settings import Cleaning, Correction
from .overrides import Override
from .comparison import Comparison, Trial, compare_methods
from .ranking import Difference, Ranking, rank_methods
from .context import Context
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
from .scores import Scores
from .demand import DemandRequest, forecast_demand
from .outlook import Chart, Outlook
from .periods import WorkCalendar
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
from .what_if import choose_method, expected_options
from .replay import AduRule, ReplayCase, ReplayResult, replay

__all__ = [
    "AduRule",
    "ReplayCase",
    "ReplayResult",
    "replay",
    "zones_ahead",
    "choose_method",
    "expected_options",
    "DemandRequest",
    "forecast_demand",
    "Cleaning",
    "Correction",
    "HistoryPeriod",
    "Override",
    "Chart",
    "Outlook",
    "WorkCalendar",
    "Rates",
    "CostCurve",
    "RedZone",
    "Sizing",
    "Zones",
    "size_red_zones",
    "whole_zones",
    "zones",
    "BudgetPlan",
    "spread_budget",
    "abc_classes",
    "classify",
    "xyz_class",
    "METHODS",
    "Backtest",
    "Code",
    "Context",
    "Comparison",
    "Trial",
    "compare_methods",
    "Difference",
    "Ranking",
    "rank_methods",
    "DemandFileError",
    "FileCode",
    "Finding",
    "Reading",
    "inspect_demand",
    "read_demand",
    "EngineError",
    "Forecast",
    "Note",
    "Options",
    "Scores",
    "forecast",
]
