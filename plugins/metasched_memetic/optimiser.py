"""The memetic optimiser."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Population, Run, parameter


@dataclass(frozen=True)
class Memetic:
    """A genetic algorithm that improves every child with backward and forward passes."""

    population: int = parameter(40, "genomes in the population", least=2, most=100_000)

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES

    def optimise(self, run: Run) -> None:
        """Breed until the run is finished."""
        parents = run.population(self.population)
        run.evaluate(parents, improve=True)
        while not run.finished:
            children = run.operators.crossover(parents, *run.random.integers(len(parents), size=(2, len(parents))))
            run.evaluate(run.operators.mutate(children, 2), improve=True)
            parents = Population.join([children, parents]).best(self.population)
