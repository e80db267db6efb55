"""`metasched rank`."""

from typing import TYPE_CHECKING

import click

from metasched.cli.options import output_options, search_options
from metasched.cli.output import Output
from metasched.cli.progress import showing_progress

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.api.options import SearchOptions
    from metasched.model.result import Result


@click.command()
@click.argument("project")
@click.option("--top", type=int, default=10, metavar="K", help="How many plans to list.  [default: 10]")
@click.option("--objective", default="makespan", metavar="NAME", help="makespan (the default), cost or quality.")
@search_options()
@output_options()
def command(project: str, top: int, objective: str, search: "SearchOptions", output: Output) -> None:
    """List the best plans of PROJECT, a file or example:NAME.

    Two plans differ in the optional activities done or the flexible links dropped, and each comes with its best
    schedule. They are ranked by score, then structure score, then the objective. When time runs out, the result
    says which ranks are proved. The default algorithm is ranking.
    """
    from metasched.api.rank import rank

    with showing_progress(search):
        result = rank(project, top, objective, **search)
    output.finish_result(result, show=_show, page=_page)


def _show(console: "Console", result: "Result") -> None:
    from metasched.report.terminal.plans import print_ranking

    print_ranking(console, result)


def _page(result: "Result") -> str:
    from metasched.report.pages.plans import ranking_page

    return ranking_page(result)
