"""The earliest times that the links and the working time allow, whatever the modes and the resources."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from metasched.model.calendar import calendars_of, link_time, working_time
from metasched.model.features import Feature, features_of
from metasched.model.graphs import WeightedArc, components, longest_paths
from metasched.model.network import link_events, start_to_start
from metasched.model.numbers import Exact, exact
from metasched.model.parts import Activity, Mode, lag_values
from metasched.model.project import Project
from metasched.model.skills import able_resources
from metasched.model.units import longest_working, shortest_span
from metasched.objectives.definition import Usable


class EarliestTimes(NamedTuple):
    """By activity, times before which it cannot start and finish. Both are empty when the links allow no plan."""

    starts: list[Exact]
    finishes: list[Exact]


def earliest_times(project: Project, usable: Usable) -> EarliestTimes:
    """The longest paths through mandatory activities, with each link at its most lenient pair of modes."""
    shortest = [
        min([shortest_span(project, activity, mode) for mode in modes.values()], default=0)
        for activity, modes in zip(project.activities, usable)
    ]
    starts = _starts_without_breaks(project, usable, shortest)
    if starts and Feature.WORKING_TIME in features_of(project):
        return _with_breaks(project, usable, starts)
    return EarliestTimes(starts, [start + span for start, span in zip(starts, shortest)])


def sure_calendars(project: Project, activity: Activity, mode: Mode) -> frozenset[str]:
    """The calendars that a mode keeps, whoever is assigned."""
    staff = ({each.working_time for each in able_resources(project, need)} for need in mode.skills)
    return calendars_of(project, activity, mode).union(*(filter(None, own) for own in staff if len(own) == 1))


def _with_breaks(project: Project, usable: Usable, starts: list[Exact]) -> EarliestTimes:
    """One pass along the links. Every time that it reads is a bound already, so cycles only leave it weaker."""
    times = [time for start in starts for time in (start, start)]
    entering, successors = defaultdict(list), [list[int]() for _ in starts]
    for link, (tail, head) in zip(project.links, link_events(project)):
        if not (link.flexible or project.activities[tail // 2].flexible):
            entering[head // 2].append((link, tail, head))
            successors[tail // 2].append(head // 2)
    for node in (node for group in components(successors) for node in group):
        for link, tail, head in entering[node]:
            time = link_time(project, link).add(times[tail], exact(min(lag_values(link.lag))))
            times[head] = max(times[head], time or 0)
        start, finish = _first_work(project, project.activities[node], usable[node].values(), times[2 * node])
        times[2 * node], times[2 * node + 1] = start, max(finish, times[2 * node + 1])
    return EarliestTimes(times[::2], times[1::2])


def _first_work(project: Project, activity: Activity, modes: Iterable[Mode], ready: Exact) -> tuple[Exact, Exact]:
    starts, finishes = [], []
    for mode in modes:
        span = shortest_span(project, activity, mode)
        working = working_time(project, sure_calendars(project, activity, mode) if span else ())
        starts.append(working.next_working(ready) or ready)
        finishes.append(working.add(starts[-1], span) or starts[-1] + span)
    return min(starts, default=ready), min(finishes, default=ready)


def _starts_without_breaks(project: Project, usable: Usable, shortest: list[Exact]) -> list[Exact]:
    """Breaks only lengthen spans and lags. That helps a link to a finish and a negative lag, which are left out."""
    stretched = Feature.WORKING_TIME in features_of(project)

    @cache
    def leads(position: int) -> dict[int, Exact]:
        activity = project.activities[position]
        return {index: exact(longest_working(project, activity, mode)) for index, mode in usable[position].items()}

    mandatory = [not activity.flexible for activity in project.activities]
    arcs: list[WeightedArc] = []
    positions = project.positions
    for link in project.links:
        before, after = positions[link.predecessor], positions[link.successor]
        if link.flexible or not (mandatory[before] and mandatory[after]):
            continue
        if link.type[1] == "F" and (stretched or project.activities[after].may_pause):
            continue
        if stretched and link.working_time and min(lag_values(link.lag)) < 0:
            continue
        if isinstance(link.lag, tuple):
            distance = min(
                start_to_start(link.type, link.lag[first][second], span, lead)
                for first, mode in usable[before].items()
                for span in [shortest_span(project, project.activities[before], mode)]
                for second, lead in leads(after).items()
            )
        else:
            lead = max(leads(after).values(), default=0) if link.type[1] == "F" else 0
            distance = start_to_start(link.type, link.lag, shortest[before], lead)
        arcs.append((before, after, distance))
    starts, cycle = longest_paths([exact(project.release_of(activity)) for activity in project.activities], arcs)
    return [] if cycle else starts
