"""The calendar and the resources of a plan that is written."""

from collections.abc import Iterator
from datetime import date

from metasched.formats.project_xml import codes
from metasched.formats.project_xml.clock import Clock
from metasched.formats.project_xml.markup import element
from metasched.model.outline import WorkingHours
from metasched.model.parts import Resource
from metasched.model.project import Project


def calendar_element(project: Project) -> str:
    """The project's week and holidays, as the calendar with the unique id 1."""
    week = [_weekday(code, project.working_hours if (code - 2) % 7 in project.workdays else ()) for code in range(1, 8)]
    holidays = [_holiday(day) for day in sorted(set(project.holidays))]
    head = {"UID": 1, "Name": "Standard", "IsBaseCalendar": True, "BaseCalendarUID": -1}
    return element("Calendar", head, element("WeekDays", *week), *[element("Exceptions", *holidays)] * bool(holidays))


def _weekday(code: int, hours: WorkingHours) -> str:
    spans = [element("WorkingTime", {"FromTime": _clock(start), "ToTime": _clock(finish)}) for start, finish in hours]
    return element(
        "WeekDay", {"DayType": code, "DayWorking": bool(hours)}, *[element("WorkingTimes", *spans)] * bool(hours)
    )


def _clock(minutes: int) -> str:
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}:00"


def _holiday(day: date) -> str:
    period = element("TimePeriod", {"FromDate": f"{day}T00:00:00", "ToDate": f"{day}T23:59:00"})
    rule = {"Occurrences": 1, "Name": "Holiday", "Type": 1, "DayWorking": False}
    return element("Exception", {"EnteredByOccurrences": False}, period, rule)


def resource_element(uid: int, resource: Resource, clock: Clock) -> str:
    """A renewable resource as work, with its windows as periods of availability; any other as a material."""
    fields = {"UID": uid, "ID": uid, "Name": resource.id, "Type": codes.WORK if resource.renewable else codes.MATERIAL}
    units = {"IsNull": False, "MaxUnits": resource.capacity if resource.renewable else None}
    periods = [element("AvailabilityPeriods", *_periods(resource, clock))] if resource.calendar else []
    return element("Resource", fields, units, *periods)


def _periods(resource: Resource, clock: Clock) -> Iterator[str]:
    def period(start: float, finish: float | None, units: float) -> str:
        begin = clock.moment(start) if start else codes.FIRST_MOMENT
        end = codes.LAST_MOMENT if finish is None else clock.moment(finish, at_end=True)
        return element("AvailabilityPeriod", {"AvailableFrom": begin, "AvailableTo": end, "AvailableUnits": units})

    reached: float = 0
    for window in sorted(resource.calendar, key=lambda each: each.start):
        if reached < window.start:
            yield period(reached, window.start, resource.capacity)
        yield period(window.start, window.finish, window.capacity)
        reached = window.finish
    yield period(reached, None, resource.capacity)
