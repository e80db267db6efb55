"""The finish to promise: a quantile of a schedule's simulated finish."""

import dataclasses
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from metasched.compiled.struct import Reals, reals
from metasched.compiled.timing import start_up
from metasched.encoding.kernels.population import Population
from metasched.measures.execution.estimates import (
    SpreadLike,
    Uncertainty,
    checked_distribution,
    checked_executions,
    checked_share,
    checked_spread,
)
from metasched.search.objectives import Objective

if TYPE_CHECKING:
    from metasched.encoding.encoding import Encoding
    from metasched.measures.execution.simulation import Simulator

NAMES = ("promise",)
DEFAULT_CONFIDENCE = 0.9
NO_PROMISE = 1e9
"""Where no finish holds, the value is this times 1 plus the failure rate, so that a search seeks fewer failures."""


def promise(
    confidence: float = DEFAULT_CONFIDENCE, spread: SpreadLike = None, distribution: str = "pert", executions: int = 100
) -> Objective:
    """The finish that holds with probability `confidence`, not rounded. Each execution costs a schedule.

    All schedules meet the same draws, so the best value found is a little optimistic.
    """
    confidence = checked_share("the confidence", confidence, DEFAULT_CONFIDENCE)
    spread, distribution = checked_spread(spread), checked_distribution(distribution)
    executions = checked_executions(executions)

    @lru_cache(maxsize=1)
    def simulator_of(encoding: "Encoding") -> "Simulator":
        with start_up.running():
            from metasched.measures.execution.simulation import Simulator

        return Simulator(encoding.project, Uncertainty.of(encoding.project, spread, distribution))

    def measure(encoding: "Encoding", population: Population) -> Reals:
        simulator = simulator_of(encoding)
        from metasched.measures.execution.simulation import quantile

        trials = simulator.execute(simulator.networks.of_population(encoding, population), executions, seed=0)
        values = reals(quantile(row, confidence) for row in np.where(trials.failed, np.inf, trials.finish))
        return np.where(np.isinf(values), NO_PROMISE * (1 + trials.failed.mean(axis=1)), values)

    return Objective("promise", measure, schedules=executions)


def named(name: str) -> Objective | None:
    """The objective `promise`, or `promise:0.8` for another confidence."""
    family, colon, confidence = name.lower().partition(":")
    if family not in NAMES:
        return None
    if not colon:
        return promise()
    objective = promise(checked_share("the confidence", confidence, DEFAULT_CONFIDENCE))
    return dataclasses.replace(objective, name=name.lower())
