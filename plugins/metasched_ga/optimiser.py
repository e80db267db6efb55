"""The optimiser and its parameters."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter
from metasched_ga.settings import FOR_MODES, FOR_SCHEDULES, PAPER, Settings


@dataclass(frozen=True)
class GeneticAlgorithm:
    """A genetic algorithm on DEAP, with scattered crossover, Gaussian mutation and a final local search.

    The preset `paper` is that of Novák and Kosztyán. A parameter that is not set takes the preset's value.
    """

    preset: Literal["default", "paper"] = parameter("default", "The values of the parameters that are not set.")
    population: int | None = parameter(None, "Individuals: 100.", least=2, most=100_000)
    elite: float | None = parameter(None, "The share that survives unchanged: 0.05.", least=0, most=1)
    crossover: float | None = parameter(None, "The share of children that are crossed: 0.8.", least=0, most=1)
    generations: int | None = parameter(None, "The most in a round: 200, but by default 10 in bounds.", least=1)
    tolerance: float | None = parameter(None, "Stop at this mean gain over 50 generations: 1e-8.", least=0)
    mutated_genes: float | None = parameter(
        None, "Genes per mutation: 2, 6 in bounds, and 0 for all in the paper.", least=0
    )
    extremes: bool | None = parameter(None, "Begin with the shortest and the longest modes too; not in the paper.")
    local_search: bool | None = parameter(None, "Improve each round's best; not in the paper.")
    agreement: int | None = parameter(
        None, "Stop when this many rounds reach the best value: 0 for never, 3 in bounds, 1 in the paper.", least=0
    )

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {Feature.FRONTS, Feature.RANKINGS}
    imports: ClassVar[tuple[str, ...]] = ("metasched_ga.rounds",)

    def settings(self, modes_only: bool) -> Settings:
        """The preset, with the parameters that are set."""
        preset = PAPER if self.preset == "paper" else FOR_MODES if modes_only else FOR_SCHEDULES
        given = {name: value for name in Settings._fields if (value := getattr(self, name)) is not None}
        return preset._replace(**given)

    def optimise(self, run: Run) -> None:
        """Evolve a population and improve its best, in rounds."""
        from metasched_ga.rounds import search

        search(run, self.settings(run.modes_only))
