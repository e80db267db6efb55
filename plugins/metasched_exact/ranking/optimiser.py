"""The ranking optimiser."""

from dataclasses import dataclass
from typing import ClassVar

from metasched.plugin import ALL_FEATURES, Feature, Run, parameter


@dataclass(frozen=True)
class Ranking:
    """Lists a flexible project's plans best first: scenarios, then structures, then exact modes and schedules."""

    batch: int = parameter(64, "The most plans that are scheduled together; 1 takes them singly.", least=1, most=1000)
    buffer: int = parameter(200_000, "The most open branches; beyond them CP-SAT finds each next plan.", least=0)

    supports: ClassVar[frozenset[Feature]] = ALL_FEATURES - {Feature.MEASURED_OBJECTIVES, Feature.FRONTS}
    imports: ClassVar[tuple[str, ...]] = ("metasched_exact.ranking.ranker",)

    def optimise(self, run: Run) -> None:
        """Rank until the plans wanted are proved, none is left, or the run is finished."""
        from metasched_exact.ranking.ranker import Ranker

        Ranker(run, self.batch, self.buffer).rank()
