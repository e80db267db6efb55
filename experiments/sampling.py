"""A few files of a benchmark set."""

from pathlib import Path


def spaced(files: list[Path], count: int) -> list[Path]:
    """At most `count` files at a constant step, from the first."""
    return files[:: max(1, len(files) // count)][:count]
