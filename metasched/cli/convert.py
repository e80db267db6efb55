"""`metasched convert`."""

from pathlib import Path

import click

from metasched.cli.destinations import check_destination
from metasched.cli.streams import tell


@click.command()
@click.argument("source", metavar="IN")
@click.argument("destination", metavar="OUT", type=Path)
@click.option("--matrix", is_flag=True, help="Write a table as a project domain matrix, as a name like x.pdm.csv does.")
def command(source: str, destination: Path, matrix: bool) -> None:
    """Write the project IN, a file or example:NAME, in the format that the suffix of OUT names.

    \b
    .json .toml       the native project file
    .csv .tsv .xlsx   a task table; from an example, a template to fill in
    .xml              Microsoft Project XML
    .sm .mm           PSPLIB

    A warning names whatever the format cannot hold.
    """
    from metasched.api.convert import convert
    from metasched.formats import PROJECT_SUFFIXES

    check_destination(destination, PROJECT_SUFFIXES, [source])
    project = convert(source, destination, matrix=matrix)
    tell(f"Wrote {len(project.activities):,} activities and {len(project.links):,} links to {destination}")
