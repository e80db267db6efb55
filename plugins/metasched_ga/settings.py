"""The presets: the paper's algorithm, and the one that measured best."""

from typing import NamedTuple


class Settings(NamedTuple):
    """The values of the optimiser's parameters, which document them."""

    population: int = 100
    elite: float = 0.05
    crossover: float = 0.8
    generations: int = 200
    tolerance: float = 1e-8
    mutated_genes: float = 0
    extremes: bool = False
    local_search: bool = False
    restarts: bool = False


PRESETS = {
    "paper": Settings(),
    "default": Settings(generations=30, mutated_genes=6, extremes=True, local_search=True, restarts=True),
}
