"""Checks a schedule against every rule of its project. Plain Python that shares nothing with the decoder."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from metasched.model.calendar import WorkingTime, activity_time, link_time
from metasched.model.numbers import Exact, exact, exceeds, plain
from metasched.model.parts import Activity, Link, Mode, lag_between
from metasched.model.progress import has_progress, remaining_work
from metasched.model.project import Project
from metasched.model.schedule import TOTALS, Schedule, ScheduledActivity, Segment
from metasched.model.skills import assignment_faults
from metasched.model.units import time_unit
from metasched.model.usage import load_profiles, mode_of, periods_worked, segments_of, stock_spent
from metasched.objectives.totals import make_schedule

_REPORTED_TOLERANCE = 1e-6


def verify(project: Project, schedule: Schedule) -> list[str]:
    """Each rule that the schedule breaks, in words. An empty list means that it is valid.

    Parameters
    ----------
    project
        The project, with any overrides applied.
    schedule
        The schedule to check, totals included.
    """
    if faults := list(_identity_faults(project, schedule)):
        return faults
    return [*_rule_faults(project, schedule), *_total_faults(project, schedule)]


def _rule_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    if has_progress(project):
        remaining = remaining_work(project)
        yield from remaining.changes_to_the_past(schedule)
        project, schedule = remaining.project, remaining.part_of(schedule)
    for entry in schedule.activities:
        for fault in _activity_faults(project, entry):
            yield f"activity {entry.id!r} {fault}"
    yield from _link_faults(project, schedule)
    yield from _resource_faults(project, schedule)


def _identity_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    for id, count in Counter(entry.id for entry in schedule.activities).items():
        if count > 1:
            yield f"activity {id!r} is scheduled {count} times"
    for entry in schedule.activities:
        if entry.id not in project.positions:
            yield f"activity {entry.id!r} is not in the project"
        elif not 1 <= entry.mode <= len(project.activity(entry.id).modes):
            yield f"activity {entry.id!r} has no mode {entry.mode}"
        elif not all(map(_is_countable, _numbers(entry))):
            yield f"activity {entry.id!r} has a time or an amount that is not a decimal of at most six places"
    for activity in project.activities:
        if not activity.flexible and activity.id not in schedule:
            yield f"activity {activity.id!r} is mandatory but not scheduled"


def _numbers(entry: ScheduledActivity) -> Iterator[float]:
    yield from (entry.start, entry.finish)
    for segment in entry.segments:
        yield from (segment.start, segment.finish, *segment.use.values())


def _is_countable(value: float) -> bool:
    return isinstance(value, int) or (math.isfinite(value) and math.isclose(exact(value), value, rel_tol=1e-12))


def _activity_faults(project: Project, entry: ScheduledActivity) -> Iterator[str]:
    activity, mode = project.activity(entry.id), mode_of(project, entry)
    if exact(entry.start) < exact(release := project.release_of(activity)):
        yield f"starts at {entry.start}, before its release at {release}"
    if activity.deadline is not None and exact(entry.finish) > exact(activity.deadline):
        yield f"finishes at {entry.finish}, after its deadline of {activity.deadline}"
    if entry.finish < entry.start:
        yield f"finishes at {entry.finish}, before it starts at {entry.start}"
        return
    segments = sorted(entry.segments, key=lambda segment: segment.start) if entry.segments else []
    if mode.skills or entry.assignments:
        yield from assignment_faults(project.renewables, mode, entry.assignments)
    working = activity_time(project, activity, mode, entry.assignments)
    if segments:
        yield from _segment_faults(activity, entry, segments, working, time_unit(project))
    for span in (segments or [Segment(entry.start, entry.finish)]) if working else ():
        if working.between(start := exact(span.start), finish := exact(span.finish)) < finish - start:
            yield f"works in a break, between {span.start} and {span.finish}"
    if work := project.work_content(activity, mode):
        yield from _work_faults(mode, work, segments or segments_of(project, entry))
    else:
        yield from _fixed_demand_faults(project, mode, entry)


def _segment_faults(
    activity: Activity, entry: ScheduledActivity, segments: Sequence[Segment], working: WorkingTime, step: Exact
) -> Iterator[str]:
    if any(segment.finish <= segment.start for segment in segments):
        yield "has a segment of no length"
    if (segments[0].start, segments[-1].finish) != (entry.start, entry.finish):
        yield "has segments that do not run from its start to its finish"
    for earlier, later in pairwise(segments):
        if later.start < earlier.finish:
            yield f"has segments that overlap at {later.start}"
        elif not working.between(exact(earlier.finish), exact(later.start)):
            continue
        elif not activity.may_pause:
            yield f"pauses at {earlier.finish}, which category {activity.category} may not"
        elif exact(later.start) % step or exact(earlier.finish) % step:
            yield f"pauses within a period, at {earlier.finish}"


def _fixed_demand_faults(project: Project, mode: Mode, entry: ScheduledActivity) -> Iterator[str]:
    worked = periods_worked(entry)
    if mode.shortest == mode.longest:
        if worked != exact(mode.normal):
            yield f"works for {plain(worked)}, but mode {entry.mode} takes {mode.normal}"
    elif not mode.shortest <= worked <= mode.longest or worked.denominator != 1:
        yield f"works for {plain(worked)}, but mode {entry.mode} takes {mode.shortest} to {mode.longest} whole periods"
    for segment in entry.segments:
        use = {id: exact(amount) for id, amount in segment.use.items() if amount}
        if use != {id: exact(amount) for id, amount in project.renewable_demands(mode).items()}:
            yield f"uses {dict(segment.use)} from {segment.start}, which is not what mode {entry.mode} demands"


def _work_faults(mode: Mode, work: dict[str, int], segments: Sequence[Segment]) -> Iterator[str]:
    for segment in segments:
        if not any(segment.use.values()):
            yield f"does no work in its segment from {segment.start}"
        if any(value % 1 for value in (segment.start, segment.finish, *segment.use.values())):
            yield f"works in parts of a period or a unit from {segment.start}"
    for id in sorted(set(work).union(*(segment.use for segment in segments))):
        spells = [(segment.use[id], segment.finish - segment.start) for segment in segments if segment.use.get(id)]
        delivered = sum(rate * periods for rate, periods in spells)
        if delivered != work.get(id, 0):
            yield f"gets {delivered} units of {id!r}, but needs {work.get(id, 0)}"
        if any(rate > mode.max_rate.get(id, rate) for rate, _ in spells):
            yield f"uses {id!r} above its max_rate of {mode.max_rate[id]}"
        least = max(1, mode.min_rate.get(id, 1))
        before_last_period = spells[:-1] if spells and spells[-1][1] == 1 else spells
        if any(rate < least for rate, _ in before_last_period) or any(rate < 0 for rate, _ in spells):
            yield f"uses {id!r} below its min_rate of {least}"


def _link_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    dropped = set(schedule.dropped_links)
    for pair in sorted(dropped - {link.pair for link in project.flexible_links}):
        yield f"link {pair[0]!r} -> {pair[1]!r} is dropped, but the project has no such link that may be"
    events = {entry.id: {"S": exact(entry.start), "F": exact(entry.finish)} for entry in schedule.activities}
    for link in project.links:
        before, after = events.get(link.predecessor), events.get(link.successor)
        if not (before and after) or (dropped and link.flexible and link.pair in dropped):
            continue
        first, second = before[link.type[0]], after[link.type[1]]
        gap = link_time(project, link).between(first, second) if link.working_time else second - first
        if link.max_lag is None and type(link.lag) is int and gap >= link.lag and second >= first:
            continue
        modes = schedule[link.predecessor].mode, schedule[link.successor].mode
        if not gap and second < first and lag_between(link.lag, modes[0] - 1, modes[1] - 1) >= 0:
            gap = second - first  # Within one break, the events must still be in order.
        if fault := _gap_fault(link, gap, *modes):
            yield f"link {link.predecessor!r} -> {link.successor!r} ({link.type}) {fault}"


def _gap_fault(link: Link, gap: Exact, mode_before: int, mode_after: int) -> str:
    if gap < exact(least := lag_between(link.lag, mode_before - 1, mode_after - 1)):
        return f"has a gap of {plain(gap)}, below its lag of {least}"
    if link.max_lag is not None and gap > exact(most := lag_between(link.max_lag, mode_before - 1, mode_after - 1)):
        return f"has a gap of {plain(gap)}, above its max_lag of {most}"
    return ""


def _resource_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    for id, steps in load_profiles(project, schedule.activities).items():
        for time, load, capacity in steps:
            if load > capacity:
                yield f"resource {id!r} has a load of {plain(load)} at time {plain(time)}, over its {plain(capacity)}"
    for id, spent in stock_spent(project, schedule.activities).items():
        if spent > exact(stock := project.stocks[id].capacity):
            yield f"resource {id!r} is overspent: {plain(spent)} of its stock of {stock}"


def _total_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    actual = make_schedule(project, schedule.activities, schedule.dropped_links)
    for name in TOTALS:
        reported, value = schedule.value(name), actual.value(name)
        if not math.isclose(reported, value, rel_tol=_REPORTED_TOLERANCE, abs_tol=_REPORTED_TOLERANCE):
            yield f"{name} is reported as {reported}, but is {value}"
    for limit, name in (("deadline", "makespan"), ("budget", "cost")):
        if (most := getattr(project.limits, limit)) is not None and exceeds(actual.value(name), most, scale=1):
            yield f"{name} {actual.value(name)} is over the {limit} of {most}"
    for name in ("quality", "score", "structure_score"):
        if (least := getattr(project.limits, f"min_{name}")) is not None and exceeds(least, actual.value(name)):
            yield f"{name} {actual.value(name)} is under the min_{name} of {least}"
