"""Changes to the modes of a few activities that lie close together, since those are the ones that interact."""

from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from metasched.plugin import Project, Run

_NEARBY = 8
_MOST_VISITED = 64


class Moves:
    """Each move changes one activity's mode, and often some nearby: `changes` in all, on average."""

    def __init__(self, run: Run, changes: float = 2) -> None:
        self._random, self._sizes, self._changes = run.random, run.encoding.gene_sizes, changes
        varying = np.flatnonzero(self._sizes[: run.encoding.size] > 1).tolist()
        self.varying = len(varying)
        self._nearby = np.array(_nearby(run.project, varying))

    def make(self, genes: NDArray[np.int64]) -> None:
        """Make one move in each row."""
        random, width = self._random, self._nearby.shape[1]
        centres = random.integers(self.varying, size=len(genes))
        rows = np.repeat(np.arange(len(genes)), random.geometric(1 / self._changes, len(genes)))
        further = np.diff(rows, prepend=-1) == 0
        changed = self._nearby[centres[rows], further * random.integers(min(1, width - 1), width, len(rows))]
        sizes = self._sizes[changed]
        genes[rows, changed] = (genes[rows, changed] + random.integers(1, sizes)) % sizes


def _nearby(project: Project, varying: list[int]) -> list[list[int]]:
    """Each varying activity, and then the others that are fewest links away or else next in the file."""
    linked: list[list[int]] = [[] for _ in project.activities]
    for link in project.links:
        one, other = project.positions[link.predecessor], project.positions[link.successor]
        linked[one].append(other)
        linked[other].append(one)
    varies, found = set(varying), []
    for place, centre in enumerate(varying):
        following = (varying[(place + step) % len(varying)] for step in range(_NEARBY + 1))
        near = dict.fromkeys(chain(_around(centre, linked, varies), following))
        found.append(list(islice(near, _NEARBY + 1)))
    return found


def _around(centre: int, linked: list[list[int]], varies: set[int]) -> list[int]:
    """The varying activities that a short breadth-first walk meets."""
    queue, seen, met = [centre], {centre}, [centre]
    for activity in queue:
        if len(met) > _NEARBY or len(queue) > _MOST_VISITED:
            break
        for other in linked[activity][:_MOST_VISITED]:
            if other not in seen:
                seen.add(other)
                queue.append(other)
                if other in varies:
                    met.append(other)
    return met
