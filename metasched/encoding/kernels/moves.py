"""Random genomes and their moves. Activity lists stay in order."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import leading_zeros
from metasched.compiled.random import Random, below
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.arrays import NO_GENE
from metasched.encoding.kernels.lists import put_in_order
from metasched.encoding.kernels.worker import Worker

_FEW_VALUES = 6


@kernel
def random_order(worker: Worker, order: Ints) -> None:
    """An activity list from random priorities.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    order
        Room for the list.
    """
    # The inside-out Fisher-Yates shuffle.
    for place in range(worker.arrays.size):
        other = below(worker.random, place + 1)
        order[place] = order[other]
        order[other] = place
    put_in_order(worker, order)


@kernel
def random_genes(worker: Worker, genes: Ints) -> None:
    """Random modes and durations. The other genes are mostly neutral, which is mostly best.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    genes
        Room for the genes.
    """
    layout, random = worker.arrays.layout, worker.random
    rarity = 2 << below(random, 4)
    for gene in range(layout.width):
        owner = layout.owner[gene]
        free = gene == owner or gene == layout.duration[owner]
        if gene == layout.target:
            genes[gene] = heavy_tailed(random, layout.size[gene]) - 1
        elif layout.seats[owner] <= gene < layout.seats[owner + 1]:
            seats = layout.seats[owner + 1] - layout.seats[owner]
            genes[gene] = below(random, layout.size[gene]) if below(random, rarity * seats) == 0 else 0
        elif free or (gene != layout.delay[owner] and below(random, rarity) == 0):
            genes[gene] = below(random, layout.size[gene])
        else:
            genes[gene] = layout.neutral[gene]


@inline
def move_to(order: Ints, place: int, target: int) -> None:
    """Move one activity, and close the gap."""
    activity = order[place]
    for later in range(place, target):
        order[later] = order[later + 1]
    for earlier in range(place, target, -1):
        order[earlier] = order[earlier - 1]
    order[target] = activity


@kernel
def reinsert(worker: Worker, order: Ints, activity: int) -> None:
    """Move an activity to a random place between its last predecessor and its first successor.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    order
        The activity list, which is changed in place.
    activity
        The activity to move.
    """
    arrays, position = worker.arrays, worker.sorting.position
    for place in range(arrays.size):
        position[order[place]] = place
    low, high = 0, arrays.size - 1
    for arc in range(arrays.earlier.first[activity], arrays.earlier.first[activity + 1]):
        low = max(low, position[arrays.earlier.successor[arc]] + 1)
    for arc in range(arrays.later.first[activity], arrays.later.first[activity + 1]):
        high = min(high, position[arrays.later.successor[arc]] - 1)
    if high > low:
        target = low + below(worker.random, high - low)
        move_to(order, position[activity], target + (target >= position[activity]))


@kernel
def hasten(worker: Worker, order: Ints, activity: int) -> None:
    """Move an activity some way forward, together with the predecessors that it passes.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    order
        The activity list, which is changed in place.
    activity
        The activity to move, such as `worker.culprit`.
    """
    earlier, moving, spare = worker.arrays.earlier, worker.sorting.waiting, worker.sorting.spare
    place = 0
    for index in range(worker.arrays.size):
        moving[index] = index == activity
        place = index if order[index] == activity else place
    target = max(0, place - heavy_tailed(worker.random, min(place, 128) + 1))
    # Walking towards the front, collect the activity's predecessors in `spare`, and shift all others back.
    free, moved = place, 0
    for index in range(place, target - 1, -1):
        passed = order[index]
        if moving[passed]:
            spare[moved] = passed
            moved += 1
            for arc in range(earlier.first[passed], earlier.first[passed + 1]):
                moving[earlier.successor[arc]] = 1
        else:
            order[free] = passed
            free -= 1
    for index in range(moved):
        order[free - index] = spare[index]


@kernel
def swap(worker: Worker, order: Ints) -> None:
    """Exchange two activities, then defer whatever would stand before a predecessor.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    order
        The activity list, which is changed in place.
    """
    one, other = below(worker.random, worker.arrays.size), below(worker.random, worker.arrays.size)
    order[one], order[other] = order[other], order[one]
    put_in_order(worker, order)


@inline
def heavy_tailed(random: Random, bound: int) -> int:
    """A step from 1 to about `bound`, with each order of magnitude equally likely."""
    return 1 + below(random, min(bound, 2 << below(random, 64 - leading_zeros(bound))))


@kernel
def change_gene(worker: Worker, genes: Ints, gene: int, start: int) -> None:
    """Give a gene another value.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    genes
        The genes, which are changed in place.
    gene
        The gene's number.
    start
        Its activity's start when last decoded. A shorter delay than that would change nothing.
    """
    layout, random = worker.arrays.layout, worker.random
    size, value = layout.size[gene], genes[gene]
    if size == 1:
        return
    is_delay = gene == layout.delay[layout.owner[gene]]
    is_seat = layout.seats[0] <= gene < layout.seats[worker.arrays.size]
    if is_seat and value and below(random, 2):
        genes[gene] = 0
    elif gene < worker.arrays.size or is_seat or (size <= _FEW_VALUES and not is_delay):
        other = below(random, size - 1)
        genes[gene] = other + (other >= value)
    elif value != layout.neutral[gene] and below(random, 32 if gene == layout.target else 4) == 0:
        genes[gene] = layout.neutral[gene]
    else:
        step = heavy_tailed(random, size)
        later = value == 0 or below(random, 2)
        genes[gene] = max(0, min(size - 1, (max(value, start) if is_delay else value) + (step if later else -step)))


@kernel
def change_any_gene(worker: Worker, genes: Ints, starts: Ints) -> None:
    """Change one of the genes that have a choice.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    genes
        The genes, which are changed in place.
    starts
        The activities' starts when the genome was last decoded.
    """
    layout = worker.arrays.layout
    if layout.varying:
        gene = layout.varies[below(worker.random, layout.varying)]
        # The target bears on every team.
        if layout.target != NO_GENE and below(worker.random, 2):
            gene = layout.target
        change_gene(worker, genes, gene, starts[layout.owner[gene]])


@kernel
def change_activity(worker: Worker, genes: Ints, activity: int, start: int) -> None:
    """Change one of an activity's genes.

    Parameters
    ----------
    worker
        The thread's worker, whose generator is used.
    genes
        The genes, which are changed in place.
    activity
        The activity that owns the gene.
    start
        Its start when last decoded, or 0.
    """
    layout = worker.arrays.layout
    chosen, seen = activity, int(layout.size[activity] > 1)
    # Reservoir sampling over the genes that the activity has.
    for kind in (layout.duration, layout.pace, layout.cut, layout.pause, layout.delay, layout.include):
        if kind[activity] != NO_GENE:
            seen += 1
            chosen = kind[activity] if below(worker.random, seen) == 0 else chosen
    for first in (layout.rates, layout.seats):
        begin, end = first[activity], first[activity + 1]
        if end > begin:
            seen += 1
            if below(worker.random, seen) == 0:
                chosen = begin + below(worker.random, end - begin)
    change_gene(worker, genes, chosen, start)
