"""Evaluates one genome: repair, decoding, improvement and totals.

What a genome is said to give is always what a forward pass gives for it as it is stored.
"""

import math

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import copy
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.arrays import NO_GENE
from metasched.encoding.kernels.cycles import shorten_cycle
from metasched.encoding.kernels.general import place_generally
from metasched.encoding.kernels.genes import read_genes
from metasched.encoding.kernels.keeping import keep_if_best, recall, store
from metasched.encoding.kernels.lags import earliest_times
from metasched.encoding.kernels.lists import put_in_order, turn_around
from metasched.encoding.kernels.moves import hasten
from metasched.encoding.kernels.plain import place_plainly
from metasched.encoding.kernels.stocks import repair_stocks
from metasched.encoding.kernels.totals import assess
from metasched.encoding.kernels.worker import NOBODY, Worker

# Each is worse than any excess or lateness that is met in practice.
_UNPLACED, _POSITIVE_CYCLE = 10.0, 20.0
_MOST_CYCLE_REPAIRS = 60
_MOST_ORDER_REPAIRS = 3


@kernel
def evaluate(worker: Worker, order: Ints, genes: Ints, improve: bool) -> float:
    """Repair and decode a genome in place, charge it, keep it if it is the best, and return its fitness.

    With `improve`, a backward and a forward pass follow, and the genome becomes the better of the two.
    """
    decode(worker, order, genes)
    if improve:
        for _ in range(_MOST_ORDER_REPAIRS):
            if _UNPLACED <= worker.violation < _POSITIVE_CYCLE:
                hasten(worker, order, worker.culprit)
                decode(worker, order, genes)
        if worker.violation < _UNPLACED:
            justify(worker, order, genes)
    return worker.fitness


@kernel
def decode(worker: Worker, order: Ints, genes: Ints) -> None:
    """Repair the modes, make a forward pass, and assess it."""
    violation = repair_stocks(worker, genes)
    if worker.arrays.plain:
        place_plainly(worker, worker.arrays.later, order, genes)
    else:
        violation = _decode_generally(worker, order, genes, violation)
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
            return excess + (_UNPLACED + unplaced / arrays.size if unplaced else _lateness(worker))
        worker.steps += arrays.size
        shorten_cycle(worker, genes, worker.culprit)
        excess = repair_stocks(worker, genes)
    for activity in range(arrays.size):
        worker.start[activity] = worker.finish[activity] = worker.makespan = 0
    return excess + _POSITIVE_CYCLE


@inline
def _lateness(worker: Worker) -> float:
    deadline = worker.arrays.activities.deadline
    late = 0
    for activity in range(worker.arrays.size):
        if worker.finish[activity] > deadline[activity]:
            late += worker.finish[activity] - deadline[activity]
            worker.culprit = activity
    return late / (late + worker.makespan + 1)


@kernel
def justify(worker: Worker, order: Ints, genes: Ints) -> None:
    """Pack the schedule just decoded to the right and then to the left, and keep the better genome."""
    arrays = worker.arrays
    store(worker, order, genes, worker.spare, 0)
    turn_around(worker, order)
    if arrays.plain:
        place_plainly(worker, arrays.earlier, order, genes)
        turn_around(worker, order)
        decode(worker, order, genes)
    elif _pack_right(worker, order, genes):
        decode(worker, order, genes)
    else:
        worker.fitness = math.inf
    if worker.fitness > worker.spare.fitness[0]:
        recall(worker, worker.spare, 0, order, genes)


@inline
def _pack_right(worker: Worker, order: Ints, genes: Ints) -> bool:
    """A backward pass, which ignores calendars and releases: it only suggests an order and delays."""
    arrays, layout = worker.arrays, worker.arrays.layout
    earliest_times(worker, arrays.backward, genes)
    if place_generally(worker, arrays.backward, order, genes):
        return False
    copy(worker.sequence, order, arrays.size)
    turn_around(worker, order)
    put_in_order(worker, order)
    for activity in range(arrays.size if arrays.terms.interest else 0):
        if layout.delay[activity] != NO_GENE:
            # Interest runs from the start, so whatever pays it begins as late as it can.
            pays = worker.done[activity] and worker.worked[activity] != arrays.modes.duration[worker.mode[activity]]
            latest = min(worker.makespan - worker.finish[activity], layout.size[layout.delay[activity]] - 1)
            genes[layout.delay[activity]] = latest if pays else 0
    return True
