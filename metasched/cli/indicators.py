"""`metasched indicators`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from metasched.cli.options import output_options
from metasched.cli.output import Output

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.measures.indicators.values import IndicatorValues

TABLE_OUTPUTS = (".json", ".csv", ".tsv", ".xlsx")

indicator_option = click.option(
    "--indicator",
    "names",
    metavar="NAME",
    multiple=True,
    help="An indicator, or structure, time or resources. May be repeated.  [default: all]",
)
compat_option = click.option(
    "--compat", is_flag=True, help="Reproduce the published code where it departs from the definitions."
)


@click.command()
@click.argument("project")
@click.option("--modes", metavar="1,3,2", help="A mode for each activity but the dummies.  [default: the first]")
@indicator_option
@compat_option
@output_options(TABLE_OUTPUTS, report=False)
def command(project: str, modes: str | None, names: tuple[str, ...], compat: bool, output: Output) -> None:
    """Measure the network, times and resource demands of PROJECT, a file or example:NAME."""
    from metasched.api.indicators import indicators
    from metasched.measures.indicators.values import indicators_json

    values = indicators(project, modes, indicator=names, compat=compat)
    output.finish(values, data=indicators_json, show=_show, write=_write)


def _show(console: "Console", values: "IndicatorValues") -> None:
    from metasched.report.terminal.indicators import print_values

    print_values(console, values)


def _write(values: "IndicatorValues", path: Path) -> None:
    from metasched.formats.tables import write_records

    write_records(path, values.table())
