"""Reads the table of known values: `instance,lower,upper`."""

import unicodedata
import warnings
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from metasched.formats.files import naming
from metasched.formats.sheets.sheet import Sheet
from metasched.formats.tables import read_sheet
from metasched.model.errors import Fault, InputError, InputWarning
from metasched.model.numbers import plain
from metasched.study.design import Known

_BLANKS = ("", "-", "?", "na", "n/a", "none", "unknown")


def read_known(path: Path, names: Sequence[str]) -> list[Known]:
    """The known values of each named instance, found by its path, its file name, or that without the suffix."""
    with naming(path):
        table = _table(read_sheet(path))
    found = [next((table[each] for each in _spellings(name) if each in table), None) for name in names]
    if lacking := [name for name, known in zip(names, found) if known is None]:
        cause = f"{path} lacks {len(lacking):,} of the {len(names):,} instances, such as {lacking[0]}"
        warnings.warn(f"{cause}; they get no gap to a known value", InputWarning, stacklevel=2)
    return [known or Known() for known in found]


def _plain_name(name: str) -> str:
    """macOS may spell a file's accents apart from their letters, and Windows has its own separator."""
    return unicodedata.normalize("NFC", name).lower().replace("\\", "/")


def _spellings(name: str) -> list[str]:
    path = PurePosixPath(_plain_name(name))
    return [*("/".join(path.parts[first:]) for first in range(len(path.parts))), path.stem]


def _table(sheet: Sheet) -> dict[str, Known]:
    lowered = [[cell.lower() for cell in row] for row in sheet.rows]
    top = next((row for row, cells in enumerate(lowered) if "instance" in cells), None)
    if top is None or not {"lower", "upper"} & set(lowered[top]):
        raise InputError("there is no header with the columns instance, lower and upper")
    columns = {name: column for column, name in enumerate(lowered[top])}
    table: dict[str, Known] = {}
    faults: list[Fault] = []
    for row in range(top + 1, len(lowered)):
        place = sheet.place(row, columns["instance"])
        if not (name := _plain_name(sheet.cell(row, columns["instance"]))):
            continue
        try:
            known = _known(sheet, row, columns)
        except InputError as error:
            faults += error.faults
            continue
        if known.lower is not None and known.upper is not None and known.lower > known.upper:
            faults.append(Fault(f"lower {known.lower} is above upper {known.upper}", place))
        if table.setdefault(name, known) != known:
            faults.append(Fault(f"{name} is listed twice, with different values; keep one row", place))
    if faults:
        raise InputError(faults)
    return table


def _known(sheet: Sheet, row: int, columns: dict[str, int]) -> Known:
    bounds: dict[str, float] = {}
    for name in ("lower", "upper"):
        text = sheet.cell(row, columns[name]).lower() if name in columns else ""
        if text == "infeasible":
            return Known(infeasible=True)
        if text not in _BLANKS:
            bounds[name] = plain(sheet.number(row, columns[name]))
    return Known(bounds.get("lower"), bounds.get("upper"))
