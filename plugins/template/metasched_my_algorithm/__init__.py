"""The optimiser `my-algorithm`."""

from dataclasses import dataclass

import numpy as np

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter


@dataclass(frozen=True)
class Annealing:
    """Simulated annealing, on several chains at once."""

    chains: int = parameter(4, "chains that run side by side", least=1, most=10_000)
    temperature: float = parameter(0.02, "the typical worsening accepted at first, as a share of the value", least=0)

    # The decoder handles every kind of project. A front or a ranking needs more than one aim.
    supports = ALL_FEATURES - {Feature.FRONTS, Feature.RANKINGS}

    def optimise(self, run: Run) -> None:
        """Move each chain to a neighbour, and cool as the budget goes. The run keeps the best that it sees."""
        current = run.population(self.chains)
        run.evaluate(current)
        while not run.finished:
            trial = run.operators.neighbours(current, times=2)
            run.evaluate(trial)
            scale = np.abs(np.where(current.feasible, current.values[:, 0], 0))
            heat = self.temperature * (1 - run.share_spent) * np.nan_to_num(scale, posinf=0)
            # The Metropolis rule: a step worse by d is taken with probability exp(-d / heat).
            accepted = trial.fitness <= current.fitness + run.random.exponential(heat)
            current[accepted] = trial[accepted]
