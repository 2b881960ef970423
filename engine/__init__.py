"""Forecasting and buffer sizing on plain arrays. Nothing here knows of Odoo."""

from .analysis.projected_zones import zones_ahead
from .forecasting.backtest import Backtest
from .analysis.budget import BudgetPlan, spread_budget
from .history.classes import abc_classes, classify, xyz_class
from .history.ledger import HistoryPeriod
from .history.cleaning.settings import Cleaning, Correction
from .analysis.comparison import Comparison, Trial, compare_methods
from .forecasting.bookings import Booking, booked_outlook, booked_rates
from .forecasting.borrowing import borrow_history
from .inventory.spikes import learn_notice
from .forecasting.context import Context
from .forecasting.events.event import Event, EventEffect
from .forecasting.events.pooling import pool_event_effects
from .forecasting.request import DemandRequest
from .forecasting.demand import event_effects, forecast_demand
from .history.demand_files import (
    DemandFileError,
    FileCode,
    Finding,
    Reading,
    inspect_demand,
    read_demand,
)
from .common.errors import EngineError
from .forecasting.pipeline import Forecast, forecast
from .forecasting.methods import METHODS
from .common.notes import Code, Note
from .forecasting.options import Options
from .forecasting.outlook import Chart, Outlook
from .forecasting.overrides import Override
from .common.calendars import WorkCalendar
from .analysis.ranking import Difference, Ranking, rank_methods
from .forecasting.rates import Rates
from .inventory import (
    CostCurve,
    PeerRisk,
    RedZone,
    Sizing,
    Zones,
    learn_from_peers,
    size_red_zones,
    whole_zones,
    zones,
)
from .analysis.replay import AduRule, ReplayCase, ReplayResult, replay
from .forecasting.scores import Scores
from .analysis.what_if import choose_method, expected_options

__all__ = [
    "AduRule",
    "Backtest",
    "Booking",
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
    "Event",
    "EventEffect",
    "FileCode",
    "Finding",
    "Forecast",
    "HistoryPeriod",
    "METHODS",
    "Note",
    "Options",
    "Outlook",
    "Override",
    "PeerRisk",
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
    "booked_outlook",
    "booked_rates",
    "borrow_history",
    "choose_method",
    "classify",
    "compare_methods",
    "event_effects",
    "expected_options",
    "forecast",
    "forecast_demand",
    "inspect_demand",
    "learn_from_peers",
    "pool_event_effects",
    "learn_notice",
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
