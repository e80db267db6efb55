"""Writes a project as a task table, with further tables for what its rows cannot say."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import fields
from itertools import zip_longest
from typing import Any

from metasched.formats.native.calendar import span_text
from metasched.formats.notices import listed, warn
from metasched.formats.shared.losses import keys_in_use
from metasched.formats.shared.summaries import full_outline
from metasched.formats.sheets.ids import cleaned_ids
from metasched.formats.sheets.numerals import is_blank, number_text
from metasched.formats.sheets.sheet import Cell, Rows, trimmed
from metasched.formats.task_table.activities import ACTIVITY_KEYS, AMOUNT_KEYS
from metasched.formats.task_table.headers import DEMAND_PREFIX, TASKS, key_of
from metasched.model.dates import WEEKDAYS
from metasched.model.outline import OFFICE_HOURS, OutlineRow
from metasched.model.parts import Activity, Lag, Link, Mode
from metasched.model.project import Project

TEXT_COLUMNS = ("ID", "Predecessors", "From", "To")

_MODE_KEYS = [field.name for field in fields(Mode) if field.name not in ("duration", "demands", "cost", "quality")]
_MOST_IN_A_CELL = 500
_LABELS = {"fixed": "Fixed cost", "per_period": "Cost per period", "uid": "Unique ID", "id": "ID"}


def task_sheets(project: Project, *, for_workbook: bool) -> dict[str, Rows]:
    """The tables by name. A workbook is also a template, so it lists the settings that are not in use."""
    _warn_of_changed_texts(project)
    predecessors, other_links = _sort_links(project)
    windows: Rows = [
        [each.id, span.start, span.finish, span.capacity] for each in project.resources for span in each.calendar
    ]
    tables: dict[str, Rows] = {
        "Tasks": _tasks(project, predecessors),
        "Links": [["From", "To", "Type", "Lag", "Max lag", "Score", "Exclusion score"], *map(_link, other_links)],
        "Availability": [["Resource", "Start", "Finish", "Capacity"], *windows],
        "Settings": [["Setting", "Value"], *(row for row in _settings(project) if for_workbook or row[1] is not None)],
    }
    return {name: rows for name, rows in tables.items() if len(rows) > 1 or name == "Tasks"}


def _title(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " ").capitalize())


def _warn_of_changed_texts(project: Project) -> None:
    ids = [activity.id for activity in project.activities]
    changed = [id for id, cleaned in zip(ids, cleaned_ids(ids)) if id != cleaned]
    texts = [*ids, *(activity.name for activity in project.activities), *(each.id for each in project.resources)]
    if changed := changed + [text for text in texts if text != trimmed(text) or re.search("[\0-\10\13-\37]", text)]:
        warn(f"a table does not keep outer spaces, control characters or an id's .0: {listed(map(repr, changed))}")


def _kept_rows(project: Project) -> list[OutlineRow]:
    """In a table only the rows below it make a row a summary, so one without any would be an unfinished task."""
    rows = [row for row in full_outline(project) if row.kind != "empty"]
    while childless := {
        row.id
        for row, following in zip_longest(rows, rows[1:])
        if row.kind == "summary" and (following is None or following.level <= row.level)
    }:
        rows = [row for row in rows if row.id not in childless]
    kept = {row.id for row in rows}
    if empty := [row.id for row in project.outline if row.id not in kept]:
        warn(f"a table does not keep the outline's empty rows and empty summaries: {listed(empty)}")
    return rows


def _sort_links(project: Project) -> tuple[dict[str, list[str]], list[Link]]:
    """Each activity's entries under `Predecessors`, and the links that need a row of their own."""
    entries: dict[str, list[str]] = defaultdict(list)
    others = []
    for link in project.links:
        own, lag = entries[link.successor], link.lag
        entry = link.predecessor
        if (link.type, lag) != ("FS", 0) and not isinstance(lag, tuple):
            entry += " " * entry[-1].isalpha() + link.type + (f"{'+' * (lag > 0)}{number_text(lag)}" if lag else "")
        is_plain = link == Link(*link.pair, link.type, lag) and not isinstance(lag, tuple)
        is_clear = re.fullmatch(r"\w[\w-]{0,50}", link.predecessor) and not is_blank(link.predecessor)
        is_new = entry not in own and (entry == link.predecessor or entry not in project.positions)
        if is_plain and is_clear and is_new and len(own) < _MOST_IN_A_CELL and "e" not in repr(lag):
            own.append(entry)
        else:
            others.append(link)
    return entries, others


