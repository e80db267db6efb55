"""`metasched srd`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from metasched.cli.indicators import TABLE_OUTPUTS
from metasched.cli.options import output_options
from metasched.cli.output import Output

if TYPE_CHECKING:
    from rich.console import Console

    from metasched.analysis.indicator_bounds.comparisons import SrdComparisons


@click.command()
@click.argument("table")
@click.option("--reference", metavar="NAME", help="A column, or mean, median, min or max.  [default: the last column]")
@click.option("--draws", type=int, metavar="N", help="Random rankings to compare with.  [default: a million]")
@click.option("--folds", type=int, metavar="K", help="Folds of the cross-validation.  [default: 8]")
@click.option("--seed", type=int, default=0, metavar="N", help="The random seed.  [default: 0]")
@output_options(TABLE_OUTPUTS)
def command(table: str, reference: str | None, draws: int | None, folds: int | None, seed: int, output: Output) -> None:
    """Compare how the columns of TABLE order its rows with how a reference does.

    TABLE is a CSV, TSV or XLSX file with a header, or what 'metasched bounds -o' saved. Of bounds, the time
    indicators are compared with MAXCPL, and the resource indicators with XUTIL.
    """
    from metasched.analysis.indicator_bounds.comparisons import SrdComparisons, srd_comparisons_json
    from metasched.analysis.srd.comparison import srd_json
    from metasched.api.srd import srd

    found = srd(table, reference, draws=draws, folds=folds, seed=seed)
    rankings = found if isinstance(found, SrdComparisons) else SrdComparisons({Path(table).stem: found}, {})

    def page(shown: SrdComparisons) -> str:
        from metasched.report.pages.srd import srd_page

        return srd_page(Path(table).name, shown)

    data = srd_comparisons_json(found) if isinstance(found, SrdComparisons) else srd_json(found)
    output.finish(rankings, data=lambda _: data, show=_show, page=page, write=_write)


def _show(console: "Console", rankings: "SrdComparisons") -> None:
    from metasched.report.terminal.srd import print_rankings

    print_rankings(console, rankings)


def _write(rankings: "SrdComparisons", path: Path) -> None:
    from metasched.formats.tables import write_records

    write_records(path, rankings.table())
