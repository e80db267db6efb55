"""A sweep in the terminal."""

from rich.console import Console

from metasched.analysis.sensitivity.outcome import Sweep
from metasched.report.content import facts
from metasched.report.content.sweep import aim_text, remarks, sweep_table
from metasched.report.terminal.console import table, text


def print_sweep(console: Console, sweep: Sweep) -> None:
    """Print a line per step, and why some have no schedule."""
    console.print(text(facts.title_of(sweep.project), "bold") + text(f": {facts.size_text(sweep.project)}"))
    if sweep.steps:
        console.print(text(aim_text(sweep)))
        console.print()
        console.print(table(*sweep_table(sweep)))
    for line in remarks(sweep):
        console.print(text(line))
