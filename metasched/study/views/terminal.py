"""A study's status, and the heart of its report."""

from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.padding import Padding

from metasched.report.terminal.console import print_heading, table, text
from metasched.report.text import counted
from metasched.study.tally import STATUSES, Status
from metasched.study.views.tables import cautions, design_text, friedman_text, progress_text, summary_table

if TYPE_CHECKING:
    from metasched.study.comparison import Comparison

_MOST_FAILURES = 5
_COLUMNS = ("mean_rank", "best_on", "solved", "gap", "hypervolume", "penalised_gap", "seconds")


def print_status(console: Console, status: Status) -> None:
    """Print each algorithm's runs by status, and the failures."""
    _print_head(console, status)
    console.print(table(["Algorithm", *STATUSES], ([label, *own.values()] for label, own in status.counts.items())))
    _print_failures(console, status)


def print_comparison(console: Console, comparison: "Comparison", folder: str) -> None:
    """Print the ranking, and where the rest is."""
    _print_head(console, comparison.status)
    summary = summary_table(comparison, _COLUMNS)
    ranking = table(summary.headers, summary.rows)
    for column, header in zip(ranking.columns[1:], summary.headers[1:]):
        # Headers wrap before labels do.
        column.justify, column.max_width = "right", max(8, *map(len, header.split()))
    console.print(ranking)
    console.print()
    for sentence in (*cautions(comparison), friedman_text(comparison)):
        console.print(text(sentence))
    _print_failures(console, comparison.status)
    console.print(text(f"The report is in {Path(folder) / 'report.html'}, beside its tables and figures."))


def _print_head(console: Console, status: Status) -> None:
    console.print(text(status.design.name, "bold"))
    console.print(text(design_text(status.design)))
    console.print(text(progress_text(status)))
    console.print()


def _print_failures(console: Console, status: Status) -> None:
    if not status.failures:
        return
    print_heading(console, "Failures (study run --retry-failed tries them again)")
    for failure in status.failures[:_MOST_FAILURES]:
        first = f"first on {failure.instance} with seed {failure.seed}"
        console.print(text(f"{failure.algorithm}: {counted(failure.runs, 'run')}, {first}"))
        console.print(Padding(text(failure.error, "red"), (0, 0, 0, 2), expand=False))
    if len(status.failures) > _MOST_FAILURES:
        console.print(f"and {len(status.failures) - _MOST_FAILURES:,} more; --json lists them all")
