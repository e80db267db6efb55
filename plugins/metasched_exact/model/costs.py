"""The terms of a schedule's cost."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from metasched.plugin import Project
from metasched_exact.model.grid import Grid
from metasched_exact.model.scales import decimal
from metasched_exact.model.tasks import Task
from metasched_exact.sat.linear import TRUE, Linear
from metasched_exact.sat.program import Program


def cost_terms(
    program: Program, project: Project, grid: Grid, tasks: Iterable[Task], makespan: Linear
) -> Iterator[tuple[Fraction, Linear]]:
    """Prices, each with the amount that it is paid for."""
    interest = decimal(project.costs.interest)
    yield decimal(project.costs.fixed), TRUE
    yield decimal(project.costs.per_period) * grid.unit, makespan
    for task in tasks:
        for option in task.options:
            mode = option.mode
            yield decimal(mode.cost), option.chosen
            for rate, sign, change in ((mode.crash_cost, 1, option.crash), (mode.delay_saving, -1, option.delay)):
                if not rate or change.made.always(0):
                    continue
                yield sign * decimal(rate), change.periods
                if interest:
                    held = program.integer(0, max(0, grid.end - task.earliest))
                    program.require(held.equals(makespan - task.start), change.made)
                    program.require(held <= 0, ~change.made)
                    yield decimal(rate) * interest, held
