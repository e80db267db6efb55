"""Graph algorithms on nodes numbered from 0, without recursion."""

from collections import deque
from collections.abc import Sequence
from operator import itemgetter

from metasched.model.numbers import Exact

WeightedArc = tuple[int, int, Exact]


def components(successors: Sequence[Sequence[int]]) -> list[list[int]]:
    """The strongly connected components, each before those that it leads to (Kosaraju)."""
    predecessors: list[list[int]] = [[] for _ in successors]
    for node, following in enumerate(successors):
        for successor in following:
            predecessors[successor].append(node)
    claimed = [False] * len(successors)
    found = []
    for root in reversed(_finishing_order(successors)):
        if claimed[root]:
            continue
        claimed[root] = True
        members = [root]
        for member in members:
            for predecessor in predecessors[member]:
                if not claimed[predecessor]:
                    claimed[predecessor] = True
                    members.append(predecessor)
        found.append(members)
    return found


def _finishing_order(successors: Sequence[Sequence[int]]) -> list[int]:
    seen = [False] * len(successors)
    finished = []
    for root in reversed(range(len(successors))):
        if seen[root]:
            continue
        seen[root] = True
        stack = [(root, iter(successors[root]))]
        while stack:
            node, remaining = stack[-1]
            for successor in remaining:
                if not seen[successor]:
                    seen[successor] = True
                    stack.append((successor, iter(successors[successor])))
                    break
            else:
                finished.append(node)
                stack.pop()
    return finished


def longest_paths(releases: Sequence[Exact], arcs: Sequence[WeightedArc]) -> tuple[list[Exact], list[int]]:
    """Each node's earliest time, and the arcs of a positive cycle. The times hold only without one.

    Parameters
    ----------
    releases
        Each node's time before any arc is heeded.
    arcs
        `(tail, head, weight)` for each least time from one node to another.
    """
    times = list(releases)
    if all(tail < head for tail, head, _ in arcs):
        for tail, head, weight in sorted(arcs, key=itemgetter(0)):
            times[head] = max(times[head], times[tail] + weight)
        return times, []
    leaving: list[list[int]] = [[] for _ in releases]
    for index, arc in enumerate(arcs):
        leaving[arc[0]].append(index)
    for members in components([[arcs[index][1] for index in indices] for indices in leaving]):
        if cycle := _settle(members, arcs, leaving, times):
            return times, cycle
    return times, []


def _settle(members: list[int], arcs: Sequence[WeightedArc], leaving: list[list[int]], times: list[Exact]) -> list[int]:
    """Raise the times that one component bears on. Returns a positive cycle in it, if there is one."""
    inside, waiting, queue = set(members), set(members), deque(sorted(members))
    raised_by: dict[int, int] = {}
    visits = 0
    while queue:
        node = queue.popleft()
        waiting.remove(node)
        time = times[node]
        for index in leaving[node]:
            _, head, weight = arcs[index]
            if time + weight > times[head]:
                times[head] = time + weight
                if head in inside:
                    raised_by[head] = index
                    if head not in waiting:
                        waiting.add(head)
                        queue.append(head)
        visits += 1
        if visits % len(members) == 0 and (cycle := _cycle_in(raised_by, arcs)):
            return cycle
    return []


def _cycle_in(raised_by: dict[int, int], arcs: Sequence[WeightedArc]) -> list[int]:
    walked_from: dict[int, int] = {}
    for root in raised_by:
        node = root
        while node in raised_by and node not in walked_from:
            walked_from[node] = root
            node = arcs[raised_by[node]][0]
        if walked_from.get(node) == root:
            cycle = [raised_by[node]]
            while arcs[cycle[-1]][0] != node:
                cycle.append(raised_by[arcs[cycle[-1]][0]])
            return cycle[::-1]
    return []
