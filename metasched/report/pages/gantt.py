"""The Gantt chart that the browser draws.

A page with one schedule uses `gantt_chart`. One with many embeds `project_data` once and `schedule_data` for each,
and its script calls `metasched.gantt(element, project)`, whose `show(schedule)` draws any of them.
"""

import math
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from metasched.analysis.critical_chain import critical_chain
from metasched.model.dates import start_date_of
from metasched.model.outline import OutlineRow
from metasched.model.parts import Activity, Link, Mode
from metasched.model.project import Project
from metasched.model.schedule import Schedule, ScheduledActivity
from metasched.report.content.bars import Buffers, Marks, chart_end, marks_in_view, spans_of
from metasched.report.pages.html import chart
from metasched.report.text import number, printable

GANTT_ASSETS = ("gantt.css", "axis.js", "gantt-rows.js", "gantt-drawing.js", "gantt-controls.js", "gantt.js")
_MOST_DATED_PERIODS = 30_000


def gantt_chart(
    project: Project, schedule: Schedule, *, buffers: Buffers | None = None, marks: Marks | None = None
) -> Markup:
    """One schedule's chart, for a section with `GANTT_ASSETS`."""
    drawn = schedule_data(project, schedule, buffers=buffers, marks=marks)
    return chart("gantt", {"project": project_data(project, drawn["end"]), "schedule": drawn})


def project_data(project: Project, end: float) -> dict[str, Any]:
    """What all schedules of a project share. Dates are given up to `end`, the latest of their `end`s."""
    summaries = _summaries(project)
    return {
        "activities": [_activity(activity, summaries.get(activity.id)) for activity in project.activities],
        "links": [_link(project, link) for link in project.links],
        "days": working_days(project, end),
    }


def schedule_data(
    project: Project, schedule: Schedule, *, buffers: Buffers | None = None, marks: Marks | None = None
) -> dict[str, Any]:
    """One schedule, compactly. Activities are given by their positions in the project."""
    positions, marks = project.positions, marks_in_view(project, schedule, marks)
    # Buffers part the activities, so that no chain runs through them.
    chain = [] if any((buffers or {}).values()) else critical_chain(project, schedule)
    return {
        "bars": [_bar(project, entry) for entry in schedule.activities if not project.activity(entry.id).dummy],
        "chain": [[positions[id], *((printable(wait.resource), wait.time) if wait else ())] for id, wait in chain],
        "dropped": [[positions[before], positions[after]] for before, after in schedule.dropped_links],
        "buffers": {positions[id]: length for id, length in (buffers or {}).items() if length},
        "marks": [[printable(label), time] for label, time in marks.items()],
        "end": chart_end(schedule, buffers, marks),
    }


def working_days(project: Project, end: float) -> list[str] | None:
    """Each period's date, or None where a chart counts periods."""
    if project.start_date is None or end > _MOST_DATED_PERIODS:
        return None
    return [str(start_date_of(project, period)) for period in range(math.ceil(end) + 1)]


def _summaries(project: Project) -> dict[str, str]:
    """The name of the summary task that each row of the outline lies directly under, by id."""
    names: dict[str, str] = {}
    above: list[OutlineRow] = []
    for row in project.outline:
        if row.kind != "empty" and row.level:
            above = [summary for summary in above if summary.level < row.level]
            if above:
                names[row.id] = printable(above[-1].name)
            if row.kind == "summary":
                above.append(row)
    return names


def _activity(activity: Activity, summary: str | None) -> dict[str, Any]:
    data = {
        "id": printable(activity.id),
        "label": printable(activity.label),
        "summary": summary,
        "modes": [_mode(mode) for mode in activity.modes],
        "release": activity.release or None,
        "deadline": activity.deadline,
        "score": activity.score if activity.flexible else None,
    }
    return {key: value for key, value in data.items() if value is not None}


def _mode(mode: Mode) -> list[object]:
    normal = mode.normal if mode.shortest != mode.longest else None
    return [_amounts(mode.work or mode.demands), mode.cost, mode.quality, normal]


def _amounts(amounts: Mapping[str, float]) -> str:
    return ", ".join(f"{printable(id)}: {number(amount)}" for id, amount in amounts.items() if amount)


def _link(project: Project, link: Link) -> list[object]:
    ends = [project.positions[id] for id in link.pair]
    return [*ends, link.type, link.lag, link.max_lag, int(link.flexible)]


def _bar(project: Project, entry: ScheduledActivity) -> list[object]:
    bar: list[object] = [project.positions[entry.id], entry.mode, entry.start, entry.finish]
    if entry.segments:
        pairs = zip(spans_of(entry), entry.segments)
        bar.append([[span.start, span.finish, round(span.rate, 2), _amounts(segment.use)] for span, segment in pairs])
    return bar
