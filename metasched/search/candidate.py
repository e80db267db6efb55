"""A feasible solution that a search keeps, and the protocol of what keeps it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from metasched.encoding.kernels.population import SCORE, STRUCTURE_SCORE, Population
from metasched.model.numbers import exceeds
from metasched.model.schedule import Schedule


@dataclass(frozen=True, slots=True)
class Candidate:
    """A finished schedule, or a genome of one row that is decoded only when needed. Lower `values` are better."""

    values: tuple[float, ...]
    score: float
    structure_score: float
    source: Schedule | Population

    @classmethod
    def from_row(cls, population: Population, row: int) -> "Candidate":
        """A copy of one evaluated genome."""
        totals = population.totals[row].tolist()
        return cls(tuple(population.values[row].tolist()), totals[SCORE], totals[STRUCTURE_SCORE], population[row])

    @property
    def rank(self) -> tuple[float, float, float]:
        """The order of preference: the higher score, the higher structure score, then the first objective."""
        return -self.score, -self.structure_score, self.values[0]

    def beats(self, other: "Candidate") -> bool:
        """Whether this is preferred by more than rounding."""
        for mine, theirs in zip(self.rank, other.rank):
            if exceeds(theirs, mine) or exceeds(mine, theirs):
                return mine < theirs
        return False


class Keeper(Protocol):
    """Holds the solutions that a search will return."""

    @property
    def kept(self) -> Sequence[Candidate]:
        """The solutions so far, best first by the first objective or by rank."""

    def offer(self, candidate: Candidate) -> bool:
        """Consider one solution, and say whether it was kept."""

    def offer_population(self, population: Population) -> bool:
        """Consider the feasible rows of an evaluated population, and say whether any was kept."""
