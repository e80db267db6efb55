"""How each algorithm's gaps fall with the budget, and how they are spread over its runs."""

import numpy as np

from metasched.compiled.struct import Reals
from metasched.study.table import RunTable


def convergence(table: RunTable) -> dict[str, Reals]:
    """Each algorithm's mean gap at each checkpoint. A run with no schedule yet has its instance's worst gap."""
    courses = table.courses[table.contested]
    courses = courses[~np.isnan(courses).all(axis=(1, 2, 3))]
    if not len(courses):
        return {}
    worst = np.nanmax(courses, axis=(1, 2, 3), keepdims=True)
    curves = np.where(np.isnan(courses), worst, courses).mean(axis=(0, 2))
    # A curve would begin with stand-ins alone, so it waits for half of the runs that ever get a schedule.
    begun = (~np.isnan(courses)).sum(axis=(0, 2))
    curves[(begun == 0) | (2 * begun < begun[:, -1:])] = np.nan
    return dict(zip(table.design.labels, curves))


def performance_profiles(table: RunTable) -> dict[str, tuple[Reals, Reals]]:
    """For each algorithm, gaps to the best and the share of all its runs that are within each."""
    gaps = table.cube("gap_to_best").astype(float)[table.contested]
    profiles = {}
    for entrant, label in enumerate(table.design.labels):
        own = gaps[:, entrant].ravel()
        steps, counts = np.unique(own[~np.isnan(own)].round(2), return_counts=True)
        profiles[label] = steps, counts.cumsum() / max(1, len(own))
    return profiles
