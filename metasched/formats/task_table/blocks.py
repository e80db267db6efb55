"""Finds the tables in some sheets by their headers. Several may stand below one another."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from metasched.formats.sheets.sheet import Sheet
from metasched.formats.task_table import headers
from metasched.formats.task_table.headers import Spellings, bare, key_of

Kind = Literal["preamble", "tasks", "windows", "resources", "links", "settings"]

# A header is of the first kind for which it has one key of each group.
_KINDS: dict[Kind, tuple[Spellings, list[set[str]]]] = {
    "tasks": (headers.TASKS, [{"duration", "min_rate", "work"}, {"id", "name", "task", "wbs"}]),
    "windows": (headers.WINDOWS, [{"resource"}, {"start"}, {"finish"}, {"capacity"}]),
    "resources": (headers.RESOURCES, [{"name", "id"}, {"capacity", "stock", "rate"}]),
    "links": (headers.LINKS, [{"from"}, {"to"}]),
    "settings": (headers.SETTINGS, [{"setting"}, {"value"}]),
}
_HEADER_WORDS = {spelling for spellings, _ in _KINDS.values() for spelling in spellings}


@dataclass
class Block:
    """A header and the rows below it that are not empty. A preamble is what stands above a sheet's first header."""

    kind: Kind
    sheet: Sheet
    header: int = 0
    rows: list[int] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)

    def title(self, column: int) -> str:
        """A column's header as it was typed."""
        return self.sheet.cell(self.header, column)

    def unit(self, key: str) -> str:
        """The unit that a column's header names, as in `Duration (hours)` or plain `Hours`."""
        name, unit = bare(self.title(self.columns[key]))
        return unit or name

    def text(self, row: int, key: str) -> str:
        """The cell under a key, which is empty when there is no such column."""
        return self.sheet.cell(row, self.columns[key]) if key in self.columns else ""

    def other_columns(self) -> list[int]:
        """The columns that have a header but no key."""
        known = set(self.columns.values())
        return [column for column, title in enumerate(self.sheet.rows[self.header]) if title and column not in known]


def blocks_of(sheet: Sheet) -> Iterator[Block]:
    """A sheet's blocks, from the top."""
    block = Block("preamble", sheet)
    for row, cells in enumerate(sheet.rows):
        if not any(cells) or (cells[0].startswith("# ") and not _kind_of(cells)):
            continue
        if kind := _kind_of(cells):
            yield block
            block = Block(kind, sheet, row, columns=_columns(cells, _KINDS[kind][0]))
        else:
            block.rows.append(row)
    yield block


def _kind_of(cells: list[str]) -> Kind | None:
    words = [cell for cell in cells if cell and not cell[0].isdigit() and bare(cell)[0] in _HEADER_WORDS]
    # A row of data may well hold two such words, but then it mostly holds numbers too.
    if len(words) < 2 or (len(words) == 2 and any(cell[:1].isdigit() for cell in cells[:6])):
        return None
    for kind, (spellings, groups) in _KINDS.items():
        keys = {key_of(word, spellings) for word in words}
        if all(keys & group for group in groups) and (kind != "tasks" or keys & {"duration", "category"}):
            return kind
    return None


def _columns(cells: list[str], spellings: Spellings) -> dict[str, int]:
    found = []
    for column, cell in enumerate(cells):
        name, unit = bare(cell)
        if spelling := spellings.get(name + unit) or spellings.get(name):
            found.append((spelling[1], column, spelling[0]))
    return {key: column for _, column, key in sorted(found, reverse=True)}
