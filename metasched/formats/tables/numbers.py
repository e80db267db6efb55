"""Tables of numbers, and saved indicator bounds."""

import math
from collections import Counter

from metasched.formats.content.decoding import decode
from metasched.formats.files import FilePath, read_bytes
from metasched.formats.native.records import refuse_other_formats
from metasched.formats.native.syntax import parse_json
from metasched.formats.notices import listed, warn
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.sheets.sheet import Sheet, column_letters
from metasched.model.errors import Fault, InputError

Ends = dict[str, tuple[float, float]]

_BOUNDS_HEADER = ["project", "indicator", "lower", "upper"]
_LABELS = ("", "#", "id", "no", "no.", "name", "row", "index", "project", "instance")
_SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average")
_NOT_FINITE = ("nan", "inf", "+inf", "-inf", "infinity", "-infinity")


def number_columns(sheet: Sheet) -> dict[str, list[float]]:
    """A table's columns by their headers. Titles, closing totals, labels and columns of text are left out."""
    header, *body = _table_rows(sheet)
    while body and (label := next(filter(None, sheet.rows[body[-1]]))).lower().rstrip(": ") in _SUMMARIES:
        warn(f"the row {label!r} sums up the others, and was left out: {sheet.place(body.pop())}")
    columns: dict[str, list[float]] = {}
    faults, notes = [], []
    for column in range(max(len(sheet.rows[row]) for row in (header, *body))):
        name, cells = sheet.cell(header, column), [sheet.cell(row, column) for row in body]
        first = not any(any(sheet.rows[row][:column]) for row in (header, *body))
        if first and name.lower() in _LABELS:
            continue
        if body and not any(readings(cell) or cell.lower() in _NOT_FINITE for cell in cells):
            notes += [name] if name and not first else []
            continue
        if first and sum(not readings(cell) for cell in cells) > len(cells) / 2:
            continue  # Labels, of which a few look like numbers.
        name = name or column_letters(column)
        if name in columns:
            faults.append(Fault(f"a second column is named {name!r}; rename one", sheet.place(header, column)))
        columns[name] = [_number(sheet, row, column, faults) for row in body]
    if faults:
        raise InputError(faults)
    if notes:
        warn(f"these columns hold no numbers, and were left out: {listed(notes)}")
    return columns


def _table_rows(sheet: Sheet) -> list[int]:
    """The header's row, and those below it that are not empty."""
    filled = [row for row, cells in enumerate(sheet.rows) if any(cells)]
    widths = {row: sum(map(bool, sheet.rows[row])) for row in filled}
    usual = Counter(reversed(widths.values())).most_common(1)[0][0]
    header = next(row for row in filled if widths[row] >= max(usual - 1, min(2, usual)))
    if all(readings(cell) for cell in sheet.rows[header] if cell) and not _has_empty_corner(sheet.rows[header]):
        cause = "the first row holds only numbers; put a row of column names above it"
        raise InputError(Fault(cause, sheet.place(header)))
    return filled[filled.index(header) :]


def _has_empty_corner(cells: list[str]) -> bool:
    """Columns may be named by numbers, such as years, if the corner above the labels is empty."""
    return not cells[0]


def _number(sheet: Sheet, row: int, column: int, faults: list[Fault]) -> float:
    try:
        if is_blank(sheet.cell(row, column)):
            raise InputError(Fault("the value is missing; fill it in, or delete the row", sheet.place(row, column)))
        return sheet.number(row, column)
    except InputError as error:
        faults += error.faults
        return math.nan


def bounds_in_sheet(sheet: Sheet) -> list[Ends] | None:
    """Each project's lower and upper values, if this is a table that `bounds` wrote."""
    headers = (row for row, cells in enumerate(sheet.rows) if [each.lower() for each in cells[:4]] == _BOUNDS_HEADER)
    if (header := next(headers, None)) is None:
        return None
    projects: dict[tuple[str, int], Ends] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for row in range(header + 1, len(sheet.rows)):
        if any(sheet.rows[row]):
            name, indicator = sheet.cell(row, 0), sheet.cell(row, 1)
            seen[name, indicator] += 1  # Projects from two folders may share a name.
            own = projects.setdefault((name, seen[name, indicator]), {})
            own[indicator] = sheet.number(row, 2), sheet.number(row, 3)
    return list(projects.values())


def bounds_in_json(path: FilePath) -> list[Ends]:
    """Each project's lower and upper values, from what `bounds --json` printed."""
    data = parse_json(decode(read_bytes(path))).data
    refuse_other_formats(data)
    try:
        return [
            {name: (float(ends["lower"]), float(ends["upper"])) for name, ends in project["indicators"].items()}
            for project in data["projects"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
        raise InputError("this is neither a table nor saved bounds; `metasched bounds -o FILE` writes those") from None
