"""`metasched approaches`."""

from typing import TYPE_CHECKING

import click

from metasched.cli.options import output_options, search_options
from metasched.cli.output import Output
from metasched.cli.progress import showing_progress
from metasched.cli.status import DONE, FAILED, INTERRUPTED

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.analysis.approach_comparison import ApproachComparison
    from metasched.api.options import SearchOptions


@click.command()
@click.argument("project")
@click.option("--objective", default="makespan", metavar="NAME", help="makespan (the default), cost or quality.")
@search_options(without=("approach",))
@output_options((".json",))
def command(project: str, objective: str, search: "SearchOptions", output: Output) -> None:
    """Compare five management approaches on PROJECT, a file or example:NAME.

    \b
    traditional  keeps all planned work and links, and chooses modes
    agile        may drop optional work and links; shortest modes
    application  is agile with the unplanned work, within the same limits
    extreme      is application with limits that keep their ratio
    hybrid       may drop, chooses modes, and takes the unplanned work

    The five share the time limit. --unplanned chooses the hybrid approach's limits.
    """
    from metasched.analysis.approach_comparison import comparison_json
    from metasched.api.approaches import compare_approaches

    with showing_progress(search):
        comparison = compare_approaches(project, objective, **search)
    found = any(result.solutions for result in comparison.results.values())
    status = INTERRUPTED if comparison.interrupted else DONE if found else FAILED
    output.finish(comparison, data=comparison_json, show=_show, page=_page, status=status)


def _show(console: "Console", comparison: "ApproachComparison") -> None:
    from metasched.report.terminal.plans import print_comparison

    print_comparison(console, comparison)


def _page(comparison: "ApproachComparison") -> str:
    from metasched.report.pages.plans import comparison_page

    return comparison_page(comparison)
