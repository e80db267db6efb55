"""The compiled loop: raise the weights of what is broken, and move each activity that takes part in it.

Weights also decay, and faster as a cycle goes on. So the schedule is stirred up and then settles, as in annealing.
When nothing is broken, it is decoded like any other genome, and the deadline is lowered.
"""

from metasched.compiled.jit import entry, inline, kernel
from metasched.compiled.random import below
from metasched.compiled.vectors import LANES, higher, lanes_above, load, lower, save
from metasched.encoding.kernels.evaluation import decode
from metasched.encoding.kernels.keeping import has_budget
from metasched.encoding.kernels.worker import Worker
from metasched.encoding.weighting.moves import book, is_broken, list_broken_arcs, move
from metasched.encoding.weighting.state import ARC_WEIGHT, Weighting

# Tuned on MMLIB+: by how much a broken constraint's weight grows in a sweep, and by how much all weights decay at the
# beginning of a cycle and at its end.
_PERIOD_GROWTH, _ARC_GROWTH, _STOCK_GROWTH = 0.25, 0.3, 0.1
_FIRST_DECAY, _LAST_DECAY = 0.035, 0.1
_SWEEPS_PER_CYCLE, _SWEEPS_PER_DECAY = 1000, 4
_MOST_GROWN = 300
BYSTANDERS = 7
"""So many activities in no conflict are moved in each sweep, and twice as many while a stock is overspent."""
_ROUNDING = 1e-9


@entry
def sweep(worker: Worker, state: Weighting) -> None:
    """Search for one slice of the budget."""
    for activity in range(0 if state.booked else worker.arrays.size):
        book(worker, state, activity, 1)
    state.booked = True
    while has_budget(worker):
        while state.deadline > max(state.wanted, state.tables.critical_path):
            _lower_deadline(worker, state)
        state.sweeps += 1
        if state.sweeps % _SWEEPS_PER_DECAY == 0:
            _decay(worker, state)
        overspent = _weigh_stocks(worker, state)
        _weigh_arcs(worker, state)
        _weigh_periods(worker, state)
        count = _queue_conflicts(worker, state)
        if not (count or overspent):
            _hand_in(worker, state)
        for _ in range(BYSTANDERS * (1 + overspent)):
            state.queue[count] = below(worker.random, worker.arrays.size)
            count += 1
        while count:
            drawn, count = below(worker.random, count), count - 1
            activity, state.queue[drawn] = state.queue[drawn], state.queue[count]
            move(worker, state, activity)


@kernel
def _lower_deadline(worker: Worker, state: Weighting) -> None:
    """Take one period out of the schedule, at a random time."""
    cut = 1 + below(worker.random, state.deadline)
    state.deadline -= 1
    for activity in range(worker.arrays.size):
        if state.start[activity] >= cut:
            book(worker, state, activity, -1)
            state.start[activity] -= 1
            state.finish[activity] -= 1
            book(worker, state, activity, 1)
    for activity in range(worker.arrays.size):
        list_broken_arcs(worker, state, activity)
        if state.finish[activity] > state.deadline:
            move(worker, state, activity)


@kernel
def _decay(worker: Worker, state: Weighting) -> None:
    arrays, tables = worker.arrays, state.tables
    decay = _FIRST_DECAY + (_LAST_DECAY - _FIRST_DECAY) * (state.sweeps % _SWEEPS_PER_CYCLE) / _SWEEPS_PER_CYCLE
    kept = (1 - decay) ** _SWEEPS_PER_DECAY
    for resource in range(arrays.supply.resources):
        weights, floor = state.period_weight[resource], tables.resource_weight[resource]
        for period in range(0, state.deadline, LANES):
            save(weights, period, lower(higher(load(weights, period) * kept, floor), floor * _MOST_GROWN))
    for arc in range(0, arrays.later.first[arrays.size], LANES):
        decayed = higher(load(state.arc_weight, arc) * kept, ARC_WEIGHT)
        save(state.arc_weight, arc, lower(decayed, ARC_WEIGHT * _MOST_GROWN))
    for stock in range(arrays.stocks.count):
        floor = tables.stock_weight[stock]
        state.stock_weight[stock] = min(max(state.stock_weight[stock] * kept, floor), floor * _MOST_GROWN)


@inline
def _weigh_stocks(worker: Worker, state: Weighting) -> bool:
    """Returns whether any is overspent."""
    overspent = False
    for stock in range(worker.arrays.stocks.count):
        if state.excess[stock] > _ROUNDING * abs(worker.arrays.stocks.limit[stock]):
            state.stock_weight[stock] += _STOCK_GROWTH * (state.stock_weight[stock] + state.tables.stock_weight[stock])
            overspent = True
    return overspent


@inline
def _weigh_arcs(worker: Worker, state: Weighting) -> None:
    """Also drops the arcs that are mended from the list, and marks the ends of the others."""
    later, listed = worker.arrays.later, state.broken
    state.broken = 0
    for index in range(listed):
        arc = state.broken_arcs[index]
        state.is_listed[arc] = is_broken(worker, state, arc)
        if state.is_listed[arc]:
            state.arc_weight[arc] += _ARC_GROWTH * (state.arc_weight[arc] + ARC_WEIGHT)
            state.in_conflict[later.predecessor[arc]] = state.in_conflict[later.successor[arc]] = 1
            state.broken_arcs[state.broken] = arc
            state.broken += 1


@inline
def _weigh_periods(worker: Worker, state: Weighting) -> None:
    """Also marks the periods that are overloaded."""
    for period in range(0, state.deadline + 1, LANES):
        overloaded = 0
        for resource in range(worker.arrays.supply.resources):
            free, weights = load(state.free[resource], period), load(state.period_weight[resource], period)
            growth = (weights + state.tables.resource_weight[resource]) * _PERIOD_GROWTH
            save(state.period_weight[resource], period, weights + growth * lower(higher(0 - free, 0), 1))
            overloaded |= lanes_above(0, free)
        state.overloaded[period // LANES] = overloaded


@inline
def _queue_conflicts(worker: Worker, state: Weighting) -> int:
    """Queue the activities at a broken arc or in an overloaded period, and return their number."""
    count = 0
    for activity in range(worker.arrays.size):
        start, duration = state.start[activity], state.finish[activity] - state.start[activity]
        periods = 0
        for word in range(64 // LANES):
            periods |= state.overloaded[start // LANES + word] << word * LANES
        state.queue[count] = activity
        count += state.in_conflict[activity] | (periods >> start % LANES & (1 << duration) - 1 != 0)
        state.in_conflict[activity] = 0
    return count


@kernel
def _hand_in(worker: Worker, state: Weighting) -> None:
    """Listed by its starts, a valid schedule decodes to one that is no longer."""
    order = state.order
    for place in range(worker.arrays.size):
        state.genes[order[place]] = state.mode[order[place]] - worker.arrays.modes.first[order[place]]
        # An insertion sort: the list was sorted last time, and activities that start together must keep their order.
        while place and state.start[order[place - 1]] > state.start[order[place]]:
            order[place - 1], order[place] = order[place], order[place - 1]
            place -= 1
    decode(worker, order, state.genes)
    state.wanted = (state.deadline if worker.violation else min(state.deadline, worker.makespan)) - 1
