"""The entry through which Python measures many genomes."""

from metasched.compiled.jit import entry, inline
from metasched.compiled.struct import Ints, Reals
from metasched.measures.indicators.arrays import (
    DEMANDS,
    DURATIONS,
    INEQUALITY,
    LEVELS,
    LOADING,
    LOADS,
    MAXCPL,
    PATHS,
    SLACKS,
    UTILISATION,
    Batch,
    Scratch,
    Tables,
)
from metasched.measures.indicators.demands import (
    measure_demands,
    measure_inequality,
    measure_loading,
    measure_utilisation,
)
from metasched.measures.indicators.loads import measure_loads
from metasched.measures.indicators.selection import select_arcs, select_tasks
from metasched.measures.indicators.structure import measure_levels, measure_paths
from metasched.measures.indicators.times import measure_durations, measure_slacks

_WITHOUT_ARCS = DURATIONS | DEMANDS | INEQUALITY


@entry
def measure_rows(tables: Tables, plan: Scratch, batch: Batch, steps: int) -> None:
    """Fill in the values that these steps give. `plan` is left holding the last row."""
    for row in range(batch.size):
        select_tasks(tables, plan, batch.genes[row], batch.starts[row])
        _measure(tables, plan, batch.genes[row], batch.values[row], steps)


@inline
def _measure(tables: Tables, plan: Scratch, genes: Ints, values: Reals, steps: int) -> None:
    if steps & ~_WITHOUT_ARCS:
        select_arcs(tables, plan, genes)
        values[MAXCPL] = plan.length / tables.ticks_per_period
    if not plan.size:
        return
    if steps & LEVELS:
        measure_levels(plan, values)
    if steps & PATHS:
        measure_paths(plan, values)
    if steps & DURATIONS:
        measure_durations(tables, plan, values)
    if steps & SLACKS:
        measure_slacks(tables, plan, values)
    if tables.resources:
        _measure_resources(tables, plan, values, steps)


@inline
def _measure_resources(tables: Tables, plan: Scratch, values: Reals, steps: int) -> None:
    if steps & (DEMANDS | UTILISATION | LOADS):
        measure_demands(tables, plan, values)
    if steps & UTILISATION:
        measure_utilisation(tables, plan, values)
    if steps & LOADS:
        measure_loads(tables, plan, values)
    if steps & LOADING:
        measure_loading(tables, plan, values)
    if steps & INEQUALITY:
        measure_inequality(tables, plan, values)
