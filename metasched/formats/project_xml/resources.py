"""A plan's resources, when they are available, and what their assignments demand and cost."""

from bisect import bisect_right
from collections.abc import Mapping
from datetime import datetime
from fractions import Fraction
from itertools import pairwise

from metasched.formats.notices import Notices
from metasched.formats.project_xml.calendars import Calendar, Calendars
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.codes import CENTS, COST, LAST_MOMENT, MATERIAL, WORK
from metasched.formats.project_xml.elements import Element
from metasched.formats.project_xml.tasks import Task
from metasched.formats.shared.draft import Record
from metasched.model.numbers import DECIMALS, exact, plain, rounded_down

Span = tuple[float, float, float]
"""A start, a finish and the capacity between them."""

_OPEN_END = datetime.fromisoformat(LAST_MOMENT).date()


def read_resources(
    plan: Element, by_uid: Mapping[str, Task], calendars: Calendars, clock: Clock, notices: Notices
) -> list[tuple[Record, str]]:
    """The resources with their places. The tasks get their demands and costs."""
    elements = {each.id("UID"): each for each in plan.all("Resources", "Resource") if not each.flag("IsNull")}
    records: dict[str, Record] = {}
    taken: set[str] = set()
    for uid, element in elements.items():
        if _type(element) != COST and (uid != "0" or element.text("Name")):
            name = element.text("Name") or "resource"
            id = f"{name} {uid}" if name in taken or not element.text("Name") else name
            taken.add(id)
            records[uid] = {"id": id, "capacity": 0, "renewable": _type(element) == WORK}
    own_calendars = {
        uid: calendars.find(element.id("CalendarUID")) or calendars.of_project for uid, element in elements.items()
    }
    for assignment in plan.all("Assignments", "Assignment"):
        task, uid = by_uid.get(assignment.id("TaskUID")), assignment.id("ResourceUID")
        if task and uid in elements and task.kind in ("activity", "summary"):
            task.cost += _cost(assignment, elements[uid], task)
            if uid in records:
                _assign(assignment, records[uid], task, notices)
                if records[uid]["renewable"] and own_calendars[uid] != calendars.of_project:
                    task.stretched_by = "a resource works to a calendar of its own"
    for uid, record in records.items():
        if record["renewable"]:
            record |= _availability(elements[uid], _days_off(own_calendars[uid], calendars.of_project, clock), clock)
            _remark_on_calendar(record["id"], own_calendars[uid], calendars.of_project, notices)
    return [(record, elements[uid].place) for uid, record in records.items()]


def _type(resource: Element) -> int:
    return COST if resource.flag("IsCostResource") else resource.whole("Type", WORK)


def _assign(assignment: Element, resource: Record, task: Task, notices: Notices) -> None:
    units = round(assignment.number("Units", 1), DECIMALS)
    if task.kind == "summary":
        notices.add("resources that are assigned to a summary are paid for, but not held", task.label)
        return
    task.demands[resource["id"]] = plain(exact(task.demands.get(resource["id"], 0)) + exact(units))
    if not resource["renewable"]:
        # Project knows no limit on a material, so there is as much as the plan takes.
        resource["capacity"] = plain(exact(resource["capacity"]) + exact(max(0, units)))
    elif assignment.number("Delay") or assignment.number("LevelingDelay") or assignment.whole("WorkContour"):
        notices.add("assignment delays and work contours are not kept; the units are held throughout", task.label)
        task.stretched_by = task.stretched_by or "the work is split or contoured"


def _cost(assignment: Element, resource: Element, task: Task) -> float:
    """The saved cost, which covers overtime and rate tables; or else work times rate, and the cost per use."""
    if saved := assignment.number("Cost"):
        return saved / CENTS
    units, rate, per_use = assignment.number("Units", 1), resource.number("StandardRate"), resource.number("CostPerUse")
    if _type(resource) == MATERIAL:
        return units * rate + per_use / CENTS
    work = assignment.minutes("Work")
    minutes = units * float(task.element.minutes("Duration") or 0) if work is None else float(work)
    return minutes / 60 * rate + units * per_use / CENTS


def _days_off(own: Calendar, project: Calendar, clock: Clock) -> set[int]:
    """The numbers of the project's working days on which a resource has a day off."""
    days = own.days_off - project.days_off
    return {number for day in days if 0 <= (number := clock.days.before(day)) < clock.days.through(day)}


def _remark_on_calendar(id: str, own: Calendar, project: Calendar, notices: Notices) -> None:
    if (
        own.week != project.week
        or own.special_days != project.special_days
        or own.has_other_weeks > project.has_other_weeks
    ):
        notices.add("the working hours in a resource's own calendar are not kept; it works the project's", repr(id))
    if own.days_off - project.days_off:
        notices.add(
            "no task is split around a resource's days off, as Project would; it runs before or after", repr(id)
        )


def _availability(resource: Element, days_off: set[int], clock: Clock) -> Record:
    """A resource's lasting capacity, and the windows in which it has another."""
    spans = sorted(_spans(resource, clock))
    starts = [start for start, _, _ in spans]

    def capacity_at(time: float) -> float:
        index = bisect_right(starts, time) - 1
        return spans[index][2] if index >= 0 and time < spans[index][1] and int(time) not in days_off else 0

    ends = {end for span in spans for end in span[:2] if end < float("inf")}
    times = sorted({0, *ends, *days_off, *(day + 1 for day in days_off)})
    lasting = capacity_at(times[-1])
    windows: list[Record] = []
    for start, finish in pairwise(times):
        if windows and (windows[-1]["finish"], windows[-1]["capacity"]) == (start, capacity_at(start)):
            windows[-1]["finish"] = finish
        elif capacity_at(start) != lasting:
            windows.append({"start": start, "finish": finish, "capacity": capacity_at(start)})
    return {"capacity": lasting, "calendar": windows}


def _spans(resource: Element, clock: Clock) -> list[Span]:
    spans = []
    for period in resource.all("AvailabilityPeriods", "AvailabilityPeriod") or [resource]:
        begin, end = period.moment("AvailableFrom"), period.moment("AvailableTo")
        start = rounded_down(max(Fraction(0), clock.time(begin))) if begin else 0
        finish = rounded_down(clock.time(end)) if end and end.date() != _OPEN_END and end.year < 2149 else float("inf")
        if start < finish:
            spans.append(
                (start, finish, round(period.number("AvailableUnits", resource.number("MaxUnits", 1)), DECIMALS))
            )
    return spans
