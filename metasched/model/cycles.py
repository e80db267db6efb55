"""Cycles of links that no choice of modes can meet."""

from dataclasses import dataclass

from metasched.model.calendar import calendars_of
from metasched.model.data import ProjectData
from metasched.model.graphs import components
from metasched.model.network import Network, least_elapsed, link_arcs
from metasched.model.numbers import Exact, exact, plain
from metasched.model.parts import Activity
from metasched.model.units import longest_working


@dataclass(frozen=True, slots=True)
class Cycle:
    """Links that would put an activity `excess` periods after itself."""

    links: tuple[int, ...]
    activities: tuple[str, ...]
    excess: Exact

    def __str__(self) -> str:
        ids = [*self.activities, self.activities[0]]
        route = " -> ".join(ids if len(ids) <= 12 else [*ids[:6], "...", *ids[-5:]])
        return f"the links {route} form a cycle that cannot be met: it is {plain(self.excess)} too long"


def impossible_cycle(project: ProjectData, *, with_max_lags: bool) -> Cycle | None:
    """A cycle of mandatory links that is too long even when each lag and duration is at its most lenient."""
    arcs = [arc for index in _links_on_cycles(project, with_max_lags) for arc in link_arcs(project, index)]
    arcs = [arc for arc in arcs if (with_max_lags or not arc.is_maximum) and least_elapsed(project, arc) is not None]
    if not arcs:
        return None
    spans = {position: _span(project, activity) for position, activity in enumerate(project.activities)}
    network = Network(project, spans, [(arc.tail, arc.head, min(arc.weights)) for arc in arcs])
    if not network.cycle:
        return None
    on_links = [arcs[index] for index in network.cycle if index < len(arcs)]
    return Cycle(
        tuple(arc.link for arc in on_links),
        tuple(project.activities[arc.tail // 2].id for arc in on_links),
        sum(network.arcs[index][2] for index in network.cycle),
    )


def _links_on_cycles(project: ProjectData, with_max_lags: bool) -> list[int]:
    mandatory = {
        activity.id: position
        for position, activity in enumerate(project.activities)
        if not (activity.flexible or activity.actuals)
    }
    ends = {
        index: (mandatory[link.predecessor], mandatory[link.successor])
        for index, link in enumerate(project.links)
        if not link.flexible and link.predecessor in mandatory and link.successor in mandatory
    }
    if not with_max_lags and all(before < after for before, after in ends.values()):
        return []
    successors: list[list[int]] = [[] for _ in project.activities]
    for index, (before, after) in ends.items():
        successors[before].append(after)
        if with_max_lags and project.links[index].max_lag is not None:
            successors[after].append(before)
    component = {member: number for number, members in enumerate(components(successors)) for member in members}
    return [index for index, (before, after) in ends.items() if component[before] == component[after]]


def _span(project: ProjectData, activity: Activity) -> tuple[Exact, Exact | None]:
    shortest = min(1 if project.work_content(activity, mode) else mode.shortest for mode in activity.modes)
    longest = max(longest_working(project, activity, mode) for mode in activity.modes)
    stops = project.calendars and any(mode.skills or calendars_of(project, activity, mode) for mode in activity.modes)
    return exact(shortest), None if activity.may_pause or stops else exact(longest)
