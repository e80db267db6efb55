"""Keeps every solution that no other beats on all objectives."""

import numpy as np

from metasched.encoding.kernels.population import Population
from metasched.model.numbers import TOLERANCE
from metasched.search.candidate import Candidate


class Front:
    """The non-dominated solutions so far, one per point."""

    def __init__(self, objectives: int) -> None:
        self._points = np.empty((0, objectives))
        self._candidates: list[Candidate] = []

    @property
    def kept(self) -> list[Candidate]:
        """The front, by its first objective."""
        return sorted(self._candidates, key=lambda candidate: candidate.values)

    def offer(self, candidate: Candidate) -> bool:
        """Keep a solution unless one already kept is as good on every objective."""
        point = np.array(candidate.values)
        if self._covers(point):
            return False
        staying = np.flatnonzero((self._points < point - TOLERANCE * np.abs(point)).any(axis=1))
        self._points = np.vstack([self._points[staying], point])
        self._candidates = [*(self._candidates[index] for index in staying), candidate]
        return True

    def offer_population(self, population: Population) -> bool:
        """Keep each feasible row that is not dominated."""
        rows = (int(row) for row in np.flatnonzero(population.feasible) if not self._covers(population.values[row]))
        return sum(self.offer(Candidate.from_row(population, row)) for row in rows) > 0

    def _covers(self, point: np.typing.NDArray[np.float64]) -> bool:
        return bool((self._points <= point + TOLERANCE * np.abs(point)).all(axis=1).any())
