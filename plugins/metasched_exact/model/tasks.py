"""The variables of one activity: whether it is done, in which mode, for how long and when."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from metasched.plugin import Activity, Mode, Project, ScheduledActivity, exact
from metasched_exact.model.grid import Grid
from metasched_exact.model.size import is_split
from metasched_exact.sat.linear import FALSE, TRUE, Condition, Linear, Values, sum_of, weighted_sum
from metasched_exact.sat.program import Program


class Change(NamedTuple):
    """Whether a duration is crashed, or whether it is delayed, and by how many periods."""

    made: Linear = FALSE
    periods: Linear = FALSE


class Option(NamedTuple):
    """A mode that may be chosen, by its index. With `work` it has no `duration`; else that is 0 unless chosen."""

    number: int
    mode: Mode
    work: dict[str, int]
    chosen: Linear
    duration: Linear
    crash: Change
    delay: Change


class Task:
    """An activity in a program. One that is left out has no length, and its times mean nothing."""

    def __init__(self, program: Program, project: Project, grid: Grid, activity: Activity) -> None:
        self.activity, self._program, self._grid = activity, program, grid
        self.split = is_split(project, activity)
        self.earliest = grid.ticks(activity.release)
        self.latest = grid.end if activity.deadline is None else min(grid.end, grid.ticks(activity.deadline))
        numbers = [number for number, mode in enumerate(activity.modes) if self._fits(project, mode)]
        self.latest = max(self.earliest, self.latest)
        self._omissible = activity.flexible or not numbers
        self._literals = program.one_of(len(numbers) + self._omissible)
        self.done = ~self._literals[-1] if self._omissible else TRUE
        if not activity.flexible:
            program.require_any([self.done])
        self.options = [self._option(project, number, chosen) for number, chosen in zip(numbers, self._literals)]
        self.start = program.integer(self.earliest, self.latest)
        self.span = self._loose_span() if self.split else self.duration()
        self.finish = program.named(self.start + self.span)
        program.require(self.finish <= self.latest)

    def _fits(self, project: Project, mode: Mode) -> bool:
        if project.work_content(self.activity, mode):
            return self.earliest < self.latest
        demands = project.renewable_demands(mode) if mode.shortest else {}
        return self.earliest + self._grid.ticks(mode.shortest) <= self.latest and all(
            exact(amount) <= exact(project.renewables[id].peak_capacity) for id, amount in demands.items()
        )

    def _option(self, project: Project, number: int, chosen: Linear) -> Option:
        mode = self.activity.modes[number]
        if work := project.work_content(self.activity, mode):
            return Option(number, mode, work, chosen, FALSE, Change(), Change())
        shortest, normal, longest = map(self._grid.ticks, (mode.shortest, mode.normal, mode.longest))
        crash, delay = self._change(normal - shortest), self._change(longest - normal)
        self._program.require(crash.made + delay.made <= chosen)
        return Option(number, mode, {}, chosen, chosen * normal - crash.periods + delay.periods, crash, delay)

    def _change(self, most: int) -> Change:
        periods = self._program.integer(0, most)
        return Change(periods if most <= 1 else ~self._program.at_most(periods, 0), periods)

    def _loose_span(self) -> Linear:
        span = self._program.integer(0, self.latest - self.earliest)
        self._program.require(span >= sum_of(option.duration for option in self.options))
        return span

    def duration(self) -> Linear:
        """The time worked, as one variable, for a task without work content."""
        program, ticks = self._program, self._grid.ticks
        ranges = [(ticks(option.mode.shortest), ticks(option.mode.longest)) for option in self.options]
        if all(least == most for least, most in ranges):
            return self.by_mode(lambda option: ticks(option.mode.normal))
        duration = program.integer(0, max(most for _, most in ranges))
        program.require(duration.equals(sum_of(option.duration for option in self.options)))
        for option, (least, most) in zip(self.options, ranges):
            program.require(Condition(duration, least, most), option.chosen)
        return duration

    def by_mode(self, value: Callable[[Option], int]) -> Linear:
        """The chosen mode's value, or 0, as one variable."""
        return self._program.selected([*map(value, self.options), *[0] * self._omissible], self._literals)

    def sum_by_mode(self, value: Callable[[Option], int]) -> Linear:
        """The chosen mode's value, or 0, as a sum."""
        return weighted_sum((value(option), option.chosen) for option in self.options)

    def in_mode(self, mode: int) -> Linear:
        """Whether this mode, counted from 1, is chosen."""
        return next((option.chosen for option in self.options if option.number == mode - 1), FALSE)

    def read(self, values: Values) -> ScheduledActivity | None:
        """The activity in a solution, without segments."""
        for option in self.options:
            if option.chosen.value(values):
                start, finish = (self._grid.time(event.value(values)) for event in (self.start, self.finish))
                return ScheduledActivity(self.activity.id, option.number + 1, start, finish)
        return None

    def pinned(self, entry: ScheduledActivity) -> Iterator[Condition]:
        """Conditions that give the activity this mode and these times."""
        yield self.in_mode(entry.mode) >= 1
        yield self.start.equals(self._grid.ticks(entry.start))
        yield self.finish.equals(self._grid.ticks(entry.finish))
