"""A study's tables and sentences, as the page, the terminal and LaTeX all show them."""

import math
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from metasched.report.text import counted, number
from metasched.study.design import Design
from metasched.study.tally import Status

if TYPE_CHECKING:
    from metasched.study.comparison import Comparison

# Each column of the summary: its header, and its decimals.
_SUMMARY = {
    "mean_rank": ("Mean rank", 2),
    "best_on": ("Best on", 0),
    "solved": ("Solved %", 1),
    "optimal": ("Proved %", 1),
    "failed": ("Failed", 0),
    "gap": ("Gap to known %", 2),
    "gap_to_bound": ("Gap to bound %", 2),
    "gap_to_critical_path": ("Gap to critical path %", 2),
    "hypervolume": ("Hypervolume", 4),
    "igd_plus": ("IGD+", 4),
    "points": ("Points", 1),
    "gap_to_best": ("Gap to best %", 2),
    "penalised_gap": ("Gap with misses %", 2),
    "schedules": ("Schedules", 0),
    "seconds": ("Seconds", 3),
}


class Table(NamedTuple):
    """Cells as text. The first `text_columns` hold names, and the rest figures."""

    headers: list[str]
    rows: list[list[str]]
    text_columns: int = 1


def fixed(value: float, decimals: int) -> str:
    """A figure with so many decimals that a column lines up, or a dash for none."""
    return "–" if math.isnan(value) else f"{round(value, decimals) + 0:,.{decimals}f}"


def p_text(p: float) -> str:
    """A p-value."""
    return f"{p:.3f}" if p >= 0.001 else "< 0.001"


def summary_table(comparison: "Comparison", only: Collection[str] = tuple(_SUMMARY)) -> Table:
    """A row for each algorithm, without the columns that have no values."""
    summary = comparison.summary
    columns = [name for name in _SUMMARY if name in only and name in summary and summary[name].notna().any()]
    rows = [
        [row["algorithm"], *(fixed(row[name], _SUMMARY[name][1]) for name in columns)]
        for row in summary.to_dict("records")
    ]
    return Table(["Algorithm", *(_SUMMARY[name][0] for name in columns)], rows)


def pairs_table(comparison: "Comparison") -> Table:
    """A row for each two algorithms, the better ranked first."""
    rows = [
        [
            *(pair.algorithm, pair.against, f"{pair.wins:,}", f"{pair.ties:,}", f"{pair.losses:,}"),
            *(p_text(pair.p), p_text(pair.holm_p), fixed(pair.rank_biserial, 2), fixed(pair.a12, 2)),
        ]
        for pair in comparison.pairs.itertuples()
    ]
    return Table(["Algorithm", "Against", "Wins", "Ties", "Losses", "p", "Holm's p", "Rank-biserial", "A12"], rows, 2)


def design_text(design: Design) -> str:
    """What was run, in a line."""
    size = " × ".join(map(counted, design.shape, ("instance", "algorithm", "seed")))
    limits = [counted(design.schedules, "schedule")] if design.schedules else []
    if design.time_limit:
        limits.append(f"{number(design.time_limit)} s on {counted(design.threads, 'thread')}")
    return f"{size}; {' or '.join(limits)} a run; {', '.join(design.objectives)}"


def progress_text(status: Status) -> str:
    """How many runs are done."""
    parts = [f"{status.done:,} of {counted(status.total, 'run')} done"]
    parts += [f"{count:,} {word}" for word in ("new", "failed", "missing") if (count := getattr(status, word))]
    return ", ".join(parts) + "."


def friedman_text(comparison: "Comparison") -> str:
    """The outcome of the test over all algorithms."""
    test = comparison.friedman
    if test is None:
        return "Friedman's test needs at least three algorithms and two instances."
    p = p_text(test.p) if test.p < 0.001 else f"= {p_text(test.p)}"
    outcome = f"chi-squared = {test.statistic:.2f}, p {p}, Kendall's W = {test.concordance:.2f}"
    return f"Friedman's test on {counted(len(comparison.instances), 'instance')}: {outcome}."


def cautions(comparison: "Comparison") -> list[str]:
    """What a reader must know before trusting the figures."""
    status, found = comparison.status, []
    if status.missing:
        compared = counted(len(comparison.instances), "instance")
        found.append(f"The study is not finished. The figures cover the {compared} on which every run has been made.")
    for label, versions in comparison.table.versions.items():
        if len(versions) > 1:
            found.append(
                f"The runs of {label} were made by {len(versions)} versions of the code; --redo replaces them."
            )
    return found
