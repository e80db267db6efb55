"""Crosses two members, at a stretch of the list in which the father does well."""

import math

from metasched.plugin.kernels import Worker, below, cross_times, inline, splice
from metasched_memetic.island import Island

_STRETCHES_COMPARED, _STRETCHES_COMPARED_BY_TIMES = 4, 16


@inline
def cross_parents(worker: Worker, island: Island, mother: int, father: int) -> None:
    """Make their child the genome at hand."""
    arrays, members = worker.arrays, island.members
    if island.by_times and members.violation[mother] + members.violation[father] == 0:
        length = arrays.size // 5 + below(worker.random, 3 * arrays.size // 10 + 1)
        cut = _fathers_best_stretch(worker, island, mother, father, length)
        cross_times(worker, members, mother, father, cut, cut + length, island.child, 0)
    else:
        length = arrays.size // 4 + below(worker.random, arrays.size // 2 + 1)
        cut = _densest_stretch(worker, island, father, length)
        splice(worker, members, mother, father, cut, cut + length, island.child, 0)


@inline
def _fathers_best_stretch(worker: Worker, island: Island, mother: int, father: int, length: int) -> int:
    """Of some stretches, where the one begins in which the father gains most time on the mother for his work."""
    arrays, members, lead = worker.arrays, island.members, island.work_before
    hers, his = members.order[mother], members.order[father]
    total = ahead = 0.0
    for place in range(arrays.size):
        work = arrays.guide.work[arrays.modes.first[his[place]] + members.genes[father][his[place]]]
        total += work
        ahead += work - arrays.guide.work[arrays.modes.first[hers[place]] + members.genes[mother][hers[place]]]
        lead[place] = ahead
    time_per_work = members.totals[mother][0] / arrays.terms.time_unit / (total + 1e-9)
    best, most = 0, -math.inf
    for _ in range(_STRETCHES_COMPARED_BY_TIMES if length else 0):
        first = below(worker.random, arrays.size - length + 1)
        last = first + length - 1
        gain = (lead[last] - lead[first]) * time_per_work
        gain += members.finishes[mother][hers[last]] - members.finishes[mother][hers[first]]
        gain -= members.finishes[father][his[last]] - members.finishes[father][his[first]]
        if gain > most:
            best, most = first, gain
    return best


@inline
def _densest_stretch(worker: Worker, island: Island, father: int, length: int) -> int:
    """Of a few stretches of the father's list, where the one that uses the resources best begins."""
    arrays, members = worker.arrays, island.members
    order, genes, finishes = members.order[father], members.genes[father], members.finishes[father]
    done = island.work_before
    done[0] = 0.0
    for place in range(arrays.size):
        done[place + 1] = done[place] + arrays.guide.work[arrays.modes.first[order[place]] + genes[order[place]]]
    best, most = 0, -1.0
    for _ in range(_STRETCHES_COMPARED if length else 1):
        cut = below(worker.random, arrays.size - length + 1)
        span = finishes[order[cut + length - 1]] - finishes[order[cut]] if length else 0
        density = (done[cut + length] - done[cut]) / (1 + abs(span))
        if density > most:
            best, most = cut, density
    return best
