"""One project's bounds: which are found how, and the ranges that come of it."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from metasched.analysis.indicator_bounds.exact import by_activity, by_enumeration, extremes, few_enough, mode_counts
from metasched.analysis.indicator_bounds.outcome import IndicatorRange, Method, ProjectBounds
from metasched.analysis.indicator_bounds.workers import Stopped
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.population import Population
from metasched.measures.indicators.catalogue import STRUCTURE, group_of, leader_of
from metasched.measures.indicators.indicator import AnyIndicator
from metasched.measures.indicators.meter import Meter
from metasched.model.errors import PluginError
from metasched.model.numbers import plain
from metasched.model.project import Project
from metasched.search.measured.indicators import objective_of
from metasched.search.registry import name_of
from metasched.search.request import Progress, Request
from metasched.search.searching import execute

LOWER, UPPER = SIDES = (0, 1)
FEWEST_EVALUATIONS = 60_000
EVALUATIONS_PER_TASK = 1_500

Found = dict[tuple[str, int], Ints]
"""Gene rows by indicator and side."""
Job = Callable[[Stopped], Found]


def default_budget(project: Project) -> int:
    """The evaluations that one bound's search gets unless the user sets a limit."""
    return max(FEWEST_EVALUATIONS, EVALUATIONS_PER_TASK * min(200, len(project.activities)))


class Survey:
    """Indicators that order the mode vectors alike share the work: only their leader is bounded."""

    def __init__(
        self, project: Project, indicators: Sequence[AnyIndicator], *, compat: bool, search: bool, most_cells: float
    ) -> None:
        self.project, self._compat = project, compat
        self._meter = Meter(project, compat=compat)
        self._indicators = list(filter(self._meter.defines, indicators))
        self._methods: dict[str, Method] = {}
        self._known: Found = {}
        self.open: list[AnyIndicator] = []
        """The leaders that are left to enumerate or to search."""
        self._enumerates = not search and few_enough(project, most_cells)
        for leader in {(leader := leader_of(each, compat)).name: leader for each in self._indicators}.values():
            self._plan(leader, search)

    def _plan(self, leader: AnyIndicator, search: bool) -> None:
        counts = mode_counts(self.project)
        if group_of(leader) == STRUCTURE or max(counts) == 1:
            self._settle(leader, "fixed", np.zeros((2, len(counts)), np.int64))
        elif not search and (rows := by_activity(self.project, leader.name)) is not None:
            self._settle(leader, "per activity", rows)
        else:
            self._methods[leader.name] = "all vectors" if self._enumerates else "search"
            self.open.append(leader)

    def _settle(self, leader: AnyIndicator, method: Method, rows: Sequence[Ints] | Ints) -> None:
        self._methods[leader.name] = method
        self._known |= {(leader.name, side): rows[side] for side in SIDES}

    @property
    def searches(self) -> int:
        """How many of the jobs are searches."""
        return 0 if self._enumerates else 2 * len(self.open)

    def jobs(self, request: Request) -> list[Job]:
        """The work that is left. Each search follows `request`, with an objective of its own."""
        if self._enumerates:
            return [self._enumerate] if self.open else []
        if request.time_limit is None and request.schedules is None:
            request = dataclasses.replace(request, schedules=default_budget(self.project))
        return [partial(self._search, request, leader, side) for leader in self.open for side in SIDES]

    def _enumerate(self, stopped: Stopped) -> Found:
        found = by_enumeration(self._meter, self.open, stopped)
        return {(name, side): rows[side] for name, rows in found.items() for side in SIDES}

    def _search(self, request: Request, leader: AnyIndicator, side: int, stopped: Stopped) -> Found:
        def heed_stop(_: Progress) -> None:
            if stopped():
                raise KeyboardInterrupt  # The search ends with its best so far.

        if stopped():
            return {}
        # Nothing is decoded, so the one schedule that a genome costs pays for its measurement.
        objective = dataclasses.replace(objective_of(leader, side == UPPER, self._compat), schedules=0)
        request = dataclasses.replace(request, objectives=(objective,), modes_only=True, progress=heed_stop)
        record = execute(self.project, request)
        best = record.keeper.kept[0].source if record.keeper.kept else None
        if isinstance(best, Population):
            return {(leader.name, side): best.modes[0]}
        if record.interrupted:
            return {}
        raise PluginError(f"{name_of(request.algorithm)} evaluated no mode vector, so it gives no bounds")

    def result(self, found: Mapping[tuple[str, int], Ints]) -> ProjectBounds:
        """The ranges, with each value measured afresh from its modes."""
        found = self._known | dict(found)
        ids = tuple(activity.id for activity in self.project.activities if not activity.dummy)
        return ProjectBounds(self.project.name, ids, {each.name: self._range(each, found) for each in self._indicators})

    def _range(self, indicator: AnyIndicator, found: Found) -> IndicatorRange:
        leader = leader_of(indicator, self._compat).name
        rows = [found[leader, side] for side in SIDES if (leader, side) in found]
        method: Method = self._methods[leader] if len(rows) == len(SIDES) else "unfinished"
        genes = np.array([*rows, *extremes(self.project, of_duration=True)] if method == "unfinished" else rows)
        values = self._meter.values([indicator], genes)[:, 0]
        modes = genes[:, [not activity.dummy for activity in self.project.activities]] + 1
        lower, upper = int(values.argmin()), int(values.argmax())
        vectors = tuple(modes[lower].tolist()), tuple(modes[upper].tolist())
        return IndicatorRange(plain(values[lower]), plain(values[upper]), *vectors, method)
