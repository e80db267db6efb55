"""`metasched sensitivity`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from metasched.cli.destinations import CHART_SUFFIXES
from metasched.cli.options import output_options, search_options
from metasched.cli.output import Output
from metasched.cli.progress import showing_progress
from metasched.cli.status import DONE, FAILED, INTERRUPTED
from metasched.cli.streams import tell
from metasched.model.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.analysis.sensitivity.outcome import Sweep
    from metasched.api.options import SearchOptions


@click.command()
@click.argument("project")
@click.option(
    "--vary",
    type=click.Choice(["budget", "deadline"], case_sensitive=False),
    default="budget",
    help="The limit to sweep.  [default: budget]",
)
@click.option("--values", metavar="LIMIT,LIMIT...", help="Its values: numbers, dates or ratio:R.")
@click.option("--between", nargs=2, metavar="LIMIT LIMIT", help="Its range.  [default: all that makes a difference]")
@click.option("--steps", type=int, metavar="N", help="The number of values in the range.  [default: up to 10]")
@search_options()
@output_options((".json", ".csv", ".tsv", ".xlsx", *CHART_SUFFIXES))
def command(
    project: str,
    vary: str,
    values: str | None,
    between: tuple[str, str] | None,
    steps: int | None,
    search: "SearchOptions",
    output: Output,
) -> None:
    """Show the shortest plan of PROJECT for each budget, or the cheapest for each deadline.

    --time-limit and --schedules hold for the whole sweep. With neither, it takes at most 2 s a step.
    The default algorithm is auto.
    """
    from metasched.analysis.sensitivity.outcome import sweep_json
    from metasched.api.sensitivity import sensitivity

    with showing_progress(search):
        sweep = sensitivity(project, vary, _listed(values), between=between, steps=steps, **search)
    found = any(step.result.solutions for step in sweep.steps)
    status = INTERRUPTED if sweep.interrupted else DONE if found else FAILED
    output.finish(sweep, data=sweep_json, show=_show, page=_page, write=_write, status=status)


def _listed(values: str | None) -> list[str] | None:
    if values is None:
        return None
    listed = [value.strip() for value in values.split(",") if value.strip()]
    if any(len(value) == 3 and value.isdigit() and value[0] == "0" for value in listed):
        raise InputError("commas separate the values; write 12000, not 12,000", "--values")
    return listed


def _show(console: "Console", sweep: "Sweep") -> None:
    from metasched.report.terminal.sweep import print_sweep

    print_sweep(console, sweep)


def _page(sweep: "Sweep") -> str:
    from metasched.report.pages.sweep import sweep_page

    return sweep_page(sweep)


def _write(sweep: "Sweep", path: Path) -> None:
    if not sweep.steps:
        tell(f"warning: {path} was not written, because there is no schedule")
    elif path.suffix.lower() in CHART_SUFFIXES:
        from metasched import plots
        from metasched.report.figures.sweep import sweep_figure

        plots.save(sweep_figure(sweep), path)
    else:
        from metasched.formats.tables import write_records

        write_records(path, sweep.table())
