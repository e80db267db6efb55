"""Reads XLSX workbooks, within limits."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from metasched.formats.sheets.numerals import GroupedNumber, StoredNumber
from metasched.formats.sheets.sheet import Sheet, trimmed
from metasched.model.errors import Fault, InputError
from metasched.model.numbers import plain
from metasched.model.size_limits import LARGEST_FILE, MOST_CELLS

_LAST_ROW = 2**20
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_DAMAGED = "the workbook is damaged or cut short; open it in a spreadsheet and save it again as .xlsx"
_OTHER_ARCHIVES = {
    "content.xml": "this is an OpenDocument file; use File > Save As and choose Excel (.xlsx) or CSV",
    "xl/workbook.bin": "this is a binary Excel workbook; use File > Save As and choose Excel Workbook (.xlsx)",
    "Index/Document.iwa": "this is a Numbers file; use File > Export To and choose Excel or CSV",
}


def read_workbook(content: bytes) -> list[Sheet]:
    """The sheets of a workbook, the visible ones first. A formula gives the value that was saved with it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            has_formulas = _inspect(content)
            sheets = [_sheet(worksheet) for worksheet in _worksheets(content, values=True)]
            faults = list(_unsaved_formulas(content, sheets)) if has_formulas else []
    except InputError:
        raise
    except Exception:  # The library lets through whatever a damaged part happens to cause.
        raise InputError(_DAMAGED) from None
    if faults:
        raise InputError(faults)
    return sheets


def _inspect(content: bytes) -> bool:
    """Refuse what is no workbook or is unsafe to unpack, and say whether some formula may lack its value."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if remedy := next((remedy for part, remedy in _OTHER_ARCHIVES.items() if part in names), None):
            raise InputError(remedy)
        if not any(name.startswith("xl/") for name in names):
            raise InputError("this is a zip archive but no workbook; unpack it, and name the file with the plan")
        if sum(part.file_size for part in archive.infolist()) > LARGEST_FILE:
            raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_FILE // 2**20} MB")
        has_formulas = False
        for name in names:
            with archive.open(name) as file:
                part = file.read(archive.getinfo(name).file_size) if name.endswith((".xml", ".rels")) else b""
            if b"<!ENTITY" in part:
                raise InputError("the workbook declares XML entities, which are not expanded; save it again")
            has_formulas |= re.search(rb"[</:]f(?:>| [^<>]*/>)\s*<(?:/c>|v ?/>|v></v>)", part) is not None
    return has_formulas


def _worksheets(content: bytes, *, values: bool) -> Iterator[Any]:
    with closing(
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)
    ) as book:
        for worksheet in sorted(book.worksheets, key=lambda each: each.sheet_state != "visible"):
            worksheet.reset_dimensions()  # The stated ones are often wrong.
            yield worksheet


def _sheet(worksheet: Any) -> Sheet:
    rows: list[list[str]] = []
    cells = 0
    for row in worksheet.iter_rows():
        cells += len(row)
        if cells > MOST_CELLS or len(rows) >= _LAST_ROW:
            raise InputError(f"sheet {worksheet.title!r} has more than the limit of {MOST_CELLS:,} cells")
        texts = ["" if cell.value is None else _text(cell) for cell in row]
        while texts and not texts[-1]:
            texts.pop()
        rows.append(texts)
    return Sheet(rows, name=worksheet.title, merged=_merged(worksheet))


def _merged(worksheet: Any) -> dict[tuple[int, int], int]:
    # The library lists merged cells only when it loads a whole workbook, which takes many times the memory.
    with worksheet._get_source() as part:
        spans = _MERGED.findall(part.read())
    return {
        (int(top) - 1, column_index_from_string(letters.decode()) - 1): int(bottom) - 1
        for letters, top, bottom in spans
        if top != bottom
    }


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        kind = GroupedNumber if cell.number_format == "#,##0" else StoredNumber
        return kind(plain(value))
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return trimmed(str(value).replace("_x000D_", ""))


def _unsaved_formulas(content: bytes, sheets: list[Sheet]) -> Iterator[Fault]:
    """A program that writes formulas does not work them out, and such a cell must not pass for an empty one."""
    cause = "the formula has no saved value; open the workbook in a spreadsheet and save it again"
    for sheet, formulas, values in zip(sheets, _worksheets(content, values=False), _worksheets(content, values=True)):
        for row, pair in enumerate(zip(formulas.iter_rows(), values.iter_rows())):
            for column, (formula, saved) in enumerate(zip(*pair)):
                if formula.data_type == "f" and saved.value is None and saved.data_type == "n":
                    yield Fault(cause, sheet.place(row, column))
