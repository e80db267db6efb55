"""A pass that improves its list as it goes, one window at a time (a rolling horizon).

The last pass in the other direction says how much time the rest of the list needs after a window. So a window is
judged by itself, and the gains of all windows add up, where a whole genome's evaluation would show only the worst.
A trial moves an activity of the critical chain before the one that holds its resource.
"""

import math

from metasched.compiled.jit import entry, inline, kernel
from metasched.compiled.random import below, uniform
from metasched.compiled.struct import Ints
from metasched.encoding.direct.arrays import Direct, Inflow
from metasched.encoding.direct.passes import place_stretch, rebook_stretch
from metasched.encoding.kernels.calendars import FORWARD
from metasched.encoding.kernels.worker import NOBODY, Worker

_LATENESS_PRICE = 1e12
_MOST_IDLE_DRAWS = 4
_PART = 24
_ROUNDING = 1 + 1e-12


@inline
def _reach(direct: Direct, worker: Worker, activity: int, after: int) -> int:
    """The makespan if all that follows the window, which needs `after`, had to wait for an activity."""
    return int(direct.time[2 * activity + 1] + min(after, worker.rest[2 * activity + 1]))


@inline
def _threat(direct: Direct, reach: int, level: int) -> float:
    """A cheap likeness of an exponential, which is 0 up to a level."""
    above = max(0, reach - level) / direct.softness
    return (above * above) * (above * above)


@kernel
def _price(
    direct: Direct, worker: Worker, inflow: Inflow, order: Ints, first: int, end: int, after: int, level: int
) -> float:
    price = 0.0
    for place in range(first, end):
        activity = order[place]
        price += _threat(direct, _reach(direct, worker, activity, after), level)
        price += _LATENESS_PRICE * max(0, direct.time[2 * activity + 1] - inflow.deadline[activity])
    return price


@inline
def _blocker(direct: Direct, order: Ints, first: int, activity: int) -> int:
    """Of those before it in the window that may share a resource with an activity, the last to finish by its start."""
    signature, start = direct.planes.tasks.signature, direct.time[2 * activity]
    blocker, latest = NOBODY, direct.ready[activity]
    for place in range(direct.place[activity] - 1, first - 1, -1):
        finish = direct.time[2 * order[place] + 1]
        if signature[order[place]] & signature[activity] and latest < finish <= start:
            blocker, latest = order[place], finish
            if finish == start:
                break
    return blocker


@kernel
def _draw_conflict(
    direct: Direct, worker: Worker, order: Ints, first: int, end: int, after: int, level: int
) -> tuple[int, int]:
    """Draw an activity by its threat, and on its critical chain one that waits for a resource, with its blocker."""
    total = 0.0
    for place in range(first, end):
        total += _threat(direct, _reach(direct, worker, order[place], after), level)
    total *= uniform(worker.random)
    place = end
    while total >= 0 and place > first:
        place -= 1
        total -= _threat(direct, _reach(direct, worker, order[place], after), level)
    activity, waiting, holding, seen = order[place], NOBODY, NOBODY, 0
    while activity != NOBODY and direct.place[activity] >= first:
        blocker = NOBODY
        if direct.time[2 * activity] > direct.ready[activity]:
            blocker = _blocker(direct, order, first, activity)
        if blocker != NOBODY:
            seen += 1
            if below(worker.random, seen) == 0:
                waiting, holding = activity, blocker
        activity = direct.cause[activity] if blocker == NOBODY else blocker
    return waiting, holding


@kernel
def _exchange(direct: Direct, inflow: Inflow, order: Ints, waiting: int, holding: int, hastens: bool) -> bool:
    """Hasten `waiting` with its predecessors past `holding`, or defer that with its successors, unless linked."""
    first, last, marked = direct.place[holding], direct.place[waiting], direct.marked
    for place in range(first, last + 1):
        marked[order[place]] = order[place] == (waiting if hastens else holding)
    for step in range(last + 1 - first):
        activity = order[last - step if hastens else first + step]
        for arc in range(inflow.first[activity], inflow.first[activity + 1]):
            before = inflow.event[arc] >> 1
            if direct.place[before] >= first:
                marked[before if hastens else activity] |= marked[activity if hastens else before]
    if marked[holding if hastens else waiting]:
        return False
    place = first
    for turn in range(2):
        for old in range(last + 1 - first):
            if marked[direct.kept[old][0]] == (turn ^ hastens):
                order[place] = direct.kept[old][0]
                place += 1
    return True


