"""Removes the modes that no schedule can use, and those that no best schedule needs."""

from dataclasses import dataclass

from metasched.encoding.availability import Availability
from metasched.model.calendar import calendars_of
from metasched.model.numbers import Exact, exact, plain
from metasched.model.parts import Activity, Mode
from metasched.model.project import Project
from metasched.model.units import shortest_span

_MOST_MODES_COMPARED = 100


@dataclass(frozen=True, slots=True)
class UsableModes:
    """For each activity, the indices of the modes worth trying. An optional activity may have none.

    `stand_ins` maps `(activity, dominated mode)` to a mode that is as good. `obstacle` says why the project
    has no schedule, when pruning proves that.
    """

    modes: list[list[int]]
    stand_ins: dict[tuple[int, int], int]
    obstacle: str = ""


def all_modes(project: Project) -> UsableModes:
    """No pruning at all."""
    return UsableModes([list(range(len(activity.modes))) for activity in project.activities], {})


def usable_modes(project: Project, *, drop_dominated: bool) -> UsableModes:
    """Prune until nothing changes. Dominated modes may go only when every objective is a total."""
    modes, availability = [], Availability(project)
    peaks = {id: resource.peak_capacity for id, resource in project.renewables.items()}
    for activity in project.activities:
        problems = [_why_impossible(project, activity, mode, peaks, availability) for mode in activity.modes]
        if all(problems) and not activity.flexible:
            each = "" if len(problems) == 1 else "has no mode that fits: mode 1 "
            return UsableModes([], {}, f"activity {activity.id!r} {each}{problems[0]}")
        modes.append([index for index, problem in enumerate(problems) if not problem])
    if obstacle := _drop_overspending(project, modes):
        return UsableModes([], {}, obstacle)
    return UsableModes(modes, _drop_dominated(project, modes) if drop_dominated else {})


def _why_impossible(
    project: Project, activity: Activity, mode: Mode, peaks: dict[str, float], availability: Availability
) -> str:
    work = project.work_content(activity, mode)
    needs = {id: min(units, max(1, mode.min_rate.get(id, 1))) for id, units in work.items()} if work else {}
    for id, amount in (needs or (project.renewable_demands(mode) if mode.shortest else {})).items():
        if amount > peaks[id] and exact(amount) > exact(peaks[id]):
            return f"needs {amount} of {id}, which has {peaks[id]}"
    shortest = shortest_span(project, activity, mode)
    if activity.deadline is not None and exact(release := project.release_of(activity)) + shortest > exact(
        activity.deadline
    ):
        return f"takes {plain(shortest)} from time {release}, but has a deadline of {activity.deadline}"
    return availability.why_never(activity, mode, shortest)


def _drop_overspending(project: Project, modes: list[list[int]]) -> str:
    """Drop modes that overspend a stock even when all other activities are frugal."""
    users: dict[str, list[int]] = {id: [] for id in project.stocks}
    for position, activity in enumerate(project.activities if users else ()):
        for id in {id for mode in activity.modes for id in mode.demands if id in users}:
            users[id].append(position)
    changed = True
    while changed:
        changed = False
        for id, positions in users.items():
            amounts = [
                {index: exact(project.activities[each].modes[index].demands.get(id, 0)) for index in modes[each]}
                for each in positions
            ]
            least = [
                0 if project.activities[each].flexible else min(own.values()) for each, own in zip(positions, amounts)
            ]
            stock = project.stocks[id].capacity
            spare = exact(stock) - sum(least)
            if spare < 0:
                return f"the activities need at least {plain(sum(least))} of {id}, which has {stock}"
            for position, own, frugal in zip(positions, amounts, least):
                modes[position] = [index for index, amount in own.items() if amount - frugal <= spare]
                changed |= len(modes[position]) < len(own)
    return ""


def binding_stocks(project: Project, modes: list[list[int]]) -> list[str]:
    """The non-renewable resources that some choice of these modes overspends."""
    most: dict[str, Exact] = dict.fromkeys(project.stocks, 0)
    for activity, indices in zip(project.activities, modes if most else ()):
        for id in {id for index in indices for id in activity.modes[index].demands if id in most}:
            most[id] += exact(max(activity.modes[index].demands.get(id, 0) for index in indices))
    return [id for id, amount in most.items() if amount > exact(project.stocks[id].capacity)]


def _drop_dominated(project: Project, modes: list[list[int]]) -> dict[tuple[int, int], int]:
    if all(len(own) < 2 for own in modes):
        return {}
    # Under other links a shorter or another mode can move an event the wrong way.
    tied = {
        id
        for link in project.links
        if link.type != "FS" or link.max_lag is not None or isinstance(link.lag, tuple)
        for id in link.pair
    }
    scarce = {*project.renewables, *binding_stocks(project, modes)}
    stand_ins = {}
    for position, activity in enumerate(project.activities):
        if (
            activity.id in tied
            or activity.category in ("C", "D")
            or not 1 < len(modes[position]) <= _MOST_MODES_COMPARED
        ):
            continue
        for index in reversed(modes[position][:]):
            rivals = (other for other in modes[position] if other != index and _alike(project, activity, index, other))
            better = next((r for r in rivals if _dominates(activity.modes[r], activity.modes[index], scarce)), None)
            if better is not None:
                modes[position].remove(index)
                stand_ins[position, index] = better
    return stand_ins


def _alike(project: Project, activity: Activity, *indices: int) -> bool:
    """With fewer calendars or needs, a mode could work at times that the other leaves free."""
    one, other = (activity.modes[index] for index in indices)
    return one.skills == other.skills and calendars_of(project, activity, one) == calendars_of(project, activity, other)


def _dominates(mode: Mode, other: Mode, scarce: set[str]) -> bool:
    return (
        mode.normal <= other.normal
        and mode.cost <= other.cost
        and mode.quality >= other.quality
        and all(amount <= other.demands.get(id, 0) for id, amount in mode.demands.items() if id in scarce)
        and (mode.shortest, other.shortest) == (mode.longest, other.longest)
    )
