"""What the functions of `metasched.study` return."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class StudyFailure:
    """The runs of one algorithm that failed in one way, with the instance and seed of the first."""

    algorithm: str
    error: str
    runs: int
    instance: str
    seed: int


@dataclass(frozen=True)
class StudyStatus:
    """How far a study has come. `algorithms` holds each one's runs by status; `new` were made by this call."""

    name: str
    description: str
    total: int
    done: int
    failed: int
    missing: int
    algorithms: Mapping[str, Mapping[str, int]] = field(repr=False)
    failures: tuple[StudyFailure, ...] = field(repr=False)
    new: int = 0
    interrupted: bool = False

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {"format": 1, **asdict(self), "failures": list(map(asdict, self.failures))}


@dataclass(frozen=True)
class FriedmanTest:
    """Whether any algorithm differs from the rest. `concordance` is Kendall's W, from 0 to 1."""

    statistic: float
    p: float
    concordance: float


@dataclass(frozen=True, eq=False)
class StudyComparison:
    """A study's tables and tests. They cover the instances on which every run has been made.

    `summary` has a row for each algorithm, the best mean rank first, `pairs` one for each two of them, and `runs`
    one for each stored run. `instances` holds what the tests compare: each algorithm's mean gap to the best, with
    misses penalised. `groups` are the longest stretches of that order in which no two differ significantly, and
    `cautions` is what a reader must know before trusting the figures.
    """

    status: StudyStatus
    summary: "pd.DataFrame"
    pairs: "pd.DataFrame" = field(repr=False)
    instances: "pd.DataFrame" = field(repr=False)
    runs: "pd.DataFrame" = field(repr=False)
    friedman: FriedmanTest | None
    groups: tuple[tuple[str, ...], ...]
    cautions: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self.status.to_json() | {
            "instances_compared": len(self.instances),
            "cautions": list(self.cautions),
            "friedman": self.friedman and asdict(self.friedman),
            "groups": list(map(list, self.groups)),
            "summary": _records(self.summary),
            "pairs": _records(self.pairs),
        }


def _records(frame: "pd.DataFrame") -> Any:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")
