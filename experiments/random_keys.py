"""What a pymoo user would write without metasched: NSGA-II on random keys, with a plain Python decoder.

It handles what the MMLIB files use: finish-to-start links, modes, and renewable and non-renewable resources.
"""

import heapq

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination


class RandomKeys(ElementwiseProblem):
    """A priority and a mode key per activity. Each non-renewable resource is a constraint."""

    def __init__(self, project):
        self.capacities = [resource.capacity for resource in project.renewables.values()]
        self.stocks = [resource.capacity for resource in project.stocks.values()]
        self.modes = [
            [_row(project, mode) for mode in each.modes if _fits(project, mode)] for each in project.activities
        ]
        self.successors = [[] for _ in self.modes]
        self.waiting = [0] * len(self.modes)
        for link in project.links:
            self.successors[project.positions[link.predecessor]].append(project.positions[link.successor])
            self.waiting[project.positions[link.successor]] += 1
        self.horizon = sum(max(mode[0] for mode in modes) for modes in self.modes)
        self.best_quality = sum(max(mode.quality for mode in each.modes) for each in project.activities)
        self.seen = []
        super().__init__(n_var=2 * len(self.modes), n_obj=3, n_ieq_constr=len(self.stocks), xl=0, xu=1)

    def _evaluate(self, keys, out, *_, **__):
        keys, count = keys.tolist(), len(self.modes)
        chosen = [modes[min(int(key * len(modes)), len(modes) - 1)] for key, modes in zip(keys[count:], self.modes)]
        cost, quality = (sum(mode[field] for mode in chosen) for field in (1, 2))
        out["F"] = [self.makespan(keys[:count], chosen), cost, -quality / self.best_quality]
        out["G"] = [sum(mode[4][k] for mode in chosen) - stock for k, stock in enumerate(self.stocks)]
        if max(out["G"], default=0) <= 0:
            self.seen.append(out["F"])

    def makespan(self, priorities, chosen):
        """The serial schedule generation scheme."""
        free = [[capacity] * self.horizon for capacity in self.capacities]
        waiting, ready = self.waiting[:], [0] * len(chosen)
        eligible = sorted((priorities[each], each) for each in range(len(chosen)) if not waiting[each])
        latest = 0
        while eligible:
            _, activity = heapq.heappop(eligible)
            duration, needs = chosen[activity][0], chosen[activity][3]
            start = time = ready[activity]
            while time < start + duration:
                time += 1
                if any(free[k][time - 1] < amount for k, amount in needs):
                    start = time
            for k, amount in needs:
                for period in range(start, time):
                    free[k][period] -= amount
            latest = max(latest, time)
            for successor in self.successors[activity]:
                ready[successor] = max(ready[successor], time)
                waiting[successor] -= 1
                if not waiting[successor]:
                    heapq.heappush(eligible, (priorities[successor], successor))
        return latest


def _fits(project, mode):
    return all(mode.demands.get(id, 0) <= resource.capacity for id, resource in project.renewables.items())


def _row(project, mode):
    needs = [(k, mode.demands[id]) for k, id in enumerate(project.renewables) if mode.demands.get(id)]
    return mode.duration, mode.cost, mode.quality, needs, [mode.demands.get(id, 0) for id in project.stocks]


def feasible_points(project, seconds, seed):
    """The makespan, cost and negated quality of every feasible schedule that was seen, not just the last ones."""
    problem = RandomKeys(project)
    minimize(problem, NSGA2(pop_size=100), TimeBasedTermination(seconds), seed=seed)
    return np.array(problem.seen).reshape(-1, 3)
