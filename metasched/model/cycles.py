"""Cycles of links that no choice of modes can meet."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from metasched.model.graphs import WeightedArc, components, longest_paths
from metasched.model.numbers import Exact, exact, plain
from metasched.model.parts import Activity, lag_values
from metasched.model.units import longest_working

if TYPE_CHECKING:
    from metasched.model.project import Project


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


def impossible_cycle(project: "Project", *, with_max_lags: bool) -> Cycle | None:
    """A cycle of mandatory links that is too long even when each lag and duration is at its most lenient."""
    arcs: list[WeightedArc] = []
    sources: list[int] = []
    for index in _links_on_cycles(project, with_max_lags):
        link = project.links[index]
        # Node 2 * position is an activity's start, and the next is its finish.
        first, second = (2 * project.positions[id] + (event == "F") for id, event in zip(link.pair, link.type))
        arcs.append((first, second, exact(min(lag_values(link.lag)))))
        if with_max_lags and link.max_lag is not None:
            arcs.append((second, first, -exact(max(lag_values(link.max_lag)))))
        sources += [index] * (len(arcs) - len(sources))
    if not arcs:
        return None
    for position, activity in enumerate(project.activities):
        arcs += _span_arcs(project, activity, 2 * position)
    _, cycle = longest_paths([0] * 2 * len(project.activities), arcs)
    if not cycle:
        return None
    on_links = [index for index in cycle if index < len(sources)]
    return Cycle(
        tuple(sources[index] for index in on_links),
        tuple(project.activities[arcs[index][0] // 2].id for index in on_links),
        sum(arcs[index][2] for index in cycle),
    )


def _links_on_cycles(project: "Project", with_max_lags: bool) -> list[int]:
    mandatory = {activity.id: position for position, activity in enumerate(project.activities) if not activity.flexible}
    ends = {
        index: (mandatory[link.predecessor], mandatory[link.successor])
        for index, link in enumerate(project.links)
        if not link.flexible and link.predecessor in mandatory and link.successor in mandatory
    }
    successors: list[list[int]] = [[] for _ in project.activities]
    for index, (before, after) in ends.items():
        successors[before].append(after)
        if with_max_lags and project.links[index].max_lag is not None:
            successors[after].append(before)
    component = {member: number for number, members in enumerate(components(successors)) for member in members}
    return [index for index, (before, after) in ends.items() if component[before] == component[after]]


def _span_arcs(project: "Project", activity: Activity, start: int) -> list[WeightedArc]:
    shortest = min(1 if project.work_content(activity, mode) else mode.shortest for mode in activity.modes)
    arcs: list[WeightedArc] = [(start, start + 1, exact(shortest))]
    if not activity.may_pause:
        longest = max(longest_working(project, activity, mode) for mode in activity.modes)
        arcs.append((start + 1, start, -exact(longest)))
    return arcs
