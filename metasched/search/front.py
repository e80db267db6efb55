"""Keeps every solution that no other beats on all objectives."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from metasched.compiled.struct import Ints, RealRows
from metasched.compiled.timing import load_module
from metasched.encoding.kernels.population import Population
from metasched.model.numbers import TOLERANCE
from metasched.search.candidate import Candidate

_Source = Candidate | tuple[Population, int]
"""Most genomes are soon beaten, so a row becomes a candidate only when it is asked for."""
# Stands for an undefined value, since infinities spoil the comparisons.
_WORST = 1e300


class Front:
    """The non-dominated solutions so far, one per point. Values that differ only by rounding are equal."""

    def __init__(self, objectives: int) -> None:
        self._is_nondominated = load_module("moocore").is_nondominated
        self._members = _Members(np.empty((0, objectives)), np.empty(0, object))

    @property
    def kept(self) -> Sequence[Candidate]:
        """The front, by its first objective and then the others. Later offers do not change it."""
        return self._members

    def offer(self, candidate: Candidate) -> bool:
        """Keep a solution unless one already kept is as good on every objective."""
        point = np.clip([candidate.values], -_WORST, _WORST)
        if _covers(self._members.points, point).any():
            return False
        self._admit(point, [candidate])
        return True

    def offer_population(self, population: Population) -> bool:
        """Keep each feasible row that is not dominated."""
        rows = np.flatnonzero(population.feasible)
        if not len(rows):
            return False
        points = np.clip(population.values[rows], -_WORST, _WORST)
        fresh = self._newcomers(points)
        if len(fresh):
            genomes = population[rows[fresh]]
            self._admit(points[fresh], [(genomes, row) for row in range(len(fresh))])
        return len(fresh) > 0

    def _newcomers(self, points: RealRows) -> Ints:
        """The points that belong on the front. A sweep in n log n leaves few to compare pair by pair."""
        known = self._members.points
        fresh = np.flatnonzero(self._is_nondominated(np.vstack([known, points]))[len(known) :])
        fresh = fresh[~_covers(known, points[fresh]).any(axis=1)]
        covered = _covers(points[fresh], points[fresh])
        beaten = covered & (~covered.T | np.tri(len(fresh), k=-1, dtype=bool))
        return fresh.compress(~beaten.any(axis=1))

    def _admit(self, points: RealRows, sources: list[_Source]) -> None:
        members = self._members
        staying = ~_covers(-members.points, -points).any(axis=0)
        self._members = _Members(
            np.vstack([members.points[staying], points]),
            np.concatenate([members.sources[staying], np.fromiter(sources, object)]),
        )


def _covers(rivals: RealRows, points: RealRows) -> NDArray[np.bool_]:
    """By point and rival, whether the rival is as good on every objective."""
    covered = np.ones((len(points), len(rivals)), bool)
    for theirs, own in zip(np.ascontiguousarray(rivals.T), (points + TOLERANCE * np.abs(points)).T):
        covered &= theirs <= own[:, None]
    return covered


class _Members(Sequence[Candidate]):
    """A front at one moment. It is sorted only when more than its first member is read."""

    def __init__(self, points: RealRows, sources: NDArray[np.object_]) -> None:
        self.points, self.sources = points, sources

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        source: _Source = self.sources[self._first if place == 0 and len(self) else self._order[place]]
        return source if isinstance(source, Candidate) else Candidate.from_row(*source)

    @cached_property
    def _order(self) -> Ints:
        return _lexical_order(self.points)

    @property
    def _first(self) -> int:
        column = self.points[:, 0]
        leaders = np.flatnonzero(column <= column.min() + abs(column.min()) * 1e-6)
        return int(leaders[_lexical_order(self.points[leaders])[0]])


def _lexical_order(points: RealRows) -> Ints:
    """By the first column, then the next; with the noise of the last bits rounded away."""
    fraction, exponent = np.frexp(points)
    return np.lexsort(np.ldexp(np.round(fraction * 2**36), exponent - 36).T[::-1])
