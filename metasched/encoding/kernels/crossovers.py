"""Crossovers of two genomes, by their lists or by their times. Activity lists stay in order."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import copy
from metasched.compiled.random import below
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.lists import sort_rising
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.worker import Worker

_FROM_MOTHER, _UNLISTED, _FROM_FATHER = range(3)
_SCATTERED = 10


@kernel
def splice(
    worker: Worker, parents: Population, mother: int, father: int, cut: int, resume: int, child: Population, row: int
) -> None:
    """The mother's list up to `cut`, then the father's order up to `resume`, then hers again.

    Each activity brings its genes and its last start from the parent that gave it its place.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    parents
        The population that holds both parents.
    mother
        The row of the parent that gives the list its beginning and its end.
    father
        The row of the parent that gives the middle.
    cut
        The first place that follows the father.
    resume
        The first place that follows the mother again.
    child
        The population that receives the child.
    row
        The child's row.
    """
    count, layout, state = worker.arrays.size, worker.arrays.layout, worker.sorting.waiting
    order, genes, starts = child.order[row], child.genes[row], child.starts[row]
    for activity in range(count):
        state[activity] = _UNLISTED
    for place in range(cut):
        order[place] = parents.order[mother][place]
        state[order[place]] = _FROM_MOTHER
    _take(parents.order[father], 0, state, order, cut, resume)
    copy(parents.genes[mother], genes, layout.width)
    copy(parents.starts[mother], starts, count)
    for place in range(cut, resume):
        activity = order[place]
        genes[activity], starts[activity] = parents.genes[father][activity], parents.starts[father][activity]
        state[activity] = _FROM_FATHER
    _take(parents.order[mother], cut, state, order, resume, count)
    for gene in range(count, layout.width):
        if state[layout.owner[gene]] == _FROM_FATHER:
            genes[gene] = parents.genes[father][gene]


@inline
def _take(parent: Ints, place: int, state: Ints, order: Ints, taken: int, until: int) -> None:
    """Fill `order` from `taken` to `until` with the unlisted activities of a parent's list from `place` on."""
    # Without a branch: a listed activity is written too, and overwritten by the next.
    while taken < until:
        order[taken] = parent[place]
        taken += state[parent[place]] & _UNLISTED
        place += 1


@kernel
def cross(worker: Worker, parents: Population, mother: int, father: int, child: Population, row: int) -> None:
    """Two-point crossover of two rows.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    parents
        The population that holds both parents.
    mother
        The row of the parent that gives the list its beginning and its end.
    father
        The row of the parent that gives the middle.
    child
        The population that receives the child.
    row
        The child's row.
    """
    one, other = below(worker.random, worker.arrays.size + 1), below(worker.random, worker.arrays.size + 1)
    splice(worker, parents, mother, father, min(one, other), max(one, other), child, row)


@kernel
def cross_times(
    worker: Worker, parents: Population, mother: int, father: int, cut: int, resume: int, child: Population, row: int
) -> None:
    """The mother's schedule with some activities at other parents' times, listed as `list_for_packing` would.

    A stretch of her list and a few more activities take their times and genes from the father, and half as many
    again from any feasible rows. Unlike in `splice`, an activity that stays hers keeps its time among the others.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    parents
        The population that holds both parents, which must be feasible and leave no activity out.
    mother
        The row of the parent that gives most times. Her list should be sorted by `list_for_packing`.
    father
        The row of the parent that gives the times of the stretch.
    cut
        The first place of the stretch in the mother's list.
    resume
        The first place after it.
    child
        The population that receives the child.
    row
        The child's row.
    """
    arrays, donor, order, times = worker.arrays, worker.sorting.waiting, child.order[row], child.finishes[row]
    copy(parents.order[mother], order, arrays.size)
    for activity in range(arrays.size):
        donor[activity] = mother
    for place in range(cut, resume):
        donor[order[place]] = father
    for _ in range(min(_SCATTERED, arrays.size // 12) // 2):
        other = below(worker.random, parents.size)
        donor[below(worker.random, arrays.size)] = father if parents.violation[other] else other
        donor[below(worker.random, arrays.size)] = donor[below(worker.random, arrays.size)] = father
    for gene in range(arrays.layout.width):
        child.genes[row][gene] = parents.genes[donor[arrays.layout.owner[gene]]][gene]
    latest, listed_by = 0, parents.starts if arrays.guide.by_start else parents.finishes
    for activity in range(arrays.size):
        child.starts[row][activity] = parents.starts[donor[activity]][activity]
        times[activity] = listed_by[donor[activity]][activity]
        latest = max(latest, times[activity])
    # No activity may be earlier than its predecessors. The sort is stable, so equal times keep the mother's order.
    for place in range(arrays.size):
        for arc in range(arrays.later.first[order[place]], arrays.later.first[order[place] + 1]):
            times[arrays.later.successor[arc]] = max(times[arrays.later.successor[arc]], times[order[place]])
    sort_rising(worker, order, times, latest)
