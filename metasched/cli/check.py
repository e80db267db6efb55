"""`metasched check`."""

from typing import TYPE_CHECKING, Any

import click

from metasched.cli.options import output_options
from metasched.cli.output import Output
from metasched.cli.status import DONE, FAILED

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.api.check import Verdict


@click.command()
@click.argument("project")
@click.argument("result")
@output_options((), report=False)
def command(project: str, result: str, output: Output) -> None:
    """Verify the file RESULT against PROJECT, and name each rule that it breaks.

    The overrides that the result records are applied and printed. The exit status is 1 if a rule is broken.
    """
    from metasched.api.check import check

    verdict = check(project, result)
    output.finish(verdict, data=_data, show=_show, status=DONE if verdict else FAILED)


def _data(verdict: "Verdict") -> dict[str, Any]:
    return {"valid": verdict.valid, "faults": list(verdict.faults)}


def _show(console: "Console", verdict: "Verdict") -> None:
    console.print("\n".join(verdict.faults) or "valid")
