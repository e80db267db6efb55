"""Compares a study's algorithms, with instances as the unit."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from metasched.compiled.struct import Reals
from metasched.study import statistics
from metasched.study.design import Design
from metasched.study.store import FAILED
from metasched.study.table import RunTable
from metasched.study.tally import MISSING, Status, status_of

MISS_PENALTY = 100
"""A run without a gap counts as this many points worse than the worst gap on its instance."""

_MEANS = ("gap", "gap_to_bound", "gap_to_critical_path", "gap_to_best", "hypervolume", "igd_plus", "points")
_PAIR_COLUMNS = ["algorithm", "against", *statistics.Pair._fields[2:]]


@dataclass(frozen=True)
class Comparison:
    """A study's tables and tests. They cover the instances on which every run has been made.

    `summary` has a row for each algorithm, the best mean rank first, and `pairs` one for each two of them.
    `instances` holds what the tests compare: each algorithm's mean gap to the best, with misses penalised.
    """

    status: Status
    summary: pd.DataFrame
    pairs: pd.DataFrame = field(repr=False)
    instances: pd.DataFrame = field(repr=False)
    friedman: statistics.Friedman | None
    groups: list[tuple[int, int]] = field(repr=False)
    """Stretches of the summary's rows in which no two differ significantly."""
    table: RunTable = field(repr=False)
    compared: np.typing.NDArray[np.bool_] = field(repr=False)

    @property
    def design(self) -> Design:
        """What the study consists of."""
        return self.table.design

    @property
    def runs(self) -> pd.DataFrame:
        """A row for each stored run."""
        return self.table.stored

    def as_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        frames = {"summary": self.summary, "pairs": self.pairs}
        tables = {
            name: each.astype(object).where(each.notna(), None).to_dict("records") for name, each in frames.items()
        }
        test = self.friedman and self.friedman._asdict()
        return self.status.as_json() | {"instances_compared": len(self.instances), "friedman": test, **tables}


def compare(table: RunTable) -> Comparison:
    """All that a report says."""
    design, statuses = table.design, table.cube("status")
    complete = (statuses != MISSING).all(axis=(1, 2))
    solved = np.isin(statuses, ("optimal", "feasible"))
    known_infeasible = np.array([instance.known.infeasible for instance in design.instances])
    infeasible = (known_infeasible | (statuses == "infeasible").any(axis=(1, 2))) & ~solved.any(axis=(1, 2))
    # Where there is no schedule to find, only a failure tells algorithms apart.
    compared = complete & (~infeasible | (statuses == FAILED).any(axis=(1, 2)))
    gaps = np.where(infeasible[:, None, None] & (statuses != FAILED), 0, table.cube("gap_to_best").astype(float))
    losses = _penalised(gaps[compared]).mean(axis=2)

    summary = pd.DataFrame({"algorithm": design.labels})
    summary["mean_rank"] = statistics.mean_ranks(losses) if len(losses) else np.nan
    summary["best_on"] = (losses <= losses.min(axis=1, keepdims=True) + 1e-7).sum(axis=0)
    summary["solved"] = _mean(100.0 * solved[complete & ~infeasible])
    summary["optimal"] = _mean(100.0 * (statuses == "optimal")[complete & ~infeasible])
    summary["failed"] = (statuses == FAILED).sum(axis=(0, 2))
    for column in (each for each in _MEANS if each in table.rows):
        summary[column] = _mean(table.cube(column).astype(float)[complete & ~infeasible])
    summary["penalised_gap"] = _mean(losses[:, :, None])
    for column in ("schedules", "seconds"):
        summary[column] = _mean(table.cube(column).astype(float)[complete])
    summary = summary.sort_values(["mean_rank", "penalised_gap"], kind="stable", ignore_index=True)

    labels = list(summary["algorithm"])
    losses = losses[:, [design.labels.index(label) for label in labels]]
    tested = statistics.pairs(losses) if len(losses) else []
    names = [instance.name for instance, used in zip(design.instances, compared) if used]
    return Comparison(
        status_of(design, zip(design.cells(), table.rows["status"], table.rows["error"])),
        summary,
        pd.DataFrame([(labels[each.first], labels[each.second], *each[2:]) for each in tested], columns=_PAIR_COLUMNS),
        pd.DataFrame(losses, index=pd.Index(names, name="instance"), columns=labels),
        statistics.friedman(losses),
        statistics.indistinct_groups(range(len(labels)), tested),
        table,
        compared & ~infeasible,
    )


def _penalised(gaps: Reals) -> Reals:
    worst = np.nan_to_num(gaps).max(axis=(1, 2), keepdims=True)
    return np.where(np.isnan(gaps), worst + MISS_PENALTY, gaps)


def _mean(cube: Reals) -> Reals:
    """Each entrant's mean over the instances of its mean over the seeds, where it has values."""
    for axis in (2, 0):
        counts = (~np.isnan(cube)).sum(axis=axis)
        cube = np.nansum(cube, axis=axis) / np.where(counts, counts, np.nan)
    return cube


def convergence(comparison: Comparison) -> dict[str, Reals]:
    """Each algorithm's mean gap at each checkpoint. A run with no schedule yet has its instance's worst gap."""
    courses = comparison.table.courses[comparison.compared]
    courses = courses[~np.isnan(courses).all(axis=(1, 2, 3))]
    if not len(courses):
        return {}
    worst = np.nanmax(courses, axis=(1, 2, 3), keepdims=True)
    curves = np.where(np.isnan(courses), worst, courses).mean(axis=(0, 2))
    # Before its first schedule on any instance, an algorithm has no curve.
    curves[np.isnan(courses).all(axis=(0, 2))] = np.nan
    return dict(zip(comparison.design.labels, curves))


def performance_profiles(comparison: Comparison) -> dict[str, tuple[Reals, Reals]]:
    """For each algorithm, gaps to the best and the share of all its runs that are within each."""
    gaps = comparison.table.cube("gap_to_best").astype(float)[comparison.compared]
    profiles = {}
    for entrant, label in enumerate(comparison.design.labels):
        own = gaps[:, entrant].ravel()
        steps, counts = np.unique(own[~np.isnan(own)].round(2), return_counts=True)
        profiles[label] = steps, counts.cumsum() / max(1, len(own))
    return profiles
