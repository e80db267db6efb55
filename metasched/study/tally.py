"""Counts a study's runs by their status."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from metasched.study.design import Cell, Design
from metasched.study.store import FAILED, Store

MISSING = "missing"
STATUSES = ("optimal", "feasible", "infeasible", "unknown", FAILED, MISSING)


@dataclass(frozen=True)
class Failure:
    """The runs of one algorithm that failed in one way, with the instance and seed of the first."""

    algorithm: str
    error: str
    runs: int
    instance: str
    seed: int


@dataclass(frozen=True)
class Status:
    """How far a study has come. `counts` holds each algorithm's runs by status; `new` were made by this call."""

    design: Design = field(repr=False)
    counts: dict[str, dict[str, int]] = field(repr=False)
    failures: tuple[Failure, ...] = field(repr=False)
    total: int
    done: int
    failed: int
    missing: int
    new: int = 0
    interrupted: bool = False

    def as_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        numbers = {key: getattr(self, key) for key in ("total", "done", "failed", "missing", "new", "interrupted")}
        failures = [vars(failure) for failure in self.failures]
        return {"name": self.design.name, **numbers, "algorithms": self.counts, "failures": failures}


def tally(store: Store, design: Design, shard: int = 0, shards: int = 1) -> Status:
    """The status of a study, or of one shard: each of a job array's many jobs should not read all the runs."""
    runs = ((cell, store.read(cell)) for cell in design.cells(shard, shards))
    return status_of(design, ((cell, run.status, run.error) if run else (cell, MISSING, "") for cell, run in runs))


def status_of(design: Design, outcomes: Iterable[tuple[Cell, str, str]]) -> Status:
    """The status from each cell's own, and its error."""
    counts = {label: Counter(dict.fromkeys(STATUSES, 0)) for label in design.labels}
    errors: Counter[tuple[str, str]] = Counter()
    firsts: dict[tuple[str, str], tuple[str, int]] = {}
    for cell, status, error in outcomes:
        counts[cell.entrant.label][status] += 1
        if status == FAILED:
            errors[cell.entrant.label, error] += 1
            firsts.setdefault((cell.entrant.label, error), (cell.instance.name, cell.seed))
    whole = sum(counts.values(), Counter[str]())
    return Status(
        design,
        {label: dict(own) for label, own in counts.items()},
        tuple(Failure(*key, runs, *firsts[key]) for key, runs in errors.most_common()),
        total=whole.total(),
        done=whole.total() - whole[MISSING],
        failed=whole[FAILED],
        missing=whole[MISSING],
    )
