"""Keeps Python's full garbage collections out of short searches."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_SPARED_SECONDS = 10
_NEVER = 2**30
_lock = threading.Lock()


@contextmanager
def full_collections_put_off(time_limit: float | None) -> Iterator[None]:
    """With numba and OR-Tools loaded, one takes a tenth of a second. Young objects are still collected."""
    # The thresholds belong to the whole process, so of several searches at once only the first sets them.
    if time_limit is None or time_limit > _LONGEST_SPARED_SECONDS or not _lock.acquire(blocking=False):
        yield
        return
    thresholds = gc.get_threshold()
    try:
        gc.set_threshold(*thresholds[:2], _NEVER)
        yield
    finally:
        gc.set_threshold(*thresholds)
        _lock.release()
