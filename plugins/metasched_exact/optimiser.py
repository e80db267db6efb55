"""The exact optimiser."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Run


@dataclass(frozen=True)
class Exact:
    """A CP-SAT model of the whole project, which proves the optimum or the whole front."""

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {
        Feature.MEASURED_OBJECTIVES,
        Feature.RANKINGS,
        Feature.FRONTS,
    }
    imports: ClassVar[tuple[str, ...]] = ("metasched_exact.optimum",)

    def optimise(self, run: Run) -> None:
        """Search until the answer is proved or the run is finished."""
        from metasched_exact.optimum import prove_optimum

        prove_optimum(run)
