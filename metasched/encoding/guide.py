"""Sets up the relaxation that prices the modes for a search's objective."""

import numpy as np

from metasched.compiled.struct import reals, zeros
from metasched.compiled.timing import load_module
from metasched.encoding.choices import Choices
from metasched.encoding.kernels.arrays import Arcs, Modes, ProjectArrays
from metasched.encoding.kernels.guide import Guide
from metasched.encoding.kernels.relaxation import relax
from metasched.objectives.decoded import Numbering
from metasched.objectives.definition import Definition
from metasched.objectives.dues import fill_dues

# The regret at which a mode's share falls by e, as a part of the mean activity's price. Where lags depend on
# modes, a colder mixture settles on one poor combination.
_TEMPERATURE, _TEMPERATURE_WITH_MODE_LAGS = 0.15, 0.8
# In mean durations. Pricing modes needs the paths' true length, whereas first lists gain from a blurred one.
_SOFTNESS, _SOFTNESS_WITH_MODES = 0.7, 0.18
_MOST_ROUNDS = 40
_TERMS_PER_SECOND = 2e6


def blank_guide(modes: Modes, arcs: Arcs, resources: int, stocks: int) -> Guide:
    """A guide that prefers no mode, ready for the relaxation to fill in."""
    sizes = np.diff(modes.first)
    even = np.repeat(1 / sizes, sizes)
    by_mode = ("direct", "slope", "work", "resource_price", "regret", "gradient")
    return Guide(
        temperature=_TEMPERATURE_WITH_MODE_LAGS if (arcs.tail_stride > 1).any() else _TEMPERATURE,
        by_start=bool(len(arcs.tail)) and (arcs.tail & 1).mean() < 0.5,
        # A dense or long network has so many paths that a softness in proportion would swamp their length.
        most_softness=(_SOFTNESS_WITH_MODES if sizes.max(initial=1) > 1 else _SOFTNESS) * modes.duration.mean() + 0.1,
        length=1,
        odds=even,
        wide_odds=even.copy(),
        busy=zeros(resources, float),
        multiplier=zeros(stocks, float),
        **{name: zeros(len(even), float) for name in by_mode},
        **{name: zeros(len(sizes), float) for name in ("head", "tail", "duration", "urgency", "stretch")},
    )


def aim_guide(arrays: ProjectArrays, numbering: Numbering, aim: Definition) -> None:
    """Give the guide an objective's own prices of modes and of time."""
    project, guide, modes, dues = numbering.project, arrays.guide, arrays.modes, arrays.terms.dues
    fill_dues(dues, aim.dues(project), numbering)
    dues.at_start = aim.due_at_start
    guide.direct = reals(aim.mode_price(project, each.activity, each.index) for each in numbering.modes)
    spread = np.maximum.reduceat(guide.direct, modes.first[:-1]) - np.minimum.reduceat(guide.direct, modes.first[:-1])
    guide.shortens, guide.direct_spread = aim.name == "makespan", spread.sum()
    time_value = 1 if guide.shortens else dues.late.sum() or aim.time_price(project) * float(numbering.time_unit)
    # Time keeps a token value, so that of two equal modes the quicker is preferred.
    by_length = (spread.sum() + 1e-9) / max(1, modes.duration.mean() * arrays.size)
    guide.least_time_value = max(time_value, 1e-3 * by_length)
    guide.time_value = max(guide.least_time_value, 0 if project.limits.deadline is None else by_length)


def price_modes(arrays: ProjectArrays, choices: Choices, schedules: float, seconds: float) -> int:
    """Fill in a guide that has its aim, from a small part of a budget. Returns its cost."""
    if not (rounds := _affordable_rounds(arrays, schedules, seconds)):
        return 0
    if arrays.terms.dues.late.any():
        load_module("metasched.encoding.improving.sink_order").relax_to_dues(arrays, rounds)
    else:
        relax(arrays, rounds)
    dues, deadline = arrays.terms.dues, choices.project.limits.deadline
    if deadline is not None and arrays.simple and arrays.guide.direct_spread and not dues.count:
        # The passes for due dates spend the time up to the deadline on better modes.
        dues.time[-1], dues.late[-1], dues.count = choices.ticks(deadline), 1, 1
    rigid = not arrays.flexible and all(activity.category == "A" for activity in choices.project.activities)
    only_modes = arrays.layout.width == arrays.size * (1 + arrays.terms.delays)
    arrays.guide.revises = rigid and arrays.guide.shortens and only_modes
    return 2 * rounds


def _affordable_rounds(arrays: ProjectArrays, schedules: float, seconds: float) -> int:
    """The rounds of relaxation that take no more than a tenth of a budget."""
    terms = len(arrays.forward.lags) + len(arrays.needs.amount) + len(arrays.modes.cost) * (1 + arrays.stocks.count)
    wanted = _MOST_ROUNDS if arrays.layout.varying_modes else 3
    return int(min(wanted, schedules / 20, max(2, seconds * _TERMS_PER_SECOND / terms)))
