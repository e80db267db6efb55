"""Finds equal rows."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray


@cache
def _multipliers(width: int) -> NDArray[np.int64]:
    return np.random.default_rng(width).integers(-(2**63), 2**63, width) | 1


def first_equal(rows: NDArray[Any]) -> NDArray[np.intp]:
    """For each row, the first that equals it, by a 64-bit hash. Real numbers are compared to about ten digits."""
    if rows.dtype.kind == "f":
        rows = (np.ascontiguousarray(rows + 0.0).view(np.int64) + 2**19) >> 20
    _, first, group = np.unique(rows @ _multipliers(rows.shape[1]), return_index=True, return_inverse=True)
    return first[group]
