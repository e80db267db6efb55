"""The resource indicators of the load when every task starts as early as it can."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Ints, Reals
from metasched.measures.indicators.arrays import (
    OFACT,
    OFACT_K,
    RADIX,
    RADIX_BITS,
    RS,
    RS_K,
    TOTOFACT,
    TOTUFACT,
    UFACT,
    UFACT_K,
    Scratch,
    Tables,
)
from metasched.measures.indicators.demands import resource_mean
from metasched.measures.indicators.selection import quotient

# Decimal demands leave this much noise in a running load.
_NOISE = 1e-9


@inline
def _sort_by_digit(plan: Scratch, events: Ints, ordered: Ints, shift: int) -> None:
    buckets, count = plan.buckets, 2 * plan.size
    used = min(RADIX, (plan.length >> shift) + 1)
    for digit in range(used):
        buckets[digit] = 0
    for event in range(count):
        buckets[(plan.event_time[event] >> shift) & (RADIX - 1)] += 1
    before = 0
    for digit in range(used):
        buckets[digit], before = before, before + buckets[digit]
    for place in range(count):
        digit = (plan.event_time[events[place]] >> shift) & (RADIX - 1)
        ordered[buckets[digit]] = events[place]
        buckets[digit] += 1


@inline
def _events_in_order(plan: Scratch) -> Ints:
    """Event `2 * task` is a start, and the next its finish. A radix sort suits any horizon."""
    events, spare = plan.events, plan.spare_events
    for event in range(2 * plan.size):
        events[event] = event
        plan.event_time[event] = plan.earliest[event >> 1] + (event & 1) * plan.duration[event >> 1]
    shift = 0
    while shift < 64 and plan.length >> shift:
        _sort_by_digit(plan, events, spare, shift)
        events, spare = spare, events
        shift += RADIX_BITS
    return events


@inline
def _list_steps(plan: Scratch, events: Ints, compat: bool) -> None:
    """Give each event the time for which the load after it lasts, and the time that this load is charged for.

    The authors charge each interval between two event times with the load of the next.
    """
    count, since = 2 * plan.size, 0
    for place in range(count):
        time = plan.event_time[events[place]]
        span = plan.event_time[events[min(place + 1, count - 1)]] - time
        plan.lasts[place] = plan.charged[place] = span
        if compat and (span or place == count - 1):
            plan.charged[place], since = time - since, time


@inline
def _sweep(tables: Tables, plan: Scratch, events: Ints, resource: int, capacity: float) -> tuple[float, float, float]:
    """A resource's peak load, and the integrals of its load above and below a capacity."""
    load = peak = above = below = 0.0
    for place in range(2 * plan.size):
        event = events[place]
        load += tables.demand[plan.mode[event >> 1]][resource] * (1 - 2 * (event & 1))
        lasting = load * (plan.lasts[place] > 0)
        peak = lasting if lasting > peak else peak
        excess = load - capacity
        above += (abs(excess) + excess) * plan.charged[place]
        below += (abs(excess) - excess) * plan.charged[place]
    return peak, above / 2, below / 2


@kernel
def measure_loads(tables: Tables, plan: Scratch, values: Reals) -> None:
    """RS, and the obstruction and underutilisation factors."""
    events = _events_in_order(plan)
    _list_steps(plan, events, tables.compat)
    idle = 0 if tables.compat else plan.event_time[events[0]]
    for resource in range(tables.resources):
        capacity, largest, work = tables.capacity[resource], plan.largest[resource], plan.work[resource]
        peak, above, below = _sweep(tables, plan, events, resource, capacity)
        if tables.compat and resource:
            _, above, below = _sweep(tables, plan, events, 0, capacity)  # The authors read only the first load.
        overlaps = peak > largest * (1 + _NOISE)
        plan.by_resource[RS_K][resource] = (capacity - largest) / (peak - largest) if overlaps else capacity >= largest
        plan.by_resource[OFACT_K][resource] = quotient(above, work)
        plan.by_resource[UFACT_K][resource] = quotient(below + idle * capacity, work)
    values[RS] = resource_mean(tables, plan, RS_K)
    values[OFACT], values[UFACT] = resource_mean(tables, plan, OFACT_K), resource_mean(tables, plan, UFACT_K)
    values[TOTOFACT], values[TOTUFACT] = values[OFACT] * tables.resources, values[UFACT] * tables.resources
