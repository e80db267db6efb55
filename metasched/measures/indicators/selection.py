"""Reduces a project to the tasks, modes and links of one genome, and finds its earliest starts."""

from metasched.compiled.jit import inline, kernel
from metasched.compiled.struct import Ints
from metasched.encoding.kernels.population import LEFT_OUT
from metasched.measures.indicators.arrays import ALWAYS_KEPT, Scratch, Tables


@inline
def quotient(numerator: float, denominator: float) -> float:
    """Indicators take a division by zero to give zero."""
    return numerator / denominator if denominator else 0.0


@kernel
def select_tasks(tables: Tables, plan: Scratch, genes: Ints, starts: Ints) -> None:
    """Number the tasks that are done, and put each at its release time."""
    size = 0
    for task in range(tables.tasks):
        position = tables.position[task]
        if starts[position] == LEFT_OUT:
            plan.place[task] = -1
            continue
        mode = tables.first_mode[task] + genes[position]
        plan.place[task], plan.mode[size] = size, mode
        plan.duration[size], plan.earliest[size] = tables.duration[mode], tables.release[task]
        size += 1
    plan.size = size


@kernel
def select_arcs(tables: Tables, plan: Scratch, genes: Ints) -> None:
    """List the links that bind, and make the forward pass over them."""
    arcs, count = tables.arcs, 0
    for arc in range(arcs.count):
        tail, head = plan.place[arcs.tail[arc]], plan.place[arcs.head[arc]]
        if (tail | head) < 0 or (arcs.gene[arc] != ALWAYS_KEPT and not genes[arcs.gene[arc]]):
            continue
        lag = arcs.first_lag[arc]
        if arcs.lag_columns[arc]:
            lag += arcs.lag_columns[arc] * tables.index[plan.mode[tail]] + tables.index[plan.mode[head]]
        distance = arcs.lags[lag] + arcs.from_finish[arc] * plan.duration[tail]
        distance -= arcs.to_finish[arc] * plan.duration[head]
        plan.tail[count], plan.head[count], plan.distance[count] = tail, head, distance
        plan.earliest[head] = max(plan.earliest[head], plan.earliest[tail] + distance)
        count += 1
    length = 0
    for task in range(plan.size):
        length = max(length, plan.earliest[task] + plan.duration[task])
    plan.arcs, plan.length = count, length
