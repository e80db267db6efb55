"""A long profile of steps, sketched in cells so that their outline can skip what is surely too full.

A cell covers `grain` steps of time, and counts in coarse units. Whatever is booked is rounded down in both, so a cell
is never below the most that is free in it. Where the cells have no room for a mode, the steps have none either.
"""

from metasched.compiled.jit import entry
from metasched.encoding.kernels.cells import LONGEST_IN_ONE_MASK, book_cells, clear_cells
from metasched.encoding.kernels.outline import STRETCH, clear_outline, earliest_by_outline
from metasched.encoding.kernels.steps import earliest_in_steps_before
from metasched.encoding.kernels.worker import Profile


@entry
def clear_sketch(cells: Profile) -> int:
    """Free everything."""
    clear_outline(cells)
    clear_cells(cells, False)
    return 0


@entry
def earliest_by_sketch(cells: Profile, steps: Profile, mode: int, time: int, length: int) -> int:
    """As `earliest_in_steps`, for some length, while nothing has been given back."""
    grain = steps.sketch.grain
    periods = min(LONGEST_IN_ONE_MASK, (length + grain - 1) // grain)
    while time <= steps.supply.horizon:
        time = max(time, grain * earliest_by_outline(cells, mode, time // grain, periods))
        limit = time + grain * STRETCH
        time = earliest_in_steps_before(steps, mode, time, length, limit)
        if time < limit:
            break
    return time


@entry
def book_sketch(cells: Profile, grain: int, mode: int, start: int, length: int) -> int:
    """Take a mode's demands in the cells that it covers wholly."""
    first, end = (start + grain - 1) // grain, (start + length) // grain
    if first < end:
        book_cells(cells, mode, first, end - first, 1)
        cells.touched = max(cells.touched, end)
        cells.outline.current[first // STRETCH] = 0
    return 0
