"""Sorts the rows of a task table: which belong to one task, which are summaries, and which are no tasks at all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from metasched.formats.shared.summaries import summary_positions
from metasched.formats.sheets.ids import cleaned_ids, whole_id
from metasched.formats.sheets.numerals import is_blank
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.headers import ROW_LABELS, TASKS, key_of
from metasched.formats.task_table.settings import CALENDAR_COLUMNS
from metasched.model.checks import shown
from metasched.model.errors import Fault, InputError
from metasched.model.outline import OutlineRow, RowKind


class Row(NamedTuple):
    """A row of a table."""

    block: Block
    number: int

    def text(self, key: str) -> str:
        """The cell under a key."""
        return self.block.text(self.number, key)

    def has(self, key: str) -> bool:
        """Whether the cell under a key holds a value."""
        return not is_blank(self.text(key))

    def place(self, key: str = "") -> str:
        """The cell under a key, or else the row, as a message names it."""
        return self.block.sheet.place(self.number, self.block.columns.get(key))

    @property
    def is_mode(self) -> bool:
        """Whether the row says how long or how much work something is."""
        return self.has("duration") or (self.has("work") and "category" in self.block.columns)


@dataclass
class Task:
    """The rows that share an id."""

    id: str
    name: str
    rows: list[Row] = field(default_factory=list)
    level: int = 1
    kind: RowKind = "activity"


def label_of(row: Row) -> str:
    """`capacity`, `stock` or `total` for a row that is labelled so, and nothing for a task of that name."""
    filled = [text for text in row.block.sheet.rows[row.number] if text]
    for text in (row.text("id") or filled[0], row.text("name")):
        if text and not text[0].isdigit() and (label := key_of(text, ROW_LABELS)):
            alone = {row.text("id"), row.text("name")} <= {"", text} and not row.has("predecessors")
            has_duration = row.is_mode and row.text("duration") != text
            if (alone and label == "total") or (label != "total" and not has_duration):
                return label
    return ""


def group_rows(rows: Sequence[Row], cells: Cells) -> list[Task]:
    """The tasks in order. A row with a repeated or empty id belongs to the task that has that id, or came last."""
    tasks: dict[str, Task] = {}
    last = None
    ids = cleaned_ids([row.text("id") for row in rows])
    for row, id, next_id in zip(rows, ids, [*ids[1:], ""]):
        name = str(row.text("name"))
        if _is_heading(row) and not (id and next_id.startswith(id.removesuffix(".0") + ".")):
            if caption := id or name or _first_other_value(row):
                cells.notices.add("rows without a duration were passed over", f"{row.place()} {shown(caption)}")
            continue
        if not id and last is None:
            cells.faults.append(Fault("the first task has no ID; give it one", row.place("id")))
            continue
        task = tasks.setdefault(id, Task(id, name)) if id or last is None else last
        if task.rows:
            _check_repeat(task, row, cells, adjacent=task is last)
        task.rows.append(row)
        task.name, last = task.name or name, task
    return list(tasks.values())


def _is_heading(row: Row) -> bool:
    """Whether a row holds no more than a caption. Without a column of names, a bare id is an unfinished task."""
    if row.is_mode:
        return False
    filled = [key for key in row.block.columns if key not in CALENDAR_COLUMNS and row.has(key)]
    if filled == ["id"] and has_own_ids(row.block) and "name" not in row.block.columns:
        return " " in row.text("id")
    return filled in ([], ["id"], ["name"])


def _first_other_value(row: Row) -> str:
    texts = (row.block.sheet.cell(row.number, column) for column in row.block.other_columns())
    return str(next(filter(None, texts), ""))


def _check_repeat(task: Task, row: Row, cells: Cells, *, adjacent: bool) -> None:
    name = row.text("name")
    if not adjacent and "name" not in row.block.columns and not has_own_ids(row.block):
        cause = f"{shown(task.id)} is already in {task.rows[0].place()}; add an ID column to tell the two apart"
        cells.faults.append(Fault(cause, row.place("id")))
    elif (
        name and task.name and name != task.name and not (adjacent and row.text("id") and _begin_alike(name, task.name))
    ):
        remark = "a row with a name of its own, but a repeated or empty ID, was read as another mode of that task"
        cells.notices.add(remark, f"{row.place()} (of {shown(task.id)})")


def _begin_alike(name: str, other: str) -> bool:
    """`Walls in brick` and `Walls, timber` are two ways of doing one thing; `Walls` and `Roof` are a slip."""
    return re.findall(r"\w+", name.casefold())[:1] == re.findall(r"\w+", other.casefold())[:1]


def has_own_ids(block: Block) -> bool:
    """Whether a table has a column of ids, or makes do with its names."""
    return key_of(block.heading("id"), TASKS) in ("id", "step")


def outline_of(tasks: Sequence[Task], cells: Cells) -> list[OutlineRow]:
    """Mark the summaries and the inactive tasks, and return the outline if there is more to it than a list."""
    headed = {task.id for task in tasks if not any(row.is_mode for row in task.rows)}
    uids = []
    for task in tasks:
        row = task.rows[0]
        level, uid = (cells.read(*row, row.block.columns.get(key), _count) for key in ("outline_level", "uid"))
        task.level = _implied_level(task, headed) if level is None else level
        uids.append(uid)
    summaries = summary_positions([task.level for task in tasks])
    inactive_from = None
    for index, task in enumerate(tasks):
        row = task.rows[0]
        if inactive_from is None or task.level <= inactive_from:
            is_active = cells.read(*row, row.block.columns.get("active"), cells.flag) is not False
            inactive_from = None if is_active else task.level
        task.kind = "inactive" if inactive_from is not None else "summary" if index in summaries else "activity"
    if all(task.kind == "activity" for task in tasks) and not any(uids):
        return []
    return [
        OutlineRow(task.id, task.level, task.kind, task.name * (task.kind != "activity"), uid)
        for task, uid in zip(tasks, uids)
    ]


def _implied_level(task: Task, headed: set[str]) -> int:
    """From a WBS code; or from an id such as 2.1, if the row 2 has no duration of its own."""
    if task.rows[0].has("wbs"):
        return whole_id(task.rows[0].text("wbs")).strip(".").count(".") + 1
    dots = re.finditer(r"\.", task.id[:200]) if headed else ()
    above = [task.id[: dot.start()] for dot in dots]
    return 1 + sum(id in headed or (f"{id}.0" in headed and f"{id}.0" != task.id) for id in above)


def _count(text: str) -> int:
    if not re.fullmatch(r"\d{1,12}", whole_id(text)):
        raise InputError(f"{shown(str(text))} is not a whole number")
    return int(whole_id(text))
