"""The project's own values in a table: rows of a label and a value, above the header or under `Setting, Value`."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any, NamedTuple

from metasched.formats.native.calendar import read_calendar, weekday_named, working_days_in
from metasched.formats.notices import warn
from metasched.formats.shared.draft import Places, Record
from metasched.formats.sheets.numerals import is_blank, readings
from metasched.formats.task_table.blocks import Block
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.durations import TimeUnits, unit_named
from metasched.formats.task_table.headers import SETTING_LABELS, bare, key_of
from metasched.model.checks import Checks, shown
from metasched.model.dates import WEEKDAYS
from metasched.model.errors import Fault, InputError, suggestion
from metasched.model.outline import OFFICE_HOURS, minutes_worked
from metasched.model.spelt_dates import date_readings


class Entry(NamedTuple):
    """A value as it was typed, with the label before it."""

    place: str
    text: str
    label: str = ""


CALENDAR_COLUMNS = ("start_date", "workdays", "holidays")
_GROUPS = dict.fromkeys(("fixed", "per_period", "interest"), "costs")
_GROUPS |= dict.fromkeys(("deadline", "budget", "min_quality", "min_score", "min_structure_score"), "limits")
_LONGEST_HOLIDAY = 366


def read_settings(blocks: Sequence[Block], cells: Cells, places: Places) -> Record:
    """The project's name, calendar, costs and limits. `cells` learns the calendar and the units of time."""
    entries: dict[str, list[Entry]] = {}
    for block in blocks:
        for key, entry in _entries(block, cells):
            entries.setdefault(key, []).append(entry)
    for key, given in entries.items():
        places[(_GROUPS[key], key) if key in _GROUPS else (key,)] = given[0].place
        if key not in ("workdays", "holidays", "working_hours") and len({each.text for each in given}) > 1:
            cells.faults.append(Fault(f"{key} is already given in {given[0].place}; keep one", given[-1].place))
    data = _calendar(entries, cells)
    _set_units(cells, data, next(block for block in blocks if block.kind == "tasks"))
    for key, ((place, text, label), *_) in entries.items():
        if key in _GROUPS:
            data.setdefault(_GROUPS[key], {})[key] = cells.attempt(place, text, _converter(cells, key, label))
        elif key in ("project_name", "scoring"):
            data[key.removeprefix("project_")] = text.lower() if key == "scoring" else str(text)
    return data


def _converter(cells: Cells, key: str, label: str) -> Callable[[str], float]:
    if key == "deadline":
        return partial(cells.time, at_end=True, unit=unit_named(bare(label)[1]))
    return partial(cells.rate, header=label) if key in ("per_period", "interest") else cells.number


def _entries(block: Block, cells: Cells) -> Iterable[tuple[str, Entry]]:
    if block.kind == "tasks":
        return _in_columns(block)
    if block.kind == "preamble" and key_of(block.sheet.name, SETTING_LABELS) == "holidays":
        return _on_holiday_sheet(block)
    return _in_rows(block, cells) if block.kind in ("preamble", "settings") else ()


def _on_holiday_sheet(block: Block) -> Iterator[tuple[str, Entry]]:
    """A row has a day off, or the first and the last of several, beside any names."""
    for row in block.rows:
        if days := [text for text in block.sheet.rows[row] if date_readings(text)]:
            yield "holidays", Entry(block.sheet.place(row), " to ".join(days) if len(days) == 2 else ";".join(days))


def _in_columns(block: Block) -> Iterator[tuple[str, Entry]]:
    """A start date that differs from task to task is when each was planned, so its column is a note."""
    if len({block.text(row, "start_date") for row in block.rows} - {""}) != 1:
        block.columns.pop("start_date", None)
    for key in CALENDAR_COLUMNS:
        for row in block.rows:
            if not is_blank(text := block.text(row, key)):
                yield key, Entry(block.sheet.place(row, block.columns[key]), text)


