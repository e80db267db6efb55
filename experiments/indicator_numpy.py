"""The time and resource indicators in plain numpy, for one mode vector at a time.

It is the peer of the speed benchmark, and a second opinion for the tests. It takes projects with whole durations
whose finish-to-start links follow the order of the file, and computes only what the indicator asked for needs.
"""

from functools import cached_property

import numpy as np


class Network:
    """A project's arrays, without its dummies."""

    def __init__(self, project):
        self.positions = [position for position, each in enumerate(project.activities) if not each.dummy]
        tasks = [project.activities[position] for position in self.positions]
        place = {task.id: number for number, task in enumerate(tasks)}
        arcs = np.zeros((len(tasks), len(tasks)), bool)
        for link in project.links:
            if link.predecessor in place and link.successor in place:
                arcs[place[link.predecessor], place[link.successor]] = True
        self.predecessors = [np.flatnonzero(column) for column in arcs.T]
        self.successors = [np.flatnonzero(row) for row in arcs]
        self.tails, self.heads = np.nonzero(arcs)
        modes = [mode for task in tasks for mode in task.modes]
        self.first = np.cumsum([0, *(len(task.modes) for task in tasks[:-1])])
        self.durations = np.array([mode.duration for mode in modes])
        self.demands = np.array([[mode.demands.get(id, 0) for id in project.renewables] for mode in modes], float)
        self.capacities = np.array([each.capacity for each in project.renewables.values()], float)

    def value(self, name, genes):
        """An indicator of one mode for each activity, counted from 0."""
        return FORMULAS[name](Plan(self, self.first + genes[self.positions]))


class Plan:
    """One mode vector, and the quantities that indicators share."""

    def __init__(self, network, modes):
        self.network, self.capacities = network, network.capacities
        self.durations, self.demands = network.durations[modes], network.demands[modes]

    @cached_property
    def finishes(self):
        finishes = self.durations.copy()
        for task, before in enumerate(self.network.predecessors):
            finishes[task] += finishes[before].max(initial=0)
        return finishes

    @cached_property
    def starts(self):
        return self.finishes - self.durations

    @cached_property
    def length(self):
        return self.finishes.max()

    @property
    def slack(self):
        latest = -self.durations
        for task in reversed(range(len(latest))):
            latest[task] += latest[self.network.successors[task]].min(initial=self.length)
        return latest - self.starts

    @property
    def free_slack(self):
        needed = np.full(len(self.durations), self.length)
        np.minimum.at(needed, self.network.tails, self.starts[self.network.heads])
        return needed - self.finishes

    @property
    def users(self):
        return np.count_nonzero(self.demands, axis=0)

    @property
    def work(self):
        return self.durations @ self.demands

    @property
    def utilisation(self):
        return quotient(self.work, self.capacities * self.length)

    @property
    def load(self):
        changes = np.zeros((self.length + 1, len(self.capacities)))
        np.add.at(changes, self.starts, self.demands)
        np.subtract.at(changes, self.finishes, self.demands)
        return changes.cumsum(axis=0)[:-1]


def quotient(numerator, denominator):
    return np.where(denominator == 0, 0, numerator / np.where(denominator == 0, 1, denominator))


def strength(plan):
    low, high = plan.demands.max(axis=0), plan.load.max(axis=0, initial=0)
    return np.where(high > low, quotient(plan.capacities - low, high - low), plan.capacities >= low).mean()


def loading(plan, split):
    early = np.clip(split - plan.starts, 0, plan.durations)
    demand = quotient(plan.demands.sum(axis=1), np.count_nonzero(plan.demands, axis=1))
    return quotient(demand @ (plan.durations - 2 * early), plan.length)


def gini(plan):
    work = plan.durations * plan.demands.sum(axis=1)
    return quotient(np.abs(work[:, None] - work).sum(), 2 * len(work) * work.sum())


FORMULAS = {
    "MAXCPL": lambda plan: plan.length,
    "XDUR": lambda plan: plan.durations.mean(),
    "VADUR": lambda plan: plan.durations.var(ddof=len(plan.durations) > 1),
    "NSLACK": lambda plan: np.count_nonzero(plan.slack),
    "XSLACK": lambda plan: plan.slack.mean(),
    "XSLACK_R": lambda plan: quotient(plan.slack.mean(), plan.length),
    "NFREESLK": lambda plan: np.count_nonzero(plan.free_slack),
    "XFREESLK": lambda plan: plan.free_slack.mean(),
    "RF": lambda plan: np.mean(plan.demands > 0),
    "XDMND": lambda plan: quotient(plan.demands.sum(axis=0), plan.users).mean(),
    "RC": lambda plan: quotient(plan.demands.sum(axis=0), plan.users * plan.capacities).mean(),
    "RS": strength,
    "XUTIL": lambda plan: plan.utilisation.mean(),
    "TCON": lambda plan: quotient(plan.utilisation, plan.users).mean(),
    "OFACT": lambda plan: quotient(np.maximum(0, plan.load - plan.capacities).sum(axis=0), plan.work).mean(),
    "UFACT": lambda plan: quotient(np.maximum(0, plan.capacities - plan.load).sum(axis=0), plan.work).mean(),
    "NARLF": lambda plan: loading(plan, (plan.length + 1) // 2 + 1),
    "ARLF": lambda plan: loading(plan, plan.length // 2),
    "GINI": gini,
}
"""The other indicators are equal to one of these, or a constant multiple of it."""
