"""What a search minimises or maximises."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from metasched.compiled.struct import Reals
from metasched.encoding.kernels.population import Population
from metasched.model.errors import InputError, suggestion
from metasched.model.schedule import TOTALS, Schedule
from metasched.search import measured

if TYPE_CHECKING:
    from metasched.encoding.encoding import Encoding

Measure = Callable[["Encoding", Population], Reals]


@dataclass(frozen=True)
class Objective:
    """A value to optimise: one of a schedule's totals, or whatever `measure` gives for each row of a population.

    `measure` sees only feasible rows. `delays_help` gives every activity a start-delay gene, for values that a
    later start can improve. `schedules` is what one measurement adds to the budget.
    """

    name: str
    measure: Measure | None = None
    maximise: bool = False
    delays_help: bool = False
    schedules: int = 0

    @classmethod
    def of(
        cls, function: Callable[[Schedule], float], name: str = "", *, maximise: bool = False, delays_help: bool = False
    ) -> "Objective":
        """An objective from a plain function of a schedule."""

        def measure(encoding: "Encoding", population: Population) -> Reals:
            return np.array([function(encoding.schedule(population, row)) for row in range(len(population))], float)

        name = name or getattr(function, "__name__", "value").strip("<>")
        if name in TOTALS:
            raise InputError(f"{name!r} names a total of every schedule; give your objective another name")
        return cls(name, measure, maximise, delays_help)

    @property
    def sign(self) -> int:
        """What to multiply the value by, so that lower is better."""
        return -1 if self.maximise else 1


ObjectiveLike = str | Objective | Callable[[Schedule], float]


def resolve_objective(given: ObjectiveLike) -> Objective:
    """An objective from its name or from a function, which is minimised."""
    if isinstance(given, Objective):
        return given
    if not isinstance(given, str):
        return Objective.of(given)
    name = given.strip()
    if name.lower() in TOTALS:
        return Objective(name.lower(), maximise=name.lower() not in ("makespan", "cost"))
    known = list(TOTALS)
    for module in pkgutil.iter_modules(measured.__path__):
        family = importlib.import_module(f"{measured.__name__}.{module.name}")
        found: Objective | None = family.named(name)
        if found:
            return found
        known += family.NAMES
    raise InputError(f"unknown objective {name!r}; {suggestion(name, known)}")
