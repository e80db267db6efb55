"""The mode rules: each ranks an activity's usable modes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from metasched.compiled.struct import IntRows, RealRows, Reals, reals
from metasched.encoding.encoding import Encoding
from metasched.encoding.rules.recipes import ModeRule
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project


class ModeRules:
    """What the rules know of each usable mode, numbered across activities."""

    def __init__(self, encoding: Encoding) -> None:
        project, self._table = encoding.project, encoding.arrays.modes
        self._project = project
        self._modes = [
            (activity, activity.modes[number - 1])
            for activity, numbers in zip(project.activities, encoding.mode_numbers)
            for number in numbers
        ]
        self._owners = np.repeat(np.arange(encoding.size), np.diff(self._table.first))
        self._ranks: dict[ModeRule, Reals] = {}

    @cached_property
    def _rates(self) -> list[dict[str, float]]:
        return [_rates(self._project, *pair, periods) for pair, periods in zip(self._modes, self._table.duration)]

    @cached_property
    def _shares(self) -> list[list[float]]:
        peaks = {id: resource.peak_capacity or 1 for id, resource in self._project.renewables.items()}
        return [[rate / peaks[id] for id, rate in rates.items()] for rates in self._rates]

    @cached_property
    def demand(self) -> Reals:
        """The renewable use per period, over all resources."""
        return reals(sum(rates.values()) for rates in self._rates)

    @cached_property
    def share(self) -> Reals:
        """The same, with each resource's use as a share of its capacity."""
        return reals(map(sum, self._shares))

    def choose(self, rules: Sequence[ModeRule], noise: RealRows | None = None) -> IntRows:
        """The mode genes of one genome per rule. `noise` is added to the modes' ranks."""
        ranks = np.array([self._ranks_by(rule) for rule in rules]) + (0 if noise is None else noise)
        first = self._table.first[:-1]
        is_best = ranks == np.minimum.reduceat(ranks, first, axis=1)[:, self._owners]
        genes = np.arange(len(self._owners)) - first[self._owners]
        return np.asarray(np.maximum.reduceat(is_best * genes, first, axis=1))

    def _ranks_by(self, rule: ModeRule) -> Reals:
        if rule not in self._ranks:
            ranks = np.empty(len(self._owners))
            # Ties go to the shorter mode, and then to the one that demands less.
            ranked = np.lexsort((self.share, self._table.shortest, self._values(rule), self._owners))
            ranks[ranked] = np.arange(len(ranks)) - self._table.first[self._owners]
            self._ranks[rule] = ranks
        return self._ranks[rule]

    def _values(self, rule: ModeRule) -> Reals:
        """What the rule minimises."""
        table, stocks = self._table, self._project.stocks
        if rule in ("SFM", "COST", "QUALITY"):
            return reals({"SFM": table.shortest, "COST": table.cost, "QUALITY": -table.quality}[rule])
        if rule == "LRP":
            return reals(max(shares, default=0) for shares in self._shares)
        weights = {id: 1 / (stock.capacity or 1) if rule == "LRS" else 1 for id, stock in stocks.items()}
        spent = reals(sum(use * weights.get(id, 0) for id, use in mode.demands.items()) for _, mode in self._modes)
        return spent * table.duration if rule == "LPSRD" else spent


def _rates(project: Project, activity: Activity, mode: Mode, periods: int) -> dict[str, float]:
    work = project.work_content(activity, mode)
    return {id: units / periods for id, units in work.items()} or project.renewable_demands(mode)
