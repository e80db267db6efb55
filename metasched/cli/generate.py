"""`metasched generate`."""

from pathlib import Path
from typing import Any

import click

from metasched.cli.destinations import check_destination
from metasched.cli.options import Decorator
from metasched.cli.streams import reader_may_leave, tell


def _number(flag: str, kind: type, help: str) -> Decorator:
    return click.option(flag, type=kind, metavar="N" if kind is int else "SHARE", help=help)


@click.command()
@click.argument("project", required=False)
@_number("--activities", int, "Activities in a new project.  [default: 30]")
@_number("--modes", int, "Modes of each activity.  [default: 3]")
@_number("--resources", int, "Renewable resources.  [default: 2]")
@_number("--stocks", int, "Non-renewable resources.  [default: 0]")
@_number("--density", float, "Pairs of activities that links order.  [default: 0.25]")
@_number("--resource-factor", float, "Resources that an activity needs.  [default: 1]")
@_number("--resource-strength", float, "0 is scarce, 1 ample.  [default: 0.5]")
@click.option("--costs/--no-costs", default=None, help="Draw costs.  [default: in a new project]")
@click.option("--qualities/--no-qualities", default=None, help="Draw qualities.  [default: in a new project]")
@click.option(
    "--protocol",
    type=click.Choice(["discrete", "continuous"], case_sensitive=False),
    default="discrete",
    help="continuous: a mode per period, from the slowest to the fastest.",
)
@_number("--flexibility", float, "Activities and links that may be dropped.")
@_number("--unplanned", float, "Activities that are marked as unplanned.")
@click.option("--categories", metavar="B=0.3,D=0.2", help="Shares of the categories; the rest is A.")
@click.option(
    "--scoring", type=click.Choice(["sum", "product", "min", "max"], case_sensitive=False), help="How scores combine."
)
@click.option("--name", metavar="TEXT", help="The project's name.")
@click.option("--seed", type=int, default=0, metavar="N", help="The random seed.  [default: 0]")
@click.option("--json", "as_json", is_flag=True, help="Print the project as JSON; the default without -o.")
@click.option(
    "-o", "--output", "path", type=click.Path(path_type=Path, readable=False), metavar="FILE", help="Write a file."
)
def command(project: str | None, as_json: bool, path: Path | None, **options: Any) -> None:
    """Make a random project, or a variant of PROJECT.

    The options up to --resource-strength shape a new project. The others apply to both, and a variant differs
    from PROJECT only in what they ask for. The same seed gives the same project.
    """
    from metasched.api.generate import generate
    from metasched.formats import PROJECT_SUFFIXES, project_json, write
    from metasched.formats.native.layout import json_text
    from metasched.report.text import counted

    if path:
        check_destination(path, PROJECT_SUFFIXES, [project] if project else [])
    made = generate(project, **options)
    if path:
        write(made, path)
        size = f"{counted(len(made.activities), 'activity', 'activities')} and {counted(len(made.links), 'link')}"
        tell(f"Wrote {size} to {path}")
    if as_json or not path:
        with reader_may_leave():
            print(json_text(project_json(made)), end="")
