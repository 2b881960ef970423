"""Keep the module paths and names of earlier releases importable.

An older script may say `from ...engine.periods import PERIODS`,
although that module has moved. Each old path below gets a stand-in module, which reads
and writes the names of the modules that replaced it. New code uses the new paths.
"""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

# Each old module, and the modules that now hold its names, separated by spaces.
# The modules inside a package move with it, unless they are listed themselves.
# A module that stayed is listed if some of its names have moved or changed.
MOVED = {
    "display.catalogue": "display.failures",
    "display.changes": "display.changes models.results.input_changes",
    "display.charts": "display.charts",
    "display.comparison": "display.comparison",
    "display.what_if": "display.what_if wizards.previews.replay_totals",
    "engine.ahead": "engine.analysis.projected_zones",
    "engine.backtest": "engine.forecasting.backtest",
    "engine.budget": "engine.analysis.budget",
    "engine.checks": "engine.common.checks",
    "engine.classes": "engine.history.classes",
    "engine.cleaning": "engine.history.cleaning",
    "engine.cleaning.ledger": "engine.history.ledger",
    "engine.comparison": "engine.analysis.comparison",
    "engine.context": "engine.forecasting.context engine.common.checks",
    "engine.demand": "engine.forecasting.demand engine.forecasting.request",
    "engine.demand_files": "engine.history.demand_files",
    "engine.errors": "engine.common.errors",
    "engine.fallback": "engine.forecasting.fallback",
    "engine.forecasting": "engine.forecasting.pipeline",
    "engine.imported": "engine.history.imported",
    "engine.intervals": "engine.forecasting.intervals",
    "engine.latest_days": "engine.forecasting.partial_period",
    "engine.memory": "engine.forecasting.backtest_cache",
    "engine.methods": "engine.forecasting.methods",
    "engine.methods.base": "engine.forecasting.method",
    "engine.methods.spells": "engine.forecasting.methods.on_off",
    "engine.methods.stretches": "engine.forecasting.methods.refit_windows",
    "engine.monitoring": "engine.analysis.monitoring",
    "engine.notes": "engine.common.notes",
    "engine.options": "engine.forecasting.options",
    "engine.origins": "engine.forecasting.origins",
    "engine.outlook": "engine.forecasting.outlook",
    "engine.overrides": "engine.forecasting.overrides",
    "engine.packing": "engine.common.packing",
    "engine.period_choice": "engine.history.period_choice",
    "engine.period_history": "engine.history.periods",
    "engine.periods": "engine.common.calendars",
    "engine.ranking": "engine.analysis.ranking",
    "engine.rates": "engine.forecasting.rates",
    "engine.red_zones": "engine.inventory",
    "engine.red_zones.arithmetic": "engine.inventory.zones",
    "engine.red_zones.buffer": "engine.inventory.buffer",
    "engine.red_zones.classic": "engine.inventory.rules.classic",
    "engine.red_zones.days_of_cover": "engine.inventory.rules.days_of_cover",
    "engine.red_zones.distribution": "engine.inventory.distribution",
    "engine.red_zones.expected_cost": (
        "engine.inventory.rules.expected_cost engine.inventory.rules.rahman"
    ),
    "engine.red_zones.lead_time_demand": "engine.inventory.futures",
    "engine.red_zones.limits": "engine.inventory.limits",
    "engine.red_zones.monte_carlo": "engine.inventory.rules.monte_carlo",
    "engine.red_zones.registry": "engine.inventory.registry",
    "engine.red_zones.residuals": "engine.inventory.rules.residuals",
    "engine.red_zones.service_level": "engine.inventory.rules.service_level",
    "engine.red_zones.sizing": "engine.inventory.sizing",
    "engine.red_zones.whole_units": "engine.inventory.whole_units",
    "engine.replay": "engine.analysis.replay",
    "engine.risk": "engine.forecasting.backtest",
    "engine.runs": "engine.common.ragged",
    "engine.scores": "engine.forecasting.scores",
    "engine.series": "engine.forecasting.series engine.common.arrays",
    "engine.slow_run": "engine.forecasting.slow_run",
    "engine.track_record": "engine.forecasting.backtest_errors",
    "engine.what_if": "engine.analysis.what_if",
    "models.bulk": "models.base.bulk",
    "models.ddmrp_demand_history": "models.demand.imports.rows",
    "models.ddmrp_demand_history_replaced": "models.demand.imports.replaced",
    "models.ddmrp_demand_import": "models.demand.imports.batch",
    "models.ddmrp_demand_season": "models.demand.imports.season",
    "models.ddmrp_forecast_chunk": "models.runs.chunk",
    "models.ddmrp_forecast_chunk_lines": "models.runs.chunk_lines",
    "models.ddmrp_forecast_closure": "models.supply.closure",
    "models.ddmrp_forecast_correction": "models.demand.correction",
    "models.ddmrp_forecast_decision": "models.results.decision",
    "models.ddmrp_forecast_driver": "models.demand.driver",
    "models.ddmrp_forecast_edit": "models.demand.edit",
    "models.ddmrp_forecast_event": "models.demand.events.event",
    "models.ddmrp_forecast_exception": "models.monitoring.exception",
    "models.ddmrp_forecast_guard": "models.base.guard",
    "models.ddmrp_forecast_inherited": "models.settings.inherited",
    "models.ddmrp_forecast_method": "models.settings.method",
    "models.ddmrp_forecast_month": "models.monitoring.month",
    "models.ddmrp_forecast_options": "models.settings.options",
    "models.ddmrp_forecast_override": "models.demand.override",
    "models.ddmrp_forecast_overview": "models.monitoring.overview",
    "models.ddmrp_forecast_overview_trends": "models.monitoring.trends",
    "models.ddmrp_forecast_plan": "models.plan.line",
    "models.ddmrp_forecast_policy": "models.settings.policy",
    "models.ddmrp_forecast_result": "models.results.result models.base.json_field",
    "models.ddmrp_forecast_result_approval": "models.results.approval",
    "models.ddmrp_forecast_result_diagnostics": "models.results.diagnostics",
    "models.ddmrp_forecast_run": "models.runs.run",
    "models.ddmrp_forecast_run_actions": "models.runs.actions",
    "models.ddmrp_forecast_run_activities": "models.monitoring.activities",
    "models.ddmrp_forecast_run_jobs": "models.runs.jobs",
    "models.ddmrp_forecast_run_nightly": "models.runs.nightly",
    "models.ddmrp_forecast_score": "models.monitoring.score",
    "models.ddmrp_forecast_settings": "models.settings.sizing",
    "models.ddmrp_forecast_settings_approval": "models.settings.approval",
    "models.ddmrp_forecast_settings_history": "models.settings.history",
    "models.demand.areas": "models.demand.moves.areas",
    "models.demand.expiry": "models.demand.moves.expiry",
    "models.demand.moves": "models.demand.moves.kinds",
    "models.demand.place": "models.demand.moves.place",
    "models.demand.reading": "models.demand.moves.reading",
    "models.demand.returns": "models.demand.moves.returns",
    "models.demand.sales": "models.demand.moves.sales",
    "models.demand.tills": "models.demand.moves.tills",
    "models.demand.to_order": "models.demand.moves.to_order",
    "models.edit_stamps": "models.runs.edit_stamps",
    "models.event_dates": "models.demand.events.event_dates",
    "models.failure_text": "models.base.failure_text",
    "models.forecast_chunk": "models.runs.chunk",
    "models.forecast_run_jobs": "models.runs.jobs",
    "models.input_changes": "models.results.input_changes",
    "models.ir_cron": "models.runs.ir_cron",
    "models.lead_times": "models.supply.lead_times",
    "models.lent_seasons": "models.demand.lent_seasons",
    "models.move_chains": "models.supply.move_chains",
    "models.network.bills": "models.demand.bills",
    "models.network.parents": "models.network.parents models.demand.bills",
    "models.parent_margins": "models.supply.parent_margins",
    "models.pipeline": "models.results.pipeline models.results.inputs",
    "models.prices": "models.supply.prices",
    "models.product_adu_calculation_method": "models.settings.adu_method",
    "models.product_category": "models.settings.product_category",
    "models.product_product": "models.demand.life_cycle",
    "models.red_zone_breakdown": "models.results.breakdown",
    "models.res_company": "models.settings.res_company",
    "models.res_company_peers": "models.results.peers",
    "models.res_partner": "models.monitoring.res_partner",
    "models.stock_buffer": "models.settings.stock_buffer",
    "models.stock_buffer_adu": "models.results.adu models.results.factors models.base.bands",
    "models.stock_buffer_bookings": "models.demand.bookings",
    "models.stock_buffer_closures": "models.supply.closed_days",
    "models.stock_buffer_copy": "models.results.buffer_copy models.placement.stock_buffer",
    "models.stock_buffer_costs": "models.supply.costs",
    "models.stock_buffer_display": "models.settings.stock_buffer",
    "models.stock_buffer_due": "models.results.fingerprints models.runs.due",
    "models.stock_buffer_events": "models.demand.events.effects models.demand.events.peaks",
    "models.stock_buffer_forecast": (
        "models.results.pipeline models.results.inputs models.settings.stock_buffer"
    ),
    "models.stock_buffer_history": "models.demand.history",
    "models.stock_buffer_imported": "models.demand.imports.joining",
    "models.stock_buffer_life_cycle": "models.demand.life_cycle models.results.facts",
    "models.stock_buffer_monitoring": (
        "models.monitoring.accuracy models.monitoring.findings "
        "models.monitoring.planners"
    ),
    "models.stock_buffer_network": "models.network.inheritance models.network.stock_buffer",
    "models.stock_buffer_ordering": "models.supply.terms",
    "models.stock_buffer_plan": "models.plan.projection models.results.schedule",
    "models.stock_buffer_plan_exceptions": "models.plan.exceptions",
    "models.stock_buffer_plan_offers": "models.supply.vendors",
    "models.stock_buffer_plan_orders": "models.plan.open_orders",
    "models.stock_buffer_policy": "models.settings.stock_buffer models.runs.nightly",
    "models.stock_buffer_portfolio": "models.monitoring.portfolio",
    "models.stock_buffer_position": "models.base.net_flow models.monitoring.stock_value",
    "models.stock_buffer_red_zone": "models.settings.zone_settings models.results.zones",
    "models.stock_buffer_related": "models.previews.related",
    "models.stock_buffer_replay": "models.previews.replay",
    "models.stock_buffer_request": (
        "models.demand.lent_seasons models.demand.request models.demand.stock_buffer "
        "models.base.bulk"
    ),
    "models.stock_buffer_staleness": "models.results.adu",
    "models.stock_buffer_supply": "models.settings.stock_buffer",
    "models.stock_buffer_takeover": "models.demand.stock_buffer",
    "models.stock_demand_estimate": "models.results.estimates",
    "models.stock_positions": "models.plan.position",
    "models.stock_warehouse": "models.settings.stock_warehouse",
    "models.supply_orders": "models.supply.supply_orders",
    "models.supply_sources": "models.supply.supply_sources",
    "models.transactions": "models.base.transactions",
    "wizards.base_import_import": "wizards.demand.standard_import",
    "wizards.ddmrp_demand_file": "wizards.demand.import_file",
    "wizards.ddmrp_demand_wizard": "wizards.demand.import_history",
    "wizards.ddmrp_demand_wizard_item": "wizards.demand.import_item",
    "wizards.ddmrp_forecast_apply": "wizards.runs.apply",
    "wizards.ddmrp_forecast_background": "wizards.runs.background",
    "wizards.ddmrp_forecast_bulk_override": "wizards.previews.bulk_override",
    "wizards.ddmrp_forecast_calculator": "wizards.previews.calculator",
    "wizards.ddmrp_forecast_comparison": "wizards.previews.comparison",
    "wizards.ddmrp_forecast_comparison_line": "wizards.previews.comparison_line",
    "wizards.ddmrp_forecast_figure": "wizards.monitoring.figure",
    "wizards.ddmrp_forecast_move": "wizards.demand.history_move",
    "wizards.ddmrp_forecast_placement": "wizards.placement.placement",
    "wizards.ddmrp_forecast_placement_line": "wizards.placement.placement_line",
    "wizards.ddmrp_forecast_plan": "wizards.plan.plan",
    "wizards.ddmrp_forecast_related": "wizards.previews.related",
    "wizards.ddmrp_forecast_review": "wizards.demand.review",
    "wizards.ddmrp_forecast_review_period": "wizards.demand.review_period",
    "wizards.ddmrp_forecast_start": "wizards.start.get_started",
    "wizards.ddmrp_forecast_stop": "wizards.start.stop",
    "wizards.ddmrp_forecast_supply": "wizards.supply.measured_order",
    "wizards.ddmrp_forecast_whatif": "wizards.previews.what_if",
    "wizards.ddmrp_forecast_whatif_line": "wizards.previews.what_if_line",
    "wizards.ddmrp_forecast_wizard": "wizards.previews.run_forecast",
    "wizards.ddmrp_forecast_wizard_line": "wizards.previews.run_forecast_line",
    "wizards.dialog": "wizards.base.dialog",
    "wizards.forecast_figure": "wizards.monitoring.figure",
    "wizards.get_started": "wizards.start.get_started",
    "wizards.replay_totals": "wizards.previews.replay_totals",
    "wizards.res_config_settings": "wizards.settings.res_config_settings",
    "wizards.res_config_settings_queue_job": "wizards.runs.res_config_settings",
}

