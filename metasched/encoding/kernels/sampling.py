"""Genomes and mode changes drawn by the guide's prices."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.random import below, uniform
from metasched.compiled.struct import Ints, Reals
from metasched.encoding.kernels.lists import put_in_order, sort_rising
from metasched.encoding.kernels.moves import random_genes
from metasched.encoding.kernels.worker import BUCKETS, Worker

_PRIORITY_NOISE = 0.35
_LAST_PRIORITY = BUCKETS * BUCKETS - 1
_DRAWS = 8


@inline
def _draw_mode(worker: Worker, odds: Reals, activity: int) -> int:
    first = worker.arrays.modes.first
    chance, mode = uniform(worker.random), first[activity]
    while mode + 1 < first[activity + 1] and chance > odds[mode]:
        chance -= odds[mode]
        mode += 1
    return int(mode - first[activity])


@kernel
def promising_genome(worker: Worker, order: Ints, genes: Ints) -> None:
    """Modes by their shares in the relaxation, and a list by its early or its late times, with noise."""
    arrays, guide = worker.arrays, worker.arrays.guide
    random_genes(worker, genes)
    by_heads = below(worker.random, 2)
    # Maximum lags forgive little disorder.
    noise = _PRIORITY_NOISE * (1.0 if arrays.plain else uniform(worker.random) * uniform(worker.random))
    for activity in range(arrays.size):
        genes[activity] = _draw_mode(worker, guide.odds, activity)
        time = guide.head[activity] if by_heads else guide.length - guide.tail[activity] - guide.duration[activity] / 2
        share = time / guide.length + noise * uniform(worker.random)
        worker.finish[activity] = int(max(0.0, min(1.0, 0.1 + share / 2)) * _LAST_PRIORITY)
        order[activity] = activity
    sort_rising(worker, order, worker.finish, _LAST_PRIORITY)
    put_in_order(worker, order)


@kernel
def change_mode_promisingly(worker: Worker, genes: Ints) -> None:
    """Give an activity another mode, more likely a cheap one."""
    layout = worker.arrays.layout
    for _ in range(_DRAWS if layout.varying_modes else 0):
        activity = layout.varies[below(worker.random, layout.varying_modes)]
        # Now and then any mode, so that wrong prices cannot hide the best schedule.
        blind = below(worker.random, 16) == 0
        gene = (
            below(worker.random, layout.size[activity])
            if blind
            else _draw_mode(worker, worker.arrays.guide.wide_odds, activity)
        )
        if gene != genes[activity]:
            genes[activity] = gene
            return
