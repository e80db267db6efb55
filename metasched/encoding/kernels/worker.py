"""The memory in which one thread decodes."""

from metasched.compiled.random import Random
from metasched.compiled.struct import Bytes, IntRows, Ints, Reals, Shorts, Struct
from metasched.encoding.kernels.arrays import Needs, ProjectArrays, Supply
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.skills import Staffing
from metasched.encoding.kernels.terms import Appraisal
from metasched.encoding.kernels.timelines import Timelines

NOBODY = -1


class Outline(Struct):
    """Upper bounds on a profile's cells. It has no stretches unless the project is long."""

    stretches: int
    cells: Bytes
    """Laid out like the profile's, with a run of `stretches` for each length in place of the periods."""
    current: Bytes
    """By stretch, whether it was measured after its last booking."""


class Sketch(Struct):
    """The addresses of a long step profile's coarse copy in cells, and of the entries in `sketch`; or else all 0."""

    cells: int
    grain: int
    clear: int
    fit: int
    book: int


class Profile(Struct):
    """The capacity that is still free: a byte per resource and period, a list of steps, or a list for each resource."""

    supply: Supply
    needs: Needs
    cells: Bytes
    touched: int
    """Cells from this period on are as the last clearing left them."""
    flat: bool
    frontier: int
    full_until: Ints
    """By shape, a time before which there is no room for it."""
    outline: Outline
    sketch: Sketch
    released: bool
    steps: int
    time: Ints
    free: Ints
    timelines: Timelines


class Pieces(Struct):
    """The spans of work booked so far, as a stack. A piece holds a mode's demands, or one resource at a rate."""

    count: int
    room: int
    activity: Ints
    start: Ints
    length: Ints
    """The time worked. Unless `calls.split_pieces` is set, breaks may lie within a piece."""
    resource: Ints
    """`NOBODY` for a mode's demands."""
    rate: Ints
    left: Ints
    pace: Ints


class Timing(Struct):
    """Earliest times under the lags and what is placed, with a trail for taking changes back."""

    time: Ints
    """By event. A finish is held less its activity's span, so that both events move as one."""
    weight: Ints
    binds: Ints
    successor: Ints
    floor: Ints
    finish_floor: Ints
    finish_from: int
    """The earliest finish of the activity that is planned next, by its elastic lags."""
    place: Ints
    raised_by: Ints
    last_raised: int
    queue: Ints
    queued: Ints
    queue_head: int
    queue_size: int
    trail: IntRows
    trail_size: int
    trail_room: int
    marks: IntRows
    """By place in the sequence: the sizes of the trail and of the pieces before it."""
    conflicts: Ints
    last_shift: Ints


class Sorting(Struct):
    """Room for putting activity lists in order."""

    position: Ints
    waiting: Ints
    heap: Ints
    spare: Ints
    buckets: Ints
    bucket_bits: int


class Calls(Struct):
    """The addresses of the entries that are compiled only for the projects that need them; 0 for other projects."""

    plan_request: int
    book_request: int
    split_pieces: int
    choose_team: int
    meet_elastic_lags: int
    check_elastic_lags: int
    pass_directly: int
    direct: int
    """The address of that entry's memory."""


class Worker(Struct):
    """A decoder, its generator, its part of the budget, and the outcome of the last evaluation."""

    arrays: ProjectArrays
    random: Random
    profile: Profile
    pieces: Pieces
    timing: Timing
    sorting: Sorting
    window_passes: int
    """How many passes more each of a child's two spends on improving its list. Only the direct decoder does so."""
    staffing: Staffing
    calls: Calls
    appraisal: Appraisal

    mode: Ints
    done: Ints
    worked: Ints
    span: Ints
    sequence: Ints
    ready: Ints
    short_ready: Shorts
    events: Ints
    rest: Ints
    spent: Reals
    spare: Population

    start: Ints
    finish: Ints
    makespan: int
    totals: Reals
    violation: float
    value: float
    fitness: float
    culprit: int
    """The activity that could not be placed in time, or `NOBODY`."""

    steps: int
    pause_at: int
    step_limit: int
    """An evaluation that goes beyond it is worthless. Negative in a worker that has no part of a budget."""
    target: float
    best: Population
    improved: bool
