"""Reads a plan that Microsoft Project, or a program that speaks its XML, has saved."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime

from metasched.formats.native.calendar import span_text
from metasched.formats.notices import Notices, listed, warn
from metasched.formats.project_xml.calendars import Calendar, Calendars
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.codes import CENTS
from metasched.formats.project_xml.elements import Element, parse_plan
from metasched.formats.project_xml.resources import read_resources
from metasched.formats.project_xml.saved_dates import reconcile
from metasched.formats.project_xml.tasks import Task, links_of, read_tasks, settle_duration, window_of
from metasched.formats.shared.draft import Draft, Places, Record
from metasched.formats.shared.summaries import SummaryLinks, members_of, narrow_window
from metasched.model.checks import Checks
from metasched.model.dates import WEEKDAYS
from metasched.model.errors import Fault, InputError
from metasched.model.numbers import plain, rounded_down
from metasched.model.outline import check_working_hours


def read_project_xml(text: str) -> Draft:
    """The project in a plan. One period is a working day of the plan's calendar."""
    faults: list[Fault] = []
    plan, notices, places = parse_plan(text, faults), Notices(), Places()
    tasks, calendars = read_tasks(plan), Calendars(plan)
    by_uid = _by_uid(tasks)
    start = _start(plan, tasks)
    clock = _clock(start or datetime(2000, 1, 3), calendars.of_project, faults)
    resources = read_resources(plan, by_uid, calendars, clock, notices)
    for task in tasks:
        _settle(task, calendars, clock, notices)
    outline, working = [task.row for task in tasks], [task for task in tasks if task.kind == "activity"]
    activities = [_activity(task) for task in working]
    _set_windows(tasks, activities, rounded_down(clock.time(start)) if start else 0, clock, notices)

    saved = {
        task.id: (float(clock.time(task.start)), float(clock.time(task.finish)))
        for task in working
        if task.start and task.finish
    }
    links = [link for task in tasks if task.kind != "empty" for link in links_of(task, by_uid, clock, notices)]
    links = SummaryLinks(outline, activities, notices, saved).resolve(links)

    places.update((("activities", index), task.element.place) for index, task in enumerate(working))
    places.update((("outline", index), task.element.place) for index, task in enumerate(tasks))
    data = _settings(plan, start, calendars.of_project)
    for key, placed in (("resources", resources), ("links", links)):
        data[key] = [record for record, _ in placed]
        places.update(((key, index), place) for index, (_, place) in enumerate(placed))
    data["costs"] = {"fixed": _money(math.fsum(task.cost for task in tasks if task.kind == "summary"))}
    data |= {"activities": activities, "outline": [asdict(row) for row in outline]}
    if not faults:
        reconcile(working, data, clock, notices)
        notices.warn()
    return Draft(data, places, faults)


def _by_uid(tasks: Sequence[Task]) -> dict[str, Task]:
    by_uid: dict[str, Task] = {}
    for task in tasks:
        if (uid := task.element.id("UID")) and by_uid.setdefault(uid, task) is not task:
            task.element.fail(f"the unique id {uid} is already that of {by_uid[uid].label}; give each task its own")
    return by_uid


def _start(plan: Element, tasks: Sequence[Task]) -> datetime | None:
    """The project's start; or that of its first task, where that is earlier."""
    if not plan.flag("ScheduleFromStart", default=True):
        warn("the plan is scheduled back from its finish date; it is now scheduled forward from its start")
    stated = plan.moment("StartDate")
    first = min((task.start for task in tasks if task.start and task.kind == "activity"), default=stated)
    if stated and first and first.date() < stated.date():
        warn(f"a task is saved as starting on {first.date()}, before the project does; the project now starts then")
        return first
    return stated or first


def _clock(start: datetime, calendar: Calendar, faults: list[Fault]) -> Clock:
    place = f"calendar {calendar.name!r}"
    if not calendar.workdays:
        raise InputError([*faults, Fault("no day of the week is worked; make at least one a working day", place)])
    checks = Checks([], place)
    check_working_hours(checks, calendar.usual_hours)
    if checks.faults:
        raise InputError([*faults, *checks.faults])
    if uneven := [WEEKDAYS[day] for day in calendar.workdays if calendar.week[day] != calendar.usual_hours]:
        warn(f"{place}: every working day is taken to have the same hours, also {listed(uneven)}; dates may shift")
    if special := sorted(calendar.special_days):
        warn(f"{place}: extra working days and changed hours are not kept: {listed(map(str, special))}")
    if calendar.has_other_weeks:
        warn(f"{place}: its other work weeks are not kept; the default week holds throughout")
    return Clock(start.date(), calendar.workdays, calendar.days_off, calendar.usual_hours)


def _settle(task: Task, calendars: Calendars, clock: Clock, notices: Notices) -> None:
    if task.kind == "inactive":
        notices.add("inactive tasks are left out", task.label)
    task.cost += task.element.number("FixedCost") / CENTS
    if task.kind != "activity":
        return
    if calendars.find(task.element.id("CalendarUID")) not in (None, calendars.of_project):
        notices.add("task calendars are not kept; these work to the project's", task.label)
        task.stretched_by = "a task has a calendar of its own"
    elif task.element.moment("Resume") and not task.stretched_by:
        task.stretched_by = "the work is split or contoured"
    settle_duration(task, clock, notices)


def _money(amount: float) -> float:
    return plain(round(amount, 6))


def _activity(task: Task) -> Record:
    mode = {"duration": task.duration, "demands": task.demands, "cost": _money(task.cost)}
    return {"id": task.id, "name": task.element.text("Name"), "modes": [mode]}


def _set_windows(
    tasks: Sequence[Task], activities: list[Record], opening: float, clock: Clock, notices: Notices
) -> None:
    """Hold each activity to its own dates, its summaries' and the hour at which the project begins."""
    members, by_id = members_of([task.row for task in tasks]), {activity["id"]: activity for activity in activities}
    for activity in activities:
        narrow_window(activity, opening, None)
    for task in tasks:
        if task.kind in ("activity", "summary"):
            window = window_of(task, clock, notices)
            for id in members[task.id] if task.kind == "summary" else [task.id]:
                narrow_window(by_id[id], *window)


def _settings(plan: Element, start: datetime | None, calendar: Calendar) -> Record:
    data: Record = {
        "start_date": start and start.date(),
        "workdays": [WEEKDAYS[day] for day in calendar.workdays],
        "holidays": sorted(calendar.days_off),
        "working_hours": [span_text(span) for span in calendar.usual_hours],
    }
    name = plan.text("Title") or plan.text("Name").removesuffix(".xml")
    return data | {"name": name} if name else data
