"""Finds each resource's peak by sweeping over the starts and finishes of a schedule's spans of work."""

from metasched.compiled.jit import entry, inline, kernel
from metasched.compiled.struct import IntRows, Ints, Struct
from metasched.encoding.kernels.population import Population
from metasched.encoding.kernels.worker import NOBODY, Worker


class Sweep(Struct):
    """What a span of work can use, and room for one schedule's events."""

    resources: int
    modes: int
    uses: IntRows
    """In each resource's units: a row per mode, then a row per whole unit of each of the decoder's resources."""
    load: Ints
    count: int
    events: IntRows
    """The moment, the row of `uses`, and how many times that row is taken, or given back."""


@inline
def _add_span(sweep: Sweep, start: int, finish: int, use: int, times: int) -> None:
    if start < finish:
        taking, giving = sweep.events[sweep.count], sweep.events[sweep.count + 1]
        # At the same time, what is given back comes first.
        taking[0], taking[1], taking[2] = 2 * start + 1, use, times
        giving[0], giving[1], giving[2] = 2 * finish, use, -times
        sweep.count += 2


@kernel
def _sort_events(events: IntRows, count: int) -> None:
    """Shell sort, which needs no memory and is quick on events that come nearly in order."""
    gap = 1
    while gap < count // 9:
        gap = 3 * gap + 1
    while gap:
        for last in range(gap, count):
            place = last
            while place >= gap and events[place - gap][0] > events[place][0]:
                earlier, later = events[place - gap], events[place]
                for field in range(3):
                    earlier[field], later[field] = later[field], earlier[field]
                place -= gap
        gap //= 3


@kernel
def _raise_peaks(sweep: Sweep, peaks: Ints) -> None:
    """Sweep over the events, which leaves the load at 0 and no events."""
    _sort_events(sweep.events, sweep.count)
    for index in range(sweep.count):
        event = sweep.events[index]
        for resource in range(sweep.resources):
            sweep.load[resource] += event[2] * sweep.uses[event[1]][resource]
            peaks[resource] = max(peaks[resource], sweep.load[resource])
    sweep.count = 0


class Peaks(Struct):
    """By row of a population, then by resource."""

    units: IntRows


@entry
def peaks_of_rows(sweep: Sweep, worker: Worker, population: Population, peaks: Peaks) -> None:
    """For schedules in which each activity uses its demands from start to finish."""
    first = worker.arrays.modes.first
    for row in range(population.size):
        starts, finishes, genes = population.starts[row], population.finishes[row], population.genes[row]
        for place in range(worker.arrays.size):
            activity = population.order[row][place]
            _add_span(sweep, starts[activity], finishes[activity], first[activity] + genes[activity], 1)
        _raise_peaks(sweep, peaks.units[row])


@entry
def peaks_of_pieces(sweep: Sweep, worker: Worker, peaks: Peaks, row: int) -> None:
    """For the schedule that the worker has just decoded, with its pauses and rates."""
    pieces = worker.pieces
    for piece in range(pieces.count):
        start, finish = pieces.start[piece], pieces.start[piece] + pieces.length[piece]
        if pieces.resource[piece] == NOBODY:
            _add_span(sweep, start, finish, worker.mode[pieces.activity[piece]], 1)
        else:
            _add_span(sweep, start, finish, sweep.modes + pieces.resource[piece], pieces.rate[piece])
    _raise_peaks(sweep, peaks.units[row])
