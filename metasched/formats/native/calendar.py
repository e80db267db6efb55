"""Reads `start_date`, `workdays` and `holidays`."""

import warnings
from datetime import date, datetime
from typing import Any

from metasched.formats.draft import Record
from metasched.formats.native.records import list_in
from metasched.model.checks import Checks, shown
from metasched.model.dates import WEEKDAYS
from metasched.model.errors import InputError, InputWarning
from metasched.model.spelt_dates import parse_date


def read_calendar(checks: Checks, values: Record) -> Record:
    """The project's calendar fields, as far as they are given."""
    calendar: Record = {}
    if "start_date" in values:
        calendar["start_date"] = _date(checks, "start_date", values["start_date"])
    if "workdays" in values:
        calendar["workdays"] = _workdays(checks, list_in(checks, values, "workdays"))
    holidays = [_date(checks, "holidays", each) for each in list_in(checks, values, "holidays")]
    return calendar | {"holidays": [day for day in holidays if day]}


def weekday_named(name: str) -> int | None:
    """The day of the week, from Monday as 0, whose name begins so."""
    start = name.strip().rstrip(".").title()
    return next((number for number, day in enumerate(WEEKDAYS) if len(start) > 1 and day.startswith(start)), None)


def _date(checks: Checks, key: str, value: Any) -> date | None:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    try:
        return parse_date(value if isinstance(value, str) else shown(value))
    except InputError as error:
        checks.fail(key, f"{key}: {error}")
        return None


def _workdays(checks: Checks, days: list[Any]) -> list[int]:
    if days and all(type(day) is int for day in days) and (set(days) <= set(range(7)) or set(days) <= set(range(1, 8))):
        numbers = sorted({day - (0 not in days) for day in days})
        names = ", ".join(WEEKDAYS[number][:3] for number in numbers)
        warnings.warn(f"workdays {days[:7]} were read as {names}; write their names to be sure", InputWarning, 2)
        return numbers
    named = [weekday_named(day) if isinstance(day, str) else None for day in days]
    if None in named:
        checks.fail("workdays", f'workdays must be names such as "Mon", not {shown(days[named.index(None)])}')
    return sorted({day for day in named if day is not None})
