"""Settles what each column of a task table is: a key, a resource or a note."""

import difflib
from collections.abc import Sequence

from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.sheets.sheet import column_letters
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.headers import DEMAND_PREFIX, TASKS, bare, key_of
from metasched.model.checks import shown
from metasched.model.errors import Fault

_NOTES = "these columns are notes, and were not read (a resource's column needs a value in a Capacity or Stock row)"
_TOO_COSTLY_TO_MISS = ("predecessors", "successors", "duration", "quality", "deadline", "resourcenames")


def settle_identity(block: Block) -> None:
    """Choose the columns for the id and the name. `Task` may be either, and without ids the names serve."""
    columns = block.columns
    task = columns.pop("task", None)
    if "id" not in columns and "wbs" in columns and any("." in block.text(row, "predecessors") for row in block.rows):
        columns["id"] = columns["wbs"]
    if task is not None:
        columns.setdefault("name" if "id" in columns else "id", task)
    if "id" not in columns and "name" in columns:
        columns["id"] = columns.pop("name")
    if "id" not in columns and "wbs" in columns:
        columns["id"] = columns["wbs"]
    # `Category` and `Work` are also everyday headers, for a kind of task and for hours of effort.
    if "category" in columns and any(len(block.text(row, "category")) > 3 for row in block.rows):
        del columns["category"]
    if not any(block.text(row, "category").upper() in ("C", "D") for row in block.rows) and "duration" in columns:
        if not any("[" in block.text(row, "work") for row in block.rows):
            columns.pop("work", None)
    if not all(is_blank(text := block.text(row, "outline_level")) or readings(text) for row in block.rows):
        del columns["outline_level"]


def resource_name(block: Block, column: int) -> str:
    """The resource that a column's header names."""
    return str(block.title(column)).removeprefix(DEMAND_PREFIX)


def check_other_columns(block: Block, resources: Sequence[int], cells: Cells) -> None:
    """Name the columns that are notes, and refuse those that look like a slip."""
    for column in sorted(set(block.other_columns()) - set(resources)):
        title, place = block.title(column), block.sheet.place(block.header, column)
        twin = block.columns.get(key_of(title, TASKS))
        missing = [word for word in _TOO_COSTLY_TO_MISS if TASKS[word][0] not in block.columns]
        if twin is not None and bare(block.title(twin)) == bare(title):
            cause = f"column {column_letters(twin)} is also headed {shown(title)}; rename or remove one of them"
            cells.faults.append(Fault(cause, place))
        elif meant := difflib.get_close_matches(bare(title)[0], missing, n=1, cutoff=0.85):
            cause = f"unknown header {shown(title)}; did you mean {meant[0]!r}? If it is a note, rename it"
            cells.faults.append(Fault(cause, place))
        else:
            cells.notices.add(_NOTES, shown(str(title)))
    _check_strays(block, cells)


def _check_strays(block: Block, cells: Cells) -> None:
    sheet, header = block.sheet, block.sheet.rows[block.header]
    for row in block.rows:
        if sheet.separator and len(sheet.rows[row]) > len(header) and any(sheet.rows[row][len(header) :]):
            cause = f"the row has more cells than the header; put quotes around a cell that holds {sheet.separator!r}"
            cells.faults.append(Fault(cause, sheet.place(row)))
            continue
        for column, text in enumerate(sheet.rows[row]):
            if text and not block.title(column):
                cells.notices.add(_NOTES, f"{column_letters(column)} (no header)")
