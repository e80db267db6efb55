"""A schedule that may break constraints, and their weights. All costs are in units of time."""

from metasched.compiled.struct import Ints, Reals, Struct
from metasched.compiled.vectors import SingleRows, Singles

ARC_WEIGHT = 0.7
"""The least cost of each period by which a link is broken."""


class Tables(Struct, read_only=True):
    """What all searches of a project share."""

    width: int
    """The periods around an activity in which a move may put it. A whole number of vectors."""
    head: Ints
    tail: Ints
    """The time that the shortest modes need before an activity, and after it."""
    critical_path: int
    entering: Ints
    """The arcs of `arrays.later` by their successors, which `arrays.earlier.first` divides."""
    price: Singles
    demand: SingleRows
    use: SingleRows
    """By mode: its own cost; and a row for each resource and for each stock."""
    resource_weight: Reals
    stock_weight: Reals
    """The least weights, which all weights return to."""
    noise: Singles
    """Small random costs, which break ties."""


class Weighting(Struct):
    """One thread's search. Every activity ends by `deadline`; links, resources and stocks may be broken."""

    tables: Tables
    deadline: int
    wanted: int
    """The deadline is lowered to this."""
    sweeps: int
    booked: bool
    """Whether `free` and `excess` account for the schedule yet."""

    mode: Ints
    start: Ints
    finish: Ints
    free: SingleRows
    """By resource and period. Negative where it is overloaded."""
    excess: Reals
    """By stock. Negative where some is left."""

    period_weight: SingleRows
    arc_weight: Singles
    stock_weight: Reals

    broken: int
    broken_arcs: Ints
    is_listed: Ints
    """The first `broken` entries hold each arc that is broken, and some that were. By arc, whether it is among them."""
    overloaded: Ints
    """A bit for each period, a vector's periods to a word."""
    in_conflict: Ints
    queue: Ints

    room: SingleRows
    by_start: Singles
    by_finish: Singles
    before: Singles
    after: Singles
    own: Singles
    """A move's memory; see `moves`."""
    order: Ints
    genes: Ints
