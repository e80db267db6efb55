"""Settles what each column of a task table is: a key, a resource or a note."""

import difflib
from collections.abc import Sequence

from metasched.formats.notices import warn
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.sheets.sheet import column_letters
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.durations import unit_after_per
from metasched.formats.task_table.headers import DEMAND_PREFIX, TASKS, bare, key_of
from metasched.model.checks import shown
from metasched.model.errors import Fault

_NOTES = "these columns are notes, and were not read (a resource's column needs a value in a Capacity or Stock row)"
_TOO_COSTLY_TO_MISS = ("predecessors", "successors", "duration", "quality", "deadline", "resourcenames")


def settle_columns(block: Block) -> None:
    """Decide what the headers that have several meanings stand for in this table."""
    _settle_identity(block)
    _release_notes(block)
    _settle_crash_cost(block)


def _settle_identity(block: Block) -> None:
    """Choose the columns for the id and the name. `Task` may be either, and without ids the names serve."""
    columns = block.columns
    if "step" in columns and "protocol" not in columns:
        columns.setdefault("id", columns.pop("step"))
    task = columns.pop("task", None)
    if "id" not in columns and "wbs" in columns and any("." in block.text(row, "predecessors") for row in block.rows):
        columns["id"] = columns["wbs"]
    if task is not None:
        columns.setdefault("name" if "id" in columns else "id", task)
    if "id" not in columns and "name" in columns:
        columns["id"] = columns.pop("name")
    if "id" not in columns and "wbs" in columns:
        columns["id"] = columns["wbs"]


def _release_notes(block: Block) -> None:
    """Some keys are also everyday headers: for a kind of task, for hours of effort, for a daily rate."""
    columns = block.columns
    if unit_after_per(block.heading("cost")):
        del columns["cost"]
    if "category" in columns and any(len(block.text(row, "category")) > 3 for row in block.rows):
        del columns["category"]
    if not any(block.text(row, "category").upper() in ("C", "D") for row in block.rows) and "duration" in columns:
        if not any("[" in block.text(row, "work") for row in block.rows):
            columns.pop("work", None)
    if not all(is_blank(text := block.text(row, "outline_level")) or readings(text) for row in block.rows):
        del columns["outline_level"]


def _settle_crash_cost(block: Block) -> None:
    """Beside `Normal cost` or `Crash time`, a textbook's `Crash cost` is the whole cost at the shortest duration."""
    columns = block.columns
    if "cost_slope" in columns:
        columns["crash_cost"] = columns.pop("cost_slope")
    elif {"cost", "crash_cost"} <= columns.keys() and not _is_price(block.heading("crash_cost")):
        is_textbook = bare(block.heading("cost"))[0] == "normalcost" or "crash" in block.heading("min_duration").lower()
        pairs = [[readings(block.text(row, key)).values() for key in ("cost", "crash_cost")] for row in block.rows]
        if is_textbook and all(max(crash) >= min(normal) for normal, crash in pairs if normal and any(crash)):
            columns["crashed_cost"] = columns.pop("crash_cost")
            warn("Crash cost was read as the whole cost when fully crashed; for a price, head it Crash cost per period")


def _is_price(heading: str) -> bool:
    """The project file's own key keeps its meaning."""
    return heading == "crash_cost" or bool(unit_after_per(heading))


def fill_merged_cells(block: Block) -> None:
    """Give each row with a duration the values of the cells that are merged down into it."""
    sheet, reaching = block.sheet, dict[int, tuple[int, str]]()
    for row in block.rows if sheet.merged else ():
        cells = sheet.rows[row]
        reaching = {column: merge for column, merge in reaching.items() if merge[0] >= row}
        for column, (_, text) in reaching.items() if block.text(row, "duration") else ():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        reaching |= {at: (sheet.merged[row, at], text) for at, text in enumerate(cells) if (row, at) in sheet.merged}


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
