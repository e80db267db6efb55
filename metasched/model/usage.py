"""How much of each resource a schedule uses, and when."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate, repeat
from typing import NamedTuple

from metasched.model.numbers import Exact, exact
from metasched.model.parts import Mode, Resource
from metasched.model.project import Project
from metasched.model.schedule import ScheduledActivity, Segment


class LoadStep(NamedTuple):
    """A resource's load and capacity from `time` until the next step."""

    time: Exact
    load: Exact
    capacity: Exact


def mode_of(project: Project, entry: ScheduledActivity) -> Mode:
    """The mode that a schedule gives an activity."""
    return project.activity(entry.id).modes[entry.mode - 1]


def periods_worked(entry: ScheduledActivity) -> Exact:
    """An activity's duration without its pauses."""
    if not entry.segments:
        return exact(entry.finish) - exact(entry.start)
    return sum(exact(segment.finish) - exact(segment.start) for segment in entry.segments)


def segments_of(project: Project, entry: ScheduledActivity) -> tuple[Segment, ...]:
    """When an activity works and what it uses then, also where the schedule leaves that implied."""
    if entry.segments or entry.finish <= entry.start:
        return entry.segments
    return (Segment(entry.start, entry.finish, project.renewable_demands(mode_of(project, entry))),)


def full_segments(project: Project, entry: ScheduledActivity) -> tuple[Segment, ...]:
    """When an activity works and all that it takes then, both demanded and assigned."""
    segments = segments_of(project, entry)
    if not entry.assignments:
        return segments
    assigned = Counter(each.resource for each in entry.assignments)
    return tuple(
        Segment(each.start, each.finish, {id: each.use.get(id, 0) + assigned[id] for id in (*each.use, *assigned)})
        for each in segments
    )


def joined_segments(segments: Iterable[Segment]) -> tuple[Segment, ...]:
    """Segments in time order, with neighbours of equal use as one."""
    joined: list[Segment] = []
    for segment in segments:
        if joined and (segment.start, segment.use) == (joined[-1].finish, joined[-1].use):
            joined[-1] = Segment(joined[-1].start, segment.finish, segment.use)
        else:
            joined.append(segment)
    return tuple(joined)


def load_profiles(project: Project, activities: Iterable[ScheduledActivity]) -> dict[str, list[LoadStep]]:
    """For each renewable resource, a step at time 0 and wherever its load or capacity may change."""
    changes: dict[str, dict[Exact, Exact]] = {id: defaultdict(int) for id in project.renewables}
    for entry in activities:
        assigned = [(each.resource, 1) for each in entry.assignments] if entry.assignments else ()
        for span in entry.segments or (entry,):
            start, finish = exact(span.start), exact(span.finish)
            use = span.use if isinstance(span, Segment) else mode_of(project, entry).demands
            for id, amount in (*use.items(), *assigned) if start < finish else ():
                if (own := changes.get(id)) is not None:
                    own[start] += (units := exact(amount))
                    own[finish] -= units
    return {id: _steps(resource, changes[id]) for id, resource in project.renewables.items()}


def _steps(resource: Resource, changes: dict[Exact, Exact]) -> list[LoadStep]:
    capacities = {exact(window.finish): resource.capacity for window in resource.calendar}
    capacities |= {exact(window.start): window.capacity for window in resource.calendar}
    times = sorted({0, *changes, *capacities})
    capacity = exact(resource.capacity)
    supply = [capacity := exact(capacities[time]) if time in capacities else capacity for time in times]
    return list(map(LoadStep._make, zip(times, accumulate(map(changes.get, times, repeat(0))), supply)))


def stock_spent(project: Project, activities: Iterable[ScheduledActivity]) -> dict[str, Exact]:
    """What scheduled activities take of each non-renewable resource."""
    spent: dict[str, Exact] = dict.fromkeys(project.stocks, 0)
    for entry in activities if spent else ():
        for id, amount in mode_of(project, entry).demands.items():
            if id in spent:
                spent[id] += exact(amount)
    return spent
