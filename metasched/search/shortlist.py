"""Keeps the best few plans of a flexible project, each with its best schedule."""

from collections.abc import Callable, Hashable

import numpy as np

from metasched.encoding.kernels.population import Population
from metasched.model.schedule import Schedule
from metasched.search.candidate import Candidate


class Shortlist:
    """The `size` preferred plans so far. Two plans differ in the activities done or the links dropped."""

    def __init__(self, size: int, schedule_of: Callable[[Candidate], Schedule]) -> None:
        self._size = size
        self._schedule_of = schedule_of
        self._plans: dict[Hashable, Candidate] = {}

    @property
    def kept(self) -> list[Candidate]:
        """The plans, best first."""
        return sorted(self._plans.values(), key=lambda candidate: candidate.rank)

    def offer(self, candidate: Candidate) -> bool:
        """Keep a new plan among the best, or a better schedule for a plan already kept."""
        worst = max(self._plans, key=lambda plan: self._plans[plan].rank) if len(self._plans) >= self._size else None
        if worst is not None and not candidate.beats(self._plans[worst]):
            return False
        schedule = self._schedule_of(candidate)
        plan = frozenset(entry.id for entry in schedule.activities), frozenset(schedule.dropped_links)
        if plan in self._plans and not candidate.beats(self._plans[plan]):
            return False
        if worst is not None and plan not in self._plans:
            del self._plans[worst]
        self._plans[plan] = candidate
        return True

    def offer_population(self, population: Population) -> bool:
        """Consider each feasible row."""
        rows = np.flatnonzero(population.feasible)
        return sum(self.offer(Candidate.from_row(population, int(row))) for row in rows) > 0
