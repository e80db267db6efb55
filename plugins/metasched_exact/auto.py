"""The default optimiser."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Run
from metasched_exact.optimiser import Exact


@dataclass(frozen=True)
class Auto:
    """Proves small projects with CP-SAT, and gives large ones to the memetic search."""

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {Feature.RANKINGS}

    def optimise(self, run: Run) -> None:
        """Share the budget between the two."""
        if len(run.project.activities) <= 25 and run.features <= Exact.supports:
            run.delegate("exact", share=0.5)
        if not run.finished:
            run.delegate("memetic")
