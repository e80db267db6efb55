"""Allocates the memory in which one thread decodes."""

import numpy as np

from metasched.compiled.indirect import ROW_OF_INTS, entry_address
from metasched.compiled.lanes import SHORT_LANES
from metasched.compiled.random import Random
from metasched.compiled.struct import Ints, zeros
from metasched.encoding.kernels import elastic, requests, teams, timelines
from metasched.encoding.kernels.arrays import ProjectArrays
from metasched.encoding.kernels.calendars import FORWARD, Clock
from metasched.encoding.kernels.skills import Staffing
from metasched.encoding.kernels.worker import NOBODY, Calls, Pieces, Sorting, Timing, Worker
from metasched.encoding.profiles import make_profile
from metasched.encoding.sums import make_appraisal, one_genome
from metasched.encoding.teams import MOST_NEEDS

_TRAIL_PER_ACTIVITY = 1000
_LEAST_BUCKET_BITS = 10
_MOST_TIMELINE_STEPS = 2**25
MOST_SPLIT_PIECES = 2**24


def make_worker(arrays: ProjectArrays, seed: int, *, splits: bool = False) -> Worker:
    """A worker that keeps no best genome until it is given a `step_limit`.

    With `splits`, no piece that a forward pass leaves has a break within it.
    """
    splits = splits and arrays.calendars.count > 0
    count, pieces = arrays.size, _most_pieces(arrays)
    room = pieces + (min(_most_spans(arrays), MOST_SPLIT_PIECES) + pieces if splits else 0)
    by_activity = {name: zeros(count) for name in ("mode", "worked", "span", "sequence", "ready", "start", "finish")}
    by_activity["done"] = np.ones(count, np.int64)
    stack = Pieces(
        room=room,
        **{name: zeros(room) for name in ("activity", "start", "length", "resource", "rate")},
        **{name: zeros(arrays.supply.resources) for name in ("left", "pace")},
    )
    worker = Worker(
        arrays=arrays,
        random=Random(state=seed),
        profile=make_profile(arrays, pieces, _timelines(arrays, pieces)),
        pieces=stack,
        timing=_timing(arrays),
        sorting=_sorting(count),
        staffing=_staffing(arrays),
        calls=Calls(),
        appraisal=make_appraisal(arrays, by_activity, stack),
        **by_activity,
        events=zeros(2 * count),
        rest=zeros(2 * count),
        short_ready=zeros(arrays.later.blocks * SHORT_LANES, np.int16),
        spent=zeros(arrays.stocks.count, float),
        spare=one_genome(arrays),
        totals=np.add(zeros(5, float), arrays.terms.ideal),
        culprit=NOBODY,
        step_limit=-1,
        target=-np.inf,
        best=one_genome(arrays),
    )
    _link(worker, splits)
    return worker


def _link(worker: Worker, splits: bool) -> None:
    """Compile what only some projects need, and tell the worker where it is."""
    arrays, calls, lines = worker.arrays, worker.calls, worker.profile.timelines
    if arrays.supply.in_lines:
        lines.fit = entry_address(timelines.fit_mode, lines, 0, 0, 0)
        lines.book = entry_address(timelines.book_mode, lines, 0, 0, 0, 0)
    if arrays.supply.by_request:
        calls.plan_request = entry_address(requests.plan_request, worker, ROW_OF_INTS, 0, 0)
        calls.book_request = entry_address(requests.book_request, worker, 0, 0)
    if splits:
        calls.split_pieces = entry_address(requests.split_pieces, worker)
    if arrays.skills.teams:
        calls.choose_team = entry_address(teams.choose_team, worker, ROW_OF_INTS, 0, 0, 0)
    if arrays.forward.any_elastic or arrays.backward.any_elastic:
        calls.meet_elastic_lags = entry_address(elastic.meet_elastic_lags, worker, arrays.forward, ROW_OF_INTS, 0)
        calls.check_elastic_lags = entry_address(elastic.check_elastic_lags, worker, arrays.forward, ROW_OF_INTS, 0)


