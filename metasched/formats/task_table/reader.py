"""Reads a task table, with the tables of resources, links and settings that may come with it."""

from collections.abc import Sequence
from dataclasses import asdict

from metasched.formats.notices import listed, warn
from metasched.formats.shared.draft import Draft, Places, Record
from metasched.formats.shared.summaries import SummaryLinks, members_of, narrow_window
from metasched.formats.sheets.sheet import Sheet
from metasched.formats.task_table.activities import Activities
from metasched.formats.task_table.blocks import Block, blocks_of
from metasched.formats.task_table.cells import Cells
from metasched.formats.task_table.columns import check_other_columns, fill_merged_cells, settle_columns
from metasched.formats.task_table.headers import TASKS, WINDOWS, key_of
from metasched.formats.task_table.links import Links
from metasched.formats.task_table.resources import Resources
from metasched.formats.task_table.rows import Row, Task, group_rows, has_own_ids, label_of, outline_of
from metasched.formats.task_table.settings import read_settings
from metasched.formats.task_table.template_help import HELP_SHEET
from metasched.model.checks import shown
from metasched.model.errors import Fault, InputError
from metasched.model.outline import OutlineRow
from metasched.model.size_limits import MOST_ACTIVITIES


def read_task_table(sheets: Sequence[Sheet]) -> Draft:
    """The project in some sheets."""
    blocks = _blocks(sheets)
    tables = [block for block in blocks if block.kind == "tasks"]
    for table in tables:
        fill_merged_cells(table)
        settle_columns(table)
    cells, places = Cells(blocks), Places()
    data = read_settings(blocks, cells, places)
    resources = Resources(cells, places)
    rows = _declare_resources(blocks, resources, cells)
    reader = Activities(cells, resources, places)
    for table in tables:
        check_other_columns(table, list(reader.demand_columns(table)), cells)
    tasks = group_rows(rows, cells)
    if len(tasks) > MOST_ACTIVITIES:
        raise InputError(f"{len(tasks):,} tasks are more than the limit of {MOST_ACTIVITIES:,}")
    if not tasks:
        warn("the table has a header, but no tasks")
    outline = outline_of(tasks, cells)
    activities = [reader.activity(task, index) for index, task in enumerate(_of_kind(tasks, "activity"))]
    _hand_down(tasks, outline, activities, reader, cells)
    resources.fill_capacities(activities)
    data |= {"resources": resources.records, "activities": activities, "outline": [asdict(row) for row in outline]}

    links = Links(tasks, activities, cells, numbered=not has_own_ids(tables[0]))
    placed = [
        *links.in_columns(),
        *(link for block in blocks if block.kind == "links" for link in links.in_table(block)),
    ]
    placed = SummaryLinks(outline, activities, cells.notices).resolve(placed)
    places.update((("links", index), place) for index, (_, place) in enumerate(placed))
    cells.notices.warn()
    return Draft(data | {"links": [link for link, _ in placed]}, places, cells.faults)


def _blocks(sheets: Sequence[Sheet]) -> list[Block]:
    """The tables to read. Of several sheets with tasks, which may be versions of one plan, only the first is."""
    by_sheet = [list(blocks_of(sheet)) for sheet in sheets if sheet.name != HELP_SHEET]
    with_tasks = [blocks for blocks in by_sheet if any(block.kind == "tasks" for block in blocks)]
    if not with_tasks:
        raise InputError(_why_no_header(sheets))
    if others := [repr(blocks[0].sheet.name) for blocks in with_tasks[1:]]:
        warn(f"the tasks were read from sheet {with_tasks[0][0].sheet.name!r}, and not from {listed(others)}")
    unread = {id(blocks) for blocks in with_tasks[1:]}
    return [block for blocks in by_sheet if id(blocks) not in unread for block in blocks]


def _why_no_header(sheets: Sequence[Sheet]) -> Fault:
    needed = "a task table needs a header row with ID (or Name) and Duration"
    for sheet in sheets:
        for row, titles in enumerate(sheet.rows[:100]):
            if keys := {key_of(title, TASKS) for title in titles} & {"id", "name", "task", "duration", "predecessors"}:
                lacking = "ID" if "duration" in keys else "Duration"
                found = listed(shown(str(title)) for title in titles if title)
                if lacking == "Duration" and any(key_of(title, WINDOWS) == "finish" for title in titles):
                    needed += ", which NETWORKDAYS(start, end) works out from dates"
                return Fault(f"there is no {lacking} column among {found}; {needed}", sheet.place(row))
    return Fault(f"the format is not recognised: it is no project file, benchmark or Project XML, and {needed}")


def _declare_resources(blocks: Sequence[Block], resources: Resources, cells: Cells) -> list[Row]:
    """Read all that says which resources there are, and return the rows that are left for tasks."""
    rows = []
    for block in blocks:
        if block.kind == "resources":
            resources.add_from_table(block)
        for row in (Row(block, number) for number in block.rows if block.kind == "tasks"):
            if not (label := label_of(row)):
                rows.append(row)
            elif label == "total":
                cells.notices.add("a row of totals was passed over", row.place())
            else:
                resources.add_from_row(row, renewable=label == "capacity")
    resources.close()
    for block in blocks:
        if block.kind == "windows":
            resources.add_windows(block)
    return rows


def _of_kind(tasks: Sequence[Task], kind: str) -> list[Task]:
    return [task for task in tasks if task.kind == kind]


def _hand_down(
    tasks: Sequence[Task], outline: list[OutlineRow], activities: list[Record], reader: Activities, cells: Cells
) -> None:
    """Hold each activity to the dates of the summaries above it."""
    members, by_id = members_of(outline), {activity["id"]: activity for activity in activities}
    for task in _of_kind(tasks, "summary"):
        values = reader.own_values(task)
        for id in members[task.id]:
            narrow_window(by_id[id], values.get("release"), values.get("deadline"))
        if any(task.rows[0].has(key) for key in ("duration", "cost", "fixed_cost", "demands", "score")):
            cells.notices.add(
                "a summary only groups tasks, so its own duration, cost and resources were not read", task.id
            )
    for task in _of_kind(tasks, "inactive"):
        cells.notices.add("inactive tasks are left out", task.id)
