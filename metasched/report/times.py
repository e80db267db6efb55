"""Times as views write them: dates where the project has a start date, and else periods."""

import math

from metasched.model.dates import dates_of, finish_date_of, start_date_of
from metasched.model.project import Project
from metasched.model.schedule import ScheduledActivity
from metasched.report.text import number


def start_text(project: Project, time: float) -> str:
    """When something starts."""
    return str(start_date_of(project, time)) if project.start_date else number(time)


def finish_text(project: Project, time: float) -> str:
    """When something finishes: with dates, its last working day."""
    return str(finish_date_of(project, time)) if project.start_date else number(time)


def span_texts(project: Project, entry: ScheduledActivity) -> tuple[str, str]:
    """An activity's start and finish."""
    if not project.start_date:
        return number(entry.start), number(entry.finish)
    first, last = dates_of(project, entry.start, entry.finish, entry.id)
    return str(first), str(last)


def round_step(least: float) -> float:
    """The first of 1, 2 or 5 times a power of ten that is at least `least`."""
    power: float = 10 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def round_ticks(end: float, most: int) -> list[float]:
    """Round times from 0 to `end`, with at most `most` steps between them. They are whole unless `end` is tiny."""
    if end <= 0:
        return [0]
    step = round_step(max(end / max(1, most), 1 if end >= 2 else 0))
    return [index * step for index in range(int(end / step + 1e-9) + 1)]
