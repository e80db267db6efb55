"""Measures the indicators of one project."""

import math
import operator
import threading
from collections.abc import Mapping, Sequence
from functools import reduce
from numbers import Real
from types import MappingProxyType

import numpy as np

from metasched.compiled.struct import IntRows, Ints, RealRows
from metasched.compiled.timing import start_up
from metasched.measures.indicators.arrays import COLUMNS, LOADS, MAXCPL, PER_RESOURCE, SLACKS, UTILISATION, Batch
from metasched.measures.indicators.catalogue import RESOURCES, group_of
from metasched.measures.indicators.indicator import AnyIndicator, BuiltIn, Indicator, IndicatorPlan
from metasched.measures.indicators.tables import make_scratch, make_tables
from metasched.model.checks import shown
from metasched.model.errors import InputError
from metasched.model.project import Project


class Meter:
    """Reads rows of genes that begin with a mode for each activity, dummies included, counted from 0.

    The modes count through `mode_numbers`, by default all of the file's. `link_genes` holds the gene of each link
    that can be dropped.
    """

    def __init__(
        self,
        project: Project,
        *,
        compat: bool = False,
        mode_numbers: Sequence[Sequence[int]] | None = None,
        link_genes: Mapping[int, int] = MappingProxyType({}),
    ) -> None:
        if all(activity.dummy for activity in project.activities):
            raise InputError("indicators need at least one activity that is not a dummy")
        with start_up.running():
            from metasched.measures.indicators.batches import measure_rows

        every_mode = [range(1, len(activity.modes) + 1) for activity in project.activities]
        self.project = project
        self.tables = make_tables(project, mode_numbers or every_mode, link_genes, compat)
        self._measure_rows = measure_rows
        self._scratch = make_scratch(self.tables)
        self._lock = threading.RLock()

    def defines(self, indicator: AnyIndicator) -> bool:
        """Whether the project has the indicator: those of resources need a renewable one."""
        return bool(self.project.renewables) or group_of(indicator) != RESOURCES

    def values(self, indicators: Sequence[AnyIndicator], genes: IntRows, starts: IntRows | None = None) -> RealRows:
        """One row per genome and one column per indicator. Without `starts`, every activity is done."""
        starts = genes if starts is None else starts
        steps = reduce(operator.or_, (each.step for each in indicators if isinstance(each, BuiltIn)), 0)
        measured = self._measure(genes, starts, steps)
        values = np.empty((len(genes), len(indicators)))
        own: dict[int, Indicator] = {}
        for column, indicator in enumerate(indicators):
            if isinstance(indicator, BuiltIn):
                values[:, column] = measured[:, indicator.column]
            else:
                own[column] = indicator
        for row in range(len(genes) if own else 0):
            plan = self._plan(genes[row], starts[row])
            for column, indicator in own.items():
                values[row, column] = _own_value(indicator, plan)
        return values

    def by_resource(self, genes: Ints) -> dict[str, list[float]]:
        """One genome's indicators of each renewable resource, in the file's order."""
        with self._lock:
            self._measure(genes[None], genes[None], UTILISATION | LOADS)
            return dict(zip(PER_RESOURCE, self._scratch.by_resource.tolist()))

    def _measure(self, genes: IntRows, starts: IntRows, steps: int) -> RealRows:
        batch = Batch(size=len(genes), genes=genes, starts=starts, values=np.zeros((len(genes), COLUMNS)))
        with self._lock:
            self._measure_rows(self.tables, self._scratch, batch, steps)
        return batch.values

    def _plan(self, genes: Ints, starts: Ints) -> IndicatorPlan:
        tables, scratch = self.tables, self._scratch
        with self._lock:
            length = self._measure(genes[None], starts[None], SLACKS)[0, MAXCPL]
            size, arcs, ticks = scratch.size, scratch.arcs, tables.ticks_per_period
            return IndicatorPlan(
                ids=tuple(self.project.activities[each].id for each in tables.position[scratch.place >= 0].tolist()),
                durations=scratch.duration[:size] / ticks,
                demands=tables.demand[scratch.mode[:size]],
                capacities=tables.capacity.copy(),
                arcs=np.column_stack((scratch.tail[:arcs], scratch.head[:arcs])),
                earliest_starts=scratch.earliest[:size] / ticks,
                latest_starts=scratch.latest[:size] / ticks,
                length=float(length),
            )


def _own_value(indicator: Indicator, plan: IndicatorPlan) -> float:
    value: object = indicator.function(plan)
    if not isinstance(value, Real | np.bool_) or not math.isfinite(value):
        raise InputError(f"the indicator {indicator.name!r} gave {shown(value)}; it must return a finite number")
    return float(value)
