"""One population, and who may join it."""

import math

from metasched.plugin import Population
from metasched.plugin.kernels import Ints, Reals, Struct, Worker, below, inline, kernel, list_for_packing, store

# How much another value of every gene counts, against starts that differ by the whole makespan.
_GENE_DISTANCE = 0.5
_MOST_COMPARED, _SAMPLE = 2048, 128


class Island(Struct):
    """A steady-state population. No two members are nearer than `radius`, which shrinks as the budget is spent."""

    members: Population
    culprits: Ints
    size: int
    worst: int
    first_radius: float
    radius: float
    by_makespan: bool
    """Whether the fitness is the makespan, and not only like it."""
    tie: float
    """Less than any difference in fitness that matters."""
    improving: float
    """The share of the children that are improved, where passes do not choose the modes."""
    by_times: bool
    """Whether parents are crossed by their times, and not by their lists."""
    margin: float
    """A backward pass so many times as long as the worst member is not worth a forward one."""
    moves: float
    gene_changes: float
    founders: int
    """Fresh genomes still to be tried before breeding begins."""
    inbox: Population
    arrivals: int
    child: Population
    """One row, the genome at hand. The next three are its arrays."""
    order: Ints
    genes: Ints
    starts: Ints
    work_before: Reals
    """By place in a list, for choosing the stretch of a crossover."""


@inline
def select(worker: Worker, island: Island) -> int:
    """The fitter of two members."""
    one, other = below(worker.random, island.size), below(worker.random, island.size)
    return one if island.members.fitness[one] <= island.members.fitness[other] else other


@inline
def _is_near(worker: Worker, island: Island, member: int) -> bool:
    starts, genes = island.members.starts[member], island.members.genes[member]
    count, width = worker.arrays.size, worker.arrays.layout.width
    if count > _MOST_COMPARED:
        return _sample_is_near(worker, island, member)
    room = island.radius * count * max(1, worker.makespan)
    shifted = changed = 0
    for activity in range(count):
        shifted += abs(starts[activity] - worker.start[activity])
    if shifted > room:
        return False
    for gene in range(width):
        changed += genes[gene] != island.genes[gene]
    return shifted + _GENE_DISTANCE * changed * max(1, worker.makespan) <= room


@inline
def _sample_is_near(worker: Worker, island: Island, member: int) -> bool:
    """A large population does not fit the processor's cache, and reading all of it would cost more than a child."""
    starts, genes = island.members.starts[member], island.members.genes[member]
    stride = worker.arrays.size // _SAMPLE
    shifted = changed = 0
    for activity in range(0, _SAMPLE * stride, stride):
        shifted += abs(starts[activity] - worker.start[activity])
    for gene in range(0, worker.arrays.layout.width, stride):
        changed += genes[gene] != island.genes[gene]
    return shifted / max(1, worker.makespan) + _GENE_DISTANCE * changed <= island.radius * _SAMPLE


@kernel
def admit(worker: Worker, island: Island, fitness: float) -> None:
    """Let the genome just evaluated replace its worst neighbour, or else the worst member.

    A fitter neighbour keeps it out.
    """
    standing = island.members.fitness
    if fitness > standing[island.worst] or fitness == math.inf:
        return
    victim = -1
    for member in range(island.size):
        if _is_near(worker, island, member):
            if standing[member] < fitness and (island.founders or standing[island.worst] < math.inf):
                return
            if victim < 0 or standing[member] > standing[victim]:
                victim = member
    # Empty places are filled first, or a small project might never fill its island.
    victim = island.worst if victim < 0 or (not island.founders and standing[island.worst] == math.inf) else victim
    if worker.violation == 0 and worker.arrays.guide.revises:
        list_for_packing(worker, island.order)
    store(worker, island.order, island.genes, island.members, victim)
    standing[victim], island.culprits[victim] = fitness, worker.culprit
    for member in range(island.size):
        if standing[member] > standing[island.worst]:
            island.worst = member
