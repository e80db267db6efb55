"""The whole units in which a project's decimal times and amounts are counted."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from metasched.model.calendar import calendars_of, link_time, repetition, working_time
from metasched.model.data import ProjectData, once_per_project
from metasched.model.errors import Fault
from metasched.model.numbers import Exact, exact
from metasched.model.parts import Activity, Link, Mode, lag_values
from metasched.model.size_limits import LARGEST_HORIZON, MOST_SPLIT_PERIODS
from metasched.model.skills import able_resources


def _times(project: ProjectData) -> Iterator[float]:
    for activity in project.activities:
        yield activity.release
        yield activity.deadline or 0
        if done := activity.actuals:
            yield from (done.start, done.finish or 0, done.remaining or 0, done.stop or 0)
        for mode in activity.modes:
            yield mode.normal
    for lag in dict.fromkeys(lag for link in project.links for lag in (link.lag, link.max_lag)):
        yield from lag_values(lag)
    for resource in project.resources:
        for window in resource.calendar:
            yield from (window.start, window.finish)
    for calendar in project.calendars:
        for gap in calendar.breaks:
            yield from (gap.start, gap.finish, gap.every or 0)
    yield from (subproject.release for subproject in project.subprojects)
    yield project.status_time or 0


def _wished_times(project: ProjectData) -> Iterator[float]:
    for activity in project.activities:
        yield activity.due or 0
        yield from (activity.baseline.start, activity.baseline.finish) if activity.baseline else ()
    yield from (subproject.due or 0 for subproject in project.subprojects)


def _needs_whole_periods(project: ProjectData, activity: Activity) -> bool:
    return any(mode.shortest != mode.longest or project.work_content(activity, mode) for mode in activity.modes)


def _steps_in_periods(activity: Activity) -> bool:
    return activity.category != "A" or any(mode.shortest != mode.longest for mode in activity.modes)


def _common_factor(values: Iterable[float]) -> Exact:
    decimals = [exact(value) for value in set(values)]
    numerator = math.gcd(*(value.numerator for value in decimals)) or 1
    denominator = math.lcm(*(value.denominator for value in decimals))
    return numerator if denominator == 1 else Fraction(numerator, denominator)


@once_per_project
def time_unit(project: ProjectData) -> Exact:
    """The longest span that divides all of the project's times. Some best schedule starts on its multiples.

    Where activities may pause, it also divides one period, the due dates and the baseline, and pauses begin and end on
    its multiples.
    """
    if any(map(_steps_in_periods, project.activities)):
        return _common_factor([1, *_times(project), *_wished_times(project)])
    return _common_factor(_times(project))


def resource_units(project: ProjectData) -> dict[str, Exact]:
    """For each resource, the largest amount that divides all that can be used of it."""
    amounts: dict[str, set[float]] = {resource.id: set() for resource in project.resources}
    for activity in project.activities:
        for mode in activity.modes:
            for id, amount in mode.demands.items():
                amounts[id].add(amount)
            for id in project.work_content(activity, mode):
                amounts[id].add(1)
    for resource in project.resources:
        if resource.skills:
            amounts[resource.id].add(1)
    return {id: _common_factor(values) for id, values in amounts.items()}


def shortest_span(project: ProjectData, activity: Activity, mode: Mode) -> Exact:
    """The least time from start to finish."""
    if not (work := project.work_content(activity, mode)):
        return exact(mode.shortest)
    return max(
        -(-units // max(1, int(min(project.renewables[id].peak_capacity, mode.max_rate.get(id, units)))))
        for id, units in work.items()
    )


def longest_working(project: ProjectData, activity: Activity, mode: Mode) -> float:
    """The most periods in which a mode can work."""
    if not (work := project.work_content(activity, mode)):
        return mode.longest
    return sum(-(-units // max(1, int(mode.min_rate.get(id, 1)))) for id, units in work.items())


@once_per_project
def horizon(project: ProjectData) -> Exact:
    """A time by which some best schedule ends: all durations and lags, end to end.

    Once calendars only repeat, idle time can be cut out in whole cycles, so each piece of work waits less than one.
    """
    breaks_settled, cycle = repetition({gap for calendar in project.calendars for gap in calendar.breaks})
    settled = [project.status_time or 0, *map(project.release_of, project.activities)]
    settled += [window.finish for resource in project.resources for window in resource.calendar]
    settled += [done.finish or done.stop or done.start for each in project.activities if (done := each.actuals)]
    working = (max(_longest_span(project, each, mode, cycle) for mode in each.modes) for each in project.activities)
    remaining = (exact(each.actuals.remaining or 0) * (1 + cycle) for each in project.activities if each.actuals)
    waits = (_longest_wait(project, link) for link in project.links)
    return max(breaks_settled, exact(max(settled))) + sum(working) + sum(remaining) + sum(waits)


def _longest_span(project: ProjectData, activity: Activity, mode: Mode, cycle: Exact) -> Exact:
    work = exact(longest_working(project, activity, mode))
    if not cycle:
        return work
    staff = {each.working_time for need in mode.skills for each in able_resources(project, need)}
    shared = working_time(project, {*calendars_of(project, activity, mode), *staff})
    # Where those who could be chosen share no time, a team may have as little as one step in each cycle.
    if activity.may_pause or (any(staff) and shared.repetition[1] and not shared.work_per_cycle):
        return work // time_unit(project) * cycle + cycle
    return shared.longest(work) + cycle


def _longest_wait(project: ProjectData, link: Link) -> Exact:
    wait = exact(max(0, *lag_values(link.lag), 0 if link.max_lag is None else -min(lag_values(link.max_lag))))
    return link_time(project, link).longest(wait) if link.working_time else wait


def unit_faults(project: ProjectData) -> list[Fault]:
    """Faults in a project whose times cannot be counted in whole steps."""
    stepping = next(
        (each for each in project.activities if _steps_in_periods(each) and _needs_whole_periods(project, each)), None
    )
    decimal = stepping and next(
        (time for time in (*_times(project), *_wished_times(project)) if time != int(time)), None
    )
    if stepping and decimal:
        cause = (
            f"rates and duration ranges step in whole periods, but the project has the time {decimal}; "
            "use a smaller unit of time"
        )
        return [Fault(cause, f"activity {stepping.id!r}", ("activities", project.positions[stepping.id]))]
    if horizon(project) / min(1, time_unit(project)) > LARGEST_HORIZON:
        return [Fault(f"the durations and lags add up to over {LARGEST_HORIZON:,} steps; use a larger unit of time")]
    split = (activity for activity in project.activities if activity.category != "A")
    if sum(
        max(longest_working(project, each, mode) for mode in each.modes) for each in split
    ) > MOST_SPLIT_PERIODS * min(1, time_unit(project)):
        return [Fault(f"categories B, C and D add up to over {MOST_SPLIT_PERIODS:,} steps; use larger units")]
    return []
