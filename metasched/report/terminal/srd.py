"""Comparisons by ranking differences, in the terminal."""

from rich.console import Console

from metasched.analysis.indicator_bounds.comparisons import SrdComparisons
from metasched.analysis.srd.comparison import validation_of
from metasched.report.content.srd import SCORE_HEADERS, VALIDATION_HEADERS, explanation, score_rows, validation_rows
from metasched.report.terminal.console import print_heading, table, text


def print_rankings(console: Console, rankings: SrdComparisons) -> None:
    """Each comparison's scores. A single one also gets its cross-validation."""
    for title, comparison in rankings.comparisons.items():
        print_heading(console, title)
        console.print(text(" ".join(explanation(comparison))))
        console.print()
        console.print(table(SCORE_HEADERS, score_rows(comparison)))
        if len(rankings.comparisons) == 1 and (validation := validation_of(comparison)) and validation.tests:
            print_heading(console, f"Cross-validation in {len(validation.dropped)} folds")
            console.print(table(VALIDATION_HEADERS, validation_rows(comparison)))
    for title, reason in rankings.missing.items():
        print_heading(console, title)
        console.print(text(f"Not compared: {reason}."))
