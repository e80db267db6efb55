"""Gives one activity the mode and the start that cost least, by the weights of what it would break.

All starts in a window are priced at once. The cost of a mode from start `s` to finish `f` is `before[s] + after[f]`,
because the overload that it adds is a difference of two running sums, and each link depends on only one of the two.
"""

import math

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import trailing_zeros
from metasched.compiled.random import below
from metasched.compiled.vectors import LANES, counting, higher, lanes_above, least, load, lower, running_sum, save
from metasched.encoding.kernels.worker import Worker
from metasched.encoding.weighting.state import Weighting

NOISE = 4096
BARRED = 1e20


@kernel
def move(worker: Worker, state: Weighting, activity: int) -> None:
    """Make the best move of an activity, which may be to stay. Each mode that is priced is charged as a start time."""
    tables, modes, old = state.tables, worker.arrays.modes, state.mode[activity]
    latest = state.deadline - tables.tail[activity]
    centred = (state.start[activity] + state.finish[activity] - tables.width) // 2
    first = max(tables.head[activity], min(centred, latest + 1 - tables.width))
    _price_links(worker, state, activity, first, latest)
    _find_room(worker, state, activity, first)
    count = modes.first[activity + 1] - modes.first[activity]
    _price_modes(worker, state, activity)
    # The present mode goes first, since its cost rules out most others by their own.
    cost, start = _cheapest_start(worker, state, old, first)
    cost, mode = cost + state.own[old - modes.first[activity]], old
    hopeful = lanes_above(cost, load(state.own, 0)) & (1 << count) - 1 & ~(1 << old - modes.first[activity])
    while hopeful:
        gene = trailing_zeros(hopeful)
        other_cost, other_start = _cheapest_start(worker, state, modes.first[activity] + gene, first)
        if other_cost + state.own[gene] < cost:
            cost, mode, start = other_cost + state.own[gene], modes.first[activity] + gene, other_start
        hopeful &= hopeful - 1 & lanes_above(cost, load(state.own, 0))
    if mode != old or start != state.start[activity]:
        book(worker, state, activity, -1)
        state.mode[activity], state.start[activity] = mode, start
        state.finish[activity] = start + modes.duration[mode]
        book(worker, state, activity, 1)
        list_broken_arcs(worker, state, activity)


@inline
def _price_links(worker: Worker, state: Weighting, activity: int, first: int, latest: int) -> None:
    """What each start and each finish of the window costs by the links."""
    tables, later, earlier = state.tables, worker.arrays.later, worker.arrays.earlier
    noise = below(worker.random, NOISE)
    for lane in range(0, tables.width, LANES):
        time = counting(first + lane)
        by_start, by_finish = load(tables.noise, noise + lane), higher(time - latest, 0) * BARRED
        for index in range(earlier.first[activity], earlier.first[activity + 1]):
            arc = tables.entering[index]
            by_start += higher(state.finish[later.predecessor[arc]] - time, 0) * state.arc_weight[arc]
        for arc in range(later.first[activity], later.first[activity + 1]):
            by_finish += higher(time - state.start[later.successor[arc]], 0) * state.arc_weight[arc]
        save(state.by_start, lane, by_start)
        save(state.by_finish, lane, by_finish)


@inline
def _find_room(worker: Worker, state: Weighting, activity: int, first: int) -> None:
    """What the other activities leave of each resource in the window."""
    for lane in range(0, state.tables.width, LANES):
        time = counting(first + lane)
        runs = higher(lower(lower(time - (state.start[activity] - 1), state.finish[activity] - time), 1), 0)
        for resource in range(worker.arrays.supply.resources):
            own = runs * state.tables.demand[resource][state.mode[activity]]
            save(state.room[resource], lane, higher(load(state.free[resource], first + lane) + own, 0))


@inline
def _price_modes(worker: Worker, state: Weighting, activity: int) -> None:
    """What each mode costs wherever it starts."""
    tables, first = state.tables, worker.arrays.modes.first[activity]
    own = load(tables.price, first)
    for stock in range(worker.arrays.stocks.count):
        excess = load(tables.use[stock], first) - tables.use[stock][state.mode[activity]] + state.excess[stock]
        own += higher(excess, 0) * state.stock_weight[stock]
    save(state.own, 0, own)


@inline
def _cheapest_start(worker: Worker, state: Weighting, mode: int, first: int) -> tuple[float, int]:
    tables, duration, total = state.tables, worker.arrays.modes.duration[mode], higher(0, 0)
    worker.steps += 1
    for lane in range(0, tables.width, LANES):
        added = higher(0, 0)
        for resource in range(worker.arrays.supply.resources):
            overload = higher(tables.demand[resource][mode] - load(state.room[resource], lane), 0)
            added += overload * load(state.period_weight[resource], first + lane)
        total = running_sum(added, total)
        save(state.before, lane, load(state.by_start, lane) - (total - added))
        save(state.after, lane, load(state.by_finish, lane) + (total - added))
    # Beyond the window, `after` stays barred.
    costs = higher(math.inf, 0)
    for lane in range(0, tables.width, LANES):
        save(state.before, lane, load(state.before, lane) + load(state.after, lane + duration))
        costs = lower(costs, load(state.before, lane))
    cost, cheapest = least(costs), 0
    for lane in range(0, tables.width, LANES):
        lanes = ~lanes_above(load(state.before, lane), cost) & (1 << LANES) - 1
        cheapest = lane + trailing_zeros(lanes) if lanes else cheapest
    return cost, first + cheapest


@kernel
def book(worker: Worker, state: Weighting, activity: int, sign: int) -> None:
    """Take an activity's resources and stocks, or give them back when `sign` is -1."""
    stocks, mode = worker.arrays.stocks, state.mode[activity]
    start, finish = state.start[activity], state.finish[activity]
    for stock in range(stocks.count):
        state.excess[stock] += sign * stocks.use[mode][stock]
    for period in range(start // LANES * LANES, finish, LANES):
        runs = higher(lower(lower(counting(period + 1 - start), finish - counting(period)), 1), 0) * sign
        for resource in range(worker.arrays.supply.resources):
            free = state.free[resource]
            save(free, period, load(free, period) - runs * state.tables.demand[resource][mode])


@inline
def list_broken_arcs(worker: Worker, state: Weighting, activity: int) -> None:
    """Add an activity's broken arcs to the list."""
    later, earlier = worker.arrays.later, worker.arrays.earlier
    for index in range(earlier.first[activity], earlier.first[activity + 1]):
        _list_if_broken(worker, state, state.tables.entering[index])
    for arc in range(later.first[activity], later.first[activity + 1]):
        _list_if_broken(worker, state, arc)


@inline
def is_broken(worker: Worker, state: Weighting, arc: int) -> bool:
    """Whether an arc's successor starts before its predecessor finishes."""
    return bool(state.finish[worker.arrays.later.predecessor[arc]] > state.start[worker.arrays.later.successor[arc]])


@inline
def _list_if_broken(worker: Worker, state: Weighting, arc: int) -> None:
    is_new = is_broken(worker, state, arc) & ~state.is_listed[arc]
    state.broken_arcs[state.broken] = arc
    state.broken += is_new
    state.is_listed[arc] |= is_new
