"""`metasched bounds`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from metasched.cli.indicators import TABLE_OUTPUTS, compat_option, indicator_option
from metasched.cli.options import output_options, search_options
from metasched.cli.output import Output
from metasched.cli.progress import counting
from metasched.cli.status import DONE, INTERRUPTED

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.analysis.indicator_bounds.outcome import Bounds
    from metasched.api.options import SearchOptions


@click.command()
@click.argument("projects", metavar="PROJECT...", nargs=-1, required=True)
@indicator_option
@compat_option
@click.option("--search", "forced", is_flag=True, help="Search even for the bounds that can be found exactly.")
@search_options()
@output_options(TABLE_OUTPUTS)
def command(
    projects: tuple[str, ...],
    names: tuple[str, ...],
    compat: bool,
    forced: bool,
    search: "SearchOptions",
    output: Output,
) -> None:
    """Find each indicator's range over the mode choices of each PROJECT: a file, a folder or example:NAME.

    A bound is exact where a choice per activity gives it, or where all mode vectors can be tried. The others are
    searched for, by default with ga. --schedules limits each bound's search, and --time-limit all of them together.
    Every mode vector counts, so limits, approaches and warm starts are refused. Ctrl-C keeps what has been found.
    """
    from metasched.analysis.indicator_bounds.outcome import bounds_json
    from metasched.api.bounds import bounds

    with ExitStack() as stack:
        advances = []

        def count(done: int, total: int) -> None:
            if not done:
                advances.append(stack.enter_context(counting("bounds", total)))
            while len(advances) <= done:
                advances[0]()
                advances.append(advances[0])

        found = bounds(projects, indicator=names, compat=compat, search=forced, counting=count, **search)
    status = INTERRUPTED if found.interrupted else DONE
    output.finish(found, data=bounds_json, show=_show, page=_page, write=_write, status=status)


def _show(console: "Console", found: "Bounds") -> None:
    from metasched.report.terminal.indicators import print_bounds

    print_bounds(console, found)


def _page(found: "Bounds") -> str:
    from metasched.report.pages.bounds import bounds_page

    return bounds_page(found)


def _write(found: "Bounds", path: Path) -> None:
    from metasched.formats.tables import write_records

    write_records(path, found.table())
