"""The rows of a plan: their place in the outline, and their durations, dates and links."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from fractions import Fraction

from metasched.formats.notices import Notices
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.codes import (
    ELAPSED_FORMATS,
    LAG_STEPS_IN_MINUTE,
    LINK_TYPES,
    PERCENT_FORMATS,
    Constraint,
)
from metasched.formats.project_xml.elements import Element
from metasched.formats.shared.draft import Record
from metasched.formats.shared.summaries import PlacedLink, summary_positions
from metasched.model.checks import shown
from metasched.model.numbers import exact, plain, rounded_down
from metasched.model.outline import OutlineRow, RowKind

_BINDS_FINISH = (Constraint.MUST_FINISH_ON, Constraint.FINISH_NO_EARLIER_THAN, Constraint.FINISH_NO_LATER_THAN)
_NOT_EARLIER = (
    Constraint.MUST_START_ON,
    Constraint.MUST_FINISH_ON,
    Constraint.START_NO_EARLIER_THAN,
    Constraint.FINISH_NO_EARLIER_THAN,
)
_NOT_LATER = (
    Constraint.MUST_START_ON,
    Constraint.MUST_FINISH_ON,
    Constraint.START_NO_LATER_THAN,
    Constraint.FINISH_NO_LATER_THAN,
)


@dataclass
class Task:
    """A `<Task>`. `stretched_by` says why its dates may lie further apart than its duration."""

    element: Element
    id: str
    level: int
    kind: RowKind
    start: datetime | None
    finish: datetime | None
    duration: float = 0
    cost: float = 0
    demands: dict[str, float] = field(default_factory=dict)
    stretched_by: str = ""

    @property
    def label(self) -> str:
        """The task as a warning names it."""
        return f"task {self.id} {shown(self.element.text('Name'))}"

    @property
    def is_held_to_a_finish(self) -> bool:
        """Whether a constraint, and not a mere deadline, keeps the task from ending late."""
        return self.element.whole("ConstraintType") in _NOT_LATER

    @property
    def row(self) -> OutlineRow:
        """The task's row in the outline."""
        name = "" if self.kind == "activity" else self.element.text("Name")
        return OutlineRow(
            self.id, self.level, self.kind, name, self.element.whole("UID") if self.element.text("UID") else None
        )


def read_tasks(plan: Element) -> list[Task]:
    """The tasks in the order of their rows, each known by the ID that Project shows."""
    elements = plan.all("Tasks", "Task")
    ids = [element.id("ID") for element in elements]
    if all(ids) and len(set(ids)) == len(ids):
        elements.sort(key=lambda element: element.whole("ID"))
        ids.sort(key=int)
    else:
        ids = [element.id("UID") or str(position) for position, element in enumerate(elements, 1)]
    tasks = [
        Task(element, id, _level(element), "activity", element.moment("Start"), element.moment("Finish"))
        for element, id in zip(elements, ids)
    ]
    filled = []
    for task in tasks:
        if task.element.flag("IsNull") or not any(map(task.element.text, ("Name", "Duration", "Start", "Summary"))):
            task.kind = "empty"
        else:
            filled.append(task)
    summaries = summary_positions([task.level for task in filled])
    for index, task in enumerate(filled):
        if not task.element.flag("Active", default=True):
            task.kind = "inactive"
        elif index in summaries or (task.level == 0 and task.id == "0"):
            task.kind = "summary"
    return tasks


def _level(element: Element) -> int:
    return element.whole(
        "OutlineLevel", 0 if element.text("UID") == "0" else element.text("OutlineNumber").count(".") + 1
    )


def settle_duration(task: Task, clock: Clock, notices: Notices) -> None:
    """Take the stated duration; or the saved span, where something that is not modelled stretches the task."""
    minutes = task.element.minutes("Duration")
    span = clock.time(task.finish) - clock.time(task.start) if task.start and task.finish else None
    stated = (span or Fraction(0)) if minutes is None else minutes / clock.minutes_in_day
    if minutes is None and span is None and not task.element.flag("Milestone"):
        notices.add("tasks without a duration were read as milestones", task.label)
    if task.element.whole("DurationFormat") in ELAPSED_FORMATS:
        notices.add("elapsed durations were turned into the working time that they cover", task.label)
        stated = stated * clock.minutes_in_day / 1440 if span is None else span
    elif span is not None and span >= 0 and task.stretched_by and abs(span - stated) * clock.minutes_in_day > 1:
        notices.add(f"{task.stretched_by}, so the working time between the saved dates is the duration", task.label)
        stated = span
    task.duration = rounded_down(stated)


