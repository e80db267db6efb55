"""A guided local search that fits a multi-mode schedule into a deadline, by weighting the constraints it breaks."""

import numpy as np

from metasched.encoding.kernels.arrays import ProjectArrays

_FEWEST_ACTIVITIES, _MOST_ACTIVITIES = 40, 400
# An activity's periods must lie in one word of bits, and its modes in one vector.
_LONGEST, _MOST_MODES = 46, 16
_MOST_LONGEST_IN_A_ROW = 15


def suits_weighting(arrays: ProjectArrays) -> bool:
    """Whether the aim is the makespan of a plain project in which some stock has a price.

    With one mode, or with stocks to spare, breeding does better. So it does where the schedule is long, since a
    conflict must travel to the room that ends it.
    """
    return bool(
        arrays.plain
        and arrays.guide.revises
        and arrays.guide.multiplier.any()
        and arrays.supply.in_cells
        and not (arrays.terms.count or arrays.stocks.large)
        and _FEWEST_ACTIVITIES <= arrays.size <= _MOST_ACTIVITIES
        and arrays.modes.duration.max() <= _LONGEST
        and arrays.guide.length <= _MOST_LONGEST_IN_A_ROW * arrays.modes.duration.max()
        and 1 < np.diff(arrays.modes.first).max() <= _MOST_MODES
    )