def _most_pieces(arrays: ProjectArrays) -> int:
    """A piece per period that can be cut off. Memory that is never written costs nothing."""
    modes, needs = arrays.modes, arrays.needs
    owner = np.repeat(np.arange(arrays.size), np.diff(modes.first))
    work = np.diff(np.concatenate([[0], np.cumsum(np.where(needs.min_rate, needs.amount, 0))])[needs.first])
    pieces = np.where(modes.has_work, work, np.where(arrays.activities.may_pause[owner], modes.longest, 1))
    most = np.ones(arrays.size, np.int64)
    np.maximum.at(most, owner, pieces)
    most = np.minimum(most, (arrays.supply.horizon + 1) * max(1, arrays.supply.resources))
    return int((most * (1 + _seats(arrays))).sum()) + 1


def _seats(arrays: ProjectArrays) -> Ints:
    return np.diff(arrays.skills.member_first) if arrays.skills.teams else np.zeros(arrays.size, np.int64)


def _most_spans(arrays: ProjectArrays) -> int:
    """How often breaks can cut the pieces, with a piece for each resource."""
    first = arrays.modes.first[:-1]
    cuts = np.maximum.reduceat(arrays.modes.longest, first) // arrays.calendars.grain + 1.0
    resources = np.maximum.reduceat(np.diff(arrays.needs.first), first)
    return int((cuts * (1 + resources + _seats(arrays))).sum())


def _timelines(arrays: ProjectArrays, pieces: int) -> timelines.Timelines:
    supply, room = arrays.supply, 0
    if supply.in_lines:
        bookings = pieces * int(np.diff(arrays.needs.first).max() + 1)
        bookings += _most_spans(arrays) if arrays.calendars.count else 0
        # A booking adds two steps, and all the places that a timeline has had take four times its steps.
        room = 5 * int(supply.line_room[-1]) + min(8 * bookings, _MOST_TIMELINE_STEPS)
    return timelines.Timelines(
        supply=supply,
        needs=arrays.needs,
        clock=Clock(calendars=arrays.calendars, rows=zeros(arrays.calendars.count + 1), mirror=FORWARD),
        room=room,
        time=zeros(room),
        free=zeros(room),
        **{name: zeros(supply.resources + 1) for name in ("begin", "end", "limit", "resource", "amount", "cursor")},
    )


def _staffing(arrays: ProjectArrays) -> Staffing:
    skills = arrays.skills
    seats, candidates = (int(np.diff(first).max(initial=0)) for first in (skills.seat_first, skills.candidate_first))
    return Staffing(
        member=zeros(int(skills.member_first[-1])),
        **{name: zeros(seats) for name in ("seated", "preferred")},
        **{name: zeros(MOST_NEEDS) for name in ("next_seat", "reached_by")},
        **{name: zeros(candidates) for name in ("units", "free_from", "done_at")},
    )


def _sorting(count: int) -> Sorting:
    # With a few buckets for each activity, one round sorts the times of most projects.
    bits = max(_LEAST_BUCKET_BITS, count.bit_length() + 1)
    lists = {name: zeros(count + 1) for name in ("position", "waiting", "heap", "spare")}
    return Sorting(**lists, buckets=zeros(2**bits + 1), bucket_bits=bits)


def _timing(arrays: ProjectArrays) -> Timing:
    count, arcs = arrays.size, len(arrays.forward.tail)
    propagating = int(arrays.forward.propagates.sum())
    room = count + arcs + propagating * min(4 * count, _TRAIL_PER_ACTIVITY)
    return Timing(
        time=zeros(2 * count),
        **{name: zeros(arcs) for name in ("weight", "binds", "successor")},
        **{
            name: zeros(count) for name in ("floor", "place", "raised_by", "queue", "queued", "conflicts", "last_shift")
        },
        finish_floor=zeros(count),
        trail=zeros((room + 1, 2)),
        trail_room=room,
        marks=zeros((count, 2)),
    )