def _in_rows(block: Block, cells: Cells) -> Iterator[tuple[str, Entry]]:
    for row in block.rows:
        (place, label), *values = _label_and_values(block, row)
        if not values and ":" in label:
            label, value = label.split(":", 1)
            values = [(place, value.strip())]
        key = "project_name" if block.kind == "settings" and bare(label)[0] == "name" else key_of(label, SETTING_LABELS)
        if block.kind == "settings" and not key:
            known = dict.fromkeys(key.replace("_", " ") for key, _ in SETTING_LABELS.values())
            cells.faults.append(Fault(f"unknown setting {shown(label)}; {suggestion(label, known)}", place))
        is_prose = key in (*_GROUPS, "start_date") and not any(re.search(r"\d", text) for _, text in values[:1])
        if block.kind == "preamble" and is_prose and values:
            cells.notices.add("a line above the header has no number or date, and was passed over", place)
        elif key:
            wanted = values if key in ("workdays", "holidays", "working_hours") else values[:1]
            yield from ((key, Entry(at, text, label)) for at, text in wanted if not is_blank(text))
        elif block.kind == "preamble" and any(map(_is_value, [label, *(text for _, text in values)])):
            remark = "these rows are in no known table and are no known setting, so they were not read"
            cells.notices.add(remark, f"{block.sheet.place(row)} {shown(str(label))}")


def _is_value(text: str) -> bool:
    return bool(readings(text) or date_readings(text))


def _label_and_values(block: Block, row: int) -> list[tuple[str, str]]:
    cells = block.sheet.rows[row]
    columns = [column for column, text in enumerate(cells) if text]
    if block.kind == "settings":
        unheaded = [column for column in columns if not block.title(column)]
        columns = [block.columns["setting"], block.columns["value"], *unheaded]
    return [(block.sheet.place(row, column), block.sheet.cell(row, column)) for column in columns]


def _calendar(entries: dict[str, list[Entry]], cells: Cells) -> Record:
    data: Record = {}
    if "start_date" in entries:
        data["start_date"] = cells.attempt(*entries["start_date"][0][:2], cells.date)
    lists: dict[str, Callable[[str], list[Any]]] = {
        "workdays": _weekdays,
        "holidays": partial(_holidays, cells),
        "working_hours": _items,
    }
    for key, convert in lists.items():
        if values := [value for entry in entries.get(key, ()) for value in cells.attempt(*entry[:2], convert) or ()]:
            data[key] = list(dict.fromkeys(values))
    return data


def _set_units(cells: Cells, data: Record, tasks: Block) -> None:
    # Faults in these values are reported when the project is built.
    calendar = read_calendar(Checks([]), {key: value for key, value in data.items() if value})
    cells.days = working_days_in(calendar)
    usual = tasks.time_unit("duration")
    if cells.days and not usual and (unknown := bare(tasks.heading("duration"))[1]):
        warn(f"the header's {shown(unknown)} is no known unit of time, so the durations count working days")
    minutes = max(1, minutes_worked(calendar.get("working_hours") or OFFICE_HOURS))
    cells.units = TimeUnits(
        "day" if cells.days else usual or "day", usual or "day", minutes, len(calendar.get("workdays", ())) or 5
    )


def _items(text: str) -> list[str]:
    return [item.strip() for item in re.split(r"[;,\n]", text) if item.strip()]


def _weekdays(text: str) -> list[str]:
    days = []
    for item in re.split(r"[;,/\s]+", re.sub(r"\s?(?:[-–]|\bto\b)\s?", "-", " ".join(text.split())).strip(";,")):
        first, last = (weekday_named(name) for name in (item.partition("-")[0], item.rpartition("-")[2]))
        if first is None or last is None:
            raise InputError(f"{shown(item)} is no day of the week; write the workdays like Mon-Fri or Mon;Tue;Thu")
        days += [WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return days


def _holidays(cells: Cells, text: str) -> list[date]:
    days = []
    for part in re.split(r"[;\n]", text):
        for item in [part] if date_readings(part) else _items(part):
            ends = re.split(r" (?:to|-|–) |\.\.", item)
            first, last = cells.date(ends[0].strip()), cells.date(ends[-1].strip())
            if not 0 <= (last - first).days <= _LONGEST_HOLIDAY:
                raise InputError(f"the holiday {shown(item)} must end after it begins, and within a year")
            days += [first + timedelta(step) for step in range((last - first).days + 1)]
    return days
