"""All that an optimiser plugin imports. Compiled plugins also use `metasched.plugin.kernels`."""

from metasched.compiled.timing import load_module
from metasched.encoding.bounds import least_cost
from metasched.encoding.kernels.population import Population
from metasched.encoding.pruning import shortest_span
from metasched.model.errors import InputError
from metasched.model.features import ALL_FEATURES, Feature
from metasched.model.graphs import longest_paths
from metasched.model.numbers import TOLERANCE, exact, exceeds, plain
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
    "TOLERANCE",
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
    "least_cost",
    "load_module",
    "longest_paths",
    "make_schedule",
    "parameter",
    "plain",
    "resource_units",
    "shortest_span",
    "time_unit",
    "verify",
]
