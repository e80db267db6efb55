"""A project as a plain network, for the formats that know only that one job finishes before another starts."""

import heapq
from collections.abc import Iterable

from metasched.formats.notices import listed, warn
from metasched.model.errors import InputError
from metasched.model.parts import Activity, Link, lag_values
from metasched.model.project import Project


def plain_links(project: Project, target: str) -> list[Link]:
    """The links that keep a successor from starting until its predecessor has finished. The others are named."""
    kept, lost = [], []
    for link in project.links:
        if _implies_precedence(project, link):
            kept.append(link)
        else:
            lost.append(f"{link.predecessor} -> {link.successor}")
    if lost:
        warn(f"{target} cannot hold links that let activities overlap, so they are left out: {listed(lost)}")
    return kept


def _implies_precedence(project: Project, link: Link) -> bool:
    longest = max(mode.longest for mode in project.activity(link.predecessor).modes)
    least = {"FS": 0, "SS": longest or 1}.get(link.type)
    return least is not None and link.predecessor != link.successor and min(lag_values(link.lag)) >= least


def precedence_order(project: Project, pairs: Iterable[tuple[str, str]]) -> list[Activity]:
    """The activities with each after its predecessors, and otherwise as they were."""
    waiting = [0] * len(project.activities)
    successors: list[list[int]] = [[] for _ in waiting]
    for before, after in pairs:
        successors[project.positions[before]].append(project.positions[after])
        waiting[project.positions[after]] += 1
    ready = [position for position, count in enumerate(waiting) if not count]
    order = []
    while ready:
        order.append(position := heapq.heappop(ready))
        for following in successors[position]:
            waiting[following] -= 1
            if not waiting[following]:
                heapq.heappush(ready, following)
    if stuck := [activity.id for activity, count in zip(project.activities, waiting) if count]:
        raise InputError(f"this format cannot hold a cycle of links, and there is one among {listed(stuck)}")
    return [project.activities[position] for position in order]
