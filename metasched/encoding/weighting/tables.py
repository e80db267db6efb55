"""Builds the tables of the search, and each thread's state."""

import numpy as np

from metasched.compiled.struct import Ints, ints, zeros
from metasched.compiled.vectors import LANES, Singles
from metasched.encoding.kernels.arrays import ProjectArrays
from metasched.encoding.kernels.population import Population
from metasched.encoding.weighting.moves import BARRED, NOISE
from metasched.encoding.weighting.state import ARC_WEIGHT, Tables, Weighting
from metasched.encoding.weighting.sweeps import BYSTANDERS
from metasched.model.graphs import longest_paths

# Tuned on MMLIB+. A mode's own cost mixes the relaxation's price of its stocks, of its work, and its regret.
_STOCK_SHARE, _WORK_SHARE, _REGRET_SHARE = 1.3, 1.5, 0.4
_STOCK_WEIGHT, _BOTTLENECK_SHARE = 1.4, 0.3
_MOST_NOISE = 0.02
_LEAST_SCOPE = 18
"""How much wider a move's window is than the longest mode."""


def _singles(values: np.typing.ArrayLike, *shape: int) -> Singles:
    array = zeros(shape[0] if len(shape) == 1 else (shape[0], shape[1]), np.float32)
    array[...] = values
    return array


def _paths(arrays: ProjectArrays, shortest: Ints) -> tuple[Ints, Ints]:
    """The longest paths to each activity's start, and from its finish."""
    before, after = arrays.later.predecessor, arrays.later.successor
    head, tail = (
        longest_paths([0] * arrays.size, list(zip(tails.tolist(), heads.tolist(), shortest[tails].tolist())))[0]
        for tails, heads in ((before, after), (after, before))
    )
    return ints(head), ints(tail)


def weighting_tables(arrays: ProjectArrays, random: np.random.Generator) -> Tables:
    """The tables of a project that suits the search, and whose modes are priced."""
    modes, needs, stocks, guide = arrays.modes, arrays.needs, arrays.stocks, arrays.guide
    count, firsts = len(modes.duration), modes.first[:-1]
    shortest = np.minimum.reduceat(modes.duration, firsts)
    head, tail = _paths(arrays, shortest)
    demand, use = (np.zeros((rows, count + LANES)) for rows in (arrays.supply.resources, stocks.count))
    demand[needs.resource, np.repeat(np.arange(count), np.diff(needs.first))] = needs.amount
    use[:, :count] = stocks.use.T
    spread = (np.maximum.reduceat(stocks.use, firsts) - np.minimum.reduceat(stocks.use, firsts)).mean(axis=0) + 1e-9
    price = _STOCK_SHARE * (guide.resource_price - guide.work) + _WORK_SHARE * guide.work + _REGRET_SHARE * guide.regret
    price -= np.repeat(np.minimum.reduceat(price, firsts), np.diff(modes.first))
    width = -int(-(modes.duration.max() + _LEAST_SCOPE) // LANES) * LANES
    return Tables(
        width=width,
        head=head,
        tail=tail,
        critical_path=(head + shortest + tail).max(),
        entering=np.argsort(arrays.later.successor, kind="stable"),
        price=np.append(price, np.zeros(LANES)),
        demand=demand,
        use=use,
        resource_weight=(1 + _BOTTLENECK_SHARE * (guide.busy * len(guide.busy) - 1)) / arrays.supply.peak,
        # A stock that has no price of its own can still be overspent.
        stock_weight=_STOCK_WEIGHT * (guide.multiplier + (guide.multiplier * spread).mean() / spread),
        noise=random.random(NOISE + width) * _MOST_NOISE,
    )


def weighting_state(arrays: ProjectArrays, tables: Tables, row: Population) -> Weighting:
    """A search that begins with a population of one feasible row, and works in its arrays."""
    makespan = int(row.finishes.max())
    resources, arcs = arrays.supply.resources, len(tables.entering)
    periods = (makespan + tables.width) // LANES * LANES + 5 * LANES
    return Weighting(
        tables=tables,
        deadline=makespan,
        wanted=makespan - 1,
        mode=arrays.modes.first[:-1] + row.genes[0],
        start=row.starts[0],
        finish=row.finishes[0],
        free=_singles(arrays.supply.peak[:, None], resources, periods),
        excess=-arrays.stocks.limit,
        period_weight=_singles(tables.resource_weight[:, None], resources, periods),
        arc_weight=_singles(ARC_WEIGHT, arcs + LANES),
        stock_weight=tables.stock_weight.copy(),
        broken_arcs=zeros(arcs + 1),
        is_listed=zeros(arcs),
        overloaded=zeros(periods // LANES),
        in_conflict=zeros(arrays.size),
        queue=zeros(arrays.size + 2 * BYSTANDERS),
        room=_singles(0, resources, tables.width),
        **{name: _singles(BARRED, 2 * tables.width) for name in ("by_start", "by_finish", "before", "after", "own")},
        order=row.order[0],
        genes=row.genes[0],
    )
