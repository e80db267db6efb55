"""The time indicators: durations and slacks."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Reals
from metasched.measures.indicators.arrays import (
    NFREESLK,
    NSLACK,
    PCTFREESLK,
    PCTSLACK,
    TOTSLACK_R,
    VADUR,
    XDUR,
    XFREESLK,
    XSLACK,
    XSLACK_R,
    Scratch,
    Tables,
)
from metasched.measures.indicators.selection import quotient


@kernel
def measure_durations(tables: Tables, plan: Scratch, values: Reals) -> None:
    """XDUR and VADUR."""
    total = squares = 0.0
    for task in range(plan.size):
        total += plan.duration[task]
    mean = total / plan.size
    for task in range(plan.size):
        deviation = plan.duration[task] - mean
        squares += deviation * deviation
    values[XDUR] = mean / tables.ticks_per_period
    values[VADUR] = quotient(squares, plan.size - 1.0) / tables.ticks_per_period / tables.ticks_per_period


@inline
def _backward_pass(plan: Scratch) -> None:
    for task in range(plan.size):
        plan.latest[task] = plan.length - plan.duration[task]
        plan.free[task] = plan.latest[task] - plan.earliest[task]
    for arc in range(plan.arcs - 1, -1, -1):
        tail, head = plan.tail[arc], plan.head[arc]
        plan.latest[tail] = min(plan.latest[tail], plan.latest[head] - plan.distance[arc])
        plan.free[tail] = min(plan.free[tail], plan.earliest[head] - plan.distance[arc] - plan.earliest[tail])


@inline
def _free_slacks_of_authors(plan: Scratch) -> None:
    """The smallest gap to a successor that is not zero."""
    for task in range(plan.size):
        plan.free[task] = 0
    for arc in range(plan.arcs):
        tail = plan.tail[arc]
        gap = plan.earliest[plan.head[arc]] - plan.distance[arc] - plan.earliest[tail]
        if gap and (gap < plan.free[tail] or not plan.free[tail]):
            plan.free[tail] = gap


@kernel
def measure_slacks(tables: Tables, plan: Scratch, values: Reals) -> None:
    """The indicators of total and free slack."""
    _backward_pass(plan)
    if tables.compat:
        _free_slacks_of_authors(plan)
    with_slack = with_free_slack = 0
    slack = free_slack = 0.0
    for task in range(plan.size):
        with_slack += plan.latest[task] > plan.earliest[task]
        with_free_slack += plan.free[task] > 0
        slack += plan.latest[task] - plan.earliest[task]
        free_slack += plan.free[task]
    size, ticks, length = plan.size, float(tables.ticks_per_period), float(plan.length)
    values[NSLACK], values[PCTSLACK] = with_slack, with_slack / size
    values[NFREESLK], values[PCTFREESLK] = with_free_slack, with_free_slack / size
    values[XSLACK], values[XFREESLK] = slack / size / ticks, free_slack / size / ticks
    values[TOTSLACK_R] = quotient(with_slack * ticks if tables.compat else slack, length)
    values[XSLACK_R] = quotient(slack / size, length)
