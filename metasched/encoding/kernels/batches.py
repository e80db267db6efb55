"""The entries through which Python works on whole populations."""

from metasched.compiled.jit import entry, inline, kernel
from metasched.compiled.random import below, mixed, uniform
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.crossovers import cross
from metasched.encoding.kernels.general import place_generally
from metasched.encoding.kernels.genes import read_genes
from metasched.encoding.kernels.improvement import evaluate
from metasched.encoding.kernels.keeping import store_outcome
from metasched.encoding.kernels.lags import earliest_times
from metasched.encoding.kernels.lists import put_in_order
from metasched.encoding.kernels.moves import (
    change_any_gene,
    change_gene,
    random_genes,
    random_order,
    reinsert,
    swap,
)
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.stocks import repair_stocks
from metasched.encoding.kernels.worker import NOBODY, Worker

MALFORMED = -1
RANDOMISE, REPAIR, INSERT, SWAP, CHANGE_MODE, CHANGE_GENE, ANY_MOVE = range(7)


@kernel
def _is_genome(worker: Worker, order: Ints, genes: Ints) -> bool:
    """Kernels check no bounds, so what comes from Python is checked here."""
    count, layout, position = worker.arrays.size, worker.arrays.layout, worker.sorting.position
    outside = 0
    for gene in range(layout.width):
        outside |= genes[gene] | (layout.size[gene] - 1 - genes[gene])
    for place in range(count):
        outside |= order[place] | (count - 1 - order[place])
    if outside < 0:
        return False
    for place in range(count):
        position[order[place]] = place
    misplaced = 0
    for place in range(count):
        misplaced |= position[order[place]] ^ place
    return misplaced == 0


@inline
def _is_in_order(worker: Worker) -> bool:
    """Whether every activity of the list that `_is_genome` just checked follows its predecessors."""
    later, position = worker.arrays.later, worker.sorting.position
    gaps = 0
    for arc in range(later.first[worker.arrays.size]):
        gaps |= position[later.successor[arc]] - position[later.predecessor[arc]]
    return gaps >= 0


@entry
def evaluate_rows(worker: Worker, population: Population, first: int, last: int, improve: bool, seed: int) -> None:
    """Evaluate some rows, each from a seed of its own. A row that is no genome gets the effort `MALFORMED`."""
    for row in range(first, last):
        order, genes = population.order[row], population.genes[row]
        if not _is_genome(worker, order, genes):
            population.effort[row] = MALFORMED
        elif worker.arrays.modes_only:
            population.violation[row] = population.fitness[row] = 0.0
            population.effort[row] = worker.arrays.size
        else:
            if not _is_in_order(worker):
                put_in_order(worker, order)
            worker.random.state, worker.steps = mixed(seed + row), 0
            evaluate(worker, order, genes, improve)
            store_outcome(worker, population, row)
            for column in range(1, worker.arrays.terms.objectives):
                population.values[row][column] = worker.appraisal.values[column]
            population.effort[row] = worker.steps


@entry
def replay_row(worker: Worker, population: Population, row: int) -> None:
    """Decode a feasible row of a project that is not plain again, to leave its pieces in the worker."""
    order, genes = population.order[row], population.genes[row]
    if _is_genome(worker, order, genes):
        read_genes(worker, genes)
        if earliest_times(worker, worker.arrays.forward, genes) == NOBODY:
            place_generally(worker, worker.arrays.forward, order, genes)


@entry
def order_rows(worker: Worker, population: Population, first: int, last: int) -> None:
    """Turn some rows' permutations into activity lists."""
    for row in range(first, last):
        put_in_order(worker, population.order[row])


@entry
def cross_rows(worker: Worker, parents: Population, mothers: Ints, fathers: Ints, children: Population) -> bool:
    """Fill each child from its two parents. Returns whether all parents were genomes."""
    for row in range(parents.size):
        if not _is_genome(worker, parents.order[row], parents.genes[row]):
            return False
    for row in range(children.size):
        cross(worker, parents, mothers[row], fathers[row], children, row)
    return True


@entry
def vary_rows(worker: Worker, population: Population, change: int, times: float) -> bool:
    """Apply a change to each row, `times` times on average. Returns whether all rows were genomes."""
    for row in range(population.size):
        order, genes = population.order[row], population.genes[row]
        if change != RANDOMISE and not _is_genome(worker, order, genes):
            return False
        for _ in range(int(times + uniform(worker.random))):
            _vary(worker, order, genes, population.starts[row], change)
    return True


@inline
def _vary(worker: Worker, order: Ints, genes: Ints, starts: Ints, change: int) -> None:
    arrays = worker.arrays
    if change == ANY_MOVE:
        on_genes = arrays.layout.varying and (arrays.modes_only or below(worker.random, 2))
        change = CHANGE_GENE if on_genes else INSERT
    if change == RANDOMISE:
        random_order(worker, order)
        random_genes(worker, genes)
    elif change == REPAIR:
        repair_stocks(worker, genes)
    elif change == INSERT:
        reinsert(worker, order, below(worker.random, arrays.size))
    elif change == SWAP:
        swap(worker, order)
    elif change == CHANGE_GENE:
        change_any_gene(worker, genes, starts)
    elif arrays.layout.varying_modes:
        change_gene(worker, genes, arrays.layout.varies[below(worker.random, arrays.layout.varying_modes)], 0)
