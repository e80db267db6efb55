"""A destructive lower bound on the makespan, by Lagrangian relaxation of the time-indexed model."""

from metasched.plugin import Feature, Run, load_module

_RELAXED = frozenset(
    {
        Feature.MODES,
        Feature.STOCKS,
        Feature.CALENDARS,
        Feature.LAGS,
        Feature.MAX_LAGS,
        Feature.TIME_WINDOWS,
        Feature.DECIMAL_TIMES,
        Feature.LIMITS,
    }
)
"""The features that the model has or can leave out. The others change how long a mode takes, or whether it is done."""
_SHARE = 0.05
_CELLS_PER_SECOND = 4e8
_FEWEST_ROUNDS = 60


def raise_bound(run: Run, seconds: float) -> None:
    """Refute one makespan after another, for a small share of `seconds`. They are counted as work, not on a clock."""
    if run.finished or not run.bound or [each.name for each in run.objectives] != ["makespan"]:
        return
    cells = _SHARE * seconds * _CELLS_PER_SECOND
    # Each mode has at least a cell, and setting up costs about as much as some hundreds.
    parts = sum(len(each.modes) for each in run.project.activities) + len(run.project.links)
    # Where the resources set the bound, a mode can start in many of the periods up to it.
    periods = max(50, run.bound / run.time_unit / 10)
    if run.features <= _RELAXED and periods * parts * _FEWEST_ROUNDS <= cells:
        load_module("metasched_exact.lagrangian.destructive").refute_makespans(run, cells, _FEWEST_ROUNDS)
