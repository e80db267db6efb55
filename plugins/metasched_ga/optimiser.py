"""The optimiser and its parameters."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter
from metasched_ga.settings import PRESETS, Settings


@dataclass(frozen=True)
class GeneticAlgorithm:
    """A genetic algorithm on DEAP, with scattered crossover, Gaussian mutation and a final local search.

    The preset `paper` is that of Novák and Kosztyán. A parameter that is not set takes the preset's value.
    """

    preset: Literal["default", "paper"] = parameter("default", "The values of the parameters that are not set.")
    population: int | None = parameter(None, "Individuals: 100.", least=2, most=100_000)
    elite: float | None = parameter(None, "The share that survives unchanged: 0.05.", least=0, most=1)
    crossover: float | None = parameter(None, "The share of children that are crossed: 0.8.", least=0, most=1)
    generations: int | None = parameter(None, "The most in one evolution: 30, and 200 in the paper.", least=1)
    tolerance: float | None = parameter(None, "Stop at this mean gain over 50 generations: 1e-8.", least=0)
    mutated_genes: float | None = parameter(None, "Genes per mutation: 6, and 0 for all in the paper.", least=0)
    extremes: bool | None = parameter(None, "Begin with the shortest and the longest modes too; not in the paper.")
    local_search: bool | None = parameter(None, "Improve each evolution's best; not in the paper.")
    restarts: bool | None = parameter(None, "Begin again while the budget lasts; not in the paper.")

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {Feature.FRONTS, Feature.RANKINGS}
    imports: ClassVar[tuple[str, ...]] = ("metasched_ga.evolution", "metasched_ga.annealing", "metasched_ga.climbing")

    @property
    def settings(self) -> Settings:
        """The preset, with the parameters that are set."""
        given = {name: value for name in Settings._fields if (value := getattr(self, name)) is not None}
        return PRESETS[self.preset]._replace(**given)

    def optimise(self, run: Run) -> None:
        """Evolve a population and improve its best, once or until the run is finished."""
        from metasched_ga.annealing import anneal
        from metasched_ga.climbing import climb
        from metasched_ga.evolution import evolve

        settings = self.settings
        improve = anneal if run.modes_only else climb
        while True:
            best = evolve(run, settings)
            if settings.local_search and not run.finished:
                improve(run, best)
            if run.finished or not settings.restarts:
                return
