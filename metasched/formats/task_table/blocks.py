"""Finds the tables in some sheets by their headers. Several may stand below one another."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from metasched.formats.sheets.sheet import Sheet
from metasched.formats.task_table import headers
from metasched.formats.task_table.durations import unit_named
from metasched.formats.task_table.headers import Spellings, bare, key_of, spelling_of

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
    """A header and the rows below it that are not empty. A preamble is the rows that belong to no header."""

    kind: Kind
    sheet: Sheet
    header: int = 0
    rows: list[int] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)

    def title(self, column: int) -> str:
        """A column's header as it was typed."""
        return self.sheet.cell(self.header, column)

    def heading(self, key: str) -> str:
        """The header of a key's column, which is empty when there is none."""
        return self.title(self.columns[key]) if key in self.columns else ""

    def time_unit(self, key: str) -> str:
        """The unit of time that a column's header names, as in `Duration (hours)` or plain `Hours`; or nothing."""
        name, unit = bare(self.heading(key))
        # Textbooks call the most likely time m.
        return "" if "likely" in name and unit == "m" else unit_named(unit or name)

    def text(self, row: int, key: str) -> str:
        """The cell under a key, which is empty when there is no such column."""
        return self.sheet.cell(row, self.columns[key]) if key in self.columns else ""

    def other_columns(self) -> list[int]:
        """The columns that have a header but no key."""
        known = set(self.columns.values())
        return [column for column, title in enumerate(self.sheet.rows[self.header]) if title and column not in known]


def blocks_of(sheet: Sheet) -> Iterator[Block]:
    """A sheet's blocks, from the top."""
    block, among_tasks = Block("preamble", sheet), Block("preamble", sheet)
    for row, cells in enumerate(sheet.rows):
        if not any(cells) or (cells[0].startswith("# ") and not _kind_of(cells)):
            continue
        if kind := _kind_of(cells):
            yield block
            block = Block(kind, sheet, row, columns=_columns(cells, _KINDS[kind][0]))
        else:
            (among_tasks if block.kind == "tasks" and _is_setting(block, row) else block).rows.append(row)
    yield from (block, among_tasks)


def _is_setting(tasks: Block, row: int) -> bool:
    """Whether a row is no task, but a label with its value beside it, such as `Budget, 5000`."""
    label, value = tasks.sheet.cell(row, 0), tasks.sheet.cell(row, 1)
    is_pair = any(map(str.isdigit, value)) and not any(tasks.sheet.rows[row][2:])
    return is_pair and not tasks.text(row, "duration") and bool(key_of(label, headers.SETTING_LABELS))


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
    """Each key's column. Of several, the best spelling wins, then one without a unit, then the first."""
    found = []
    for column, cell in enumerate(cells):
        if spelling := spelling_of(cell, spellings):
            found.append((spelling[1], bool(bare(cell)[1]), column, spelling[0]))
    return {key: column for *_, column, key in sorted(found, reverse=True)}
