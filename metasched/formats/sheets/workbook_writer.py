"""Writes XLSX workbooks in which text stays text."""

import io
from collections.abc import Collection, Mapping
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill

from metasched.formats.content.xml_text import fit_for_xml
from metasched.formats.sheets.sheet import Cell, Rows, column_letters
from metasched.model.errors import InputError

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14
_HEADER_FONT, _HEADER_FILL = Font(bold=True), PatternFill("solid", fgColor="DDE6F0")


def workbook_bytes(sheets: Mapping[str, Rows], text_columns: Collection[str] = ()) -> bytes:
    """A workbook of some sheets by name, each with a header as its first row.

    What is later typed under one of the `text_columns` stays text, so that `1,2` does not become a number.
    """
    if any(len(rows) > _MOST_ROWS or max(map(len, rows), default=0) > _MOST_COLUMNS for rows in sheets.values()):
        raise InputError(f"a sheet holds at most {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns; write CSV instead")
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        _fill(book.create_sheet(name), rows, text_columns)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(worksheet: Any, rows: Rows, text_columns: Collection[str]) -> None:
    as_text = {column for column, header in enumerate(rows[0] if rows else ()) if header in text_columns}
    for column in range(len(rows[0]) if rows else 0):
        longest = max(len(str(row[column] or "")) for row in rows[:200] if column < len(row))
        dimension = worksheet.column_dimensions[column_letters(column)]
        dimension.width = min(max(longest + 3, 8), 60)
        if column in as_text:
            dimension.number_format = "@"
    worksheet.freeze_panes = "A2"
    for number, row in enumerate(rows):
        worksheet.append([_cell(worksheet, value, number == 0, column in as_text) for column, value in enumerate(row)])


def _cell(worksheet: Any, value: Cell, is_header: bool, as_text: bool) -> Any:
    if not (isinstance(value, str) or is_header or as_text):
        return ("yes" if value else "no") if isinstance(value, bool) else value
    cell = WriteOnlyCell(worksheet, (fit_for_xml(value) or None) if isinstance(value, str) else value)
    if isinstance(value, str) and value:
        cell.data_type = "s"  # The library would take text such as =1+1 for a formula.
        if value[0] in "=+-@":
            cell.quotePrefix = True
    if as_text:
        cell.number_format = "@"
    if is_header:
        cell.font, cell.fill = _HEADER_FONT, _HEADER_FILL
    return cell
