"""Chooses modes by taste: a random weighting of their duration, cost, quality and use of stocks."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from metasched.plugin import Population, Run
from metasched_nsga2.refitting import Refit, refit_rows

# Below 1, most of the weight goes to one or two of the totals, which reaches the edges of a front.
_EVENNESS = 0.7
_DURATION, _TOTALS = 0, 3


class Leanings:
    """Random modes cluster far behind the middle of a front. Those that some taste prefers lie along it."""

    def __init__(self, run: Run) -> None:
        modes, stocks = run.encoding.arrays.modes, run.encoding.arrays.stocks
        names = {objective.name for objective in run.objectives}
        totals = {"makespan": modes.duration, "cost": modes.cost, "quality": -modes.quality}
        aims = [values * (name in names) for name, values in totals.items()]
        traits = np.column_stack([*aims, stocks.use[:, : stocks.count]]).astype(float)
        self._run, self._first, self._stocks = run, modes.first[:-1], stocks.count
        spread = (np.maximum.reduceat(traits, self._first) - np.minimum.reduceat(traits, self._first)).mean(axis=0)
        self._traits = traits / np.where(spread > 0, spread, 1)
        self._worker = run.worker()
        self.worthwhile = bool(spread[_DURATION + 1 : _TOTALS].any()) and not run.encoding.arrays.modes_only
        """Whether modes differ in a cost or a quality that is an objective."""

    def __deepcopy__(self, _memo: object) -> Self:
        return self  # pymoo's history copies the algorithm, and a run cannot be copied.

    def modes(self, count: int) -> NDArray[np.int64]:
        """Mode genes, each row by one taste."""
        first, size = self._first, len(self._traits)
        burdens = np.einsum("rt,mt->rm", self._tastes(count), self._traits)
        burdens += 1e-6 * self._run.random.random(burdens.shape)
        least = np.repeat(np.minimum.reduceat(burdens, first, axis=1), np.diff([*first, size]), axis=1)
        genes: NDArray[np.int64] = np.minimum.reduceat(np.where(burdens == least, np.arange(size), size), first, axis=1)
        return genes - first

    def refit(self, genomes: Population) -> Population:
        """Refit the modes of evaluated genomes to their slack, in place. The backward pass costs a schedule."""
        tastes = self._tastes(len(genomes))
        tastes[:, _DURATION] = 0
        room = {"latest": np.zeros(len(self._first)), "spent": np.zeros(self._stocks)}
        refit_rows(self._worker, Refit(traits=self._traits, count=tastes.shape[1], tastes=tastes, **room), genomes)
        self._run.charge(len(genomes))
        return genomes

    def _tastes(self, count: int) -> NDArray[np.float64]:
        random = self._run.random
        thrift = random.random((count, self._stocks)) * random.random((count, 1)) / max(1, self._stocks)
        return np.hstack([random.dirichlet([_EVENNESS] * _TOTALS, count), thrift])
