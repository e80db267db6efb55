"""Ranks, and the distances between rankings."""

import numpy as np

from metasched.compiled.struct import RealRows, Reals

DECIMALS = 10
"""Values that agree to this many decimals are tied."""

# Larger numbers have no decimals, and rounding them could overflow.
_WHOLE = 2.0**53


def rounded(values: RealRows) -> RealRows:
    """Values without the noise of arithmetic."""
    return np.where(np.abs(values) < _WHOLE, np.round(np.clip(values, -_WHOLE, _WHOLE), DECIMALS), values)


def ranks(values: Reals) -> Reals:
    """Ascending ranks from 1. Equal values share their mean rank."""
    _, run_of, lengths = np.unique(rounded(values), return_inverse=True, return_counts=True)
    shared: Reals = np.cumsum(lengths) - (lengths - 1) / 2
    return shared[run_of]


def column_ranks(table: RealRows) -> RealRows:
    """The ranks of the rows within each column."""
    return np.column_stack([ranks(column) for column in table.T])


def largest_sum(rows: int) -> int:
    """The sum of ranking differences between an order and its reverse."""
    return rows * rows // 2


def scores(ranked: RealRows, reference: Reals) -> Reals:
    """Each column's normalised distance from the reference: 0 for the same order, and 1 for the reverse."""
    sums: Reals = np.abs(ranked - reference[:, None]).sum(axis=0)
    return sums / largest_sum(len(reference))


def distances(ranked: RealRows) -> RealRows:
    """The score between every two columns."""
    return np.array([scores(ranked, column) for column in ranked.T])
