"""The profile as a list of capacity changes, for large capacities and long horizons.

A step packs the free capacity of all resources into words, so that one subtraction tests many of them. Times rise
strictly from 0, and `NEVER` follows the last, so that no search needs another bound.
"""

from metasched.compiled.jit import inline, kernel
from metasched.encoding.kernels.arrays import NEVER
from metasched.encoding.kernels.worker import Profile


@kernel
def clear_steps(profile: Profile, flat: bool) -> None:
    """Free everything: at the calendar's capacities, or at the peak ones when `flat`."""
    supply = profile.supply
    profile.steps = 1 if flat else supply.steps
    for step in range(profile.steps):
        profile.time[step] = supply.step_time[step]
        for word in range(supply.words):
            profile.free[step * supply.words + word] = supply.step_free[supply.steps if flat else step][word]
    profile.time[profile.steps] = NEVER


@inline
def step_at(profile: Profile, time: int) -> int:
    """The step that holds `time`. The search has no branch to mispredict."""
    step, count = 0, profile.steps
    while count > 1:
        half = count >> 1
        step += half if profile.time[step + half] <= time else 0
        count -= half
    return step


@inline
def _fits(profile: Profile, mode: int, step: int) -> bool:
    supply, demands = profile.supply, profile.needs.packed[mode]
    if supply.words == 1:
        return bool(supply.guards[0] & ~(profile.free[step] - demands[0]) == 0)
    for word in range(supply.words):
        if supply.guards[word] & ~(profile.free[step * supply.words + word] - demands[word]):
            return False
    return True


@kernel
def earliest_in_steps(profile: Profile, mode: int, start: int, length: int) -> int:
    """The first start from `start` at which a mode fits for `length`; `NEVER` if there is none."""
    return earliest_in_steps_before(profile, mode, start, length, NEVER)


@inline
def earliest_in_steps_before(profile: Profile, mode: int, start: int, length: int, limit: int) -> int:
    """The same, if it is before `limit`. Otherwise a time from `limit` on, before which there is no such start."""
    step = step_at(profile, start)
    while profile.time[step] < start + length and start < limit:
        start = start if _fits(profile, mode, step) else profile.time[step + 1]
        step += 1
    return start


@inline
def _split(profile: Profile, step: int, time: int) -> int:
    """Make a step begin at `time`, which lies in `step`, and return it."""
    times, free, words = profile.time, profile.free, profile.supply.words
    if times[step] == time:
        return step
    profile.steps += 1
    for later in range(profile.steps, step + 1, -1):
        times[later] = times[later - 1]
    times[step + 1] = time
    for word in range(profile.steps * words - 1, (step + 1) * words - 1, -1):
        free[word] = free[word - words]
    return step + 1


@kernel
def _merge(profile: Profile, step: int) -> None:
    """Remove a step that changes nothing, so that booking and releasing cannot grow the list for ever."""
    times, free, words = profile.time, profile.free, profile.supply.words
    if step == 0:
        return
    for word in range(step * words, (step + 1) * words):
        if free[word] != free[word - words]:
            return
    profile.steps -= 1
    for later in range(step, profile.steps + 1):
        times[later] = times[later + 1]
    for word in range(step * words, profile.steps * words):
        free[word] = free[word + words]


@kernel
def book_steps(profile: Profile, mode: int, resource: int, start: int, length: int, amount: int) -> None:
    """Take `amount` of a resource, or `amount` times a mode's demands when `resource` is negative."""
    supply = profile.supply
    first = _split(profile, step_at(profile, start), start)
    last = first
    while profile.time[last + 1] <= start + length:
        last += 1
    last = _split(profile, last, start + length)
    if resource >= 0:
        for step in range(first, last):
            profile.free[step * supply.words + supply.word[resource]] -= amount << supply.shift[resource]
    else:
        for word in range(supply.words):
            taken = amount * profile.needs.packed[mode][word]
            for step in range(first, last):
                profile.free[step * supply.words + word] -= taken
    if amount < 0:
        _merge(profile, last)
        _merge(profile, first)
