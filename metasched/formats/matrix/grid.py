"""Finds the matrix in a sheet, and the labelled rows that stand beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, takewhile

from metasched.formats.matrix.layout import column_labelled
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.sheets.sheet import Sheet

_LABELS = {label: label for label in ("ct", "cc", "cq", "cs", "cr", "cn", "w", "rs", "scoring", "resources", "name")}
_LABELS |= {
    "deadline": "ct",
    "budget": "cc",
    "capacity": "cr",
    "capacities": "cr",
    "stock": "cn",
    "modes": "w",
    "k": "rs",
}
_ROWS_SEARCHED = 30


@dataclass(frozen=True)
class Grid:
    """A matrix: its header's row if it has one, its tasks' rows, and the cells after each label."""

    sheet: Sheet
    header: int | None
    rows: list[int]
    labelled: dict[str, list[tuple[Sheet, int, int]]]


def find_grid(sheets: Sequence[Sheet]) -> Grid | None:
    """The first matrix: a table headed `t_1` and `c_1`, or one of numbers alone that is wider than tall."""
    for sheet in sheets:
        filled = [row for row, cells in enumerate(sheet.rows) if any(cells)]
        header = next((row for row in filled[:_ROWS_SEARCHED] if _is_header(sheet.rows[row])), None)
        filled = _without_titles(sheet, filled) if header is None else [row for row in filled if row > header]
        if header is None and not all(_is_numeric(sheet.rows[row]) or _label(sheet.rows[row]) for row in filled):
            continue
        rows = _task_rows(sheet, filled, header)
        if rows and (header is not None or _used_width(sheet.rows[rows[0]]) >= len(rows) + 2):
            return Grid(sheet, header, rows, _labelled(sheets, sheet, {header, *rows}))
    return None


def _is_header(cells: list[str]) -> bool:
    columns = {column_labelled(cell) for cell in cells}
    return {("t", 1, 0), ("c", 1, 0)} <= columns and not any(cell.lower().startswith("dur") for cell in cells[:1])


def _without_titles(sheet: Sheet, filled: list[int]) -> list[int]:
    start = next((index for index, row in enumerate(filled) if sum(map(bool, sheet.rows[row])) > 1), 0)
    return filled[start:]


def _task_rows(sheet: Sheet, filled: list[int], header: int | None) -> list[int]:
    """The rows with numbers, but for totals. A task may be called `w` or `K`; its row then reaches the last column."""
    if header is None:
        last = max((_used_width(sheet.rows[row]) for row in filled), default=1) - 1
    else:
        last = max(column for column, title in enumerate(sheet.rows[header]) if column_labelled(title))
    rows = [row for row in filled if any(map(readings, sheet.rows[row][1:]))]
    rows = [row for row in rows if not _label(sheet.rows[row]) or sheet.cell(row, last)]
    if rows and sheet.cell(rows[-1], 0).lower() in ("total", "sum") and not _fits(sheet, header, len(rows)):
        rows.pop()
    return rows


def _fits(sheet: Sheet, header: int | None, count: int) -> bool:
    return header is not None and f"a_{count}" in sheet.rows[header]


def _labelled(sheets: Sequence[Sheet], own: Sheet, taken: set[int | None]) -> dict[str, list[tuple[Sheet, int, int]]]:
    labelled = {}
    for sheet in sheets:
        for row, cells in enumerate(sheet.rows):
            if (label := _label(cells)) and not (sheet is own and row in taken):
                following = list(dropwhile(lambda cell: not cell[1], enumerate(cells)))[1:]
                labelled[label] = [(sheet, row, column) for column, _ in takewhile(lambda cell: cell[1], following)]
    return labelled


def _label(cells: list[str]) -> str:
    return _LABELS.get(next(filter(None, cells), "").lower().rstrip(":"), "")


def _is_numeric(cells: list[str]) -> bool:
    return all(is_blank(text) or readings(text) for text in cells[1:])


def _used_width(cells: list[str]) -> int:
    return max((column + 1 for column, text in enumerate(cells) if text), default=0)
