"""Searches under each value of one limit, on a shared budget, and lets the steps learn from each other."""

import math
from collections.abc import Sequence
from dataclasses import replace

from metasched.analysis.diagnosis import diagnosed
from metasched.analysis.sensitivity.outcome import Swept
from metasched.model.numbers import exceeds
from metasched.model.project import Project
from metasched.model.result import Result, Status
from metasched.model.schedule import Schedule
from metasched.search.objectives import resolve_objective
from metasched.search.registry import name_of
from metasched.search.request import Progress, Request
from metasched.search.searching import search

_LIMITED = {"budget": "cost", "deadline": "makespan"}
_OPPOSITE: dict[Swept, Swept] = {"budget": "deadline", "deadline": "budget"}
_DEFAULT_SECONDS_PER_STEP = 2.0
_SEARCHES_PER_STEP = 2


class Sweeper:
    """Under a budget, a step's plan is the shortest and then the cheapest; under a deadline, the reverse.

    Without the second search, the costs of equally short plans would jump about, as they do in the paper.
    """

    def __init__(self, project: Project, request: Request, swept: Swept, steps: int) -> None:
        self._project, self._request, self._swept = _limited(project, swept, None), request, swept
        open_ended = request.time_limit is None and request.schedules is None
        self._seconds = _DEFAULT_SECONDS_PER_STEP * steps if open_ended else request.time_limit
        self._schedules = request.schedules
        self._searches = self._searches_left = _SEARCHES_PER_STEP * steps
        self._plans: list[Schedule] = []
        self.interrupted = False

    def ends(self) -> list[Result]:
        """Without the limit, the shortest plan and the cheapest. The list ends early with a search that finds none."""
        shortest = diagnosed(self._best(self._project, "deadline"), self._request)
        self.interrupted |= shortest.interrupted
        return [shortest, self._best(self._project, "budget")] if shortest.solutions else [shortest]

    def sweep(self, limits: Sequence[float]) -> list[Result]:
        """A result for each limit. They must come loosest first."""
        results: list[Result] = []
        for done, limit in enumerate(limits):
            self._searches_left = _SEARCHES_PER_STEP * (len(limits) - done)
            project = _limited(self._project, self._swept, limit)
            if results and self._settles(results[-1], limit):
                results.append(results[-1].replace(project=project, schedules=0, seconds=0, trace=()))
            else:
                results.append(self._best(project, _OPPOSITE[self._swept]))
        return [self._with_hindsight(result) for result in results]

    def _settles(self, looser: Result, limit: float) -> bool:
        """Whether what was proved under a looser limit holds under this one."""
        if looser.status == "optimal":
            return not exceeds(looser.best.value(_LIMITED[self._swept]), limit)
        return looser.status == "infeasible"

    def _best(self, project: Project, first: Swept) -> Result:
        """The best plan by the total that the limit `first` bounds, and among those by the other."""
        result = self._search(project, _LIMITED[first])
        if not result.solutions:
            return result
        tied = _limited(project, first, result.best.value(_LIMITED[first]))
        second = self._search(tied, _LIMITED[_OPPOSITE[first]])
        return result.replace(
            status="optimal" if result.status == second.status == "optimal" else "feasible",
            solutions=second.solutions or result.solutions,
            schedules=result.schedules + second.schedules,
            seconds=result.seconds + second.seconds,
            notes=(),
            trace=(),
        )

    def _search(self, project: Project, objective: str) -> Result:
        request, share = self._request, 1 / max(1, self._searches_left)
        known = self._known(project, objective)
        if self.interrupted or self._schedules == 0:
            status: Status = "feasible" if known else "unknown"
            return Result(project, status, known, name_of(request.algorithm), request.seed, objectives=(objective,))
        seconds = None if self._seconds is None else max(1e-3, share * self._seconds)
        own = replace(
            request,
            objectives=(resolve_objective(objective),),
            time_limit=request.time_limit and seconds,
            default_seconds=seconds or request.default_seconds,
            schedules=None if self._schedules is None else math.ceil(share * self._schedules),
            warm_start=known or request.warm_start,
            progress=request.progress and self._report,
        )
        result = search(project, own)
        self._plans += result.solutions
        self._searches_left -= 1
        self._seconds = None if self._seconds is None else self._seconds - result.seconds
        self._schedules = None if self._schedules is None else max(0, self._schedules - result.schedules)
        self.interrupted = result.interrupted
        return result

    def _known(self, project: Project, objective: str) -> tuple[Schedule, ...]:
        """The best plan so far within the project's deadline and budget, if any."""
        limits = {total: getattr(project.limits, limit) for limit, total in _LIMITED.items()}
        plans = [
            plan
            for plan in self._plans
            if not any(most is not None and exceeds(plan.value(total), most) for total, most in limits.items())
        ]
        plans.sort(
            key=lambda each: (-each.score, -each.structure_score, each.value(objective), each.makespan, each.cost)
        )
        return tuple(plans[:1])

    def _with_hindsight(self, result: Result) -> Result:
        """A later step may have found a better plan, which a looser limit allows too."""
        known = self._known(result.project, result.objectives[0])
        return (
            result.replace(status="feasible", solutions=known, notes=())
            if known and result.status != "optimal"
            else result
        )

    def _report(self, progress: Progress) -> None:
        if self._request.progress:
            left = max(0, self._searches_left - progress.share)
            self._request.progress(progress._replace(share=max(0, 1 - left / self._searches)))


def _limited(project: Project, name: Swept, limit: float | None) -> Project:
    return project.replace(limits=replace(project.limits, **{name: limit}))
