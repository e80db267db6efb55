"""Seeds the ends of a front. A population that is spread over a whole front is slow to reach them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from metasched.plugin import Project, Resource, Run
from metasched.plugin.standalone import search_aside

_ALGORITHM = "memetic"
# Cost and quality are sums over the modes, and far easier than the makespan.
_MAKESPAN_WEIGHT = 8
# Times the square of the activities: a small project needs little, however long the run may take.
_SCHEDULES_PER_WEIGHT = 10
_CAPACITY_LEVELS = 8


def seed_ends(run: Run, share: float) -> None:
    """Search for the best value of each total on its own, on a share of the budget; and on another for low peaks."""
    if not share:
        return
    per_weight = _SCHEDULES_PER_WEIGHT * len(run.project.activities) ** 2
    totals = [objective for objective in run.objectives if objective.measure is None]
    weights = [_MAKESPAN_WEIGHT if objective.name == "makespan" else 1 for objective in totals]
    for objective, weight in zip(totals, weights):
        if not run.finished:
            search_aside(run, _ALGORITHM, objective, share=share * weight / sum(weights), schedules=weight * per_weight)
    variants = list(_with_less_capacity(run))
    for project in variants:
        if not run.finished:
            aim = totals[0] if totals else "makespan"
            search_aside(run, _ALGORITHM, aim, share=share / len(variants), schedules=per_weight, project=project)


def _with_less_capacity(run: Run) -> Iterator[Project]:
    """A lower capacity levels a whole schedule at once, where delays would have to do so activity by activity."""
    project = run.project
    for objective in run.objectives:
        kind, _, wanted = objective.name.partition(":")
        if kind != "peak":
            continue
        reached = max((each.value(objective.name) for each in run.solutions), default=np.inf)
        ranges = {
            id: (min(_least_need(project, id), resource.peak_capacity), min(reached, resource.peak_capacity))
            for id, resource in project.renewables.items()
            if wanted.lower() in ("", id.lower())
        }
        levels = [np.linspace(*ends, _CAPACITY_LEVELS, endpoint=False).round(6).tolist() for ends in ranges.values()]
        for capacities in zip(*levels):
            caps = dict(zip(ranges, capacities))
            yield project.replace(resources=[_capped(each, caps.get(each.id)) for each in project.resources])


def _least_need(project: Project, id: str) -> float:
    """Roughly the capacity below which some activity has no mode left."""
    needs = (
        min(min(mode.demands.get(id, 0), np.inf if activity.category in "AB" else 1) for mode in activity.modes)
        for activity in project.activities
    )
    return max(needs)


def _capped(resource: Resource, most: float | None) -> Resource:
    if most is None:
        return resource
    calendar = tuple(replace(window, capacity=min(window.capacity, most)) for window in resource.calendar)
    return replace(resource, capacity=min(resource.capacity, most), calendar=calendar)