# Functions, classes and constants that have a new name.
RENAMED = {
    "CleanedHistory": "PeriodHistory",
    "Lanes": "BatchRows",
    "Runs": "Ragged",
    "TrackRecord": "BacktestErrors",
    "ahead": "projected_zones",
    "claim": "advisory_lock",
    "error_spread": "error_quartiles",
    "give_way": "set_lock_timeout",
    "roughen": "disaggregate",
    "skip_on_clash": "skip_on_concurrency_error",
}

# Attributes and methods that have a new name, under the present path of their class.
RENAMED_MEMBERS = {
    "engine.common.ragged.Ragged": {"spread": "broadcast"},
    "models.base.guard.AccessCheck": {"_is_guarded": "_ddmrp_is_checked"},
}


def _load(path: str) -> ModuleType:
    return import_module(f"{__package__}.{path}")


def _find(homes: list[ModuleType], name: str) -> tuple[ModuleType, str]:
    """Return the module that holds a released name today, and its present name."""
    for present in (name, RENAMED.get(name, name)):
        for home in homes:
            if present in vars(home):
                return home, present
    raise AttributeError(f"module {homes[0].__name__!r} has no attribute {name!r}")


def _stand_in(path: str, homes: list[ModuleType]) -> ModuleType:
    # ``mock.patch`` deletes a name before it sets it back, so its place is remembered.
    deleted: dict[str, tuple[ModuleType, str]] = {}

    class StandIn(ModuleType):
        def __getattr__(self, name: str) -> Any:
            return getattr(*_find(homes, name))

        def __setattr__(self, name: str, value: Any) -> None:
            home, present = deleted.pop(name) if name in deleted else _find(homes, name)
            setattr(home, present, value)

        def __delattr__(self, name: str) -> None:
            deleted[name] = _find(homes, name)
            delattr(*deleted[name])

        def __dir__(self) -> list[str]:
            return sorted({name for home in homes for name in dir(home)})

    return StandIn(f"{__package__}.{path}")