def _tasks(project: Project, predecessors: Mapping[str, list[str]]) -> Rows:
    used = keys_in_use(project)
    extras = [key for key in (*ACTIVITY_KEYS, *_MODE_KEYS) if key in used]
    if "category" not in extras and "work" in extras:
        extras.append("category")
    layout = ["outline_level", "active", "uid"] if project.outline else []
    keys = ["id", "name", "duration", "predecessors", "cost", "quality", *extras, *layout]
    titles = [DEMAND_PREFIX * bool(key_of(each.id, TASKS) or ":" in each.id) + each.id for each in project.resources]
    rows: list[Sequence[Cell]] = [[*map(_title, keys), *titles]]
    for row in _kept_rows(project):
        for values, demands in _task_rows(project, row, predecessors):
            rows.append([*map(values.get, keys), *(demands.get(resource.id) for resource in project.resources)])
    for label, resources in (("Capacity", project.renewables), ("Stock", project.stocks)):
        if resources:
            amounts = [each.capacity if each.id in resources else None for each in project.resources]
            rows.append([label, *[None] * (len(keys) - 1), *amounts])
    return rows


def _task_rows(
    project: Project, row: OutlineRow, predecessors: Mapping[str, list[str]]
) -> list[tuple[dict[str, Cell], Mapping[str, Cell]]]:
    """The values and demands of each of a task's rows. The first one also says what holds for the whole task."""
    is_active = row.kind == "summary" or row.id in project.positions
    first: dict[str, Cell] = {
        "id": row.id,
        "name": row.name,
        "outline_level": row.level,
        "uid": row.uid,
        "active": is_active,
    }
    if row.id not in project.positions:
        return [(first, {})]
    activity = project.activity(row.id)
    first |= _changed(activity, Activity("", ())) | {"predecessors": ";".join(predecessors.get(row.id, ()))}
    rows: list[tuple[dict[str, Cell], Mapping[str, Cell]]] = []
    for mode in activity.modes:
        values = _changed(mode, Mode()) | {key: _amounts(getattr(mode, key)) for key in AMOUNT_KEYS}
        # An empty cell below a filled one would be taken for an oversight.
        values |= {key: getattr(mode, key) for key in ("cost", "quality") if rows and key in rows[0][0]}
        nothing = dict.fromkeys(activity.modes[0].demands, "none")
        rows.append(
            ({"id": row.id, "name": activity.name, **values, **({} if rows else first)}, mode.demands or nothing)
        )
    return rows


def _changed(part: Any, default: Any) -> dict[str, Cell]:
    values = {field.name: getattr(part, field.name) for field in fields(part)}
    return {key: value for key, value in values.items() if value != getattr(default, key)}


def _amounts(amounts: Mapping[str, float]) -> str:
    return ";".join(f"{id}[{number_text(amount)}]" for id, amount in amounts.items())


def _link(link: Link) -> list[Cell]:
    return [
        *link.pair,
        link.type,
        _lag(link.lag),
        _lag(link.max_lag),
        None if link.score == 1 else link.score,
        link.exclusion_score,
    ]


def _lag(lag: Lag | None) -> Cell:
    return "".join(f"[{' '.join(map(number_text, row))}]" for row in lag) if isinstance(lag, tuple) else lag


def _settings(project: Project) -> list[list[Cell]]:
    values: dict[str, Cell] = {
        "project_name": project.name or None,
        "start_date": project.start_date,
        "workdays": ";".join(WEEKDAYS[day][:3] for day in project.workdays)
        if project.workdays != Project.workdays
        else None,
        "working_hours": ";".join(map(span_text, project.working_hours))
        if project.working_hours != OFFICE_HOURS
        else None,
        "scoring": None if project.scoring == "sum" else project.scoring,
    }
    values |= {field.name: getattr(project.costs, field.name) or None for field in fields(project.costs)}
    values |= {field.name: getattr(project.limits, field.name) for field in fields(project.limits)}
    holidays: list[list[Cell]] = [["Holiday", day] for day in project.holidays or [None]]
    return [[_title(key), value] for key, value in values.items()] + holidays
