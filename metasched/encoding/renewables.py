"""The renewable resources as arrays: what each mode needs, and the capacity in the form that the profile takes."""

from collections import Counter, defaultdict
from itertools import accumulate, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from metasched.compiled.lanes import BYTE_LANES, QUAD_LANES
from metasched.compiled.struct import ints, zeros
from metasched.encoding.choices import Choice, Choices
from metasched.encoding.kernels.arrays import Needs, Supply
from metasched.encoding.kernels.skills import NO_TEAM
from metasched.model.features import Feature, features_of
from metasched.model.numbers import Exact, exact
from metasched.model.parts import Resource

LARGEST_CELL = 254
MOST_CELLS = 2**25
_LONGEST_MEAN_IN_CELLS = 100
# With this few resources every mode lists them all, so that the loop over them is never mispredicted.
_MOST_LISTED_ALWAYS = 4
_MOST_IN_SHORT_PROJECT = 512
_DURATIONS_IN_REACH = 50
_WORD_BITS = 63
_MOST_IN_STEPS = 16


class _Scarce(NamedTuple):
    """A resource that can run short, with its capacity from each time on, in its own units."""

    resource: Resource
    unit: Exact
    capacities: dict[int, int]

    @property
    def peak(self) -> int:
        return max(self.capacities.values())