def _alias_module(old: str, new: list[str]) -> None:
    homes = [_load(path) for path in new]
    stand_in = _stand_in(old, homes)
    module = sys.modules.setdefault(stand_in.__name__, stand_in)
    if module is not stand_in:
        # The path is still in use, as a package or as a module that kept some names.
        vars(module)["__getattr__"] = stand_in.__getattr__
        return
    parent, _, name = stand_in.__name__.rpartition(".")
    vars(sys.modules[parent]).setdefault(name, stand_in)
    for child in pkgutil.iter_modules(getattr(homes[0], "__path__", ())):
        if f"{old}.{child.name}" not in MOVED:
            _alias_module(f"{old}.{child.name}", [f"{new[0]}.{child.name}"])


def _alias_member(owner: type, old: str, new: str) -> None:
    setattr(owner, old, property(lambda self: getattr(self, new)))


def _has_folder(path: str) -> bool:
    """The add-on works without the folder of its last feature, whose old names then go."""
    return Path(__file__).parent.joinpath(*path.split(".")[:-1]).is_dir()


def install() -> None:
    """Register every alias. The add-on calls this once, when it is imported."""
    for old, new in sorted(MOVED.items()):
        if homes := [path for path in new.split() if _has_folder(path)]:
            _alias_module(old, homes)
    for path, members in RENAMED_MEMBERS.items():
        module, _, owner = path.rpartition(".")
        for old, new in members.items():
            _alias_member(getattr(_load(module), owner), old, new)
