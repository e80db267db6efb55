"""Counts a search's effort, and says when it is spent."""

import math
import threading

from metasched.compiled.timing import start_up

UNLIMITED = 2**62


class Budget:
    """Limits on time and on steps, a step being one start-time computation. A part also spends its parent's."""

    def __init__(self, seconds: float | None, steps: int | None, parent: "Budget | None" = None) -> None:
        self._seconds = math.inf if seconds is None else seconds
        self._steps = UNLIMITED if steps is None else steps
        self._parent = parent
        self._began = start_up.search_clock()
        self._lock = threading.Lock()
        self._stopped = False
        self.spent = 0

    @property
    def elapsed(self) -> float:
        """Seconds since the start, without compiling and importing."""
        return start_up.search_clock() - self._began

    @property
    def seconds_left(self) -> float:
        """Infinite when there is no time limit."""
        own = max(0.0, self._seconds - self.elapsed)
        return min(own, self._parent.seconds_left) if self._parent else own

    @property
    def steps_left(self) -> int:
        """`UNLIMITED` when there is no limit on schedules."""
        own = UNLIMITED if self._steps == UNLIMITED else self._steps - self.spent
        return min(own, self._parent.steps_left) if self._parent else own

    @property
    def share_spent(self) -> float:
        """From 0 to 1, by whichever limit is nearer."""
        elapsed, steps_left = self.elapsed, self.steps_left
        by_steps = 0 if steps_left == UNLIMITED else self.spent / max(1, self.spent + steps_left)
        return max(by_steps, elapsed / max(1e-9, elapsed + self.seconds_left))

    @property
    def stopped(self) -> bool:
        """Whether this or a parent was told to stop."""
        return self._stopped or bool(self._parent and self._parent.stopped)

    def stop(self) -> None:
        """End the budget early."""
        self._stopped = True

    def spend(self, steps: int) -> None:
        """Count steps. What goes beyond the limit only exhausts it: its outcome must be discarded."""
        steps = min(steps, self.steps_left)
        with self._lock:
            self.spent += steps
        if self._parent:
            self._parent.spend(steps)
