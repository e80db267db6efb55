"""Runs jobs that hold the GIL on several cores, and keeps what they have found at Ctrl-C."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

Outcome = TypeVar("Outcome")
Stopped = Callable[[], bool]
"""Tells a job to return what it has."""
Counting = Callable[[int], AbstractContextManager[Callable[[], None]]]
"""Is given the number of jobs, and yields what to call after each."""

_inherited: tuple[Sequence[Callable[[Stopped], Any]], Stopped]


def not_counting(_total: int) -> AbstractContextManager[Callable[[], None]]:
    """Show no progress."""
    return nullcontext(lambda: None)


def run_jobs(
    jobs: Sequence[Callable[[Stopped], Outcome]], cores: int, counting: Counting
) -> tuple[dict[int, Outcome], bool]:
    """The outcome of each job that began, by its place, and whether the user interrupted."""
    stop = multiprocessing.Event() if _forks(cores) else threading.Event()
    futures: list[Future[Outcome]] = []
    interrupted = False
    with _executor(jobs, cores, stop.is_set) as executor:
        try:
            for place, job in enumerate(jobs):
                futures.append(executor.submit(_run, place) if _forks(cores) else executor.submit(job, stop.is_set))
            with counting(len(jobs)) as advance:
                for future in as_completed(futures):
                    future.result()
                    advance()
        except KeyboardInterrupt:
            interrupted = True
        finally:
            stop.set()
            executor.shutdown(cancel_futures=True)
    return {place: future.result() for place, future in enumerate(futures) if not future.cancelled()}, interrupted


def _forks(cores: int) -> bool:
    """Forked processes inherit the loaded kernels and users' own functions. Elsewhere, threads must do."""
    return cores > 1 and sys.platform == "linux" and not multiprocessing.current_process().daemon


def _executor(jobs: Sequence[Callable[[Stopped], Any]], cores: int, stopped: Stopped) -> Executor:
    if _forks(cores):
        return ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _inherit, (jobs, stopped))
    return ThreadPoolExecutor(cores)


def _inherit(jobs: Sequence[Callable[[Stopped], Any]], stopped: Stopped) -> None:
    global _inherited
    _inherited = jobs, stopped
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(place: int) -> Any:
    jobs, stopped = _inherited
    return jobs[place](stopped)
