"""The presets: the paper's algorithm, and the ones that measured best."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The optimiser's parameters, and what only a preset sets."""

    population: int = 100
    elite: float = 0.05
    crossover: float = 0.8
    generations: int = 200
    local_search: bool = False
    agreement: int = 1
    mutated_genes: float = 0
    """Genes per mutation; 0 for all."""
    extremes: bool = False
    """Whether the first generation includes the shortest and the longest modes."""


PAPER = Settings()
FOR_SCHEDULES = Settings(mutated_genes=2, extremes=True, local_search=True, agreement=0)
FOR_MODES = Settings(generations=10, mutated_genes=6, extremes=True, local_search=True, agreement=3)
