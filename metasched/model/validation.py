"""The rules that make a project well formed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from datetime import date
from itertools import pairwise, product
from typing import TypeVar, get_args

from metasched.model.calendar_validation import check_calendar, check_repetition
from metasched.model.checks import Checks
from metasched.model.cycles import impossible_cycle
from metasched.model.data import ProjectData, Source
from metasched.model.dates import check_calendar_reach
from metasched.model.errors import Fault, InputError
from metasched.model.mode_validation import check_mode
from metasched.model.outline import check_outline, check_working_hours
from metasched.model.parts import (
    Activity,
    Calendar,
    Category,
    Costs,
    Lag,
    Limits,
    Link,
    LinkType,
    Mode,
    OutOfSequence,
    Period,
    Resource,
    Risk,
    Scoring,
    Subproject,
    Window,
    lag_between,
)
from metasched.model.progress_validation import check_actuals, check_baseline, check_risk
from metasched.model.size_limits import LARGEST_TIME, MOST_ACTIVITIES, MOST_LINKS, MOST_MODES, MOST_RESOURCES
from metasched.model.units import unit_faults

Named = TypeVar("Named", Activity, Resource, Calendar, Subproject, Risk)
_CATEGORIES, _LINK_TYPES, _SCORINGS = get_args(Category), get_args(LinkType), get_args(Scoring)


def validate(project: ProjectData) -> None:
    """Raise `InputError` with all of a project's faults. Each stage relies on the ones before it."""
    for stage in (_shape_faults, _value_faults, unit_faults, _cycle_faults, _calendar_and_outline_faults):
        if faults := stage(project):
            raise InputError(faults)


def _shape_faults(project: ProjectData) -> list[Fault]:
    checks = Checks([])
    checks.parts("activities", project.activities, Activity, MOST_ACTIVITIES)
    checks.parts("resources", project.resources, Resource, MOST_RESOURCES)
    checks.parts("links", project.links, Link, MOST_LINKS)
    checks.parts("workdays", project.workdays, int, 7)
    checks.parts("holidays", project.holidays, date, MOST_ACTIVITIES)
    checks.parts("calendars", project.calendars, Calendar, MOST_RESOURCES)
    checks.parts("subprojects", project.subprojects, Subproject, MOST_ACTIVITIES)
    checks.parts("risks", project.risks, Risk, MOST_ACTIVITIES)
    checks.parts("approximations", project.approximations, str, MOST_ACTIVITIES)
    checks.parts("reading", project.reading, str, MOST_ACTIVITIES)
    if project.source is not None:
        checks.kind("source", project.source, Source, "a Source")
    checks.kind("costs", project.costs, Costs, "a Costs")
    checks.kind("limits", project.limits, Limits, "a Limits")
    return checks.faults


def _value_faults(project: ProjectData) -> list[Fault]:
    checks = Checks([])
    _check_settings(checks, project)
    for calendar, own in zip(project.calendars, _named(checks, "calendar", "calendars", project.calendars)):
        check_calendar(own, calendar)
    if not checks.faults:
        check_repetition(checks, project.calendars)
    for subproject, own in zip(project.subprojects, _named(checks, "subproject", "subprojects", project.subprojects)):
        _check_timing(own, subproject)
    calendars, subprojects = _by_id(project.calendars), _by_id(project.subprojects)
    for resource, own in zip(project.resources, _named(checks, "resource", "resources", project.resources)):
        _check_resource(own, resource)
        _check_working_time(own, resource, calendars)
    resources = {id: _with_sound_skills(each) for id, each in _by_id(project.resources).items()}
    activities = _by_id(project.activities)
    skills = {skill for each in resources.values() for skill in each.skills}
    for activity, own in zip(project.activities, _named(checks, "activity", "activities", project.activities)):
        _check_activity(own, activity, resources, skills)
        _check_working_time(own, activity, calendars)
        if activity.subproject is not None:
            own.choice("subproject", activity.subproject, subprojects)
    for risk, own in zip(project.risks, _named(checks, "risk", "risks", project.risks)):
        check_risk(own, risk, activities)
    _check_links(checks, project.links, activities, calendars)
    return checks.faults


