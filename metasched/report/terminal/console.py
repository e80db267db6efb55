"""The console, and the text and tables that are printed on it."""

from collections.abc import Iterable, Sequence
from typing import IO

from rich import box
from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.table import Table
from rich.text import Text

from metasched.report.terminal.lookalikes import write_lookalikes
from metasched.report.text import cell_text, numeric_columns, printable

_WIDEST_UNBROKEN_COLUMN = 16
_GAP = 2
# Called ASCII so that rich keeps it on every console; the rule has a look-alike.
_RULED_HEAD = box.Box(str(box.SIMPLE_HEAD), ascii=True)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # rich would exit, and the command's own status would be lost.


def make_console(file: IO[str] | None = None, width: int | None = None) -> Console:
    """A console on standard output that reads no markup or emoji codes in what it prints."""
    console = _Console(file=file, width=width, markup=False, emoji=False, highlight=False)
    write_lookalikes(console.file)
    return console


def text(content: str, style: str = "") -> Text:
    """A line that is safe to print, whoever wrote it."""
    return Text(printable(content), style)


def fitted(label: str, width: int) -> str:
    """Printable text, padded or cut to exactly this many cells."""
    return set_cell_size(label, width) if cell_len(label) <= width else set_cell_size(label, width - 1) + "…"


def print_heading(console: Console, title: str) -> None:
    """Begin a part of the output."""
    console.print()
    console.print(text(title, "bold"))


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """A plain table. Numbers are formatted and aligned, None is blank, and a rich `Text` keeps its style."""
    rows = list(rows)
    numeric = numeric_columns(rows)
    made = Table(box=_RULED_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, header in enumerate(headers):
        made.add_column(text(header), justify="right" if column in numeric else "left", overflow="fold")
    for row in rows:
        made.add_row(*map(_cell, row))
    return made


def print_table(console: Console, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table after a blank line, unless it has no rows. Columns that do not fit go on below."""
    if not rows:
        return
    widths = [max(_cell(value).cell_len for value in column) for column in zip(headers, *rows)]
    first, *others = (min(width, _WIDEST_UNBROKEN_COLUMN) for width in widths)
    for block in blocks_of([_GAP + width for width in others], console.width - first):
        shown = [0, *(column + 1 for column in block)]
        part = table([headers[each] for each in shown], ([row[each] for each in shown] for row in rows))
        for column, each in zip(part.columns, shown):
            column.no_wrap = widths[each] <= _WIDEST_UNBROKEN_COLUMN
        console.print()
        console.print(part)


def blocks_of(widths: Sequence[int], room: int) -> list[list[int]]:
    """The places of columns of these widths, in runs that each fit into `room`."""
    blocks: list[list[int]] = [[]]
    for place, width in enumerate(widths):
        if blocks[-1] and sum(widths[each] for each in blocks[-1]) + width > room:
            blocks.append([])
        blocks[-1].append(place)
    return blocks


def facts(pairs: Iterable[tuple[str, object]]) -> Table:
    """Labels and their values, one pair to a line."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim", overflow="fold")
    grid.add_column(overflow="fold")
    for label, value in pairs:
        grid.add_row(text(label), _cell(value))
    return grid


def _cell(value: object) -> Text:
    return value if isinstance(value, Text) else Text(cell_text(value))
