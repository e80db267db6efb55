"""An outline of the cells, with which a long search skips the stretches that are surely too full.

For each stretch of 16 periods, and each of the lengths 1, 2, 4, 8 and 16, it holds the most of each resource that
stays free for that length from some period of the stretch. Booking only frees less, so an old entry is still an
upper bound. A stretch is measured again when it has been booked since and has let a search in for nothing.
"""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.lanes import BYTE_LANES, QUAD_LANES, leading_zeros, outline_bytes, outline_quads, trailing_zeros
from metasched.encoding.kernels.cells import cell_of, fitting_in, starts_in_cells
from metasched.encoding.kernels.worker import Profile

STRETCH = QUAD_LANES
LENGTHS = STRETCH.bit_length()
UNMEASURED = 255


@inline
def clear_outline(profile: Profile) -> None:
    """Forget what was measured where the last pass booked."""
    outline, supply = profile.outline, profile.supply
    stretches = min(outline.stretches, profile.touched // STRETCH + 1)
    width = 4 if supply.in_quads else 1
    for row in range(LENGTHS * (1 if supply.in_quads else supply.resources)):
        for cell in range(width * row * outline.stretches, width * (row * outline.stretches + stretches)):
            outline.cells[cell] = UNMEASURED
    for stretch in range(stretches):
        outline.current[stretch] = 0


@inline
def _measure(profile: Profile, stretch: int) -> None:
    outline, supply = profile.outline, profile.supply
    outline.current[stretch] = 1
    if supply.in_quads:
        outline_quads(profile.cells, stretch * STRETCH, outline.cells, stretch, outline.stretches)
        return
    for resource in range(supply.resources):
        source, target = cell_of(supply, resource, stretch * STRETCH), resource * LENGTHS * outline.stretches + stretch
        outline_bytes(profile.cells, source, outline.cells, target, outline.stretches)


@kernel
def earliest_by_outline(profile: Profile, mode: int, time: int, length: int) -> int:
    """As `earliest_in_cells`, for a length that one mask covers, while nothing has been given back."""
    outline, horizon = profile.outline, profile.supply.horizon
    starts = starts_in_cells(profile, mode, time, length) if time <= horizon else 1
    if not starts:
        time = _first_with_room(profile, mode, (time + BYTE_LANES + 1 - length) // STRETCH, length) * STRETCH
        starts = starts_in_cells(profile, mode, time, length) if time <= horizon else 1
    time += trailing_zeros(starts)
    outline.current[min(time, horizon) // STRETCH] = 0
    return time


@inline
def _first_with_room(profile: Profile, mode: int, first: int, length: int) -> int:
    outline, last = profile.outline, profile.supply.horizon // STRETCH
    row = (63 - leading_zeros(min(length, STRETCH))) * outline.stretches
    while first <= last:
        hopeful = fitting_in(profile, outline.cells, LENGTHS * outline.stretches, mode, row + first)
        while hopeful:
            stretch = first + trailing_zeros(hopeful)
            if stretch > last or starts_in_cells(profile, mode, stretch * STRETCH, length):
                return stretch
            if not outline.current[stretch]:
                _measure(profile, stretch)
            hopeful &= hopeful - 1
        first += BYTE_LANES
    return first
