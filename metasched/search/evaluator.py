"""Evaluates whole populations for a run, within its budget."""

from functools import partial

import numpy as np

from metasched.encoding.kernels.batches import evaluate_rows
from metasched.encoding.kernels.population import Population
from metasched.encoding.operators import NOT_A_GENOME
from metasched.model.errors import PluginError
from metasched.model.schedule import TOTALS
from metasched.search.budget import Budget
from metasched.search.record import Record
from metasched.search.threads import run_together

# Waking a thread costs about as much as this many start-time computations.
_STEPS_PER_THREAD = 8_000
# One compiled call stays this short, so that the time limit and Ctrl-C are noticed.
_STEPS_PER_CALL = 100_000


class Evaluator:
    """Decodes rows on all threads. Each row has a seed of its own, so the thread count changes nothing."""

    def __init__(self, record: Record, budget: Budget, random: np.random.Generator, threads: int) -> None:
        self._record, self._budget, self._random, self._threads = record, budget, random, threads
        self._encoding = record.encoding
        self._workers = [self._encoding.worker(0)]
        self._objectives = record.request.objectives
        self._surcharge = sum(each.schedules for each in self._objectives) * record.steps_per_schedule
        self._steps_per_row = record.steps_per_schedule
        self._tried = False

    def evaluate(self, population: Population, improve: bool, finished: bool) -> None:
        """Fill in the population's results, count them and offer them to the record."""
        self._encoding.check_shape(population)
        first, self._tried = not self._tried, True
        if improve and not finished:
            self._record.price_modes(self._budget)
        # However short the time, a search gets to try one genome.
        wanted = len(population) if not finished else min(len(population), int(first))
        done = self._decode_within_budget(population, wanted, improve)
        population.fitness[done:] = population.violation[done:] = np.inf
        if len(self._objectives) > 1 or self._objectives[0].measure:
            self._measure(population)
        population.values[done:] = np.inf
        self._record.offer_population(population)

    def _decode_within_budget(self, population: Population, wanted: int, improve: bool) -> int:
        """Decode the first rows, and return how many of them the budget paid for."""
        seed = int(self._random.integers(2**62))
        done = 0
        while done < wanted and (left := self._budget.steps_left) > 0:
            affordable = -(-left // self._record.steps_per_schedule)
            rows = min(wanted - done, affordable, self._threads * max(1, _STEPS_PER_CALL // self._steps_per_row))
            self._decode(population, done, done + rows, improve, seed)
            costs = population.effort[done : done + rows]
            steps = int(costs.sum())
            self._steps_per_row = max(1, steps // rows)
            steps += rows * self._surcharge
            self._budget.spend(steps)
            if steps > left:
                return done + int(np.searchsorted(np.cumsum(costs + self._surcharge), left, side="right"))
            done += rows
            if done < wanted and (self._budget.seconds_left <= 0 or self._budget.stopped):
                break
        return done

    def _decode(self, population: Population, first: int, last: int, improve: bool, seed: int) -> None:
        threads = max(1, min(self._threads, last - first, (last - first) * self._steps_per_row // _STEPS_PER_THREAD))
        while len(self._workers) < threads:
            self._workers.append(self._encoding.worker(0))
        cuts = [first + (last - first) * thread // threads for thread in range(threads + 1)]
        tasks = [
            partial(evaluate_rows, self._workers[t], population, cuts[t], cuts[t + 1], improve, seed)
            for t in range(threads)
        ]
        run_together(tasks, threads)
        if population.effort[row := first + population.effort[first:last].argmin()] < 0:
            raise PluginError(f"row {row} is not a genome: {NOT_A_GENOME}")

    def _measure(self, population: Population) -> None:
        rows = np.flatnonzero(population.feasible)
        feasible = population if len(rows) == len(population) else None
        for column, objective in enumerate(self._objectives):
            if objective.measure is None:
                population.values[:, column] = objective.sign * population.totals[:, TOTALS.index(objective.name)]
                continue
            population.values[:, column] = np.inf
            if not len(rows):
                continue
            feasible = population[rows] if feasible is None else feasible
            values = objective.sign * np.asarray(objective.measure(self._encoding, feasible), float)
            # A value that is undefined for a genome counts as the worst.
            population.values[rows, column] = np.where(np.isnan(values), np.inf, values)
            if column == 0:
                population.fitness[rows] += population.values[rows, 0]
