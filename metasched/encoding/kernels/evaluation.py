"""Evaluates one genome: repair, decoding and totals.

What a genome is said to give is always what a forward pass gives for it as it is stored.
"""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.cycles import shorten_cycle
from metasched.encoding.kernels.general import place_generally
from metasched.encoding.kernels.genes import read_genes
from metasched.encoding.kernels.keeping import keep_if_best
from metasched.encoding.kernels.lags import earliest_times
from metasched.encoding.kernels.plain import place_plainly
from metasched.encoding.kernels.stocks import repair_stocks
from metasched.encoding.kernels.totals import assess
from metasched.encoding.kernels.worker import NOBODY, Worker

# Each is worse than any excess or lateness that is met in practice.
UNPLACED, POSITIVE_CYCLE = 10.0, 20.0
_MOST_CYCLE_REPAIRS = 60


@kernel
def decode(worker: Worker, order: Ints, genes: Ints) -> None:
    """Repair the modes, make a forward pass, and assess it."""
    worker.culprit = NOBODY
    violation = repair_stocks(worker, genes)
    if worker.arrays.plain:
        place_plainly(worker, worker.arrays.later, order, genes)
    else:
        violation = _decode_generally(worker, order, genes, violation)
    conclude(worker, order, genes, violation)


@kernel
def conclude(worker: Worker, order: Ints, genes: Ints, violation: float) -> None:
    """Assess the forward pass just made, and keep its genome if it is the best."""
    assess(worker, genes, violation)
    keep_if_best(worker, order, genes)


@inline
def _decode_generally(worker: Worker, order: Ints, genes: Ints, excess: float) -> float:
    arrays = worker.arrays
    for _ in range(_MOST_CYCLE_REPAIRS):
        read_genes(worker, genes)
        worker.culprit = earliest_times(worker, arrays.forward, genes)
        if worker.culprit == NOBODY:
            unplaced = place_generally(worker, arrays.forward, order, genes)
            return excess + (UNPLACED + unplaced / arrays.size if unplaced else _lateness(worker))
        worker.steps += arrays.size
        shorten_cycle(worker, genes, worker.culprit)
        excess = repair_stocks(worker, genes)
    for activity in range(arrays.size):
        worker.start[activity] = worker.finish[activity] = worker.makespan = 0
    return excess + POSITIVE_CYCLE


@inline
def _lateness(worker: Worker) -> float:
    deadline = worker.arrays.activities.deadline
    late = 0
    for activity in range(worker.arrays.size):
        if worker.finish[activity] > deadline[activity]:
            late += worker.finish[activity] - deadline[activity]
            worker.culprit = activity
    return late / (late + worker.makespan + 1)
