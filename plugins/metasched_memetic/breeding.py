"""The compiled loop: found an island, take in arrivals, and breed."""

import math

from metasched.plugin.kernels import (
    NOBODY,
    Worker,
    below,
    change_activity,
    change_any_gene,
    change_mode_promisingly,
    copy,
    critical_share,
    entry,
    evaluate,
    evaluate_backwards,
    has_budget,
    hasten,
    inline,
    kernel,
    move_in_time,
    promising_genome,
    random_genes,
    random_order,
    reinsert,
    uniform,
)
from metasched_memetic.crossing import cross_parents
from metasched_memetic.island import Island, admit, select


@entry
def evolve(worker: Worker, island: Island) -> None:
    """Work on an island for one slice of the budget."""
    while has_budget(worker):
        if island.arrivals or island.founders or island.members.fitness[island.worst] == math.inf:
            _newcomer(worker, island)
            fitness = evaluate(worker, island.order, island.genes, True)
            fitness += _tie_break(worker, island) if worker.arrays.guide.revises else 0.0
        else:
            fitness = _child(worker, island)
        admit(worker, island, fitness)


@inline
def _newcomer(worker: Worker, island: Island) -> None:
    if island.arrivals:
        island.arrivals -= 1
        copy(island.inbox.order[island.arrivals], island.order, worker.arrays.size)
        copy(island.inbox.genes[island.arrivals], island.genes, worker.arrays.layout.width)
        return
    island.founders = max(0, island.founders - 1)
    if worker.arrays.guide.ready and (worker.arrays.guide.revises or below(worker.random, 2)):
        promising_genome(worker, island.order, island.genes)
    else:
        random_order(worker, island.order)
        random_genes(worker, island.genes)


@inline
def _tie_break(worker: Worker, island: Island) -> float:
    """Of two schedules that are equally long, the one with fewer critical activities is nearer to a shorter one."""
    return critical_share(worker) * island.tie


@inline
def _about(worker: Worker, mean: float) -> int:
    return int((2 * mean) * uniform(worker.random) + uniform(worker.random))


@kernel
def _child(worker: Worker, island: Island) -> float:
    """Breed and evaluate one genome."""
    arrays, members = worker.arrays, island.members
    mother, father = select(worker, island), select(worker, island)
    if father == mother:
        father = below(worker.random, island.size)
    cross_parents(worker, island, mother, father)
    _mutate(worker, island, island.culprits[mother])
    if not arrays.guide.revises:
        return evaluate(worker, island.order, island.genes, uniform(worker.random) < island.improving)
    if not arrays.plain and below(worker.random, 5) == 0:
        # The backward pass does not know all that the lags forbid, so some children go without.
        return evaluate(worker, island.order, island.genes, False) + island.tie
    unit = arrays.terms.time_unit
    aim = int(min(members.totals[mother][0], members.totals[father][0]) / unit + 0.5)
    longest = members.fitness[island.worst]
    if not island.by_makespan:
        longest = math.inf if members.violation[island.worst] else members.totals[island.worst][0] + unit / 2
    cutoff = longest / unit * island.margin
    fitness = evaluate_backwards(worker, island.order, island.genes, island.starts, aim, cutoff)
    return fitness + _tie_break(worker, island) if fitness < math.inf else fitness


@inline
def _mutate(worker: Worker, island: Island, culprit: int) -> None:
    arrays, order, genes = worker.arrays, island.order, island.genes
    if culprit != NOBODY and below(worker.random, 4):
        hasten(worker, order, culprit)
        if below(worker.random, 2):
            change_activity(worker, genes, culprit, 0)
    for _ in range(_about(worker, island.moves)):
        reinsert(worker, order, below(worker.random, arrays.size))
    if arrays.guide.revises:
        for _ in range(_about(worker, 1.0 if arrays.plain else 2.0)):
            change_mode_promisingly(worker, genes)
        if arrays.layout.width > arrays.size and below(worker.random, 2):
            change_any_gene(worker, genes, island.starts)
        return
    if below(worker.random, 2):
        change_mode_promisingly(worker, genes)
    move_in_time(worker, order, genes)
    for _ in range(_about(worker, island.gene_changes)):
        change_any_gene(worker, genes, island.starts)
