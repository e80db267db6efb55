"""The profile as one byte per resource and period, read 64 periods at a time."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import BYTE_LANES, at_least, leading_zeros, shift_down, subtract_where, trailing_zeros
from metasched.encoding.kernels.worker import Profile

_LONGEST_IN_ONE_MASK = 48


@inline
def clear_cells(profile: Profile, flat: bool) -> None:
    """Free everything: at the calendar's capacities, or at the peak ones when `flat`."""
    supply = profile.supply
    periods = profile.touched
    if flat != profile.flat:
        periods = max(periods, supply.step_time[supply.steps - 1])
    cells, blank = profile.cells, supply.cells
    for resource in range(supply.resources):
        row = resource * supply.stride
        for period in range(row, row + min(periods, supply.stride)):
            cells[period] = blank[period]
        if flat:
            for period in range(row, row + supply.step_time[supply.steps - 1]):
                cells[period] = supply.peak[resource]
    profile.touched = 0


@inline
def _fitting(profile: Profile, mode: int, time: int) -> int:
    """A bit for each of the 64 periods from `time`, set where the mode's demands fit."""
    needs, stride = profile.needs, profile.supply.stride
    fits = -1
    for need in range(needs.first[mode], needs.first[mode + 1]):
        fits &= at_least(profile.cells, needs.resource[need] * stride + time, needs.amount[need])
    return fits


@inline
def _runs(bits: int, length: int) -> int:
    """The bits that begin `length` set bits in a row. Four halvings need no branch, and cover most durations."""
    second = length - (length >> 1)
    third = second - (second >> 1)
    fourth = third - (third >> 1)
    bits &= shift_down(bits, length >> 1)
    bits &= shift_down(bits, second >> 1)
    bits &= shift_down(bits, third >> 1)
    bits &= shift_down(bits, fourth >> 1)
    length = fourth - (fourth >> 1)
    while length > 1:
        bits &= shift_down(bits, length >> 1)
        length -= length >> 1
    return bits


@inline
def _first_periods(count: int) -> int:
    return -1 if count >= BYTE_LANES else (1 << count) - 1


@inline
def earliest_in_cells(profile: Profile, mode: int, time: int, length: int) -> int:
    """The first start from `time` at which a mode fits for `length` periods; past the horizon if there is none."""
    if length > _LONGEST_IN_ONE_MASK:
        return _earliest_long(profile, mode, time, length)
    while time <= profile.supply.horizon:
        runs = _runs(_fitting(profile, mode, time), length)
        if runs:
            return time + trailing_zeros(runs)
        # A fixed stride lets the processor begin the next block before this one is known.
        time += BYTE_LANES + 1 - length
    return time


@kernel
def _earliest_long(profile: Profile, mode: int, start: int, length: int) -> int:
    time = start
    while time < start + length and start <= profile.supply.horizon:
        clashes = ~_fitting(profile, mode, time) & _first_periods(start + length - time)
        time += BYTE_LANES
        if clashes:
            start = time - leading_zeros(clashes)
            time = start
    return start


@inline
def book_cells(profile: Profile, mode: int, start: int, length: int, sign: int) -> None:
    """Take a mode's demands, or give them back when `sign` is -1. The caller keeps `touched`."""
    needs, stride = profile.needs, profile.supply.stride
    while True:
        periods = _first_periods(length)
        for need in range(needs.first[mode], needs.first[mode + 1]):
            subtract_where(profile.cells, needs.resource[need] * stride + start, periods, sign * needs.amount[need])
        if length <= BYTE_LANES:
            return
        start += BYTE_LANES
        length -= BYTE_LANES


@inline
def fitting_in_cells(profile: Profile, mode: int, time: int) -> int:
    """For how many periods from `time`, up to 64, a mode fits."""
    return trailing_zeros(~_fitting(profile, mode, time))
