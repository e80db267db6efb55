"""The resource scheduling method (RSM), the one priority rule that compares the eligible activities in pairs."""

from metasched.compiled.jit import entry, inline
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.arrays import NEVER
from metasched.encoding.kernels.worker import Worker


@inline
def _least_delaying(eligible: Ints, count: int, finish: Ints, latest: Ints) -> int:
    """The place of the activity that, by going first, delays any other least beyond its latest start."""
    soonest = next_soonest = NEVER
    for place in range(count):
        next_soonest = min(next_soonest, max(soonest, latest[eligible[place]]))
        soonest = min(soonest, latest[eligible[place]])
    best, least = 0, (NEVER, NEVER, NEVER)
    for place in range(count):
        activity = eligible[place]
        delay = max(0, finish[activity] - (next_soonest if latest[activity] == soonest else soonest))
        if (delay, latest[activity], activity) < least:
            best, least = place, (delay, latest[activity], activity)
    return best


@entry
def rank_by_delay(worker: Worker, finish: Ints, latest: Ints, rank: Ints) -> None:
    """Give each activity its place in the list, from its earliest finish and its latest start."""
    size, later = worker.arrays.size, worker.arrays.later
    waiting, eligible = worker.sorting.waiting, worker.sorting.spare
    count = 0
    for activity in range(size):
        waiting[activity] = worker.arrays.earlier.first[activity + 1] - worker.arrays.earlier.first[activity]
        eligible[count] = activity
        count += waiting[activity] == 0
    for taken in range(size):
        place = _least_delaying(eligible, count, finish, latest)
        activity = eligible[place]
        rank[activity] = taken
        count -= 1
        eligible[place] = eligible[count]
        for arc in range(later.first[activity], later.first[activity + 1]):
            waiting[later.successor[arc]] -= 1
            eligible[count] = later.successor[arc]
            count += waiting[later.successor[arc]] == 0