def window_of(task: Task, clock: Clock, notices: Notices) -> tuple[float | None, float | None]:
    """The earliest start and the latest finish that a task's constraint, deadline and progress give it."""
    element, kind = task.element, task.element.whole("ConstraintType")
    releases, deadlines = [], []
    if kind == Constraint.AS_LATE_AS_POSSIBLE:
        notices.add("the constraint As Late As Possible is not kept; these may start earlier", task.label)
    elif kind and (moment := element.moment("ConstraintDate")):
        if task.kind == "summary" and kind not in (Constraint.START_NO_EARLIER_THAN, Constraint.FINISH_NO_LATER_THAN):
            notices.add("this kind of constraint is not kept on a summary", task.label)
        else:
            start = exact(rounded_down(clock.time(moment))) - exact(task.duration) * (kind in _BINDS_FINISH)
            releases += [start] * (kind in _NOT_EARLIER)
            deadlines += [start + exact(task.duration)] * (kind in _NOT_LATER)
    if moment := element.moment("Deadline"):
        deadlines.append(exact(rounded_down(clock.time(moment))))
    has_begun = bool(element.moment("ActualStart") or element.number("PercentComplete"))
    if task.kind == "activity" and task.start and (has_begun or element.flag("Manual")):
        releases.append(exact(rounded_down(clock.time(task.start))))
        cause = "progress is not modelled" if has_begun else "manual scheduling is not kept"
        notices.add(f"{cause}; these start no earlier than saved, but may move later", task.label)
    if element.number("LevelingDelay"):
        notices.add("levelling delays are dropped, because the plan is levelled afresh", task.label)
    if element.flag("ExternalTask") or element.flag("IsSubproject"):
        notices.add("other files are not opened, so subprojects and external tasks count as plain tasks", task.label)
    return plain(max(0, *releases)) if releases else None, plain(min(deadlines)) if deadlines else None


def links_of(task: Task, by_uid: Mapping[str, Task], clock: Clock, notices: Notices) -> Iterator[PlacedLink]:
    """The links to a task from its predecessors."""
    for element in task.element.all("PredecessorLink"):
        before, kind = by_uid.get(element.id("PredecessorUID")), element.whole("Type", 1)
        if before is None and (element.flag("CrossProject") or element.id("PredecessorUID") in ("", "-1")):
            notices.add("links from other projects are left out", task.label)
        elif before is None:
            element.fail(f"{task.label} follows the unique id {element.id('PredecessorUID')}, which no task has")
        elif not 0 <= kind < len(LINK_TYPES):
            element.fail(f"the <Type> of a link must be from 0 to 3, not {kind}")
        elif before.kind != "empty":
            link: Record = {"from": before.id, "to": task.id, "type": LINK_TYPES[kind]}
            if element.whole("LagFormat") in ELAPSED_FORMATS and element.number("LinkLag"):
                notices.add("elapsed lags were turned into the working time that they covered as saved", task.label)
            yield link | {"lag": rounded_down(_lag(element, before, LINK_TYPES[kind], clock))}, element.place


def _lag(element: Element, before: Task, kind: str, clock: Clock) -> Fraction:
    amount, style = Fraction(element.number("LinkLag")), element.whole("LagFormat")
    if style in PERCENT_FORMATS:
        return amount / 100 * (before.element.minutes("Duration") or 0) / clock.minutes_in_day
    minutes = amount / LAG_STEPS_IN_MINUTE
    if style not in ELAPSED_FORMATS:
        return minutes / clock.minutes_in_day
    try:
        if event := before.start if kind[0] == "S" else before.finish:
            return clock.time(event + timedelta(minutes=float(minutes))) - clock.time(event)
    except OverflowError:
        element.fail("the lag reaches beyond the calendar")
    return minutes / 1440
