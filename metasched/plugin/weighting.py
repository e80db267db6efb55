"""A guided local search that a compiled optimiser may go on with, for multi-mode projects whose stocks bind."""

from collections.abc import Sequence

from metasched.compiled.foresight import foresee
from metasched.compiled.timing import load_module
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.worker import Worker
from metasched.encoding.weighting import suits_weighting
from metasched.model.errors import PluginError
from metasched.search.run import Run

__all__ = ["can_weigh_constraints", "weigh_constraints"]


def can_weigh_constraints(run: Run) -> bool:
    """Whether `weigh_constraints` suits a run. It needs the modes' prices, so ask after `run.worker()`.

    Parameters
    ----------
    run
        The optimiser's run.
    """
    if suits := run.compiled and suits_weighting(run.encoding.arrays):
        foresee("metasched.encoding.weighting.sweeps:sweep")
    return suits


def weigh_constraints(run: Run, workers: Sequence[Worker], starts: Population, patience: float) -> bool:
    """Shorten schedules by weighting the constraints that a deadline breaks. The run keeps the best that is found.

    Returns whether it found a shorter schedule than any of `starts`.

    Parameters
    ----------
    run
        A run for which `can_weigh_constraints` is true.
    workers
        Workers from `run.worker()`, one for each search.
    starts
        An evaluated and feasible row for each worker. They are not changed.
    patience
        The searches end with the run, or when each has spent so many schedules since the last gain.
    """
    if not can_weigh_constraints(run):
        raise PluginError("this run does not suit weigh_constraints(); ask can_weigh_constraints() first")
    run.encoding.check_shape(starts)
    if len(starts) != len(workers) or not starts.feasible.all():
        raise PluginError("weigh_constraints() needs an evaluated and feasible row for each worker")
    building, sweeps = (load_module(f"metasched.encoding.weighting.{name}") for name in ("tables", "sweeps"))
    tables = building.weighting_tables(run.encoding.arrays, run.random)
    states = [building.weighting_state(run.encoding.arrays, tables, starts[row]) for row in range(len(starts))]
    first = wanted = min(state.wanted for state in states)
    idle = 0.0
    while not run.finished and idle < patience:
        for state in states:
            state.wanted = wanted
        run.advance(sweeps.sweep, workers, states)
        lowest = min(state.wanted for state in states)
        wanted, idle = lowest, 0 if lowest < wanted else idle + workers[0].steps / run.encoding.size
    return bool(wanted < first)
