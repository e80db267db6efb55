"""Makes an activity of a task's rows."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from metasched.formats.shared.draft import Places, Record
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.headers import bare
from metasched.formats.task_table.resources import Resources
from metasched.formats.task_table.rows import Row, Task
from metasched.model.errors import Fault, InputError, KeyPath
from metasched.model.numbers import plain

ACTIVITY_KEYS = ("release", "deadline", "score", "exclusion_score", "dummy", "planned", "category", "protocol", "step")
DURATION_KEYS = ("duration", "optimistic", "pessimistic", "min_duration", "max_duration", "step")
AMOUNT_KEYS = ("work", "min_rate", "max_rate")
_MODE_KEYS = (*DURATION_KEYS[:-1], "cost", "quality", "crash_cost", "delay_saving")


class Activities:
    """Reads tasks, and notes the cell of each value so that the model's faults can name it."""

    def __init__(self, cells: Cells, resources: Resources, places: Places) -> None:
        self._cells, self._resources, self._places = cells, resources, places
        self._demand_columns: dict[int, dict[int, str]] = {}

    def own_values(self, task: Task, path: KeyPath = ()) -> Record:
        """What holds for a task whatever its mode. Any of its rows may say it."""
        values: Record = {}
        for row in task.rows:
            for key, value in self._values(row, ACTIVITY_KEYS, path).items():
                if values.setdefault(key, value) != value:
                    cause = f"{key} holds for the whole task, and an earlier row gives another; keep one"
                    self._cells.faults.append(Fault(cause, row.place(key)))
        return values

    def activity(self, task: Task, index: int) -> Record:
        """The activity in the native layout."""
        path, first = ("activities", index), task.rows[0]
        self._places[path] = first.place()
        rows = [row for row in task.rows if row.is_mode or self._has_mode_values(row)]
        modes = [self._mode(row, (*path, "modes", number)) for number, row in enumerate(rows or [first])]
        for row in rows[1:]:
            self._remark_on_gaps(rows[0], row)
        return {"id": task.id, "name": task.name, **self.own_values(task, path), "modes": modes}

    def demand_columns(self, block: Block) -> dict[int, str]:
        """The columns that hold demands, with their resources."""
        if id(block) not in self._demand_columns:
            self._demand_columns[id(block)] = self._resources.columns_in(block)
        return self._demand_columns[id(block)]

    def _has_mode_values(self, row: Row) -> bool:
        """A row that only adds a predecessor is no mode; one with a cost or a demand lacks its duration."""
        return any(map(row.has, _MODE_KEYS)) or any(not is_blank(text) for text in self._demand_texts(row))

    def _demand_texts(self, row: Row) -> list[str]:
        return [row.text("demands"), *(row.block.sheet.cell(row.number, at) for at in self.demand_columns(row.block))]

    def _remark_on_gaps(self, first: Row, row: Row) -> None:
        """An empty cell may be meant as "the same", and the search would seize on a mode that needs nothing."""
        gaps = [key for key in ("cost", "quality") if first.has(key) and not row.text(key)]
        if not any(self._demand_texts(row)) and not all(map(is_blank, self._demand_texts(first))):
            gaps.append("resources")
        if gaps:
            remark = "a mode takes nothing over from the row above; fill in what it lacks, or write none"
            self._cells.notices.add(remark, f"{row.place()} ({', '.join(gaps)})")

    def _mode(self, row: Row, path: KeyPath) -> Record:
        self._places[path] = row.place()
        mode = self._values(row, _MODE_KEYS, path)
        if not row.is_mode and self._read(row, "milestone", self._cells.flag, ()):
            mode["duration"] = 0
        elif not row.is_mode:
            cause = "the task has no duration; give one, or 0 for a milestone"
            self._cells.faults.append(Fault(cause, row.place("duration"), (*path, "duration")))
        elif row.has("duration") and "duration" not in mode:
            mode["duration"] = 1  # Stands in for one at fault, so that nothing else is blamed.
        mode["demands"] = self._read(row, "demands", self._resources.assignments, (*path, "demands")) or {}
        for column, id in self.demand_columns(row.block).items():
            if (amount := self._cells.read(*row, column, self._cells.amount)) is not None:
                mode["demands"][id] = amount
                if not 0 <= amount < 10**9:
                    self._places[(*path, "demands", id)] = row.block.sheet.place(row.number, column)
        for key in AMOUNT_KEYS:
            if row.has(key):
                mode[key] = self._read(row, key, partial(self._amounts, mode), (*path, key))
        if "cost" not in mode and (cost := self._priced(row, mode)):
            mode["cost"] = cost
        if crashed := self._read(row, "crashed_cost", self._cells.number, ()):
            mode["crash_cost"] = _cost_slope(mode, crashed)
        return mode

    def _amounts(self, mode: Record, text: str) -> dict[str, float]:
        """`Crew[12];Crane[4]`, or one number for each renewable resource that the mode demands."""
        if not readings(text):
            return self._resources.assignments(text)
        stocks = {record["id"] for record in self._resources.records if not record["renewable"]}
        if ids := [id for id, amount in mode["demands"].items() if amount and id not in stocks]:
            return dict.fromkeys(ids, self._cells.amount(text))
        raise InputError(f"the row demands no resource, so name the one that is meant, like Crew[{text}]")

    def _priced(self, row: Row, mode: Record) -> float:
        """Microsoft Project's `Cost` is the total. Without one, it is the fixed cost and the resources' prices."""
        cost = self._read(row, "fixed_cost", self._cells.number, ()) or 0
        for id, amount in mode["demands"].items():
            if price := self._resources.prices.get(id):
                cost += amount * (price.per_use + price.per_period * mode.get("duration", 0))
        return plain(cost)

    def _values(self, row: Row, keys: tuple[str, ...], path: KeyPath) -> Record:
        given = (key for key in keys if key in row.block.columns and row.text(key))
        values = {key: self._read(row, key, self._converter(row.block, key), (*path, key)) for key in given}
        return {key: value for key, value in values.items() if value is not None}

    def _read(self, row: Row, key: str, convert: Callable[[str], Any], path: KeyPath) -> Any:
        if len(path) > 1 and row.text(key):
            self._places[path] = row.place(key)
        return self._cells.read(*row, row.block.columns.get(key), convert, path if len(path) > 1 else ())

    def _converter(self, block: Block, key: str) -> Callable[[str], Any]:
        if key in DURATION_KEYS:
            return partial(self._cells.duration, unit=block.time_unit(key))
        if key in ("release", "deadline"):
            return partial(self._cells.time, at_end=key == "deadline", unit=block.time_unit(key))
        if key in ("crash_cost", "delay_saving"):
            return partial(self._cells.rate, header=block.heading(key))
        if key in ("dummy", "planned"):
            return self._cells.flag
        if key in ("category", "protocol"):
            return str.upper if key == "category" else str.lower
        return self._percentage if bare(block.heading(key))[1] == "%" else self._cells.number

    def _percentage(self, text: str) -> float:
        value = self._cells.number(text)
        return plain(value / 100) if value > 1 and "%" not in text else value


def _cost_slope(mode: Record, crashed_cost: float) -> float:
    """The price of each period that is saved, from the whole cost at the shortest duration."""
    saved = mode.get("duration", 0) - mode.get("min_duration", math.inf)
    return plain((crashed_cost - mode.get("cost", 0)) / saved) if saved > 0 else 0
