"""`metasched check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from metasched.cli.destinations import RESULT_SUFFIXES
from metasched.cli.options import output_options
from metasched.cli.output import Output, write_result
from metasched.cli.status import DONE, FAILED
from metasched.cli.streams import tell

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.api.check import Verdict


@click.command()
@click.argument("project")
@click.argument("result")
@output_options([suffix for suffix in RESULT_SUFFIXES if suffix != ".json"])
def command(project: str, result: str, output: Output) -> None:
    """Verify the file RESULT against PROJECT, and name each rule that it breaks.

    The overrides that the result records are applied and printed. The exit status is 1 if a rule is broken.
    With -o or --report, a valid result becomes a table, a chart or a page without a new search.
    """
    from metasched.api.check import check

    verdict = check(project, result)
    output.finish(verdict, data=_data, show=_show, page=_page, write=_write, status=DONE if verdict else FAILED)


def _data(verdict: "Verdict") -> dict[str, Any]:
    from metasched.formats.native.project_writer import jsonable
    from metasched.model.totals import cost_breakdown

    result = verdict.result
    costs = [cost_breakdown(result.project, each.activities) for each in result.solutions] if verdict else []
    return {
        "valid": verdict.valid,
        "faults": list(verdict.faults),
        "overrides": jsonable(result.overrides),
        "costs": jsonable(costs),
    }


def _show(console: "Console", verdict: "Verdict") -> None:
    from metasched.report.terminal.verdict import print_verdict

    print_verdict(console, verdict.result, verdict.faults)


def _page(verdict: "Verdict") -> str:
    from metasched.report.pages.verdict import verdict_page

    return verdict_page(verdict.result, verdict.faults)


def _write(verdict: "Verdict", path: Path) -> None:
    if verdict:
        write_result(verdict.result, path)
    else:
        tell(f"warning: {path} was not written, because the result is not valid")
