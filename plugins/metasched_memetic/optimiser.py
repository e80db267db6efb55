"""The memetic optimiser."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter
from metasched_memetic.generations import DEFAULT_SIZE, search_in_generations


@dataclass(frozen=True)
class Memetic:
    """A genetic algorithm that improves every child with a backward and a forward pass."""

    population: int | None = parameter(None, "genomes per island; by default to suit the budget", least=2, most=10_000)

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES
    imports: ClassVar[tuple[str, ...]] = ("metasched_memetic.epochs",)

    def optimise(self, run: Run) -> None:
        """Breed until the run is finished."""
        if run.compiled:
            from metasched_memetic.epochs import search_in_epochs

            search_in_epochs(run, self.population)
        else:
            search_in_generations(run, self.population or DEFAULT_SIZE)
