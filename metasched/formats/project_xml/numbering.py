"""The rows of a plan that is written, with the numbers by which Project knows them."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

from metasched.formats.shared.summaries import full_outline
from metasched.model.outline import OutlineRow
from metasched.model.project import Project


def numbered_rows(project: Project, done: Collection[str]) -> list[tuple[int, OutlineRow]]:
    """Each row with its ID, from the project's own summary on. Rows keep the ids and unique ids that they have."""
    rows = [
        replace(row, kind="inactive") if row.kind == "activity" and row.id not in done else row
        for row in full_outline(project)
    ]
    if not any(row.level == 0 and row.kind == "summary" for row in rows[:1]):
        has_zero = any(row.uid == 0 for row in rows)
        rows = [replace(row, level=max(1, row.level)) for row in rows]
        rows.insert(0, OutlineRow("", 0, "summary", project.name, None if has_zero else 0))
    own = [int(row.id) if row.id.isdecimal() and len(row.id) < 10 else 0 for row in rows[1:]]
    ids = [0, *own] if all(earlier < later for earlier, later in zip([0, *own], own)) else list(range(len(rows)))
    taken: set[int | None] = {None}
    spare = count(max(row.uid or 0 for row in rows) + 1)
    numbered = []
    for id, row in zip(ids, rows):
        numbered.append((id, replace(row, uid=next(spare)) if row.uid in taken else row))
        taken.add(row.uid)
    return numbered
