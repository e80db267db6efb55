"""Keeps the one best solution."""

from metasched.encoding.kernels.population import MAKESPAN, SCORE, STRUCTURE_SCORE, Population
from metasched.model.numbers import TOLERANCE
from metasched.model.schedule import Schedule
from metasched.search.candidate import Candidate


class Best:
    """The preferred solution so far. With `scored`, solutions may differ in their scores."""

    def __init__(self, *, scored: bool) -> None:
        self._scored = scored
        self.kept: list[Candidate] = []

    def offer(self, candidate: Candidate) -> bool:
        """Keep a solution if it is the best so far. A finished schedule also replaces its equal, unless longer."""
        if self.kept and not (candidate.beats(self.kept[0]) or _tidies(candidate, self.kept[0])):
            return False
        self.kept = [candidate]
        return True

    def offer_population(self, population: Population) -> bool:
        """Keep the best feasible row if it is the best so far."""
        rows = population.feasible.nonzero()[0]
        if not len(rows):
            return False
        for column in (SCORE, STRUCTURE_SCORE) if self._scored else ():
            scores = population.totals[rows, column]
            rows = rows[scores >= scores.max() * (1 - TOLERANCE)]
        row = int(rows[population.values[rows, 0].argmin()])
        if self.kept and not self._scored and population.values[row, 0] >= self.kept[0].values[0]:
            return False
        return self.offer(Candidate.from_row(population, row))


def _tidies(candidate: Candidate, kept: Candidate) -> bool:
    if not isinstance(candidate.source, Schedule) or kept.beats(candidate):
        return False
    makespan = kept.source.makespan if isinstance(kept.source, Schedule) else kept.source.totals[0, MAKESPAN]
    return bool(candidate.source.makespan <= makespan)
