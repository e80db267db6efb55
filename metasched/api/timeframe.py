"""A project's execution time-frame, and a finish to promise."""

from typing import Unpack, cast

from metasched.analysis.timeframe.outcome import TimeframeResult
from metasched.analysis.timeframe.procedure import DEFAULT_ALGORITHM, find_timeframe
from metasched.analysis.timeframe.settings import DEFAULT_EXECUTIONS, Settings
from metasched.api.limits import scope_of
from metasched.api.options import SearchOptions, make_request
from metasched.api.projects import ProjectLike, as_project
from metasched.measures.execution.estimates import SpreadLike, Uncertainty
from metasched.model.errors import PluginError
from metasched.search.measured.promise import DEFAULT_CONFIDENCE
from metasched.search.measured.robustness import DEFAULT_FRAC


def timeframe(
    project: ProjectLike,
    *,
    confidence: float = DEFAULT_CONFIDENCE,
    spread: SpreadLike = None,
    distribution: str = "pert",
    executions: int = DEFAULT_EXECUTIONS,
    delta_t: float = 1,
    frac: float = DEFAULT_FRAC,
    **options: Unpack[SearchOptions],
) -> TimeframeResult:
    """Find the shortest schedule, buffer it, find the most robust schedule within the buffers, and simulate both.

    `spread`, such as `(0.8, 1.5)`, gives optimistic and pessimistic durations to the modes that have none.
    The result's `frame` holds the outcome, and `details["timeframe"]` is the same as in the result file.
    """
    project = as_project(project)
    request = make_request(project, options, DEFAULT_ALGORITHM, ["makespan"])
    scope = scope_of(project, options)
    settings = Settings(Uncertainty.of(scope.project, spread, distribution), confidence, delta_t, frac, executions)
    result = scope.restore(find_timeframe(scope.project, request, settings))
    if faults := result.faults():
        raise PluginError(f"{result.algorithm} found a schedule that fails verification: {faults[0]}")
    return cast(TimeframeResult, result)
