"""A schedule as the rows of a Gantt chart, for the terminal, the figure and the page alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from metasched.analysis.critical_chain import ChainStep
from metasched.model.parts import Activity
from metasched.model.project import Project
from metasched.model.schedule import Schedule, ScheduledActivity

Marks = Mapping[str, float]
"""Times to mark on a chart, by label."""
Buffers = Mapping[str, float]
"""Time held in reserve after activities, by id."""


class Span(NamedTuple):
    """A time of work. `rate` is a share of the activity's fastest."""

    start: float
    finish: float
    rate: float


@dataclass(frozen=True, slots=True)
class Bar:
    """One row. It has no spans when it is a milestone, and gaps between them where it pauses."""

    activity: Activity
    entry: ScheduledActivity
    spans: tuple[Span, ...]
    critical: bool


def bars_of(project: Project, schedule: Schedule, chain: list[ChainStep]) -> list[Bar]:
    """The rows in order of their starts, without a benchmark's dummies."""
    critical = {step.id for step in chain}
    entries = sorted(schedule.activities, key=lambda each: (each.start, each.finish, project.positions[each.id]))
    bars = (Bar(project.activity(entry.id), entry, spans_of(entry), entry.id in critical) for entry in entries)
    return [bar for bar in bars if not bar.activity.dummy]


def spans_of(entry: ScheduledActivity) -> tuple[Span, ...]:
    """When an activity works, and how fast. Every resource counts the same, whatever its unit."""
    if not entry.segments:
        return (Span(entry.start, entry.finish, 1),) if entry.finish > entry.start else ()
    most: dict[str, float] = {}
    for segment in entry.segments:
        most |= {id: amount for id, amount in segment.use.items() if amount > most.get(id, 0)}
    rates = [sum(segment.use.get(id, 0) / amount for id, amount in most.items()) for segment in entry.segments]
    fastest = max(rates)
    return tuple(
        Span(segment.start, segment.finish, rate / fastest if fastest else 1)
        for segment, rate in zip(entry.segments, rates)
    )


def marks_in_view(project: Project, schedule: Schedule, marks: Marks | None) -> dict[str, float]:
    """The given marks, and the project's deadline unless it is so late that it would squeeze the chart."""
    deadline = project.limits.deadline
    near = {"deadline": deadline} if deadline is not None and deadline <= 1.5 * schedule.makespan else {}
    return near | dict(marks or {})


def chart_end(schedule: Schedule, buffers: Buffers | None, marks: Marks) -> float:
    """The last time that a chart must show."""
    buffered = (schedule[id].finish + length for id, length in (buffers or {}).items() if id in schedule)
    return max([schedule.makespan, *buffered, *marks.values()]) or 1
