"""Selection, crossover, mutation and evaluation of a whole brood, on arrays.

pymoo spends more time on an individual than the decoder does on a schedule. So only the children that could survive
become individuals.
"""

from typing import Any

import numpy as np
from pymoo.core.infill import InfillCriterion

from metasched.plugin import Population, Run
from metasched_nsga2.generation import Generation, Individuals
from metasched_nsga2.leanings import Leanings
from metasched_nsga2.problem import Matrix, ProjectProblem
from metasched_nsga2.rows import first_equal

# Broods grow with the children bred so far: a short run needs its generations, and a long one its speed.
_CHILDREN_PER_GROWTH = 60
# In populations. Against the clock, a smaller brood would take less time than pymoo's part of the generation.
_LEAST_TIMED_BROOD, _LARGEST_BROOD = 4, 8
_NEIGHBOURS = 10
_CROSSED_SHARE = 0.7
_REFITTED_SHARE = 0.5
# Under tight limits, the next feasible plan is often several moves away.
_MOVES = (1, 1, 2, 4)
# Packing triples the price of a child, and undoes some of what delays are for.
_IMPROVED_SHARE = 0.5


class Breeding(InfillCriterion):  # type: ignore[misc]
    """A `mating` for pymoo's genetic algorithms. The children that it returns are evaluated and distinct."""

    def __init__(self) -> None:
        super().__init__()
        self.bred = 0
        self.in_vain = 0
        """The children bred since the last that improved on the members."""
        self._leanings: Leanings | None = None

    def do(self, problem: ProjectProblem, members: Individuals, wanted: int, algorithm: Any, **_: Any) -> Individuals:
        """Breed at least `wanted` children of the members, and return those that could survive."""
        run, parents = problem.run, Generation.of(problem, members)
        least = wanted if run.seconds_left is None else _LEAST_TIMED_BROOD * wanted
        size = int(np.clip(self.bred // _CHILDREN_PER_GROWTH, least, _LARGEST_BROOD * wanted))
        brood = self._brood(run, parents, size)
        run.evaluate(brood, improve=problem.improve and run.random.random() < _IMPROVED_SHARE)
        self.bred += size
        family = Generation(
            Population.join([parents.genomes, brood]),
            *map(np.concatenate, zip((parents.values, parents.violation), problem.outcome(brood))),
        )
        rows = _contenders(family, members, algorithm.pop_size)
        self.in_vain = 0 if _advances(family, rows, len(members)) else self.in_vain + size
        return family.individuals(rows[rows >= len(members)])

    def _brood(self, run: Run, parents: Generation, size: int) -> Population:
        """Some children are crossed and mutated, and the others are their mothers with refitted modes."""
        leanings = self._leanings = self._leanings or Leanings(run)
        mothers, fathers = _couples(run.random, parents, size)
        refitted = int(size * _REFITTED_SHARE) if leanings.worthwhile and self.in_vain < 2 * size else 0
        crossed = run.operators.crossover(parents.genomes, mothers[refitted:], fathers[refitted:])
        run.operators.mutate(crossed, float(run.random.choice(_MOVES)))
        return Population.join([crossed, leanings.refit(parents.genomes[mothers[:refitted]])])


def _couples(random: np.random.Generator, parents: Generation, count: int) -> tuple[Matrix, Matrix]:
    """Mothers by binary tournament. On a front, a father is a near neighbour: far-apart plans have little to share."""
    standing, feasible = parents.standing(slice(None)), parents.violation == 0
    one, other = random.integers(len(standing), size=(2, 2, count))
    mothers, fathers = np.where(standing[one] <= standing[other], one, other)
    if parents.values.shape[1] > 1 and feasible.any():
        span = np.ptp(parents.values[feasible], axis=0)
        scaled = parents.values / np.where(span > 0, span, 1)
        distance = sum(np.abs(column - column[:, None]) for column in scaled.T)
        nearest = np.argsort(distance, axis=1, kind="stable")[:, : _NEIGHBOURS + 1]
        fathers = nearest[mothers, random.integers(nearest.shape[1], size=count)]
    return mothers, np.where(random.random(count) < _CROSSED_SHARE, fathers, mothers)


def _contenders(family: Generation, members: Individuals, places: int) -> Matrix:
    """The distinct rows whose rank has a place in the next population. The members are the family's first rows."""
    if family.values.shape[1] > 1:
        twins = first_equal(np.column_stack([family.values, family.violation]))
    else:
        twins = first_equal(np.hstack([family.genomes.starts, family.genomes.genes]))
    rows = np.arange(len(twins))
    # A child that equals a member takes its place, so that the search drifts across plateaus.
    heirs = np.flatnonzero((twins < len(members)) & (rows >= len(members)))
    for member, heir in dict(zip(twins[heirs].tolist(), heirs.tolist())).items():
        family.give_genome(heir, members[member])
    distinct = rows[twins == rows]
    standing = family.standing(distinct)
    worst_placed = np.sort(standing)[:places][-1]
    return np.asarray(distinct[standing <= worst_placed])


def _advances(family: Generation, rows: Matrix, members: int) -> bool:
    """Whether a child adds a point to the front, or, where there is no front, beats every member."""
    standing = family.standing(rows)
    is_child = rows[standing == standing.min()] >= members
    return bool(is_child.any() if family.values.shape[1] > 1 and standing.min() == 0 else is_child.all())
