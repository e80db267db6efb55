"""Gives a compiled optimiser's workers their slices of the budget, and collects what they find."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from metasched.compiled.timing import start_up
from metasched.search.budget import UNLIMITED, Budget
from metasched.search.record import Record
from metasched.search.threads import run_together

if TYPE_CHECKING:
    from metasched.encoding.kernels.worker import Worker

State = TypeVar("State")

_SLICE_SECONDS = 0.005
_FIRST_SLICE_STEPS = 2_000
_LONGEST_SLICE_STEPS = 1_000_000


class Crew:
    """Sizes slices by the measured speed under a time limit, and by the count alone otherwise."""

    def __init__(self, record: Record, budget: Budget, threads: int) -> None:
        self._record, self._budget, self._threads = record, budget, threads
        self._slice = _FIRST_SLICE_STEPS

    def advance(
        self, search: Callable[["Worker", State], object], workers: Sequence["Worker"], states: Sequence[State]
    ) -> None:
        """Run one slice on each worker."""
        timed = not math.isinf(self._budget.seconds_left)
        left = self._budget.steps_left
        for number, worker in enumerate(workers):
            worker.steps = 0
            worker.step_limit = UNLIMITED if left == UNLIMITED else (left + number) // len(workers)
            worker.pause_at = min(self._slice, worker.step_limit)
            worker.target = self._record.bound

        def work(worker: "Worker", state: State) -> None:
            search(worker, state)
            if timed and len(workers) <= self._threads:
                # Nobody waits for a slower thread. Under a schedule budget that would change the outcome.
                for other in workers:
                    other.pause_at = min(other.pause_at, max(1, other.steps))

        began = start_up.search_clock()
        try:
            run_together([partial(work, *pair) for pair in zip(workers, states, strict=True)], self._threads)
        finally:
            self._collect(workers)
        most = max(worker.steps for worker in workers)
        if timed:
            seconds = min(_SLICE_SECONDS, self._budget.seconds_left)
            self._slice = max(1, min(4 * self._slice, int(most * seconds / max(1e-6, start_up.search_clock() - began))))
        else:
            self._slice = min(_LONGEST_SLICE_STEPS, max(self._slice, self._budget.spent // 32))

    def _collect(self, workers: Sequence["Worker"]) -> None:
        self._budget.spend(sum(max(1, min(worker.steps, worker.step_limit)) for worker in workers))
        for worker in workers:
            if worker.improved:
                worker.improved = False
                self._record.offer_population(worker.best)
