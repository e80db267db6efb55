"""What the indicator kernels read and write. Tasks are in topological order, and times in whole ticks."""

from metasched.compiled.struct import IntRows, Ints, RealRows, Reals, Struct

CNC, OS, I1, I2, I3, I4, I5, I6 = range(8)
MAXCPL, XDUR, VADUR, NSLACK, PCTSLACK, XSLACK, TOTSLACK_R, XSLACK_R, NFREESLK, PCTFREESLK, XFREESLK = range(8, 19)
RF, RU, XDMND, RC, RS, XUTIL, TCON, OFACT, TOTOFACT, UFACT, TOTUFACT, NARLF, ARLF, GINI = range(19, 33)
COLUMNS = 33
"""The columns of `Batch.values`."""

PER_RESOURCE = ("PCTR_k", "DMND_k", "RC_k", "RS_k", "UTIL_k", "TCON_k", "OFACT_k", "UFACT_k")
PCTR_K, DMND_K, RC_K, RS_K, UTIL_K, TCON_K, OFACT_K, UFACT_K = range(len(PER_RESOURCE))
"""The rows of `Scratch.by_resource`."""

LEVELS, PATHS, DURATIONS, LENGTH, SLACKS, DEMANDS, UTILISATION, LOADS, LOADING, INEQUALITY = (1 << n for n in range(10))
"""The steps of a measurement, as bits. Each gives the indicators that share their sums."""

ALWAYS_KEPT = -1
RADIX_BITS = 8
RADIX = 1 << RADIX_BITS


class Arcs(Struct):
    """The links that count, sorted by head and then by tail."""

    count: int
    tail: Ints
    head: Ints
    from_finish: Ints
    to_finish: Ints
    gene: Ints
    """The gene that is 0 when the link is dropped, or `ALWAYS_KEPT`."""
    first_lag: Ints
    lag_columns: Ints
    """The width of the link's matrix of lags, or 0 for one lag in all modes."""
    lags: Ints


class Tables(Struct):
    """A project's tasks, and their modes numbered across tasks."""

    tasks: int
    modes: int
    resources: int
    ticks_per_period: int
    compat: bool
    position: Ints
    """Each task's place among the project's activities, which is also its mode gene."""
    first_mode: Ints
    release: Ints
    capacity: Reals
    index: Ints
    """Each mode's place among its activity's modes in the file."""
    duration: Ints
    demand: RealRows
    mean_demand: Reals
    """Over the resources that the mode uses."""
    work: Reals
    work_rank: Ints
    arcs: Arcs


class Scratch(Struct):
    """The single-mode project that is being measured, and the sums that are taken over it."""

    size: int
    arcs: int
    length: int
    place: Ints
    """Each task's number among those that are done, or -1."""
    mode: Ints
    duration: Ints
    earliest: Ints
    latest: Ints
    free: Ints
    tail: Ints
    head: Ints
    distance: Ints
    """The least time from the tail's start to the head's."""
    level: Ints
    late_level: Ints
    width: Ints
    reached_from: Ints
    events: Ints
    spare_events: Ints
    event_time: Ints
    lasts: Reals
    charged: Reals
    buckets: Ints
    ranked_work: Reals
    users: Reals
    largest: Reals
    work: Reals
    by_resource: RealRows


class Batch(Struct):
    """Genomes to measure. An activity that starts at `LEFT_OUT` is not done."""

    size: int
    genes: IntRows
    starts: IntRows
    values: RealRows
