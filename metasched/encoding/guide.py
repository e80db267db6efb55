"""Sets up the relaxation that prices the modes for a search's objective."""

import numpy as np

from metasched.compiled.struct import zeros
from metasched.encoding.kernels.arrays import Arcs, Guide, Modes, ProjectArrays, Terms
from metasched.encoding.kernels.population import COST, MAKESPAN, QUALITY

# The regret at which a mode's share falls by e, as a part of the mean activity's price. Where lags depend on
# modes, a colder mixture settles on one poor combination.
_WARMTH, _WARMTH_WITH_MODE_LAGS = 0.15, 0.8
_MOST_ROUNDS = 40
_TERMS_PER_SECOND = 2e6


def blank_guide(modes: Modes, arcs: Arcs, terms: Terms, resources: int, stocks: int) -> Guide:
    """A guide that prefers no mode, ready for the relaxation to fill in."""
    count, sizes = len(modes.first) - 1, np.diff(modes.first)
    direct = {COST: modes.cost, QUALITY: -modes.quality}.get(terms.aim, np.zeros(len(modes.cost)))
    spread = np.maximum.reduceat(direct, modes.first[:-1]) - np.minimum.reduceat(direct, modes.first[:-1])
    # Time keeps a token value, so that of two equal modes the quicker is preferred.
    time_value = {MAKESPAN: 1, COST: terms.cost_per_period * terms.time_unit}.get(terms.aim, 0)
    by_length = (spread.sum() + 1e-9) / max(1, modes.duration.mean() * count)
    least = max(time_value, 1e-3 * by_length)
    even = np.repeat(1 / sizes, sizes)
    return Guide(
        warmth=_WARMTH_WITH_MODE_LAGS if (arcs.tail_stride > 1).any() else _WARMTH,
        by_start=bool(len(arcs.tail)) and (arcs.tail & 1).mean() < 0.5,
        # A long project has so many paths that a softness in proportion would swamp their length.
        most_softness=0.7 * modes.duration.mean() + 0.1,
        time_value=max(least, by_length if np.isfinite(terms.most[MAKESPAN]) else 0),
        least_time_value=least,
        direct=direct,
        direct_spread=spread.sum(),
        length=1,
        odds=even,
        wide_odds=even.copy(),
        busy=zeros(resources, float),
        multiplier=zeros(stocks, float),
        **{name: zeros(len(direct), float) for name in ("slope", "work", "rent", "regret", "gradient")},
        **{name: zeros(count, float) for name in ("head", "tail", "duration", "urgency", "stretch")},
    )


def affordable_rounds(arrays: ProjectArrays, schedules: float, seconds: float) -> int:
    """The rounds of relaxation that take no more than a tenth of a budget."""
    terms = len(arrays.forward.lags) + len(arrays.needs.amount) + len(arrays.modes.cost) * (1 + arrays.stocks.count)
    wanted = _MOST_ROUNDS if arrays.layout.varying_modes else 3
    return int(min(wanted, schedules / 20, max(2, seconds * _TERMS_PER_SECOND / terms)))
