"""Pauses Python's garbage collector for work whose objects nearly all stay alive."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """Searching them for cycles again and again would take a quarter of the time of reading a large file."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            if not gc.get_freeze_count():
                # This makes them old without a search, which would otherwise begin now, on the search's clock.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
