import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from metasched.plugin import Population
from metasched.search.candidate import Candidate
from metasched.search.front import Front


def population_of(points):
    numbers = np.arange(len(points))[:, None]
    population = Population.of(numbers, numbers, len(points[0]))
    population.values, population.violation = points, 0
    return population


def values_of(front):
    return [candidate.values for candidate in front.kept]


@given(st.integers(2, 5), st.data())
def test_the_front_is_what_no_offer_dominates(objectives, data):
    batch = st.lists(st.tuples(*[st.sampled_from([-2, 0, 1, 2, 5, math.inf])] * objectives), min_size=1, max_size=12)
    batches = data.draw(st.lists(batch, min_size=1, max_size=5))
    front = Front(objectives)
    for number, points in enumerate(batches):
        if number % 2:
            for point in points:
                front.offer(Candidate(point, 0, 0, None))
        else:
            front.offer_population(population_of(points))
    seen = {point for points in batches for point in points}
    best = [p for p in seen if not any(q != p and all(a <= b for a, b in zip(q, p)) for q in seen)]
    assert values_of(front) == sorted(best)


def test_rounding_makes_no_new_point():
    front = Front(2)
    assert front.offer_population(population_of([(0.1 + 0.2, 0.3), (0.3, 0.1 + 0.2)]))
    assert len(front.kept) == 1
    assert not front.offer_population(population_of([(0.3, 0.3)]))
    assert front.offer_population(population_of([(0.1 + 0.2, 0.2)]))
    assert values_of(front) == [(0.1 + 0.2, 0.2)]


def test_rows_are_copied_and_infeasible_ones_ignored():
    front, population = Front(2), population_of([(0, 0), (2, 1), (1, 2)])
    population.violation[0] = 1
    front.offer_population(population)
    population.genes = -1
    assert [candidate.source.genes[0, 0] for candidate in front.kept] == [2, 1]
