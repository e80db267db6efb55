import itertools
import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, strategies

from metasched.study import statistics


def test_friedman_on_a_unanimous_order():
    # With n instances that agree on k algorithms, the statistic is n(k − 1); for k = 3, p is exp(−statistic / 2).
    losses = np.array([[1.0, 2, 3]] * 5)
    assert astuple(statistics.friedman(losses)) == pytest.approx((10, math.exp(-5), 1))
    assert list(statistics.mean_ranks(losses)) == [1, 2, 3]


def test_nothing_differs_when_all_tie_but_for_rounding():
    losses = np.array([[0.1 + 0.2, 0.3, 0.3]] * 4)
    assert astuple(statistics.friedman(losses)) == (0, 1, 0)
    assert statistics.pairs(losses)[0] == (0, 1, 0, 4, 0, 1, 1, 0, 0.5)


def test_holm_steps_down_and_never_falls():
    assert statistics.holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])
    assert statistics.holm([0.6, 0.7]) == [1, 1]


@given(strategies.lists(strategies.tuples(*[strategies.integers(0, 9)] * 2), min_size=1, max_size=7))
def test_a_pair_agrees_with_counting_every_case(rows):
    leads = [second - first for first, second in rows if first != second]
    sizes = [abs(lead) for lead in leads]
    ranks = [sum(other < size for other in sizes) + (sizes.count(size) + 1) / 2 for size in sizes]
    seen = sum(math.copysign(rank, lead) for rank, lead in zip(ranks, leads))
    sums = [np.dot(signs, ranks) for signs in itertools.product((-1, 1), repeat=len(ranks))]
    duels = [(first < second) + (first == second) / 2 for first, _ in rows for _, second in rows]

    (pair,) = statistics.pairs(np.array(rows, float))
    assert (pair.wins, pair.losses) == (sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads))
    assert pair.p == pytest.approx(np.mean([abs(each) >= abs(seen) for each in sums]))
    assert pair.rank_biserial == pytest.approx(seen / (sum(ranks) or 1))
    assert pair.a12 == pytest.approx(np.mean(duels))


def test_groups_are_the_longest_stretches_without_a_difference():
    differing = {(0, 2), (0, 3), (0, 4), (1, 4), (2, 4), (3, 4)}
    tested = [
        statistics.Pair(*pair, 0, 0, 0, 0, 0.01 if pair in differing else 0.5, 0, 0)
        for pair in itertools.combinations(range(5), 2)
    ]
    assert statistics.indistinct_groups(5, tested) == [(0, 1), (1, 3)]
