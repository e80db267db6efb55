"""A task table's links: from its `Predecessors` and `Successors` columns, and from a table of their own."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from metasched.formats.shared.draft import Record
from metasched.formats.shared.summaries import PlacedLink
from metasched.formats.sheets.ids import Directory
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.predecessors import Reference, references
from metasched.formats.task_table.rows import Row, Task
from metasched.model.checks import shown
from metasched.model.errors import Fault, InputError
from metasched.model.numbers import rounded_down


class Links:
    """Reads links. An id that names no task is passed on, for the model to refuse."""

    def __init__(self, tasks: Sequence[Task], activities: Sequence[Record], cells: Cells, *, numbered: bool) -> None:
        """With `numbered`, the table has no ids of its own, and a number means a task's position."""
        names = [(task.name, task.id) for task in tasks]
        names += [(str(position), task.id) for position, task in enumerate(tasks, 1) if numbered]
        self._tasks, self._cells, self._numbered = tasks, cells, numbered
        self._directory = Directory((task.id for task in tasks), names)
        self._modes: Mapping[str, list[Record]] = {activity["id"]: activity["modes"] for activity in activities}
        self._summaries = {task.id for task in tasks if task.kind == "summary"}

    def in_columns(self) -> list[PlacedLink]:
        """The links that the tasks' rows list. One that is listed again, for another mode, counts once."""
        found: dict[str, PlacedLink] = {}
        for task in self._tasks:
            for row in task.rows:
                for key in ("predecessors", "successors"):
                    links = self._cells.read(*row, row.block.columns.get(key), partial(self._listed, task.id, key))
                    for link in links or ():
                        found.setdefault(repr(link), (link, row.place(key)))
        return list(found.values())

    def in_table(self, block: Block) -> Iterator[PlacedLink]:
        """The links of a table with a row for each."""
        converters: dict[str, Callable[[str], Any]] = {"type": _link_type}
        converters |= {key: partial(self._lags, block.time_unit(key)) for key in ("lag", "max_lag")}
        for row in (Row(block, number) for number in block.rows):
            link: Record = {end: self._directory.find(row.text(end)) or str(row.text(end)) for end in ("from", "to")}
            for key in ("type", "lag", "max_lag", "score", "exclusion_score"):
                value = self._cells.read(*row, block.columns.get(key), converters.get(key, self._cells.number))
                link |= {} if value is None else {key: value}
            is_plain = not (link.keys() & {"max_lag", "score"} or isinstance(link.get("lag"), list))
            if is_plain or self._summaries.isdisjoint((link["from"], link["to"])):
                yield link, row.place()
            else:
                cause = "a summary's link can only have a type and a lag; link one of its tasks instead"
                self._cells.faults.append(Fault(cause, row.place()))
        for column in block.other_columns():
            self._cells.notices.add("these columns of the link table were not read", shown(block.title(column)))

    def _listed(self, id: str, key: str, text: str) -> list[Record]:
        entries = references(text, self._directory, self._cells.decimal_mark)
        # Some planners write 0 where there is no predecessor.
        entries = [entry for entry in entries if entry != Reference("0") or "0" in self._directory.ids]
        for entry in entries:
            self._remark_on_doubts(entry, text)
        return [self._link(*((entry.id, id) if key == "predecessors" else (id, entry.id)), entry) for entry in entries]

    def _remark_on_doubts(self, entry: Reference, text: str) -> None:
        if self._numbered and entry.id.casefold() not in text.casefold() and re.match(r"\d", text):
            remark = "there is no ID column, so numbers count the tasks from 1, without headings and further modes"
            self._cells.notices.add(remark, f"{shown(str(text))} means {shown(entry.id)}")
        amount = entry.lag.removeprefix("-")
        if amount.isdecimal() and amount in self._directory.ids and not re.search("(?i)[FS][FS]", text):
            remark = "these were read as one task with a lag, as in 2FS+3; to list several, write 2;3"
            self._cells.notices.add(remark, shown(str(text)))

    def _link(self, before: str, after: str, entry: Reference) -> Record:
        link: Record = {"from": before, "to": after, "type": entry.type, "lag": 0}
        if entry.lag.rstrip("?").endswith("%"):
            link["lag"] = self._share_of_duration(before, after, self._cells.number(entry.lag.rstrip("?")))
        elif entry.lag:
            link["lag"] = self._cells.duration(entry.lag)
        return link

    def _share_of_duration(self, before: str, after: str, share: float) -> Any:
        """A lag in percent of the predecessor's duration, which may differ by mode."""
        if before not in self._modes or abs(share) > 10**6:
            raise InputError("a lag in percent needs a task with a duration before it; give the lag in days")
        durations = [min(mode.get("duration", 0), 10**12) for mode in self._modes[before]]
        lags = [rounded_down(Fraction(share) * Fraction(duration)) for duration in durations]
        return lags[0] if len(set(lags)) == 1 else [[lag] * len(self._modes.get(after, "?")) for lag in lags]

    def _lags(self, unit: str, text: str) -> Any:
        """A lag, or one for each pair of modes: `[1 2][3 4]` has a bracket for each mode of the predecessor."""
        if not text.startswith("["):
            return self._cells.duration(text, unit)
        rows = [
            re.split(r";|,?\s+|,(?=[\d-])" if "[[" in text else r"[;\s]+", row.strip())
            for row in re.findall(r"\[([^][]*)\]", text)
        ]
        return [[self._cells.duration(lag, unit) for lag in row] for row in rows]


def _link_type(text: str) -> str:
    """`FS`, also from `Finish-to-Start`."""
    events = re.findall("start|finish", text.lower())
    return "".join(event[0] for event in events).upper() if len(events) == 2 else text.upper()
