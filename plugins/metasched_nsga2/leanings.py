"""First modes for a population. Random ones cluster far behind the middle of a front; these lie along it."""

import numpy as np
from numpy.typing import NDArray

from metasched.plugin import Run

# Below 1, most of the weight goes to one or two of the totals, which reaches the edges of a front.
_EVENNESS = 0.7


def leaning_modes(run: Run, count: int) -> NDArray[np.int64]:
    """Mode genes, each row by a random weighting of the objectives among duration, cost and quality, and of stocks."""
    modes, stocks, random = run.encoding.arrays.modes, run.encoding.arrays.stocks, run.random
    names = {objective.name for objective in run.objectives}
    totals = {"makespan": modes.duration, "cost": modes.cost, "quality": -modes.quality}
    aims = [values * (name in names) for name, values in totals.items()]
    traits = np.column_stack([*aims, stocks.use[:, : stocks.count]]).astype(float)
    first = modes.first[:-1]
    spread = (np.maximum.reduceat(traits, first) - np.minimum.reduceat(traits, first)).mean(axis=0)
    traits /= np.where(spread > 0, spread, 1)
    thrift = random.random((count, stocks.count)) * random.random((count, 1)) / max(1, stocks.count)
    weights = np.hstack([random.dirichlet([_EVENNESS] * len(aims), count), thrift])
    owners = np.repeat(np.arange(len(first)), np.diff(modes.first))
    burdens = ((traits * row).sum(axis=1) for row in weights)
    return np.array([np.lexsort((random.random(len(owners)), each, owners))[first] - first for each in burdens])
