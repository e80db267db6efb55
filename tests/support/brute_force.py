"""Every schedule of a tiny project, by plain enumeration. It shares no code with the solvers or the verifier.

Times must be whole numbers. `tiny_project` and `tiny_projects` draw projects that take a fraction of a second.
"""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, islice, product
from typing import NamedTuple

from hypothesis import strategies

from tests.support.projects import FEATURES, random_project

SIGNS = {"makespan": 1, "cost": 1, "quality": -1, "score": -1, "structure_score": -1}
MOST_COMBINATIONS = 6000


class Outcome(NamedTuple):
    """A feasible schedule's totals, rounded to nine places, and its plan."""

    makespan: int
    cost: float
    quality: float
    score: float
    structure_score: float
    done: frozenset
    dropped: frozenset


class Placement(NamedTuple):
    """One way of doing an activity. `load` holds `((resource, period), amount)` pairs."""

    mode: int
    start: int
    finish: int
    worked: int
    load: tuple


def tiny_project(seed, features=FEATURES, size=3):
    """A project with the named features that is quick to enumerate. A deadline is added where it would not be."""
    while True:
        seed += 10**7
        project = random_project(seed, size, features, most_modes=2, longest=2)
        for deadline in (project.limits.deadline, *range(int(project.limits.deadline or 8), 3, -1)):
            horizon = min(_room(project), int(deadline or 10**9))
            if horizon > 8 and any(each.category in "CD" for each in project.activities):
                continue
            ways = (sum(1 for _ in islice(_placements(project, each, horizon), 500)) for each in project.activities)
            if math.prod(number + 1 if number < 500 else MOST_COMBINATIONS for number in ways) < MOST_COMBINATIONS:
                return project.replace(limits=replace(project.limits, deadline=deadline))


def tiny_projects(features=FEATURES, always=(), sizes=(2, 4)):
    """A Hypothesis strategy for tiny projects with some of the `features`, and all that are in `always`."""
    return strategies.builds(
        lambda seed, used, size: tiny_project(seed, {*always, *(each for each, on in zip(features, used) if on)}, size),
        strategies.integers(0, 10**6),
        strategies.tuples(*(strategies.booleans() for _ in features)),
        strategies.integers(*sizes),
    )


def key(item, names):
    """What to sort outcomes or schedules by, best first."""
    return tuple(round(SIGNS[name] * getattr(item, name), 9) for name in names)


def optimum(project, objective="makespan", horizon=None):
    """The outcome that `solve` should find, or None."""
    return next(iter(ranking(project, objective, horizon)), None)


def ranking(project, objective="makespan", horizon=None):
    """Each feasible plan's best outcome, best first."""
    best = {}
    for each in sorted(outcomes(project, horizon), key=lambda each: key(each, ("score", "structure_score", objective))):
        best.setdefault((each.done, each.dropped), each)
    return list(best.values())


def front(project, objectives, horizon=None):
    """The non-dominated points, as a set of tuples of the objectives' values."""
    kept = []
    for point in sorted({key(each, objectives) for each in outcomes(project, horizon)}):
        if not any(all(a <= b for a, b in zip(other, point)) for other in kept):
            kept.append(point)
    return {tuple(SIGNS[name] * value for name, value in zip(objectives, point)) for point in kept}


def outcomes(project, horizon=None):
    """The outcomes of all schedules that end by `horizon`, which by default leaves room for everything in a row."""
    horizon = _room(project) if horizon is None else horizon
    if project.limits.deadline is not None:
        horizon = min(horizon, int(project.limits.deadline))
    ways = [list(_placements(project, activity, horizon)) for activity in project.activities]
    found = set()
    for placed in _combine(project, ways, {}, Counter()):
        found.update(each for each in _plans(project, placed) if _within_limits(project.limits, each))
    return found


def _work(project, activity, mode):
    if activity.category in "AB":
        return {}
    work = mode.work or {id: amount * mode.duration for id, amount in mode.demands.items() if id in project.renewables}
    return {id: int(units) for id, units in work.items() if units}


def _entries(lag):
    return [value for row in lag for value in row] if isinstance(lag, tuple) else [lag or 0]


def _room(project):
    fixed = [each.release for each in project.activities]
    fixed += [window.finish for resource in project.resources for window in resource.calendar]
    lengths = [
        max(sum(_work(project, each, mode).values()) or mode.longest for mode in each.modes)
        for each in project.activities
    ]
    waits = [max(0, *_entries(link.lag), *(-lag for lag in _entries(link.max_lag))) for link in project.links]
    return int(max(fixed, default=0) + sum(lengths) + sum(waits))


def _placements(project, activity, horizon):
    last = horizon if activity.deadline is None else min(horizon, int(activity.deadline))
    periods = range(int(activity.release), last)
    for number, mode in enumerate(activity.modes):
        if work := _work(project, activity, mode):
            patterns = _work_patterns(project, mode, work, periods)
        else:
            patterns = _fixed_patterns(project, activity, mode, periods)
            if mode.shortest == 0:
                yield from (Placement(number, time, time, 0, ()) for time in range(periods.start, last + 1))
        for busy, load in patterns:
            if activity.category in "BD" or max(busy) - min(busy) + 1 == len(busy):
                yield Placement(number, min(busy), max(busy) + 1, len(busy), load)


