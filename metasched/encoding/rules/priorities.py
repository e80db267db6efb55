"""The priority rules. Each gives every activity a value, and the lowest goes first."""

from functools import cached_property

import numpy as np

from metasched.compiled.struct import Ints, Reals, reals
from metasched.encoding.kernels.worker import Worker
from metasched.encoding.rules.delays import rank_by_delay
from metasched.encoding.rules.links import Times
from metasched.encoding.rules.modes import ModeRules
from metasched.encoding.rules.recipes import SYNONYMS, PriorityRule
from metasched.model.graphs import components
from metasched.model.parts import lag_values
from metasched.model.project import Project


class PriorityRules:
    """What the rules know of the network. A successor is one by a lag that is never negative."""

    def __init__(self, project: Project, modes: ModeRules, worker: Worker) -> None:
        self._modes, self._worker = modes, worker
        self._size = len(project.activities)
        forward = (link for link in project.links if min(lag_values(link.lag)) >= 0)
        pairs = {(project.positions[link.predecessor], project.positions[link.successor]) for link in forward}
        self._tails, self._heads = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
        self._immediate = np.bincount(self._tails, minlength=self._size)

    @cached_property
    def _successors(self) -> list[int]:
        return _reachable(self._size, self._tails, self._heads)

    @cached_property
    def _all_successors(self) -> Reals:
        return reals(reached.bit_count() - 1 for reached in self._successors)

    @cached_property
    def _unrelated(self) -> Reals:
        both_ways = zip(self._successors, _reachable(self._size, self._heads, self._tails))
        return reals(self._size - (after | before).bit_count() for after, before in both_ways)

    def by_times(self, rule: PriorityRule, times: Times, row: int) -> Ints:
        """The values of one of the `TIMED_RULES`."""
        earliest, latest, span = times.earliest[row], times.latest[row], times.span[row]
        if rule == "RSM":
            ranks = np.zeros(self._size, np.int64)
            rank_by_delay(self._worker, earliest + span, latest, ranks)
            return ranks
        values = {
            "ACTIM": latest,
            "ES": earliest,
            "EFT": earliest + span,
            "LFT": latest + span,
            "SLK": latest - earliest,
        }
        return np.asarray(values[SYNONYMS.get(rule, rule)])

    def by_structure(self, rule: PriorityRule, modes: Ints) -> Reals:
        """The values of any other rule, for modes that are numbered across activities."""
        if rule == "LNRJ":
            return self._unrelated
        if rule == "MTS":
            return -self._all_successors
        if rule == "MIS":
            return -self._immediate.astype(float)
        if rule == "GCUMRD":
            demand = self._modes.demand[modes]
            return -(demand + np.bincount(self._tails, demand[self._heads], self._size))
        table = self._worker.arrays
        periods = np.maximum(1, table.modes.duration[modes]) * table.terms.time_unit
        share_over_time = self._modes.share[modes] / periods
        return np.asarray(-(share_over_time if rule == "ROT" else 0.7 * self._immediate + 0.3 * share_over_time))


def _reachable(size: int, tails: Ints, heads: Ints) -> list[int]:
    """For each activity, a bit for itself and for each one that arcs lead to."""
    successors: list[list[int]] = [[] for _ in range(size)]
    for tail, head in zip(tails.tolist(), heads.tolist()):
        successors[tail].append(head)
    reached = [1 << activity for activity in range(size)]
    for members in reversed(components(successors)):
        bits = 0
        for member in members:
            bits |= reached[member]
            for successor in successors[member]:
                bits |= reached[successor]
        for member in members:
            reached[member] = bits
    return reached
