"""Schedules projects whose activities can be done in several ways with scarce resources."""

import importlib
from typing import Any

__version__ = "0.1.0"

# Each name is imported on first use, so that `metasched --help` loads nothing heavy.
_HOMES = {
    "Activity": "model.parts",
    "Builder": "model.builder",
    "Costs": "model.parts",
    "Indicator": "measures.indicators.indicator",
    "InputError": "model.errors",
    "InputWarning": "model.errors",
    "Limits": "model.parts",
    "Link": "model.parts",
    "Mode": "model.parts",
    "Objective": "search.objectives",
    "Project": "model.project",
    "Resource": "model.parts",
    "Result": "model.result",
    "Schedule": "model.schedule",
    "ScheduledActivity": "model.schedule",
    "Segment": "model.schedule",
    "Window": "model.parts",
    "bounds": "api.bounds",
    "check": "api.check",
    "compare_approaches": "api.approaches",
    "convert": "api.convert",
    "generate": "api.generate",
    "indicator_objective": "search.measured.indicators",
    "indicators": "api.indicators",
    "interpolated_modes": "model.continuous",
    "list_plugins": "api.plugins",
    "measure_fronts": "api.pareto",
    "new_plugin": "api.plugins",
    "pick": "api.pareto",
    "pareto": "api.pareto",
    "rank": "api.rank",
    "read": "formats",
    "read_result": "formats",
    "sensitivity": "api.sensitivity",
    "solve": "api.solve",
    "srd": "api.srd",
    "timeframe": "api.timeframe",
    "write": "formats",
}
_MODULES = ("plots", "plugin", "study")
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return importlib.import_module(f"metasched.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'metasched' has no attribute {name!r}")
    return getattr(importlib.import_module(f"metasched.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
