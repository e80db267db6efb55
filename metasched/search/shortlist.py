"""Keeps the best few plans of a flexible project, each with its best schedule."""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from functools import cmp_to_key

import numpy as np

from metasched.encoding.kernels.population import SCORE, Population
from metasched.model.numbers import TOLERANCE
from metasched.model.schedule import Schedule
from metasched.search.candidate import Candidate


@cmp_to_key
def _preference(first: Candidate, second: Candidate) -> int:
    return second.beats(first) - first.beats(second)


def _supersedes(new: Candidate, old: Candidate) -> bool:
    """A finished schedule also replaces an equal one, which lets an optimiser tidy what it has handed in."""
    return not old.beats(new) if isinstance(new.source, Schedule) else new.beats(old)


class Shortlist:
    """The `size` preferred plans so far. Two plans differ in the activities done or the links dropped."""

    def __init__(self, size: int, schedule_of: Callable[[Candidate], Schedule]) -> None:
        self._size = size
        self._schedule_of = schedule_of
        self.kept: list[Candidate] = []
        """Best first. Among equals, the one that was found first leads."""
        self._plans: list[Hashable] = []
        self._best_of: dict[Hashable, Candidate] = {}

    def offer(self, candidate: Candidate) -> bool:
        """Keep a new plan among the best, or a better schedule for a plan already kept."""
        if self._full and not _supersedes(candidate, self.kept[-1]):
            return False
        schedule = self._schedule_of(candidate)
        plan = frozenset(entry.id for entry in schedule.activities), frozenset(schedule.dropped_links)
        if plan in self._best_of:
            if not _supersedes(candidate, self._best_of[plan]):
                return False
            self._remove(self._plans.index(plan))
        elif self._full:
            if not candidate.beats(self.kept[-1]):
                return False
            self._remove(-1)
        place = bisect_right(self.kept, _preference(candidate), key=_preference)
        self.kept.insert(place, candidate)
        self._plans.insert(place, plan)
        self._best_of[plan] = candidate
        return True

    def offer_population(self, population: Population) -> bool:
        """Consider each feasible row."""
        rows = np.flatnonzero(population.feasible)
        if self._full:
            rows = rows[population.totals[rows, SCORE] >= self.kept[-1].score * (1 - TOLERANCE)]
        return sum(self.offer(Candidate.from_row(population, int(row))) for row in rows) > 0

    @property
    def _full(self) -> bool:
        return len(self.kept) >= self._size

    def _remove(self, place: int) -> None:
        del self.kept[place], self._best_of[self._plans.pop(place)]