def _with_sound_skills(resource: Resource) -> Resource:
    """Levels that are no numbers are faults already, and must not be compared with those that activities need."""
    if not isinstance(resource.skills, dict):
        return replace(resource, skills={})
    unsound = {skill: LARGEST_TIME for skill, level in resource.skills.items() if not isinstance(level, int | float)}
    return replace(resource, skills=resource.skills | unsound) if unsound else resource


def _check_links(
    checks: Checks, links: Sequence[Link], activities: Mapping[str, Activity], calendars: Collection[str]
) -> None:
    flexible_pairs: set[tuple[str, str]] = set()
    for index, link in enumerate(links):
        own = checks.within(f"link {link.predecessor!r} -> {link.successor!r}", "links", index)
        _check_working_time(own, link, calendars)
        if _check_link(own, link, activities) and link.flexible:
            if link.pair in flexible_pairs:
                own.fail("score", "another link that may be dropped already joins these two; keep one")
            if any(activities[id].actuals for id in link.pair):
                own.fail("score", "it joins work that has begun, so it is decided; remove its score, or the link")
            flexible_pairs.add(link.pair)


def _by_id(parts: Sequence[Named]) -> dict[str, Named]:
    return {part.id: part for part in parts if isinstance(part.id, str)}


def _check_working_time(checks: Checks, part: Activity | Resource | Link, calendars: Collection[str]) -> None:
    if part.working_time is not None:
        checks.choice("working_time", part.working_time, calendars, "calendar")


def _check_timing(checks: Checks, part: Activity | Subproject) -> None:
    checks.kind("name", part.name, str, "text")
    checks.time("release", part.release)
    if part.due is not None:
        checks.time("due", part.due)
    checks.number("tardiness_weight", part.tardiness_weight, 0)
    checks.number("earliness_weight", part.earliness_weight, 0)


def _named(checks: Checks, noun: str, key: str, parts: Sequence[Named]) -> Iterator[Checks]:
    """The checks for each part, after checking its id."""
    seen: set[str] = set()
    for index, part in enumerate(parts):
        if not isinstance(part.id, str) or not part.id.strip():
            own = checks.within(f"{noun} number {index + 1}", key, index)
            own.fail("id", "id must be text that is not empty")
        else:
            own = checks.within(f"{noun} {part.id!r}", key, index)
            if part.id in seen:
                own.fail("id", f"this id is repeated; give each {noun} its own")
            seen.add(part.id)
        yield own


def _check_settings(checks: Checks, project: ProjectData) -> None:
    checks.kind("name", project.name, str, "text")
    checks.kind("currency", project.currency, str, "text")
    checks.choice("scoring", project.scoring, _SCORINGS)
    checks.choice("period", project.period, get_args(Period))
    checks.choice("out_of_sequence", project.out_of_sequence, get_args(OutOfSequence))
    if project.status_time is not None:
        checks.time("status_date", project.status_time)
    if project.start_date is not None:
        checks.kind("start_date", project.start_date, date, "a date")
    if not project.workdays or not set(project.workdays) <= set(range(7)):
        checks.fail("workdays", "workdays must name at least one day of the week")
    costs = checks.within("costs", "costs")
    costs.number("fixed", project.costs.fixed)
    costs.number("per_period", project.costs.per_period, 0)
    costs.number("interest", project.costs.interest, 0)
    costs.number("discount_rate", project.costs.discount_rate, 0, 1)
    limits = checks.within("limits", "limits")
    for key in (field.name for field in fields(Limits)):
        if (value := getattr(project.limits, key)) is None:
            continue
        if key == "min_quality":
            limits.number(key, value, 0, 1)
        elif key == "budget":
            limits.number(key, value)
        else:
            limits.number(key, value, 0)


