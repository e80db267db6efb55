"""Decides whether a project suits the direct decoder, and builds its tables."""

import numpy as np

from metasched.compiled.indirect import ROW_OF_INTS, entry_address
from metasched.compiled.struct import IntRows, Ints, zeros
from metasched.compiled.timing import load_module
from metasched.encoding.choices import Choices
from metasched.encoding.direct.arrays import Direct, Inflow, Planes, Tasks
from metasched.encoding.kernels.arrays import NEVER, Arcs, ProjectArrays
from metasched.encoding.kernels.calendars import NO_CALENDAR, Clock
from metasched.encoding.kernels.worker import Worker

_LEAST_ACTIVITIES, _LEAST_RESOURCES = 513, 9
_MOST_UNITS, _MOST_DEMANDS = 16, 16
_LONGEST_MEAN = 1000
_MOST_WORDS = 2**26
# Tuned on projects of 1,000 to 100,000 tasks. The softness is in mean durations.
_SHORTEST_WINDOW, _LONGEST_WINDOW, _SOFTNESS = 200, 400, 4
_MOST_WINDOW_PASSES, _ACTIVITIES_PER_PASS = 7, 300


def direct_tables(arrays: ProjectArrays, choices: Choices) -> "DirectTables | None":
    """The tables of a project that suits the direct decoder."""
    if not (_is_rigid(arrays) and _suits_planes(arrays)):
        return None
    if any(resource.calendar for resource in choices.project.resources):
        return None
    rows = (choices.horizon + int(arrays.modes.duration.max())) // 64 + 2
    columns = arrays.calendars.count + int(arrays.supply.peak.sum()) + 2
    if rows * columns > _MOST_WORDS:
        return None
    # The general decoder replays what this one found, so it must book as exactly.
    arrays.calendars.held[:] = 0
    return DirectTables(arrays, choices.horizon, rows, columns)


def _is_rigid(arrays: ProjectArrays) -> bool:
    """Whether the list is all that a genome says, and every lag points forward in it."""
    arcs, activities = arrays.forward, arrays.activities
    return bool(
        arrays.size >= _LEAST_ACTIVITIES
        and arrays.layout.width == len(arrays.modes.duration) == arrays.size
        and not (arrays.flexible or arrays.skills.teams or activities.may_pause.any() or arrays.modes.has_work.any())
        and (arrays.plain or (arcs.group[arcs.tail >> 1] != arcs.group[arcs.head >> 1]).all())
    )


def _suits_planes(arrays: ProjectArrays) -> bool:
    return bool(
        (arrays.supply.resources >= _LEAST_RESOURCES or arrays.calendars.count)
        and arrays.supply.peak.max(initial=0) <= _MOST_UNITS
        and np.diff(arrays.needs.first).max() <= _MOST_DEMANDS
        and arrays.calendars.grain == 1
        and arrays.modes.elapsed.mean() <= _LONGEST_MEAN
    )


def _padded(first: Ints, columns: Ints, empty: int) -> IntRows:
    counts = np.diff(first)
    rows = np.full((len(counts), counts.max()), empty)
    rows[np.arange(rows.shape[1]) < counts[:, None]] = columns
    return rows


def _tasks(arrays: ProjectArrays) -> Tasks:
    needs, calendars, peak = arrays.needs, arrays.calendars, arrays.supply.peak
    empty = calendars.count + int(peak.sum())
    lowest = (calendars.count + np.cumsum(peak) - peak)[needs.resource]
    tests = _padded(needs.first, lowest + peak[needs.resource] - needs.amount, empty)
    rests = _padded(calendars.mode_first, calendars.of_mode, empty) if calendars.count else zeros((arrays.size, 0))
    units = peak[needs.resource]
    ends, need = np.append(0, np.cumsum(units)), np.repeat(np.arange(len(units)), units)
    unit, amount = ends[need + 1] - 1 - np.arange(len(need)), needs.amount[need]
    plane = lowest[need] + unit
    return Tasks(
        duration=arrays.modes.duration,
        tested=tests.shape[1],
        tests=tests,
        rested=rests.shape[1],
        rests=rests,
        first=ends[needs.first],
        plane=plane,
        below=np.where(unit >= amount, plane - amount, empty + 1),
        above=np.where(unit + amount < units[need], plane + amount, empty),
        signature=np.bitwise_or.reduce(_padded(needs.first, 1 << needs.resource % 64, 0), axis=1),
    )


def _inflow(arrays: ProjectArrays, mirrored: Arcs, tasks: Tasks) -> Inflow:
    """The arcs that leave an activity in one direction are those that enter it in the other."""
    activity, lag, at_finish = mirrored.tail >> 1, mirrored.lags[mirrored.lag_at], ~mirrored.tail & 1
    calendar = np.where((lag != 0) | (mirrored.is_maximum == 1), mirrored.calendar, NO_CALENDAR)
    to_finish = at_finish * (arrays.calendars.count > 0)
    forward = mirrored.backward
    return Inflow(
        first=mirrored.first,
        event=mirrored.head ^ 1,
        lag=lag - (at_finish - to_finish) * tasks.duration[activity],
        calendar=calendar,
        to_finish=to_finish,
        release=arrays.activities.release * forward,
        deadline=arrays.activities.deadline if forward else np.full(arrays.size, NEVER),
    )


class DirectTables:
    """What all workers of a search share."""

    def __init__(self, arrays: ProjectArrays, horizon: int, rows: int, columns: int) -> None:
        self._arrays, self._tasks, self._horizon = arrays, _tasks(arrays), horizon
        self._forward, self._backward = (
            _inflow(arrays, arcs, self._tasks) for arcs in (arrays.backward, arrays.forward)
        )
        self._shape = rows, columns

    def link(self, worker: Worker) -> None:
        """Make a worker decode directly."""
        direct = vars(worker)["direct"] = self._decoder()
        windows = load_module("metasched.encoding.direct.windows")
        worker.calls.pass_directly = entry_address(windows.pass_directly, direct, worker, ROW_OF_INTS, 0, 0)
        worker.calls.direct = direct.address
        # In a project of few windows, breeding does more than trials.
        worker.window_passes = min(_MOST_WINDOW_PASSES, self._arrays.size // _ACTIVITIES_PER_PASS)

    def _decoder(self) -> Direct:
        """One worker's memory. The planes' rows cost nothing until a pass reaches them."""
        count, calendars = self._arrays.size, self._arrays.calendars
        window = min(_LONGEST_WINDOW, max(_SHORTEST_WINDOW, count // 5))
        planes = Planes(
            tasks=self._tasks,
            clock=Clock(calendars=calendars, rows=zeros(calendars.count + 1)),
            horizon=self._horizon,
            columns=self._shape[1],
            words=zeros(self._shape),
        )
        return Direct(
            forward=self._forward,
            backward=self._backward,
            planes=planes,
            time=zeros(2 * count),
            **{name: zeros(count) for name in ("ready", "cause", "marked")},
            place=np.full(count, -1),
            window=window,
            softness=1 + _SOFTNESS * self._arrays.modes.elapsed.mean(),
            kept=zeros((window, 5)),
        )
