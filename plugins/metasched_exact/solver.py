"""Finds the preferred schedule of a model, one total after another."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from metasched.plugin import Run, Schedule, verify
from metasched_exact.model.project import ProjectModel
from metasched_exact.model.scales import Total
from metasched_exact.sat.linear import Condition, Linear, Values
from metasched_exact.sat.program import Program
from metasched_exact.sat.solving import Answer, Call


@dataclass(frozen=True, slots=True)
class Outcome:
    """The best schedule found. `proved` says that there is no better one, or with no schedule, none at all."""

    schedule: Schedule | None
    proved: bool


class Solver:
    """Searches one model within a run's budget. It proves nothing to the run; that is up to the caller.

    Each better schedule goes to `found`, which is `run.submit` by default. `settings` are CP-SAT's parameters.
    """

    def __init__(
        self, run: Run, model: ProjectModel, found: Callable[[Schedule], object] | None = None, **settings: object
    ) -> None:
        self.model = model
        self._run, self._found, self._settings = run, found or run.submit, settings

    def best(
        self,
        totals: Sequence[str],
        conditions: Iterable[Condition] = (),
        *,
        start: Schedule | None = None,
        effort: float = math.inf,
        on_bound: Callable[[float], None] = lambda value: None,
    ) -> Outcome:
        """The best schedule by the first of `totals`, with ties broken by the next, that meets the conditions.

        `start` is a valid schedule that meets them. `effort` limits each total's search, in CP-SAT's deterministic
        time. `on_bound` gets bounds on the last total, once the others are proved.
        """
        goals = [self.model.total(name) for name in totals]
        program = self.program(conditions)
        outcome = Outcome(start, True)
        for goal in goals:
            last = goal is goals[-1]
            if goal.loss.terms or last:
                outcome = self._optimise(program, goal, outcome.schedule, effort, on_bound if last else lambda _: None)
                if outcome.schedule is None or not outcome.proved:
                    break
                program.require(goal.as_good_as(goal.of(outcome.schedule)))
        return outcome

    def program(self, conditions: Iterable[Condition]) -> Program:
        """A copy of the model's program, with more conditions."""
        program = self.model.program.copy()
        for condition in conditions:
            program.require(condition)
        return program

    def minimise(self, program: Program, loss: Linear, start: Schedule | None, effort: float) -> Outcome:
        """The schedule with the least of any expression. This uses up the program."""
        schedule, answer = self._solve(program, loss, start, effort, lambda bound: None)
        return Outcome(schedule, answer.complete and (answer.values is None) == (schedule is None))

    def _optimise(
        self, program: Program, goal: Total, start: Schedule | None, effort: float, on_bound: Callable[[float], None]
    ) -> Outcome:
        program = program.copy()
        if start:
            program.require(goal.as_good_as(goal.of(start)))
        schedule, answer = self._solve(program, goal.loss, start, effort, lambda loss: on_bound(goal.best_at(loss)))
        if schedule is None or (start and not goal.meets(goal.of(schedule), goal.of(start))):
            schedule = start
        if not answer.complete or answer.values is None:
            return Outcome(schedule, answer.complete)
        # Where weights were rounded, the program's optimum may be out of any real schedule's reach.
        bound = goal.best_at(goal.loss.value(answer.values))
        on_bound(bound)
        return Outcome(schedule, schedule is not None and goal.meets(goal.of(schedule), bound))

    def _solve(
        self, program: Program, loss: Linear, start: Schedule | None, effort: float, on_bound: Callable[[int], None]
    ) -> tuple[Schedule | None, Answer]:
        """The last valid schedule that CP-SAT finds, and its answer."""
        schedules: list[Schedule] = []
        hint = self._values_of(start) if start else None

        def take(values: Values) -> None:
            schedule = self.model.read(values)
            # A rounded limit may admit a schedule that just breaks it.
            if not (self.model.limited and verify(self.model.project, schedule)):
                schedules[:] = [schedule]
                self._found(schedule)

        if hint:
            program.hint(hint)
        program.minimise(loss)
        answer = Call(self._run, take, on_bound).solve(program, effort, **self._settings)
        return (schedules[0] if schedules else None), answer

    def _values_of(self, schedule: Schedule) -> Values | None:
        """Every variable's value in a schedule. CP-SAT takes up a complete hint at once, and may lose a partial one."""
        if self._run.finished:
            return None
        return Call(self._run).solve(self.program(self.model.pinned(schedule)), num_workers=1).values
