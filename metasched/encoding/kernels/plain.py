"""The serial decoder for plain networks, in either direction."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import SHORT_LANES, raise_where
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.arrays import Precedence
from metasched.encoding.kernels.profile import book, clear, earliest_fit
from metasched.encoding.kernels.worker import Worker


@inline
def begin_pass(worker: Worker, network: Precedence) -> None:
    """Free all capacity, and make every activity ready at time 0."""
    clear(worker.profile, network.backward)
    for activity in range(network.blocks * SHORT_LANES):
        worker.short_ready[activity] = 0
    for activity in range(0 if network.blocks else worker.arrays.size):
        worker.ready[activity] = 0


@inline
def ready_time(worker: Worker, network: Precedence, activity: int) -> int:
    """When all of an activity's predecessors have finished."""
    if network.blocks:
        return int(worker.short_ready[activity])
    return int(worker.ready[activity])


@inline
def occupy(worker: Worker, network: Precedence, activity: int, mode: int, start: int) -> int:
    """Book an activity, tell its successors, and return its finish."""
    duration = worker.arrays.modes.duration[mode]
    finish = start + duration
    book(worker.profile, mode, start, duration, 1)
    worker.start[activity], worker.finish[activity] = start, finish
    if network.blocks:
        # The same few vector steps for every activity: a loop over its successors would be mispredicted.
        for block in range(network.blocks):
            raise_where(worker.short_ready, block * SHORT_LANES, network.followers[activity][block], finish)
    else:
        for arc in range(network.first[activity], network.first[activity + 1]):
            worker.ready[network.successor[arc]] = max(worker.ready[network.successor[arc]], finish)
    return int(finish)


@inline
def end_pass(worker: Worker, makespan: int) -> None:
    """Record and charge a pass."""
    worker.makespan = worker.profile.touched = makespan
    worker.steps += worker.arrays.size


@kernel
def place_plainly(worker: Worker, network: Precedence, order: Ints, genes: Ints) -> None:
    """Start each activity of the list as early as its predecessors and the resources allow."""
    modes = worker.arrays.modes
    begin_pass(worker, network)
    makespan = 0
    for place in range(worker.arrays.size):
        activity = order[place]
        mode = modes.first[activity] + genes[activity]
        start = earliest_fit(worker.profile, mode, ready_time(worker, network, activity), modes.duration[mode])
        makespan = max(makespan, occupy(worker, network, activity, mode, start))
    end_pass(worker, makespan)