@inline
def _keep(direct: Direct, order: Ints, first: int, end: int) -> None:
    for place in range(first, end):
        activity, kept = order[place], direct.kept[place - first]
        kept[0], kept[1], kept[2] = activity, direct.time[2 * activity], direct.time[2 * activity + 1]
        kept[3], kept[4] = direct.ready[activity], direct.cause[activity]


@inline
def _restore(direct: Direct, order: Ints, first: int, end: int) -> None:
    for place in range(first, end):
        kept = direct.kept[place - first]
        order[place] = activity = kept[0]
        direct.time[2 * activity], direct.time[2 * activity + 1] = kept[1], kept[2]
        direct.ready[activity], direct.cause[activity] = kept[3], kept[4]


@kernel
def _improve_window(
    direct: Direct, worker: Worker, inflow: Inflow, order: Ints, first: int, end: int, until: int
) -> None:
    """Make trials on a window that is placed, until the worker's steps reach `until`."""
    after = 0
    for place in range(end, min(end + direct.window, worker.arrays.size)):
        activity = order[place]
        after = max(after, worker.rest[2 * activity])
    for place in range(first, end):
        direct.place[order[place]] = place
    # The planes hold the window up to `booked`. After a failed trial, only what the next one keeps is booked again.
    booked, level, moved, idle = end, 0, True, 0
    while worker.steps < until and idle < _MOST_IDLE_DRAWS:
        if moved:
            level = 0
            for place in range(first, end):
                level = max(level, _reach(direct, worker, order[place], after))
            level, moved = level - int(direct.softness), False
        waiting, holding = _draw_conflict(direct, worker, order, first, end, after, level)
        idle += 1
        if waiting == NOBODY:
            continue
        begin = direct.place[holding]
        price = _price(direct, worker, inflow, order, begin, end, after, level) * _ROUNDING
        rebook_stretch(direct, order, min(begin, booked), max(begin, booked), booked < begin)
        booked = begin
        _keep(direct, order, begin, end)
        if not _exchange(direct, inflow, order, waiting, holding, below(worker.random, 2) == 0):
            continue
        placed, idle = begin, 0
        # The price only grows as the window is placed, so most trials that fail are cut short.
        while placed < end and price >= 0:
            part, goal = placed, min(end, placed + _PART)
            placed = place_stretch(direct, inflow, order, part, goal)
            price -= _price(direct, worker, inflow, order, part, goal, after, level) if placed == goal else math.inf
        worker.steps += placed - begin
        if price >= 0:
            booked, moved = end, True
            for place in range(begin, end):
                direct.place[order[place]] = place
        else:
            rebook_stretch(direct, order, begin, placed, False)
            _restore(direct, order, begin, end)
    rebook_stretch(direct, order, booked, end, True)


@entry
def pass_directly(direct: Direct, worker: Worker, order: Ints, mirror: int, passes: int) -> int:
    """Make a pass, forward or from `mirror` backward. Returns how many activities could not be placed.

    It spends as many steps as `passes` more would on improving the list, for which `worker.rest` must be set.
    """
    count, inflow = worker.arrays.size, direct.forward if mirror == FORWARD else direct.backward
    direct.planes.prepared, direct.planes.clock.mirror = 0, mirror
    placed, began, stride = 0, worker.steps, max(1, direct.window // 2) if passes else count
    while placed < count:
        end = min(count, placed + stride)
        placed = place_stretch(direct, inflow, order, placed, end)
        if placed < end:
            break
        if passes:
            _improve_window(direct, worker, inflow, order, max(0, end - direct.window), end, began + passes * end)
            for place in range(max(0, end - direct.window), end):
                direct.place[order[place]] = NOBODY
    _publish(direct, worker, order, placed)
    return count - placed


@inline
def _publish(direct: Direct, worker: Worker, order: Ints, placed: int) -> None:
    """Leave the worker as any other pass would."""
    count = worker.arrays.size
    for place in range(placed, count):
        direct.time[2 * order[place]] = direct.time[2 * order[place] + 1] = 0
    makespan = 0
    for activity in range(count):
        worker.start[activity], worker.finish[activity] = direct.time[2 * activity], direct.time[2 * activity + 1]
        makespan = max(makespan, worker.finish[activity])
    worker.makespan, worker.steps = makespan, worker.steps + count
    worker.culprit = NOBODY if placed == count else order[placed]
