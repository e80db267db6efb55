"""The bounds of many projects, on all cores."""

import dataclasses
from collections.abc import Sequence

from metasched.analysis.indicator_bounds.exact import MOST_ENUMERATED
from metasched.analysis.indicator_bounds.outcome import ProjectBounds
from metasched.analysis.indicator_bounds.survey import Found, Survey
from metasched.analysis.indicator_bounds.workers import Counting, run_jobs
from metasched.search.request import Request, available_cores

_ENUMERATED_PER_SECOND = 2 * 10**6
_SHORTEST_SEARCH = 1e-3
_REHEARSED_EVALUATIONS = 300


def most_enumerated(request: Request, projects: int) -> float:
    """How many mode vectors times activities each project can afford to try."""
    if request.time_limit is None:
        return MOST_ENUMERATED
    return min(MOST_ENUMERATED, _ENUMERATED_PER_SECOND * request.time_limit / projects)


def run_surveys(surveys: Sequence[Survey], request: Request, counting: Counting) -> tuple[list[ProjectBounds], bool]:
    """Each project's bounds, and whether the user interrupted. The time limit is shared, and schedules are not."""
    searches = sum(survey.searches for survey in surveys)
    cores = request.threads or available_cores()
    request = dataclasses.replace(request, threads=1)
    if request.time_limit is not None and searches:
        share = request.time_limit * min(cores, available_cores(), searches) / searches
        request = dataclasses.replace(request, time_limit=max(_SHORTEST_SEARCH, share))
    owned = [(owner, job) for owner, survey in enumerate(surveys) for job in survey.jobs(request)]
    cores = max(1, min(cores, available_cores(), len(owned)))
    if cores > 1:
        _load_kernels(surveys, request)
    outcomes, interrupted = run_jobs([job for _, job in owned], cores, counting)
    found: list[Found] = [{} for _ in surveys]
    for place, outcome in outcomes.items():
        found[owned[place][0]] |= outcome
    return [survey.result(own) for survey, own in zip(surveys, found)], interrupted


def _load_kernels(surveys: Sequence[Survey], request: Request) -> None:
    """Rehearse, so that the workers inherit the kernels and do not each compile them."""
    surveys[0].result({})
    if searched := next((survey for survey in surveys if survey.searches), None):
        brief = dataclasses.replace(request, time_limit=None, schedules=_REHEARSED_EVALUATIONS)
        searched.jobs(brief)[0](lambda: False)
