"""Quick lower bounds on the makespan: by the longest path, the work, the skills, and activities that take turns."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cache

from metasched.model.calendar import working_time
from metasched.model.features import Feature, features_of
from metasched.model.numbers import Exact, exact, exceeds, plain
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project
from metasched.model.skills import able_resources
from metasched.model.units import shortest_span, time_unit
from metasched.objectives.definition import Usable
from metasched.objectives.makespan.paths import earliest_times, sure_calendars

_MOST_POOL_TESTS = 50_000
_Load = tuple[Collection[str], Fraction]
"""Some resources, and the periods of work that they need."""


def makespan_bound(project: Project, usable: Usable) -> float:
    """No plan is shorter. It is infinite when the links allow no plan at all."""
    choices = [list(modes.values()) for modes in usable]
    finishes = earliest_times(project, usable).finishes
    if project.activities and not finishes:
        return math.inf
    path = max((finish for finish, each in zip(finishes, project.activities) if not each.flexible), default=0)
    unit, shared = time_unit(project), _shared_calendars(project, choices)
    loads = [*_work_spans(project, choices), *_turns(project, choices), *_skill_spans(project, choices)]
    ends = []
    for ids, load in loads:
        # The work can be done only while the calendars are working that all who use these resources keep.
        calendars = frozenset.intersection(*(shared.get(id, frozenset()) for id in ids))
        steps = math.ceil(load / unit) * unit
        ends.append(working_time(project, calendars).add(0, steps) or steps)
    return plain(max([path, *ends]))


def _shared_calendars(project: Project, choices: list[list[Mode]]) -> dict[str, frozenset[str]]:
    """By resource, the calendars that every use of it keeps."""
    shared: dict[str, frozenset[str]] = {}
    for activity, modes in zip(project.activities, choices if Feature.WORKING_TIME in features_of(project) else ()):
        for mode in modes:
            calendars = sure_calendars(project, activity, mode)
            able = (each.id for need in mode.skills for each in able_resources(project, need))
            for id in (*mode.demands, *mode.work, *able):
                shared[id] = shared.get(id, calendars) & calendars
    own = {id: each.working_time for id, each in project.renewables.items()}
    return {id: calendars.union(filter(None, [own.get(id)])) for id, calendars in shared.items()}


def _least_work(project: Project, activity: Activity, modes: list[Mode]) -> dict[str, Exact]:
    works: list[dict[str, Exact]] = [
        dict(project.work_content(activity, mode))
        or {id: exact(amount) * exact(mode.shortest) for id, amount in project.renewable_demands(mode).items()}
        for mode in modes
    ]
    return works[0] if len(works) == 1 else {id: min(work.get(id, 0) for work in works) for id in works[0]}


def _work_spans(project: Project, choices: list[list[Mode]]) -> list[_Load]:
    """The time that each resource needs for the mandatory work."""
    work: dict[str, Exact] = defaultdict(int)
    for activity, modes in zip(project.activities, choices):
        if not activity.flexible:
            for id, units in _least_work(project, activity, modes).items():
                work[id] += units
    return [
        ([id], Fraction(units) / exact(project.renewables[id].peak_capacity)) for id, units in work.items() if units
    ]


def _skill_spans(project: Project, choices: list[list[Mode]]) -> Iterator[_Load]:
    """For those who can meet some need, and for all of them together: the time for the work that only they can do."""
    if Feature.SKILLS not in features_of(project):
        return
    able = cache(lambda need: frozenset(each.id for each in able_resources(project, need)))
    # Activities that need the same are counted together, since there may be many of them.
    alike = Counter(
        tuple(
            tuple((able(need), need.count * shortest_span(project, activity, mode)) for need in mode.skills)
            for mode in modes
        )
        for activity, modes in zip(project.activities, choices)
        if not activity.flexible
    )
    pools = list(dict.fromkeys(pool for modes in alike for needs in modes for pool, _ in needs))
    for pool in [frozenset().union(*pools), *sorted(pools, key=len)[: _MOST_POOL_TESTS // (1 + len(alike))]]:
        work = sum(
            count * min(sum(units for own, units in needs if own <= pool) for needs in modes)
            for modes, count in alike.items()
        )
        if capacity := sum(exact(project.renewables[id].peak_capacity) for id in pool):
            yield pool, Fraction(work) / capacity


def _turns(project: Project, choices: list[list[Mode]]) -> list[_Load]:
    """Activities that each need over half of a resource must take turns."""
    halves = {id: resource.peak_capacity / 2 for id, resource in project.renewables.items()}
    turns: dict[str, Exact] = defaultdict(int)
    for activity, modes in zip(project.activities, choices):
        if not activity.flexible and activity.category in ("A", "B"):
            for id, amount in project.renewable_demands(modes[0]).items():
                if amount > halves[id] and all(exceeds(mode.demands.get(id, 0), halves[id]) for mode in modes):
                    turns[id] += exact(min(mode.shortest for mode in modes))
    return [([id], Fraction(periods)) for id, periods in turns.items()]
