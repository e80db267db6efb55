"""Tests whether algorithms differ. `losses` has a row for each instance and a column for each algorithm."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from metasched.compiled.struct import RealRows, Reals
from metasched.study.outcomes import FriedmanTest

SIGNIFICANCE = 0.05
# Differences that are equal on paper must tie, whatever the rounding of their terms.
_DECIMALS = 7
_MOST_ENUMERATED = 13


class Pair(NamedTuple):
    """Two algorithms by column, from the first one's side.

    `rank_biserial` runs from −1 (it always loses) to 1. `a12` is Vargha and Delaney's: the chance that its loss on a
    random instance is below the other's on another, ties counting half.
    """

    first: int
    second: int
    wins: int
    ties: int
    losses: int
    p: float
    holm_p: float
    rank_biserial: float
    a12: float


def mean_ranks(losses: RealRows) -> Reals:
    """Each algorithm's rank on an instance, from 1, averaged."""
    return np.asarray(stats.rankdata(losses.round(_DECIMALS), axis=1).mean(axis=0), float)


def friedman(losses: RealRows) -> FriedmanTest | None:
    """Friedman's test, which needs three algorithms and two instances."""
    instances, algorithms = losses.shape
    if algorithms < 3 or instances < 2:
        return None
    losses = losses.round(_DECIMALS)
    if not np.ptp(losses, axis=1).any():
        return FriedmanTest(0.0, 1.0, 0.0)
    statistic, p = map(float, stats.friedmanchisquare(*losses.T))
    return FriedmanTest(statistic, p, statistic / (instances * (algorithms - 1)))


def pairs(losses: RealRows) -> list[Pair]:
    """Wilcoxon's two-sided signed-rank test for every pair, with Holm's correction over all of them."""
    tested = [_pair(losses, *columns) for columns in itertools.combinations(range(losses.shape[1]), 2)]
    return [pair._replace(holm_p=p) for pair, p in zip(tested, holm([pair.p for pair in tested]))]


def _pair(losses: RealRows, first: int, second: int) -> Pair:
    leads = (losses[:, second] - losses[:, first]).round(_DECIMALS)
    wins, ties = int((leads > 0).sum()), int((leads == 0).sum())
    leads = leads[leads != 0]
    signed_ranks = np.sign(leads) * stats.rankdata(np.abs(leads))
    p = _wilcoxon(signed_ranks)
    effect = float(signed_ranks.sum() / np.abs(signed_ranks).sum()) if len(leads) else 0.0
    higher = stats.mannwhitneyu(*losses[:, [second, first]].round(_DECIMALS).T, method="asymptotic").statistic
    return Pair(first, second, wins, ties, len(leads) - wins, p, p, effect, float(higher) / len(losses) ** 2)


def _wilcoxon(signed_ranks: Reals) -> float:
    if len(signed_ranks) < 2:
        return 1.0
    if len(signed_ranks) <= _MOST_ENUMERATED and len(set(np.abs(signed_ranks))) < len(signed_ranks):
        # With ties `wilcoxon` tries every choice of signs too, but it ranks each anew and takes a second.
        return float(
            stats.permutation_test((signed_ranks,), np.sum, permutation_type="samples", vectorized=True).pvalue
        )
    return float(stats.wilcoxon(signed_ranks).pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.take(p_values, order) * np.arange(len(order), 0, -1))
    return [min(1.0, float(p)) for p in adjusted]


def indistinct_groups(count: int, tested: Sequence[Pair]) -> list[tuple[int, int]]:
    """The longest stretches of `count` columns in which no pair differs significantly, as first and last places."""
    differing = {(pair.first, pair.second) for pair in tested if pair.holm_p < SIGNIFICANCE}
    groups: list[tuple[int, int]] = []
    last = 0
    for first in range(count):
        last = max(last, first)
        while last + 1 < count and all((member, last + 1) not in differing for member in range(first, last + 1)):
            last += 1
        if last > first and (not groups or last > groups[-1][1]):
            groups.append((first, last))
    return groups
