"""Cross-validation: whether the order of the scores survives leaving rows out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from metasched.analysis.srd.scores import column_ranks, ranks, rounded, scores
from metasched.compiled.struct import RealRows, Reals

FOLDS = 8
MOST_FOLDS = 200
# The values of W from which rSRD calls a difference significant, at 5 % and at 10 %, by the number of folds.
_THRESHOLDS = {5: (15, 15), 6: (21, 17), 7: (24, 22), 8: (30, 26), 9: (35, 29), 10: (39, 35)}
_LEVELS = (0.05, 0.1)


@dataclass(frozen=True)
class Wilcoxon:
    """The signed-rank test of two columns' fold scores. `level` is 0.05 or 0.1 when they differ, and else None."""

    statistic: float
    p_value: float
    level: float | None


@dataclass(frozen=True)
class Validation:
    """The rows that each fold drops, and its scores. `tests` compares each column in `order` with the next."""

    dropped: tuple[tuple[int, ...], ...]
    scores: RealRows
    order: tuple[int, ...]
    tests: tuple[Wilcoxon, ...]


def random_folds(rows: int, folds: int, random: np.random.Generator) -> list[tuple[int, ...]]:
    """Different sets of rows to drop, for no more folds than rows."""
    drawn: dict[tuple[int, ...], None] = {}
    while len(drawn) < folds:
        drawn[tuple(sorted(random.choice(rows, math.ceil(rows / folds), replace=False).tolist()))] = None
    return list(drawn)


def cross_validate(table: RealRows, reference: Reals, dropped: Sequence[tuple[int, ...]]) -> Validation:
    """Score the columns afresh without each set of rows, order them, and test each neighbouring pair."""
    by_fold = np.array(
        [scores(column_ranks(np.delete(table, rows, 0)), ranks(np.delete(reference, rows))) for rows in dropped]
    )
    order = column_order(by_fold)
    tests = tuple(wilcoxon(by_fold[:, better] - by_fold[:, worse]) for better, worse in pairwise(order))
    return Validation(tuple(dropped), by_fold, order, tests)


def column_order(by_fold: RealRows) -> tuple[int, ...]:
    """By median, first quartile, third quartile, minimum and maximum."""
    keys = np.quantile(rounded(by_fold), [0.5, 0.25, 0.75, 0, 1], axis=0, method="inverted_cdf")
    return tuple(np.lexsort(keys[::-1]).tolist())


def wilcoxon(differences: Reals) -> Wilcoxon:
    """The test of fold-wise differences, with the exact two-sided p-value over all patterns of signs."""
    unequal = rounded(differences)[rounded(differences) != 0]
    ranked = ranks(np.abs(unequal))
    statistic = abs(float(ranked @ np.sign(unequal)))
    # Ranks are halves, so doubled ones index the chances of each sum of positive ranks.
    total = round(2 * ranked.sum())
    chances = np.eye(1, total + 1)[0]
    for rank in ranked.tolist():
        chances = (chances + np.roll(chances, round(2 * rank))) / 2
    p_value = float(chances[np.abs(np.arange(total + 1) - total / 2) >= statistic].sum())
    if thresholds := _THRESHOLDS.get(len(differences)):
        reached = [statistic >= threshold for threshold in thresholds]
    else:
        reached = [p_value <= level for level in _LEVELS]
    return Wilcoxon(statistic, p_value, next((level for level, met in zip(_LEVELS, reached) if met), None))
