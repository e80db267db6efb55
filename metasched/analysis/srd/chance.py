"""The scores that random rankings get."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from metasched.analysis.srd.scores import largest_sum
from metasched.compiled.struct import Ints, RealRows, Reals

DRAWS = 10**6
MOST_DRAWS = 10**9
_MOST_ROWS_ENUMERATED = 8
_CELLS_AT_ONCE = 2**18
_MOST_DEFAULT_CELLS = 250 * DRAWS
_FEWEST_DEFAULT_DRAWS = 1_000


@dataclass(frozen=True)
class Chance:
    """How many random rankings got each score. When `exact`, every permutation was counted once."""

    scores: Reals
    counts: Ints
    tie_probability: float
    exact: bool

    @property
    def draws(self) -> int:
        """The rankings counted."""
        return int(self.counts.sum())

    @property
    def mean(self) -> float:
        """The mean score."""
        return float(np.average(self.scores, weights=self.counts))

    @property
    def deviation(self) -> float:
        """The scores' standard deviation."""
        return math.sqrt(np.average((self.scores - self.mean) ** 2, weights=self.counts))

    def quantile(self, share: float) -> float:
        """The smallest score that at least this share of the rankings do not exceed."""
        return float(self.scores[np.searchsorted(np.cumsum(self.counts) / self.draws, share)])

    def verdict(self, score: float) -> str:
        """`similar` below the 5 % quantile, `reversed` above the 95 % one, and else `random`."""
        return "similar" if score < self.quantile(0.05) else "reversed" if score > self.quantile(0.95) else "random"


def chance_of(reference: Reals, draws: int | None, random: np.random.Generator) -> Chance:
    """The scores against these ranks of random rankings that are as prone to ties.

    Long tables get fewer draws by default: their random scores lie so close together that few settle the quantiles.
    """
    rows = len(reference)
    draws = draws or max(_FEWEST_DEFAULT_DRAWS, min(DRAWS, _MOST_DEFAULT_CELLS // rows))
    tie_probability = (rows - len(np.unique(reference))) / (rows - 1)
    exact = not tie_probability and rows <= _MOST_ROWS_ENUMERATED
    at_once = max(1, _CELLS_AT_ONCE // rows)
    batches = (
        iter([np.array(list(itertools.permutations(range(1, rows + 1))), float)])
        if exact
        else (_draw(min(at_once, draws - done), rows, tie_probability, random) for done in range(0, draws, at_once))
    )
    tally: Counter[float] = Counter()
    for rankings in batches:
        sums, counts = np.unique(np.abs(rankings - reference).sum(axis=1), return_counts=True)
        tally.update(dict(zip(sums.tolist(), counts.tolist())))
    seen = sorted(tally)
    return Chance(np.array(seen) / largest_sum(rows), np.array([tally[each] for each in seen]), tie_probability, exact)


def _draw(count: int, rows: int, tie_probability: float, random: np.random.Generator) -> RealRows:
    """Join neighbouring ranks at random, give each run its mean rank, and shuffle."""
    if tie_probability:
        begins = random.random((count, rows), np.float32) >= tie_probability
        begins[:, 0] = True
        firsts = np.flatnonzero(begins)
        lengths = np.diff(firsts, append=begins.size)
        rankings = np.repeat(firsts % rows + (lengths + 1) / 2, lengths).reshape(count, rows)
    else:
        rankings = np.tile(np.arange(1.0, rows + 1), (count, 1))
    return random.permuted(rankings, axis=1, out=rankings)
