"""Capacities per period, calendars and stocks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from metasched.plugin import Project, Resource
from metasched_exact.model.grid import Grid
from metasched_exact.model.pieces import Pieces
from metasched_exact.model.rates import Rates
from metasched_exact.model.tasks import Option, Task
from metasched_exact.sat.linear import TRUE, Linear, sum_of, weighted_sum
from metasched_exact.sat.program import LARGEST, Program


def add_resources(
    program: Program,
    project: Project,
    grid: Grid,
    tasks: Sequence[Task],
    splits: Mapping[str, Rates | Pieces],
    makespan: Linear,
) -> None:
    """No resource may be overused."""
    users: dict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        for id in {id for option in task.options for id in (*option.work, *option.mode.demands)}:
            users[id].append(task)
    for id, stock in project.stocks.items():
        spent = sum_of(task.sum_by_mode(partial(_demand, grid, id)) for task in users[id])
        program.require(spent <= grid.amount(id, stock.capacity))
    intervals = {task: _intervals(program, task, splits.get(task.activity.id)) for task in tasks}
    by_period = [split for split in splits.values() if isinstance(split, Rates)]
    for id, resource in project.renewables.items():
        rates = {task: task.by_mode(partial(_rate, grid, id)) for task in users[id] if intervals[task]}
        demands = [(each, rate) for task, rate in rates.items() if not rate.always(0) for each in intervals[task]]
        demands += _loads_by_period(program, id, by_period)
        # More than everything at once is never needed, and a huge capacity would overflow.
        ample = sum(program.range_of(demand)[1] for _, demand in demands)
        capacity = min(ample, grid.amount(id, resource.peak_capacity))
        demands += _shortfalls(program, grid, resource, capacity)
        if sum(program.range_of(demand)[1] for _, demand in demands) > capacity:
            program.share(capacity, demands, grid.end)
            if ample * grid.end < LARGEST // 4:
                program.require(sum_of(_work(grid, id, task) for task in users[id]) <= makespan * capacity)


def _demand(grid: Grid, id: str, option: Option) -> int:
    return grid.amount(id, option.mode.demands.get(id, 0))


def _rate(grid: Grid, id: str, option: Option) -> int:
    return _demand(grid, id, option) if option.mode.longest else 0


def _work(grid: Grid, id: str, task: Task) -> Linear:
    """All that a task takes of a resource. Bounding it by the makespan is redundant, but ties modes to the aim."""
    return weighted_sum(
        (grid.amount(id, each.work.get(id, 0)), each.chosen) if each.work else (_rate(grid, id, each), each.duration)
        for each in task.options
    )


def _intervals(program: Program, task: Task, split: Rates | Pieces | None) -> list[int]:
    """The spans in which a task uses its mode's demands."""
    if split:
        return split.intervals if isinstance(split, Pieces) else []
    # A mode that is crashed to nothing needs no capacity, whatever it demands.
    may_vanish = any(not each.mode.shortest and each.mode.longest for each in task.options)
    present = ~program.at_most(task.span, 0) if may_vanish else TRUE
    return [program.interval(task.start, task.span, task.finish, present)]


def _fixed_interval(program: Program, start: int, finish: int) -> int:
    return program.interval(Linear(start), Linear(finish - start), Linear(finish))


def _loads_by_period(program: Program, id: str, splits: Sequence[Rates]) -> Iterator[tuple[int, Linear]]:
    """What all activities with work content together use in each period."""
    uses: dict[int, list[Linear]] = defaultdict(list)
    for split in splits:
        for period, amount in zip(split.periods, split.use.get(id, ())):
            uses[period].append(amount)
    for period, amounts in sorted(uses.items()):
        yield _fixed_interval(program, period, period + 1), program.named(sum_of(amounts))


def _shortfalls(program: Program, grid: Grid, resource: Resource, capacity: int) -> Iterator[tuple[int, Linear]]:
    """Fixed demands that take up what the calendar withholds of the capacity."""
    spans, time = [], 0
    for window in sorted(resource.calendar, key=lambda window: window.start):
        start, finish = grid.ticks(window.start), grid.ticks(window.finish)
        spans += [(time, start, resource.capacity), (start, finish, window.capacity)]
        time = finish
    for start, finish, available in (*spans, (time, grid.end, resource.capacity)):
        withheld = capacity - grid.amount(resource.id, available)
        if withheld > 0 and start < min(finish, grid.end):
            yield _fixed_interval(program, start, min(finish, grid.end)), Linear(withheld)
