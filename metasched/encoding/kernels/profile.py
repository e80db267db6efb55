"""The free renewable capacity over time, in whichever form suits the project.

On timelines, pauses and work content are planned by request, so only whole modes are fitted and booked here.
"""

from metasched.compiled.indirect import call_at
from metasched.compiled.jit import deferred, inline, kernel
from metasched.encoding.kernels.cells import (
    LONGEST_IN_ONE_MASK,
    book_cells,
    cell_of,
    clear_cells,
    earliest_in_cells,
    fitting_in_cells,
)
from metasched.encoding.kernels.outline import clear_outline, earliest_by_outline
from metasched.encoding.kernels.steps import book_steps, clear_steps, earliest_in_steps, step_at
from metasched.encoding.kernels.timelines import clear_timelines
from metasched.encoding.kernels.worker import NOBODY, Profile


@kernel
def clear(profile: Profile, flat: bool) -> None:
    """Free everything: at the calendar's capacities, or at the peak ones when `flat`."""
    if profile.outline.stretches and not profile.flat:
        clear_outline(profile)
    if profile.sketch.cells:
        call_at(profile.sketch.clear, (profile.sketch.cells,))
    if profile.supply.in_cells:
        clear_cells(profile, flat)
    elif profile.supply.in_lines:
        clear_timelines(profile.timelines, flat)
    else:
        clear_steps(profile, flat)
    profile.flat, profile.frontier, profile.released = flat, 0, False
    for shape in range(profile.needs.shapes):
        profile.full_until[shape] = 0


@inline
def earliest_fit(profile: Profile, mode: int, time: int, length: int) -> int:
    """The first start from `time` at which a mode fits for `length`; past the horizon if there is none."""
    if profile.needs.shapes:
        return _earliest_in_long_project(profile, mode, time, length)
    return _scan(profile, mode, time, length)


@inline
def _scan(profile: Profile, mode: int, time: int, length: int) -> int:
    if profile.supply.in_cells:
        return earliest_in_cells(profile, mode, time, length)
    if profile.supply.in_lines:
        return call_at(profile.timelines.fit, (profile.timelines, mode, time, length))
    return earliest_in_steps(profile, mode, time, length)


@deferred
def _earliest_in_long_project(profile: Profile, mode: int, time: int, length: int) -> int:
    """Searching the whole past for every activity would take quadratic time.

    A backward pass only suggests an order, so it may look at the recent past alone. A forward pass must be exact,
    and skips what is known to be full.
    """
    shape = profile.needs.shape[mode]
    if profile.released:
        return _scan(profile, mode, time, length)
    if profile.flat:
        start = _scan_with_outline(profile, mode, max(time, profile.frontier - profile.supply.reach), length)
        profile.frontier = max(profile.frontier, start)
        return start
    # Capacity only shrinks in a pass, so where a shape found no room it will find none later.
    if not shape or time > profile.full_until[shape]:
        return _scan_with_outline(profile, mode, time, length)
    profile.full_until[shape] = _scan_with_outline(profile, mode, profile.full_until[shape], length)
    return int(profile.full_until[shape])


@inline
def _scan_with_outline(profile: Profile, mode: int, time: int, length: int) -> int:
    if profile.outline.stretches and not profile.flat and 0 < length <= LONGEST_IN_ONE_MASK:
        return earliest_by_outline(profile, mode, time, length)
    if profile.sketch.cells and length:
        return call_at(profile.sketch.fit, (profile.sketch.cells, profile, mode, time, length))
    return _scan(profile, mode, time, length)


@inline
def book(profile: Profile, mode: int, start: int, length: int, sign: int) -> None:
    """Take a mode's demands, or give them back when `sign` is -1. The caller keeps `touched`."""
    if profile.supply.in_cells:
        book_cells(profile, mode, start, length, sign)
    elif profile.supply.in_lines:
        call_at(profile.timelines.book, (profile.timelines, mode, start, length, sign))
    elif length:
        book_steps(profile, mode, NOBODY, start, length, sign)
        if profile.sketch.cells and sign > 0 and not profile.released:
            call_at(profile.sketch.book, (profile.sketch.cells, profile.sketch.grain, mode, start, length))


@kernel
def book_rate(profile: Profile, resource: int, start: int, length: int, rate: int) -> None:
    """Take whole units of one resource per period, or give them back when `rate` is negative."""
    supply = profile.supply
    if supply.in_cells:
        for period in range(start, start + length):
            profile.cells[cell_of(supply, resource, period)] -= rate * supply.per_whole[resource]
    else:
        book_steps(profile, NOBODY, resource, start, length, rate * supply.per_whole[resource])


@kernel
def free_units(profile: Profile, resource: int, time: int) -> int:
    """The whole units of a resource that are free at a time."""
    supply = profile.supply
    if supply.in_cells:
        return int(profile.cells[cell_of(supply, resource, time)] // supply.per_whole[resource])
    word = profile.free[step_at(profile, time) * supply.words + supply.word[resource]]
    return int((word >> supply.shift[resource] & supply.mask[resource]) // supply.per_whole[resource])


@inline
def steady_for(profile: Profile, time: int) -> int:
    """For how long from `time` the free capacity surely stays the same."""
    return 1 if profile.supply.in_cells else int(profile.time[step_at(profile, time) + 1] - time)


@inline
def fits_for(profile: Profile, mode: int, time: int) -> int:
    """For how long a mode that fits at `time` surely goes on fitting."""
    return fitting_in_cells(profile, mode, time) if profile.supply.in_cells else steady_for(profile, time)
