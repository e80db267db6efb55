"""The calendars of a plan: their weeks, and their exceptions, also those that recur."""

from calendar import monthrange
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from metasched.formats.project_xml.elements import Element
from metasched.model.errors import InputError
from metasched.model.outline import MINUTES_IN_DAY, OFFICE_HOURS, WorkingHours
from metasched.model.size_limits import DEEPEST_NESTING, MOST_EXCEPTION_DAYS

_YEARLY, _YEARLY_BY_POSITION, _MONTHLY, _MONTHLY_BY_POSITION, _WEEKLY, _EVERY_FEW_DAYS = range(2, 8)
_LAST_POSITION = 4


@dataclass(frozen=True)
class Calendar:
    """The hours of each day of the week, from Monday, and the days that differ.

    `special_days` are worked, but at other hours than their day of the week.
    """

    week: tuple[WorkingHours, ...] = (OFFICE_HOURS,) * 5 + ((), ())
    days_off: frozenset[date] = frozenset()
    special_days: frozenset[date] = frozenset()
    name: str = field(default="", compare=False)
    has_other_weeks: bool = False

    @property
    def workdays(self) -> tuple[int, ...]:
        """The days of the week that are worked."""
        return tuple(day for day, hours in enumerate(self.week) if hours)

    @property
    def usual_hours(self) -> WorkingHours:
        """The hours of most working days."""
        return Counter(filter(None, self.week)).most_common(1)[0][0]


class Calendars:
    """Finds calendars by their unique id. Each is read when it is first wanted, on top of its base calendar."""

    def __init__(self, plan: Element) -> None:
        self._elements = {element.id("UID"): element for element in plan.all("Calendars", "Calendar")}
        self._read: dict[str, Calendar] = {}
        self._days_left = MOST_EXCEPTION_DAYS
        first = next(iter(self._elements), "")
        self.of_project = self.find(plan.id("CalendarUID") or first) or Calendar()

    def find(self, uid: str, depth: int = 0) -> Calendar | None:
        """The calendar with this id, if there is one."""
        if uid in self._elements and uid not in self._read and depth < DEEPEST_NESTING:
            element = self._elements[uid]
            base = None if element.flag("IsBaseCalendar") else self.find(element.id("BaseCalendarUID"), depth + 1)
            self._read[uid] = self._derived(base or Calendar(), element)
        return self._read.get(uid)

    def _derived(self, base: Calendar, element: Element) -> Calendar:
        week = list(base.week)
        exceptions = element.all("Exceptions", "Exception")
        for day in element.all("WeekDays", "WeekDay"):
            if 1 <= day.whole("DayType") <= 7:  # Sunday is 1.
                week[(day.whole("DayType") - 2) % 7] = _hours(day)
            else:
                exceptions.append(day)
        days_off, special = set(base.days_off), set(base.special_days)
        for exception in exceptions:
            days, hours = set(self._days_of(exception)), _hours(exception)
            if hours:
                days_off -= days
                special |= {day for day in days if hours != week[day.weekday()]}
            else:
                days_off |= days
        has_other_weeks = base.has_other_weeks or bool(element.all("WorkWeeks", "WorkWeek", "WeekDays", "WeekDay"))
        derived = Calendar(tuple(week), frozenset(days_off), frozenset(special - days_off), "", has_other_weeks)
        return replace(derived, name=element.text("Name"))

    def _days_of(self, exception: Element) -> Iterator[date]:
        for period in exception.all("TimePeriod"):
            begin, end = period.moment("FromDate"), period.moment("ToDate")
            if not (begin and end):
                continue
            count = (end.date() - begin.date()).days + 1
            self._days_left -= max(0, count)
            if self._days_left < 0:
                raise InputError(f"the calendars' exceptions span more than the limit of {MOST_EXCEPTION_DAYS:,} days")
            days = (begin.date() + timedelta(step) for step in range(count))
            yield from (day for day in days if _recurs_on(exception, begin.date(), day))


def _hours(day: Element) -> WorkingHours:
    if not day.flag("DayWorking"):
        return ()
    spans = [each for each in day.all("WorkingTimes", "WorkingTime") if each.text("FromTime")]
    return (
        tuple(sorted((span.clock("FromTime"), span.clock("ToTime") or MINUTES_IN_DAY) for span in spans))
        or OFFICE_HOURS
    )


def _recurs_on(rule: Element, first: date, day: date) -> bool:
    kind, every = rule.whole("Type", 1), max(1, rule.whole("Period", 1))
    if kind == _WEEKLY:
        weeks = day.toordinal() // 7 - first.toordinal() // 7
        return weeks % every == 0 and bool(rule.whole("DaysOfWeek") >> day.isoweekday() % 7 & 1)
    if kind in (_YEARLY, _YEARLY_BY_POSITION):
        in_month = day.month == rule.whole("Month") + 1
    elif kind in (_MONTHLY, _MONTHLY_BY_POSITION):
        in_month = ((day.year - first.year) * 12 + day.month - first.month) % every == 0
    else:
        return kind != _EVERY_FEW_DAYS or (day - first).days % every == 0
    if kind in (_YEARLY, _MONTHLY):
        return in_month and day.day == min(rule.whole("MonthDay"), monthrange(day.year, day.month)[1])
    return in_month and day.day == _day_by_position(rule, day)


def _day_by_position(rule: Element, in_month: date) -> int:
    """Such as the last Monday of a month. The items are any day, a weekday, a weekend day, and then Sunday on."""
    item, position = rule.whole("MonthItem"), rule.whole("MonthPosition")
    weekdays = {0: range(7), 1: range(5), 2: range(5, 7)}.get(item, ((item - 4) % 7,))
    opening, length = monthrange(in_month.year, in_month.month)
    days = [number + 1 for number in range(length) if (opening + number) % 7 in weekdays]
    return days[position if 0 <= position < _LAST_POSITION else -1]
