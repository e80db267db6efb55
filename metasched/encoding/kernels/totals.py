"""The totals, the violation and the fitness of what was just decoded."""

import math

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Ints, Reals
from metasched.encoding.kernels.arrays import MAX, MIN, PRODUCT, SUM, Terms
from metasched.encoding.kernels.population import COST, MAKESPAN, QUALITY, SCORE, STRUCTURE_SCORE
from metasched.encoding.kernels.worker import Worker

# In units of the objective's span: what each kind of shortfall adds to the fitness.
_INFEASIBLE, _LOWER_SCORE, _LOWER_STRUCTURE = 1e9, 1e7, 1e3


@inline
def _combine(scoring: int, total: float, score: float, seen: int) -> float:
    if scoring == SUM:
        return total + score
    if scoring == PRODUCT:
        return total * score
    if scoring == MIN:
        return min(total, score) if seen else score
    return max(total, score)


@kernel
def _add_scores(worker: Worker, genes: Ints) -> None:
    arrays, links, scoring = worker.arrays, worker.arrays.flexible_links, worker.arrays.terms.scoring
    score = structure = 0.0 if scoring == SUM or scoring == MAX else 1.0
    for activity in range(arrays.size):
        score = _combine(scoring, score, arrays.activities.worth[activity][worker.done[activity]], activity)
    seen = 0
    for link in range(links.count):
        if worker.done[links.predecessor[link]] and worker.done[links.successor[link]]:
            structure = _combine(scoring, structure, links.worth[link][genes[links.gene[link]]], seen)
            seen += 1
    worker.totals[SCORE], worker.totals[STRUCTURE_SCORE] = score, structure


@kernel
def _crashing_cost(worker: Worker) -> float:
    modes, interest = worker.arrays.modes, worker.arrays.terms.interest
    cost = 0.0
    for activity in range(worker.arrays.size):
        mode = worker.mode[activity]
        saved = modes.duration[mode] - worker.worked[activity]
        if saved and worker.done[activity] and not modes.has_work[mode]:
            rate = modes.crash_cost[mode] if saved > 0 else modes.delay_saving[mode]
            cost += rate * (saved + (worker.makespan - worker.start[activity]) * interest)
    return cost


@inline
def _add_totals(worker: Worker, genes: Ints) -> None:
    arrays, modes, terms, totals = worker.arrays, worker.arrays.modes, worker.arrays.terms, worker.totals
    cost = quality = 0.0
    for activity in range(arrays.size):
        if worker.done[activity]:
            cost += modes.cost[modes.first[activity] + genes[activity]]
            quality += modes.quality[modes.first[activity] + genes[activity]]
    if arrays.layout.width > arrays.size:
        cost += _crashing_cost(worker)
    totals[MAKESPAN] = worker.makespan * terms.time_unit
    totals[COST] = terms.fixed_cost + terms.cost_per_period * totals[MAKESPAN] + cost
    totals[QUALITY] = quality / terms.best_quality if terms.best_quality else 1.0
    if arrays.flexible:
        _add_scores(worker, genes)


@inline
def _beyond_limits(terms: Terms, totals: Reals) -> float:
    beyond = 0.0
    for column in range(STRUCTURE_SCORE + 1):
        if totals[column] > terms.most[column]:
            beyond += (totals[column] - terms.most[column]) / max(1.0, abs(terms.most[column]))
        elif totals[column] < terms.least[column]:
            beyond += 1 - totals[column] / terms.least[column]
    return beyond


@inline
def _shortfall(terms: Terms, totals: Reals, column: int) -> float:
    """How far a score is from the ideal, from 0 to about 1."""
    if terms.scoring == PRODUCT:
        gap = math.log(max(terms.ideal[column], 1e-300)) - math.log(max(totals[column], 1e-300))
    else:
        gap = terms.ideal[column] - totals[column]
    # Rounding keeps the noise of adding in another order from outweighing the objective.
    return min(2.0, math.floor(gap / terms.spread[column] * 1e9 + 0.5) / 1e9)


@kernel
def assess(worker: Worker, genes: Ints, violation: float) -> None:
    """Set the totals, violation, value and fitness. `violation` is what the stocks and the decoder found."""
    terms, totals = worker.arrays.terms, worker.totals
    _add_totals(worker, genes)
    worker.violation = violation + _beyond_limits(terms, totals)
    worker.value = 0.0 if terms.aim < 0 else totals[terms.aim] if terms.aim <= COST else -totals[terms.aim]
    handicap = 0.0
    if worker.violation > 0:
        handicap = _INFEASIBLE * (1 + worker.violation)
    elif terms.scores_first and worker.arrays.flexible:
        handicap = _LOWER_SCORE * _shortfall(terms, totals, SCORE)
        handicap += _LOWER_STRUCTURE * _shortfall(terms, totals, STRUCTURE_SCORE)
    worker.fitness = worker.value + handicap * terms.span
