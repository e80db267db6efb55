"""The local search on mode vectors: annealing that takes many moves in each step.

Indicators are nearly sums over parts of the network. So the moves that pass on their own are tried on top of one
another, and two calls of `evaluate` do the work of a hundred steps of plain annealing.
"""

import numpy as np
from numpy.typing import NDArray

from metasched.plugin import Population, Run
from metasched_ga.moves import Moves

_MOVES_TRIED = 128
_MOVES_TAKEN = 32
_HEAT = 0.3
"""The first temperature, over the median loss of a move."""
_COLD_FROM = 0.9
_EVALUATIONS_PER_GENE = 600
_FEWEST_EVALUATIONS = 4_000
_NOISE = 1e-12

Genes = NDArray[np.int64]


def anneal(run: Run, best: Population) -> None:
    """Cool once, from the best genome, within what is left of the budget."""
    moves = Moves(run)
    if not moves.varying:
        return
    planned = max(_FEWEST_EVALUATIONS, _EVALUATIONS_PER_GENE * moves.varying)
    tried, stacked = best[[0] * _MOVES_TRIED], best[[0] * _MOVES_TAKEN]
    current, began, spent, typical_loss = best.genes[0], run.share_spent, 0, 0.0
    while not run.finished and spent < planned:
        progress = max(spent / planned, (run.share_spent - began) / max(_NOISE, 1 - began))
        tried.genes = current
        moves.make(tried.genes[1:])
        fitness = run.evaluate(tried)
        if run.finished:
            return
        losses, noise = fitness - fitness[0], _NOISE * abs(fitness[0])
        if not typical_loss and (losses > noise).any():
            typical_loss = float(np.median(losses[losses > noise]))
        temperature = _HEAT * typical_loss * max(0.0, 1 - progress / _COLD_FROM) ** 2
        allowances = temperature * run.random.exponential(size=len(losses)) + noise
        passed = _compatible(tried.genes, losses - allowances)
        if len(passed):
            stacked = stacked if len(stacked) == len(passed) else tried[: len(passed)]
            stacked.genes = current + np.cumsum(tried.genes[passed] - current, axis=0)
            current = stacked.genes[(run.evaluate(stacked) - allowances[passed].cumsum()).argmin()].copy()
        spent += len(tried) + len(passed)


def _compatible(genes: Genes, margins: NDArray[np.float64]) -> Genes:
    """The rows that pass, best first, without those that change a gene which a better one changes. Row 0 is unmoved."""
    passed = np.flatnonzero(margins[1:] <= 0) + 1
    passed = passed[np.argsort(margins[passed], kind="stable")[:_MOVES_TAKEN]]
    changed = genes[passed] != genes[0]
    clashes = (changed & (np.cumsum(changed, axis=0) > 1)).any(axis=1)
    compatible: Genes = passed[~clashes]
    return compatible
