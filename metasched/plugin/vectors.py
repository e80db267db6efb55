"""For a compiled optimiser that prices many choices at once: arithmetic on vectors of single-precision numbers."""

from metasched.compiled.lanes import trailing_zeros
from metasched.compiled.vectors import (
    LANES,
    SingleRows,
    Singles,
    counting,
    higher,
    lanes_above,
    least,
    load,
    lower,
    running_sum,
    save,
)

__all__ = [
    "LANES",
    "SingleRows",
    "Singles",
    "counting",
    "higher",
    "lanes_above",
    "least",
    "load",
    "lower",
    "running_sum",
    "save",
    "trailing_zeros",
]
