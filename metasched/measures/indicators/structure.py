"""The structural indicators, which describe the network alone."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Reals
from metasched.measures.indicators.arrays import CNC, I1, I2, I3, I4, I5, I6, OS, Scratch
from metasched.measures.indicators.selection import quotient

# The bits of a word that stay clear of its sign.
_SOURCES_PER_PASS = 62


@inline
def _assign_levels(plan: Scratch) -> int:
    """Find each task's progressive and regressive level, counted from 0. Returns the number of levels."""
    for task in range(plan.size):
        plan.level[task] = plan.width[task] = 0
    for arc in range(plan.arcs):
        plan.level[plan.head[arc]] = max(plan.level[plan.head[arc]], plan.level[plan.tail[arc]] + 1)
    deepest = 0
    for task in range(plan.size):
        deepest = max(deepest, plan.level[task])
        plan.width[plan.level[task]] += 1
    for task in range(plan.size):
        plan.late_level[task] = deepest
    for arc in range(plan.arcs - 1, -1, -1):
        plan.late_level[plan.tail[arc]] = min(plan.late_level[plan.tail[arc]], plan.late_level[plan.head[arc]] - 1)
    return deepest + 1


@inline
def _measure_arc_lengths(plan: Scratch, levels: int, values: Reals) -> None:
    pairs = short = possible = 0
    shortness = 0.0
    for arc in range(plan.arcs):
        if arc and plan.head[arc] == plan.head[arc - 1] and plan.tail[arc] == plan.tail[arc - 1]:
            continue  # Several links between two tasks are one arc.
        span = plan.level[plan.head[arc]] - plan.level[plan.tail[arc]]
        pairs += 1
        short += span == 1
        shortness += 1.0 if span == 1 else (levels - span - 1) / (levels - 2)
    for level in range(levels - 1):
        possible += plan.width[level] * plan.width[level + 1]
    needed = plan.size - plan.width[0]
    values[CNC] = pairs / plan.size
    values[I4] = 1.0 if possible == needed else (short - needed) / (possible - needed)
    values[I5] = 1.0 if pairs == needed else (shortness - needed) / (pairs - needed)


@kernel
def measure_levels(plan: Scratch, values: Reals) -> None:
    """CNC, and I1 to I6."""
    size, levels = plan.size, _assign_levels(plan)
    mean_width = size / levels
    unevenness = leeway = 0.0
    for level in range(levels):
        unevenness += abs(plan.width[level] - mean_width)
    for task in range(size):
        leeway += plan.late_level[task] - plan.level[task]
    values[I1] = size
    values[I2] = 1.0 if size == 1 else (levels - 1) / (size - 1)
    values[I3] = quotient(unevenness, 2 * (levels - 1) * (mean_width - 1))
    values[I6] = quotient(leeway, float((levels - 1) * (size - levels)))
    _measure_arc_lengths(plan, levels, values)


@kernel
def measure_paths(plan: Scratch, values: Reals) -> None:
    """OS. Each pass follows a word's worth of tasks, so that memory stays linear."""
    reached_from, pairs = plan.reached_from, 0
    for first in range(0, plan.size, _SOURCES_PER_PASS):
        for task in range(plan.size):
            reached_from[task] = 1 << (task - first) if first <= task < first + _SOURCES_PER_PASS else 0
        for arc in range(plan.arcs):
            reached_from[plan.head[arc]] |= reached_from[plan.tail[arc]]
        for task in range(first, plan.size):
            sources = reached_from[task]
            while sources:
                sources &= sources - 1
                pairs += 1
    values[OS] = quotient(float(pairs - plan.size), plan.size * (plan.size - 1) / 2)
