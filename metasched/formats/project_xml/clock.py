"""Turns moments into times in working days, and back."""

import math
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from fractions import Fraction

from metasched.model.dates import WorkingDays
from metasched.model.outline import WorkingHours, minutes_worked


class Clock:
    """A working calendar with the same hours on each working day."""

    def __init__(self, start: date, workdays: Iterable[int], holidays: Iterable[date], hours: WorkingHours) -> None:
        self.days = WorkingDays(start, workdays, holidays)
        self.hours = hours
        self.minutes_in_day = minutes_worked(hours)

    def time(self, moment: datetime) -> Fraction:
        """The working days, and the share of one, that have passed by a moment."""
        whole = self.days.before(moment.date())
        if self.days.through(moment.date()) == whole:
            return Fraction(whole)
        now = moment.hour * 3600 + moment.minute * 60 + moment.second
        worked = sum(max(0, min(now, 60 * finish) - 60 * start) for start, finish in self.hours)
        return whole + Fraction(worked, 60 * self.minutes_in_day)

    def seconds(self, time: float | Fraction) -> int:
        """A span of working time, in seconds."""
        return round(time * self.minutes_in_day * 60)

    def moment(self, time: float | Fraction, *, at_end: bool = False) -> datetime:
        """When a time is reached. With `at_end`, it is the evening on which work stops, and not the next morning."""
        seconds, in_day = self.seconds(time), self.minutes_in_day * 60
        at_end = at_end and seconds > 0
        number = math.ceil(Fraction(seconds, in_day)) - 1 if at_end else seconds // in_day
        left = seconds - number * in_day
        for start, finish in self.hours:
            if left < (finish - start) * 60 + at_end:
                break
            left -= (finish - start) * 60
        day = min(self.days.day(number), date.max - timedelta(1))
        return datetime.combine(day, datetime.min.time()) + timedelta(minutes=start, seconds=left)