class Renewables:
    """Builds `needs` and `supply`. `ids` names the resources that they number."""

    def __init__(self, choices: Choices, units: dict[str, Exact], horizon: int) -> None:
        project = choices.project
        self._choices = choices
        self._demands = [
            {id: exact(amount) // units[id] for id, amount in project.renewable_demands(choice.mode).items()}
            if choice.longest and not choice.work
            else {}
            for choice in choices
        ]
        self._scarce = self._find_scarce(units)
        self.ids = [each.resource.id for each in self._scarce]
        self._number = {id: number for number, id in enumerate(self.ids)}
        self._peaks = [each.peak for each in self._scarce]
        self.supply = self._supply(horizon)
        self.needs = self._needs()

    def _find_scarce(self, units: dict[str, Exact]) -> list[_Scarce]:
        choices = self._choices
        wanted: dict[str, int] = defaultdict(int)
        worked = {id for choice in choices for id in choice.work}
        for own, first in zip(choices.of, choices.first):
            if len(own) == 1 and not own[0].work:
                for id, amount in self._demands[first].items():
                    wanted[id] += amount
                continue
            most: dict[str, int] = defaultdict(int)
            for choice, demands in zip(own, self._demands[first : first + len(own)]):
                rates = {id: int(min(work, choice.mode.max_rate.get(id, work))) for id, work in choice.work.items()}
                for id, amount in (demands or {id: rate // units[id] for id, rate in rates.items()}).items():
                    most[id] = max(most[id], amount)
            for id, amount in most.items():
                wanted[id] += amount
        for kind, modes in Counter(choices.teams.of_mode).items():
            for each in choices.teams.kinds[kind].candidates if kind != NO_TEAM else ():
                worked.add(each.id)
                wanted[each.id] += modes * len(choices.teams.kinds[kind].seats) // units[each.id]
        scarce = []
        for id, resource in choices.project.renewables.items():
            changes = {0: resource.capacity} | {choices.ticks(w.finish): resource.capacity for w in resource.calendar}
            changes |= {choices.ticks(window.start): window.capacity for window in resource.calendar}
            capacities = {time: min(exact(changes[time]) // units[id], wanted[id]) for time in sorted(changes)}
            if id in worked or min(capacities.values()) < wanted[id]:
                scarce.append(_Scarce(resource, units[id], capacities))
        return scarce

    def _supply(self, horizon: int) -> Supply:
        scarce, longest = self._scarce, [choice.longest for choice in self._choices]
        periods = cell_periods(horizon, max(longest, default=0))
        by_request = not features_of(self._choices.project).isdisjoint({Feature.WORKING_TIME, Feature.SKILLS})
        in_cells = (
            not by_request
            and all(each.peak <= LARGEST_CELL for each in scarce)
            and sum(longest) <= _LONGEST_MEAN_IN_CELLS * len(longest)
            and len(scarce) * periods <= MOST_CELLS
            and horizon <= 8 * _LONGEST_MEAN_IN_CELLS * (len(longest) + 10)
        )
        unbroken = all(each.category == "A" for each in self._choices.project.activities)
        in_lines = by_request or (not in_cells and unbroken and len(scarce) > _MOST_IN_STEPS and self._is_sparse())
        in_quads = in_cells and len(scarce) in (3, 4) and sum(longest) <= QUAD_LANES * len(longest)
        widths = [(each.peak + 1).bit_length() for each in scarce]
        words, shifts = _pack(widths)
        guards = zeros(max(words, default=0) + 1)
        np.add.at(guards, words, ints(1 << shift + width for shift, width in zip(shifts, widths)))
        times = ints(sorted({0}.union(*(each.capacities for each in scarce if not in_lines))))
        free = np.tile(guards, (len(times) + 1, 1))
        cells = zeros((4 if in_quads else len(scarce), periods if in_cells else 0), np.uint8)
        for each, word, shift, row in zip([] if in_lines else scarce, words, shifts, cells):
            changes, capacities = ints(each.capacities), ints(each.capacities.values())
            free[:-1, word] += capacities[np.searchsorted(changes, times, side="right") - 1] << shift
            free[-1, word] += each.peak << shift
            if in_cells:
                row[:] = np.repeat(capacities, np.diff(changes, append=periods))
        return Supply(
            resources=len(scarce),
            in_cells=in_cells,
            in_lines=in_lines,
            by_request=by_request,
            horizon=horizon,
            reach=_DURATIONS_IN_REACH * (1 + sum(choice.duration for choice in self._choices) // len(longest)),
            per_whole=ints(max(1, 1 // each.unit) for each in scarce),
            peak=ints(each.peak for each in scarce),
            periods=periods,
            cells=(cells.T if in_quads else cells).reshape(-1),
            in_quads=in_quads,
            words=len(guards),
            word=words,
            shift=shifts,
            mask=ints((1 << width) - 1 for width in widths),
            guards=guards,
            steps=len(times),
            step_time=times,
            step_free=free,
            **self._timelines(scarce if in_lines else []),
        )

    def _is_sparse(self) -> bool:
        """Whether the usual mode needs so few of the resources that their own timelines are quicker than the steps."""
        return 8 * sum(map(len, self._demands)) <= len(self._demands) * len(self._scarce)

    def _timelines(self, scarce: list[_Scarce]) -> dict[str, list[int]]:
        """Each resource's changes of capacity, and room for those and for its likely bookings."""
        changes = [[next(run) for _, run in groupby(each.capacities.items(), itemgetter(1))] for each in scarce]
        uses = Counter(id for demands in (self._demands if scarce else ()) for id in demands)
        seats = sum(self._choices.most_seats()) // len(scarce) if scarce and self._choices.teams.kinds else 0
        rooms = (len(own) + 2 * (uses[each.resource.id] + seats) + 4 for each, own in zip(scarce, changes))
        return {
            "line_first": [0, *accumulate(map(len, changes))],
            "line_time": [time for own in changes for time, _ in own],
            "line_free": [capacity for own in changes for _, capacity in own],
            "line_room": [0, *accumulate(rooms)],
        }

    def _needs(self) -> Needs:
        supply = self.supply
        packed = zeros((0 if supply.in_lines else len(self._demands), supply.words))
        rows = [self._needs_of(choice, demands) for choice, demands in zip(self._choices, self._demands)]
        resource, amount, min_rate, max_rate = (
            np.array([need for row in rows for need in row], np.int64).reshape(-1, 4).T
        )
        owner = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
        fixed = np.where(min_rate, 0, amount)
        if not supply.in_lines:
            np.add.at(packed, (owner, supply.word[resource]), fixed << supply.shift[resource])
        quads = zeros((len(rows), 4), np.uint8)
        if supply.in_quads:
            quads[owner, resource] = fixed
        first = [0, *accumulate(map(len, rows))]
        shape = self._shapes(rows)
        return Needs(
            shape=shape,
            shapes=max(shape, default=-1) + 1,
            first=first,
            resource=resource,
            amount=amount,
            min_rate=min_rate,
            max_rate=max_rate,
            packed=packed,
            quad=quads.view(np.uint32).reshape(-1),
        )

    def _shapes(self, rows: list[list[tuple[int, int, int, int]]]) -> list[int]:
        """Each mode's shape, counted from 1; 0 where it may be placed for another length than its duration."""
        if len(self._choices.of) <= _MOST_IN_SHORT_PROJECT:
            return []
        numbers: dict[tuple[object, ...], int] = {}
        return [
            numbers.setdefault((choice.duration, *row), len(numbers) + 1)
            if choice.activity.category == "A" and choice.shortest == choice.longest
            else 0
            for choice, row in zip(self._choices, rows)
        ]

    def _needs_of(self, choice: Choice, demands: dict[str, int]) -> list[tuple[int, int, int, int]]:
        if choice.work:
            return [self._work_need(choice, id, work) for id, work in choice.work.items()]
        lists_all = len(self.ids) <= _MOST_LISTED_ALWAYS and not self.supply.in_lines
        ids = self.ids if lists_all else [id for id in demands if id in self._number]
        numbers = [self._number[id] for id in ids]
        # A mode that is usable only when crashed to nothing may demand more than there is.
        return [(number, min(demands.get(id, 0), self._peaks[number] + 1), 0, 0) for id, number in zip(ids, numbers)]

    def _work_need(self, choice: Choice, id: str, work: int) -> tuple[int, int, int, int]:
        return self._number[id], work, max(1, int(choice.mode.min_rate.get(id, 1))), self._choices.most_rate(choice, id)


def cell_periods(horizon: int, longest: int) -> int:
    """How many periods the cells need, with room for the vectors that are read beyond the last."""
    return (horizon + longest) // BYTE_LANES * BYTE_LANES + 3 * BYTE_LANES


def _pack(widths: list[int]) -> tuple[list[int], list[int]]:
    """The word and the shift of each field, with a guard bit above it."""
    words, shifts, word, used = [], [], 0, 0
    for width in widths:
        if used + width + 1 > _WORD_BITS:
            word, used = word + 1, 0
        words.append(word)
        shifts.append(used)
        used += width + 1
    return words, shifts