def _check_resource(checks: Checks, resource: Resource) -> None:
    checks.amount("capacity", resource.capacity)
    checks.kind("renewable", resource.renewable, bool, "true or false")
    checks.number("cost_rate", resource.cost_rate, 0)
    if checks.kind("skills", resource.skills, dict, "levels by skill"):
        for skill, level in resource.skills.items():
            checks.kind("skills", skill, str, "named by text")
            checks.whole(f"skills.{skill}", level)
    for key in ("skills", "cost_rate") if not resource.renewable else ():
        if getattr(resource, key):
            checks.fail(key, f"{key} is for renewable resources; a material's price goes into the mode's cost")
    if not checks.parts("calendar", resource.calendar, Window, MOST_ACTIVITIES):
        return
    if resource.calendar and not resource.renewable:
        checks.fail("calendar", "a non-renewable resource has one stock, so it cannot have a calendar")
    spans = []
    for index, window in enumerate(resource.calendar):
        own = checks.within(f"calendar window {index + 1}", "calendar", index)
        own.amount("capacity", window.capacity)
        if own.span(window.start, window.finish):
            spans.append((window.start, window.finish))
    for earlier, later in pairwise(sorted(spans)):
        if later[0] < earlier[1]:
            checks.fail("calendar", f"the calendar windows {list(earlier)} and {list(later)} overlap")


def _check_scores(checks: Checks, part: Activity | Link) -> bool:
    if part.exclusion_score is not None:
        checks.number("exclusion_score", part.exclusion_score, 0)
    return checks.number("score", part.score, 0)


def _check_activity(checks: Checks, activity: Activity, resources: Mapping[str, Resource], skills: set[str]) -> None:
    before = len(checks.faults)
    _check_timing(checks, activity)
    checks.number("revenue", activity.revenue)
    if checks.kind("data", activity.data, dict, "numbers by name"):
        for name, value in activity.data.items():
            checks.number(f"data.{name}", value)
    checks.kind("dummy", activity.dummy, bool, "true or false")
    checks.kind("planned", activity.planned, bool, "true or false")
    checks.choice("category", activity.category, _CATEGORIES)
    if activity.deadline is not None:
        checks.time("deadline", activity.deadline)
    _check_scores(checks, activity)
    if not checks.parts("modes", activity.modes, Mode, MOST_MODES):
        return
    if not activity.modes:
        checks.fail("modes", "has no mode; give it at least one, with a duration")
    for index, mode in enumerate(activity.modes):
        check_mode(checks.within(f"mode {index + 1}", "modes", index), activity, mode, resources, skills)
    if len(checks.faults) == before:
        check_baseline(checks, activity, resources)
        check_actuals(checks, activity, resources)


def _check_link(checks: Checks, link: Link, activities: Mapping[str, Activity]) -> bool:
    checks.choice("type", link.type, _LINK_TYPES, "link type")
    known = checks.choice("from", link.predecessor, activities, "activity")
    if not known & checks.choice("to", link.successor, activities, "activity"):
        return False
    before, after = activities[link.predecessor].modes, activities[link.successor].modes
    rows, columns = len(before) if isinstance(before, tuple) else 0, len(after) if isinstance(after, tuple) else 0
    sound = _check_lag(checks, "lag", link.lag, rows, columns)
    if link.max_lag is not None and _check_lag(checks, "max_lag", link.max_lag, rows, columns) and sound:
        pairs = product(range(rows), range(columns))
        if rows and columns and all(lag_between(link.max_lag, *pair) < lag_between(link.lag, *pair) for pair in pairs):
            checks.fail("max_lag", "max_lag is below lag, so the link cannot be met")
    return _check_scores(checks, link)


def _check_lag(checks: Checks, key: str, lag: Lag, rows: int, columns: int) -> bool:
    if not isinstance(lag, tuple):
        return checks.time(key, lag, -LARGEST_TIME)
    if len(lag) != rows or not all(isinstance(row, tuple) and len(row) == columns for row in lag):
        return checks.fail(key, f"{key} must be a number, or {rows} rows of {columns}: one for each pair of modes")
    return all(checks.time(key, value, -LARGEST_TIME) for row in lag for value in row)


def _calendar_and_outline_faults(project: ProjectData) -> list[Fault]:
    checks = Checks([])
    check_working_hours(checks, project.working_hours)
    if not checks.faults:
        check_calendar_reach(checks, project)
    check_outline(checks, project.outline)
    return checks.faults


def _cycle_faults(project: ProjectData) -> list[Fault]:
    cycle = impossible_cycle(project, with_max_lags=False)
    if cycle is None:
        return []
    return [Fault(f"{cycle}; remove one of them, or shorten a lag", "links", ("links", cycle.links[0]))]
