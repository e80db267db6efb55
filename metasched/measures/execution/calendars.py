"""Keeps pieces within a calendar. Flows guard only a resource's peak capacity."""

from metasched.compiled.jit import inline, kernel
from metasched.measures.execution.arrays import FAR, Calendars, Network, Timing


@inline
def _amount_used(network: Network, piece: int, resource: int) -> int:
    uses, use = network.plans.uses, network.plans.use[network.row][piece]
    for need in range(uses.first[use], uses.first[use + 1]):
        if uses.resource[need] == resource:
            return int(uses.amount[need])
    return 0


@inline
def _step_at(calendars: Calendars, resource: int, time: float) -> int:
    low, high = calendars.first[resource], calendars.first[resource + 1] - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if calendars.time[middle] <= time:
            low = middle
        else:
            high = middle
    return int(low)


@kernel
def _crowded_until(network: Network, timing: Timing, piece: int, resource: int, room: int, moment: float) -> float:
    """When the earlier pieces next give up units, if they use more than `room` at this moment; else 0."""
    relief = FAR
    for other in range(piece):
        if timing.time[2 * other] <= moment < timing.time[2 * other + 1]:
            amount = _amount_used(network, other, resource)
            room -= amount
            if amount:
                relief = min(relief, timing.time[2 * other + 1])
    return relief if room < 0 else 0.0


@kernel
def _next_try(network: Network, timing: Timing, piece: int, need: int, start: float) -> float:
    """`start` if one need of a piece fits from then on, and else a later time before which it cannot."""
    calendars, uses = network.frame.calendars, network.plans.uses
    resource, finish = uses.resource[need], start + timing.held[piece]
    for step in range(_step_at(calendars, resource, start), calendars.first[resource + 1] - 1):
        begin, end = max(start, calendars.time[step]), calendars.time[step + 1]
        if begin >= finish:
            break
        if calendars.capacity[step] == calendars.peak[resource]:
            continue
        room = calendars.capacity[step] - uses.amount[need]
        if room < 0:
            return float(end)
        # The load rises only where a piece starts.
        for other in range(piece + 1):
            moment = begin if other == piece else timing.time[2 * other]
            if begin <= moment < min(end, finish):
                relief = _crowded_until(network, timing, piece, resource, room, moment)
                if relief > 0:
                    return float(min(relief, end))
    return start


@kernel
def fit_calendars(network: Network, timing: Timing, piece: int, start: float) -> float:
    """The first time from `start` at which a piece fits beside those planned before it; `FAR` if it never does."""
    uses, use = network.plans.uses, network.plans.use[network.row][piece]
    tried = -1.0
    while tried < start < FAR:
        tried = start
        for need in range(uses.first[use], uses.first[use + 1]):
            start = _next_try(network, timing, piece, need, start)
    return start