def _fixed_patterns(project, activity, mode, periods):
    demands = [(id, amount) for id, amount in mode.demands.items() if amount and id in project.renewables]
    for length in range(max(1, int(mode.shortest)), int(mode.longest) + 1):
        in_a_row = (periods[first : first + length] for first in range(len(periods) - length + 1))
        for busy in combinations(periods, length) if activity.category in "BD" else in_a_row:
            yield busy, tuple(((id, period), amount) for id, amount in demands for period in busy)


def _work_patterns(project, mode, work, periods):
    each_resource = [
        [
            tuple(((id, period), rate) for period, rate in zip(busy, rates))
            for rates in _rates(units, mode.min_rate.get(id, 1), mode.max_rate.get(id, units))
            for busy in combinations(periods, len(rates))
        ]
        for id, units in work.items()
    ]
    for parts in product(*each_resource):
        load = sum(parts, ())
        yield {period for (_, period), _ in load}, load


@cache
def _rates(units, least, most):
    """Each sequence of rates that delivers the units. Only the last may be below `least`."""
    found = [(units,)] if units <= most else []
    for first in range(max(1, least), min(most, units - 1) + 1):
        found += [(first, *rest) for rest in _rates(units - first, least, most)]
    return found


def _capacity(resource, period):
    windows = (window.capacity for window in resource.calendar if window.start <= period < window.finish)
    return next(windows, resource.capacity)


def _combine(project, ways, placed, load, position=0):
    """Every choice of placements that keeps the capacities and the mandatory links."""
    if position == len(ways):
        yield placed
        return
    activity = project.activities[position]
    if activity.score < 1:
        yield from _combine(project, ways, placed, load, position + 1)
    links = [link for link in project.links if link.score >= 1 and activity.id in link.pair]
    seen = set()
    for way in ways[position]:
        if position == len(ways) - 1 and way[:4] in seen:
            continue  # Nothing comes after, so only the times matter.
        if any(load[cell] + amount > _capacity(project.renewables[cell[0]], cell[1]) for cell, amount in way.load):
            continue
        seen.add(way[:4])
        now = {**placed, activity.id: way}
        if all(_holds(link, now) for link in links if link.predecessor in now and link.successor in now):
            yield from _combine(project, ways, now, load + Counter(dict(way.load)), position + 1)


def _holds(link, placed):
    before, after = placed[link.predecessor], placed[link.successor]
    first = before.finish if link.type[0] == "F" else before.start
    second = after.finish if link.type[1] == "F" else after.start
    least, most = (lag[before.mode][after.mode] if isinstance(lag, tuple) else lag for lag in (link.lag, link.max_lag))
    return least <= second - first and (most is None or second - first <= most)


def _score(project, parts):
    """The aggregate over `(activity or link, kept)` pairs."""
    scores = [
        part.score if kept else 1 - part.score if part.exclusion_score is None else part.exclusion_score
        for part, kept in parts
    ]
    if project.scoring in ("min", "max"):
        return min(scores, default=1) if project.scoring == "min" else max(scores, default=0)
    return sum(scores) if project.scoring == "sum" else math.prod(scores)


def _plans(project, placed):
    """The outcome of placed activities for each set of links that may be dropped."""
    chosen = [(project.activity(id).modes[way.mode], way) for id, way in placed.items()]
    for id, stock in project.stocks.items():
        if sum(mode.demands.get(id, 0) for mode, _ in chosen) > stock.capacity + 1e-9:
            return
    makespan = max((way.finish for way in placed.values()), default=0)
    cost = project.costs.fixed + project.costs.per_period * makespan
    for mode, way in chosen:
        cost += mode.cost
        if mode.shortest != mode.longest and (saved := mode.duration - way.worked):
            rate = mode.crash_cost if saved > 0 else mode.delay_saving
            cost += rate * (saved + (makespan - way.start) * project.costs.interest)
    best = sum(max(mode.quality for mode in each.modes) for each in project.activities)
    quality = sum(mode.quality for mode, _ in chosen) / best if best else 1
    score = _score(project, [(each, each.id in placed) for each in project.activities])
    links = [link for link in project.links if link.score < 1 and set(link.pair) <= set(placed)]
    for kept in product(*([False, True] if _holds(link, placed) else [False] for link in links)):
        totals = (round(total, 9) for total in (cost, quality, score, _score(project, zip(links, kept))))
        dropped = frozenset(link.pair for link, keep in zip(links, kept) if not keep)
        yield Outcome(makespan, *totals, frozenset(placed), dropped)


def _within_limits(limits, outcome):
    floors = {"quality": limits.min_quality, "score": limits.min_score, "structure_score": limits.min_structure_score}
    return (limits.budget is None or outcome.cost <= limits.budget + 1e-9) and all(
        least is None or getattr(outcome, name) >= least - 1e-9 for name, least in floors.items()
    )
