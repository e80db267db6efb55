"""Writes a project or a schedule as a plan for Microsoft Project. Fields are in the order that Project saves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import count

from metasched.formats.notices import listed, warn
from metasched.formats.project_xml import codes
from metasched.formats.project_xml.bars import Bar, Plan, plan_of_project, plan_of_schedule
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.markup import duration_text, element
from metasched.formats.project_xml.numbering import numbered_rows
from metasched.formats.project_xml.setting_writer import calendar_element, resource_element
from metasched.formats.shared.losses import warn_of_losses
from metasched.formats.shared.summaries import members_of
from metasched.model.graphs import components
from metasched.model.outline import OutlineRow
from metasched.model.parts import Link, Mode, lag_between
from metasched.model.project import Project
from metasched.model.schedule import Schedule

_HELD = (
    "name",
    "start_date",
    "workdays",
    "holidays",
    "working_hours",
    "outline",
    "fixed",
    "calendar",
    "names",
    "release",
    "deadline",
    "cost",
    "type",
    "lag",
)


def project_xml(project: Project, schedule: Schedule | None = None) -> str:
    """The XML of a schedule; or without one, of the project in its first modes at their earliest dates."""
    plan = plan_of_schedule(project, schedule) if schedule else plan_of_project(project)
    start = project.start_date or date.today()
    clock = Clock(start, project.workdays, project.holidays, project.working_hours)
    rows = numbered_rows(project, plan.bars)
    _warn(project, schedule, plan, clock, rows)
    settings = {
        "SaveVersion": 14,
        "Name": project.name,
        "Title": project.name,
        "ScheduleFromStart": True,
        "StartDate": datetime.combine(start, clock.moment(0).time()),
        "FinishDate": clock.moment(max((bar.finish for bar in plan.bars.values()), default=0), at_end=True),
        "CalendarUID": 1,
        "DefaultStartTime": clock.moment(0).time(),
        "DefaultFinishTime": clock.moment(1, at_end=True).time(),
        "MinutesPerDay": clock.minutes_in_day,
        "MinutesPerWeek": clock.minutes_in_day * len(set(project.workdays)),
        "DaysPerMonth": 20,
        "DurationFormat": codes.DAYS_FORMAT,
        "NewTasksAreManual": False,
    }
    resources = [resource_element(uid, resource, clock) for uid, resource in enumerate(project.resources, 1)]
    parts = [
        element("Calendars", calendar_element(project)),
        element("Tasks", *_tasks(project, plan, rows, clock)),
        element("Resources", *resources),
        element("Assignments", *_assignments(project, plan, rows, clock)),
    ]
    root = element("Project", settings, *parts).replace("<Project>", f'<Project xmlns="{codes.NAMESPACE}">', 1)
    return f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{root}\n'


def _warn(
    project: Project, schedule: Schedule | None, plan: Plan, clock: Clock, rows: Sequence[tuple[int, OutlineRow]]
) -> None:
    if project.start_date is None:
        warn(f"the project has no start date, so the plan starts today, {clock.days.start}, with a period as a day")
    if schedule is None:
        warn_of_losses(project, "Project XML", _HELD)
    elif uneven := [entry.id for entry in schedule.activities if len(entry.segments) > 1]:
        warn(f"pauses and changing rates are written as one bar with the average units: {listed(uneven)}")
    if renamed := [f"{row.id} as {id}" for id, row in rows[1:] if row.id != str(id)]:
        warn(f"Project numbers its rows, so ids are written as numbers: {listed(renamed)}")
    if any(link.predecessor == link.successor for link in plan.links) or _has_cycle(plan):
        warn("the links form a cycle, which Microsoft Project does not accept")


def _has_cycle(plan: Plan) -> bool:
    nodes = {id: node for node, id in enumerate(plan.bars)}
    successors: list[list[int]] = [[] for _ in nodes]
    for link in plan.links:
        successors[nodes[link.predecessor]].append(nodes[link.successor])
    return any(len(members) > 1 for members in components(successors))


def _tasks(project: Project, plan: Plan, rows: Sequence[tuple[int, OutlineRow]], clock: Clock) -> Iterator[str]:
    members, uids = members_of([row for _, row in rows]), {row.id: row.uid for _, row in rows}
    links: dict[str, list[str]] = defaultdict(list)
    for link in plan.links:
        links[link.successor].append(_link(link, uids[link.predecessor], clock))
    numbers: list[int] = []
    for id, row in rows:
        if row.kind == "empty":
            yield element("Task", {"UID": row.uid, "ID": id, "IsNull": True})
            continue
        numbers = (
            [*(numbers + [1] * row.level)[: row.level - 1], ([*numbers, *[0] * row.level])[row.level - 1] + 1]
            if row.level
            else []
        )
        bar = (
            plan.bars[row.id]
            if row.kind == "activity"
            else _spanning([plan.bars[each] for each in members.get(row.id, ())])
        )
        activity = project.activity(row.id) if row.id in project.positions else None
        place = {
            "UID": row.uid,
            "ID": id,
            "Name": activity.label if activity else row.name,
            "Active": row.kind != "inactive",
            "Manual": False,
            "IsNull": False,
            "OutlineNumber": ".".join(map(str, numbers)) or "0",
            "OutlineLevel": row.level,
        }
        cost = bar.mode.cost if id else plan.fixed_cost
        deadline = activity.deadline if activity and row.kind == "activity" else None
        yield element("Task", place, _timing(row, bar, cost, deadline, clock), *links.get(row.id, ()))


def _spanning(bars: Sequence[Bar]) -> Bar:
    start = min((bar.start for bar in bars), default=0)
    return Bar(start, Mode(float(max((bar.finish for bar in bars), default=0) - start)), 0)


def _timing(row: OutlineRow, bar: Bar, cost: float, deadline: float | None, clock: Clock) -> dict[str, object]:
    is_instant = bar.start == bar.finish
    start = clock.moment(bar.start, at_end=is_instant and bar.start != bar.held_until)
    constraint = codes.Constraint.START_NO_EARLIER_THAN if bar.held_until else codes.Constraint.AS_SOON_AS_POSSIBLE
    return {
        "Start": start,
        "Finish": start if is_instant else clock.moment(bar.finish, at_end=True),
        "Duration": duration_text(clock.seconds(bar.mode.normal)),
        "DurationFormat": codes.DAYS_FORMAT,
        "Milestone": is_instant and row.kind == "activity",
        "Summary": row.kind == "summary",
        "FixedCost": cost * codes.CENTS,
        "RemainingDuration": duration_text(clock.seconds(bar.mode.normal)),
        "ConstraintType": constraint.value,
        "ConstraintDate": clock.moment(bar.held_until) if bar.held_until else None,
        "Deadline": None if deadline is None else clock.moment(deadline, at_end=True),
    }


def _link(link: Link, predecessor: int | None, clock: Clock) -> str:
    lag = round(lag_between(link.lag, 0, 0) * clock.minutes_in_day * codes.LAG_STEPS_IN_MINUTE)
    fields = {"PredecessorUID": predecessor, "Type": codes.LINK_TYPES.index(link.type), "LinkLag": lag}
    return element("PredecessorLink", fields, {"LagFormat": codes.DAYS_FORMAT})


def _assignments(project: Project, plan: Plan, rows: Sequence[tuple[int, OutlineRow]], clock: Clock) -> Iterator[str]:
    resource_uids = {resource.id: uid for uid, resource in enumerate(project.resources, 1)}
    uids = count(1)
    for row, bar in ((row, plan.bars[row.id]) for _, row in rows if row.kind == "activity"):
        for id, units in bar.mode.demands.items():
            # Project keeps an amount of material as that many hours of work.
            seconds = clock.seconds(units * bar.mode.normal) if id in project.renewables else round(units * 3600)
            fields = {"UID": next(uids), "TaskUID": row.uid, "ResourceUID": resource_uids[id]}
            work = duration_text(seconds)
            if units:
                yield element("Assignment", fields, {"RemainingWork": work, "Units": units, "Work": work})
