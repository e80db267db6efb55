"""Runs compiled calls side by side."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache

from metasched.search.request import MOST_THREADS


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    # One pool per process, because a forked child inherits none of its parent's threads.
    return ThreadPoolExecutor(MOST_THREADS, f"metasched-{process}")


def run_together(tasks: Sequence[Callable[[], object]], threads: int) -> None:
    """Call every task, on up to `threads` threads. Even on Ctrl-C, return only when none is running."""

    def run_share(first: int) -> None:
        for task in tasks[first::threads]:
            task()

    others = [_pool(os.getpid()).submit(run_share, first) for first in range(1, min(threads, len(tasks)))]
    try:
        run_share(0)
        for first, other in enumerate(others, 1):
            # On a busy machine a thread can take longer to wake than its share takes to run.
            run_share(first) if other.cancel() else other.result()
    except BaseException:
        wait([other for other in others if not other.cancel()])
        raise
