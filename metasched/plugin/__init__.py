"""All that an optimiser plugin imports. Compiled plugins also use `metasched.plugin.kernels`."""

from metasched.encoding.kernels.population import Population
from metasched.model.errors import InputError
from metasched.model.features import ALL_FEATURES, Feature
from metasched.model.numbers import exact, exceeds, plain
from metasched.model.parts import Activity, Limits, Link, Mode, Resource, lag_between
from metasched.model.project import Project
from metasched.model.schedule import Schedule, ScheduledActivity, Segment
from metasched.model.totals import aggregate, best_quality, make_schedule
from metasched.model.units import horizon, resource_units, time_unit
from metasched.model.verifier import verify
from metasched.search.objectives import Objective
from metasched.search.optimiser import Optimiser, parameter
from metasched.search.run import Run

__all__ = [
    "ALL_FEATURES",
    "Activity",
    "Feature",
    "InputError",
    "Limits",
    "Link",
    "Mode",
    "Objective",
    "Optimiser",
    "Population",
    "Project",
    "Resource",
    "Run",
    "Schedule",
    "ScheduledActivity",
    "Segment",
    "aggregate",
    "best_quality",
    "exact",
    "exceeds",
    "horizon",
    "lag_between",
    "make_schedule",
    "parameter",
    "plain",
    "resource_units",
    "time_unit",
    "verify",
]
