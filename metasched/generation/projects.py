"""Random multi-mode projects."""

from dataclasses import dataclass, replace
from random import Random

from metasched.generation.networks import Arc, random_network
from metasched.model.graphs import longest_paths
from metasched.model.parts import Activity, Link, Mode, Resource
from metasched.model.project import Project
from metasched.model.schedule import ScheduledActivity
from metasched.model.usage import load_profiles

_LONGEST = 10
_LARGEST_DEMAND = 10


@dataclass(frozen=True)
class Shape:
    """The size of a random project, and how tight its links and resources are."""

    activities: int = 30
    modes: int = 3
    resources: int = 2
    stocks: int = 0
    density: float = 0.25
    resource_factor: float = 1
    resource_strength: float = 0.5


def random_project(shape: Shape, random: Random) -> Project:
    """A project whose faster modes demand more. It always has a schedule: each activity in its slowest mode."""
    arcs = random_network(shape.activities, shape.density, random)
    resources = [Resource(f"R{number}", 0) for number in range(1, shape.resources + 1)]
    resources += [Resource(f"N{number}", 0, renewable=False) for number in range(1, shape.stocks + 1)]
    activities = [Activity(str(index + 1), _modes(shape, resources, random)) for index in range(shape.activities)]
    links = [Link(activities[before].id, activities[after].id) for before, after in arcs]
    project = Project(tuple(activities), tuple(resources), tuple(links))
    ample = _ample_capacities(project, arcs)
    least = {resource.id: _least_capacity(project, resource) for resource in resources}
    strength = shape.resource_strength
    return project.replace(
        resources=[
            replace(each, capacity=round(least[each.id] + strength * (ample[each.id] - least[each.id])))
            for each in resources
        ]
    )


def _modes(shape: Shape, resources: list[Resource], random: Random) -> tuple[Mode, ...]:
    """Modes from the fastest to the slowest."""
    durations = sorted(random.sample(range(1, max(_LONGEST, shape.modes) + 1), shape.modes))
    demands = {
        resource.id: sorted((random.randint(1, _LARGEST_DEMAND) for _ in durations), reverse=True)
        for resource in resources
        if random.random() < shape.resource_factor
    }
    return tuple(
        Mode(duration, {id: amounts[index] for id, amounts in demands.items()})
        for index, duration in enumerate(durations)
    )


def _least_capacity(project: Project, resource: Resource) -> float:
    demands = [activity.modes[-1].demands.get(resource.id, 0) for activity in project.activities]
    return max(demands) if resource.renewable else sum(demands)


def _ample_capacities(project: Project, arcs: list[Arc]) -> dict[str, float]:
    """What it takes to start every activity as early as its links allow, in its fastest mode."""
    fastest = [activity.modes[0] for activity in project.activities]
    spans = [int(mode.normal) for mode in fastest]
    starts, _ = longest_paths([0] * len(spans), [(before, after, spans[before]) for before, after in arcs])
    entries = [
        ScheduledActivity(activity.id, 1, int(start), int(start) + span)
        for activity, start, span in zip(project.activities, starts, spans)
    ]
    peaks = {id: float(max(step.load for step in steps)) for id, steps in load_profiles(project, entries).items()}
    return peaks | {id: sum(mode.demands.get(id, 0) for mode in fastest) for id in project.stocks}
