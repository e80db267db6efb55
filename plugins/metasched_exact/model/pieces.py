"""Activities of fixed demand that may pause, as chains of one-period pieces."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from metasched.plugin import Project, ScheduledActivity, Segment
from metasched_exact.model.grid import Grid
from metasched_exact.model.tasks import Task
from metasched_exact.sat.linear import Condition, Linear, Values, sum_of
from metasched_exact.sat.program import Program


class Pieces:
    """When each period of a task's duration is worked. Pieces beyond its duration wait, empty, at its finish."""

    def __init__(self, program: Program, project: Project, grid: Grid, task: Task) -> None:
        self._project, self._task = project, task
        duration = task.duration()
        self._pieces: list[tuple[Linear, Linear]] = []
        self.intervals: list[int] = []
        end = task.start
        for number in range(min(grid.end, program.range_of(duration)[1])):
            present = ~program.at_most(duration, number)
            start = program.integer(task.earliest, task.latest) if number else task.start
            program.require(start >= end)
            program.require(start <= end, ~present)
            self._pieces.append((start, present))
            self.intervals.append(program.interval(start, Linear(1), start + 1, present))
            end = start + present
        program.require(task.finish.equals(end))
        program.require(sum_of(present for _, present in self._pieces).equals(duration))

    def with_segments(self, entry: ScheduledActivity, values: Values) -> ScheduledActivity:
        """An entry with the segments that it has in a solution, if it pauses."""
        periods = [start.value(values) for start, present in self._pieces if present.value(values)]
        spells = [list(spell) for _, spell in groupby(enumerate(periods), lambda piece: piece[1] - piece[0])]
        use = self._project.renewable_demands(self._task.activity.modes[entry.mode - 1])
        segments = tuple(Segment(spell[0][1], spell[-1][1] + 1, use) for spell in spells)
        return replace(entry, segments=segments) if len(segments) > 1 else entry

    def pinned(self, entry: ScheduledActivity) -> Iterator[Condition]:
        """Conditions that make the activity work as it does in a schedule."""
        spans = [(each.start, each.finish) for each in entry.segments] or [(entry.start, entry.finish)]
        periods = sorted(period for start, finish in spans for period in range(int(start), int(finish)))
        yield sum_of(present for _, present in self._pieces).equals(len(periods))
        for (start, _), period in zip(self._pieces, periods):
            yield start.equals(period)
