"""Keep the module paths and names of earlier releases importable.

A script written against release 1 may say `from ...engine.periods import PERIODS`,
although that module has moved. Each old path below gets a stand-in module, which reads
and writes the names of the modules that replaced it. New code uses the new paths.
"""

import pkgutil
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# Each old module, and the modules that now hold its names, separated by spaces.
# The modules inside a package move with it, unless they are listed themselves.
# A module that stayed is listed if some of its names have moved or changed.
MOVED = {
    "display.changes": "display.changes models.input_changes",
    "display.charts": "display.charts",
    "display.comparison": "display.comparison",
    "display.what_if": "display.what_if wizards.replay_totals",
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
    "models.forecast_chunk": "models.ddmrp_forecast_chunk",
    "models.forecast_run_jobs": "models.ddmrp_forecast_run_jobs",
    "models.stock_buffer_forecast": "models.pipeline models.stock_buffer",
    "models.transactions": "models.transactions",
    "wizards.forecast_figure": "wizards.ddmrp_forecast_figure",
    "wizards.get_started": "wizards.ddmrp_forecast_start",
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
    "models.ddmrp_forecast_guard.AccessCheck": {"_is_guarded": "_is_access_checked"},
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


def install() -> None:
    """Register every alias. The add-on calls this once, when it is imported."""
    for old, new in sorted(MOVED.items()):
        _alias_module(old, new.split())
    for path, members in RENAMED_MEMBERS.items():
        module, _, owner = path.rpartition(".")
        for old, new in members.items():
            _alias_member(getattr(_load(module), owner), old, new)
