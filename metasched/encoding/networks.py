"""The links as arrays: which activities precede which in a list, and the lags between their events."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from metasched.compiled.lanes import SHORT_LANES
from metasched.compiled.struct import IntRows, Ints
from metasched.encoding.choices import Choices
from metasched.encoding.kernels.arrays import NO_GENE, Arcs, Precedence
from metasched.model.graphs import components
from metasched.model.parts import Lag

_MOST_IN_VECTORS = 512
# In a larger project, taking activities back because of a negative lag costs more than that freedom gains.
_MOST_IN_ANY_ORDER = 40
_MOST_SPREADING = 2000


class _Arc(NamedTuple):
    """A lag from one event to another, with its value for each pair of usable modes, row by row."""

    tail: int
    head: int
    lags: list[int]
    tail_stride: int
    head_stride: int
    keep_gene: int


class Networks(NamedTuple):
    """The link tables of `ProjectArrays`."""

    later: Precedence
    earlier: Precedence
    forward: Arcs
    backward: Arcs


def plain_networks(choices: Choices, *, short_times: bool) -> Networks | None:
    """The tables of a project with plain links; None if they form a cycle."""
    project, count = choices.project, len(choices.of)
    pairs = [(project.positions[link.predecessor], project.positions[link.successor]) for link in project.links]
    ranked = list(range(count))
    if not all(before < after for before, after in pairs):
        ranked = [members[0] for members in _components(count, pairs)]
        if len(ranked) < count or any(before == after for before, after in pairs):
            return None
    before, after = np.array(pairs, np.int64).reshape(-1, 2).T
    columns = np.zeros((7, len(pairs)), np.int64)
    columns[0], columns[1], columns[5] = 2 * before + 1, 2 * after, NO_GENE
    return Networks(
        *_precedences(count, pairs, short_times), *_both_ways(columns, [0], ranked, [0] * count, [False] * count)
    )


def general_networks(choices: Choices, link_genes: dict[int, int]) -> Networks:
    """The tables of any project."""
    count = len(choices.of)
    arcs = _link_arcs(choices, link_genes)
    pairs = [(arc.tail >> 1, arc.head >> 1) for arc in arcs]
    groups = _components(count, pairs)
    group_of = {member: number for number, members in enumerate(groups) for member in members}
    crossing = [count > _MOST_IN_ANY_ORDER and group_of[tail] != group_of[head] for tail, head in pairs]
    sure = [
        pair
        for arc, pair, crosses in zip(arcs, pairs, crossing)
        if _always_binds(choices, arc) and (crosses or _least_weight(choices, arc) >= 0)
    ]
    # Activities that must start together precede each other, and may be listed either way.
    by_rank = _components(count, sure)
    tier = {member: number for number, members in enumerate(by_rank) for member in members}
    sure = [(before, after) for before, after in sure if tier[before] != tier[after]]
    ranked = sorted(range(count), key=lambda activity: (group_of[activity], tier[activity]))
    cyclic = {tail for tail, head in pairs if group_of[tail] == group_of[head]}
    spreads = [activity in cyclic or (bool(cyclic) and count <= _MOST_SPREADING) for activity in range(count)]
    lag_at = accumulate((len(arc.lags) for arc in arcs), initial=0)
    rows = [
        (a.tail, a.head, at, a.tail_stride, a.head_stride, a.keep_gene, o) for a, at, o in zip(arcs, lag_at, crossing)
    ]
    columns, lags = np.array(rows, np.int64).reshape(-1, 7).T, [lag for arc in arcs for lag in arc.lags]
    return Networks(
        *_precedences(count, sure, short_times=True),
        *_both_ways(columns, lags, ranked, [group_of[each] for each in range(count)], spreads),
    )


def _components(count: int, pairs: list[tuple[int, int]]) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in range(count)]
    for before, after in pairs:
        successors[before].append(after)
    return components(successors)


def _link_arcs(choices: Choices, link_genes: dict[int, int]) -> list[_Arc]:
    project, arcs = choices.project, []
    for index, link in enumerate(project.links):
        before, after = (project.positions[id] for id in link.pair)
        first, second = 2 * before + (link.type[0] == "F"), 2 * after + (link.type[1] == "F")
        gene = link_genes.get(index, NO_GENE)
        lags, rows, columns = _lag_table(choices, link.lag, before, after)
        arcs.append(_Arc(first, second, lags, rows, columns, gene))
        if link.max_lag is not None:
            lags, rows, columns = _lag_table(choices, link.max_lag, before, after)
            arcs.append(_Arc(second, first, [-lag for lag in lags], columns, rows, gene))
    return arcs


def _lag_table(choices: Choices, lag: Lag, before: int, after: int) -> tuple[list[int], int, int]:
    if not isinstance(lag, tuple):
        return [choices.ticks(lag)], 0, 0
    lags = [choices.ticks(lag[one.index][other.index]) for one in choices.of[before] for other in choices.of[after]]
    return lags, len(choices.of[after]), 1


def _always_binds(choices: Choices, arc: _Arc) -> bool:
    activities = choices.project.activities
    return arc.keep_gene == NO_GENE and not (activities[arc.tail >> 1].flexible or activities[arc.head >> 1].flexible)


def _least_weight(choices: Choices, arc: _Arc) -> float:
    """The least distance from the tail's start to the head's, over all genes."""
    weight = min(arc.lags)
    if arc.tail & 1:
        weight += min(choice.shortest for choice in choices.of[arc.tail >> 1])
    if arc.head & 1:
        if choices.project.activities[arc.head >> 1].category != "A":
            return -np.inf
        weight -= max(choice.longest for choice in choices.of[arc.head >> 1])
    return weight


def _firsts(count: int, tails: Ints) -> Ints:
    return np.searchsorted(tails, np.arange(count + 1))


def _precedences(count: int, pairs: list[tuple[int, int]], short_times: bool) -> tuple[Precedence, Precedence]:
    blocks = -(-count // SHORT_LANES) if short_times and count <= _MOST_IN_VECTORS else 0
    before, after = np.array(pairs, np.int64).reshape(-1, 2).T

    def direction(tails: Ints, heads: Ints, *, backward: bool) -> Precedence:
        followers = np.zeros((count, blocks), np.int64)
        if blocks:
            np.bitwise_or.at(followers, (tails, heads // SHORT_LANES), 1 << heads % SHORT_LANES)
        by_tail = np.argsort(tails, kind="stable")
        return Precedence(
            backward=backward,
            first=_firsts(count, tails[by_tail]),
            predecessor=tails[by_tail],
            successor=heads[by_tail],
            binds=np.ones(len(tails)),
            blocks=blocks,
            followers=followers,
        )

    return direction(before, after, backward=False), direction(after, before, backward=True)


def _both_ways(
    columns: IntRows, lags: list[int], ranked: list[int], group: list[int], spreads: list[bool]
) -> tuple[Arcs, Arcs]:
    """The arcs, and their mirror image in which time runs backwards and starts are finishes."""
    names = ("tail", "head", "lag_at", "tail_stride", "head_stride", "keep_gene", "orders")
    mirrored = columns[[1, 0, 2, 4, 3, 5, 6]]
    mirrored[:2] ^= 1

    def direction(table: IntRows, by_rank: list[int], *, backward: bool) -> Arcs:
        table = table[:, np.argsort(table[0] >> 1, kind="stable")]
        shared = {"lags": lags, "group": group, "spreads": spreads, "by_rank": by_rank, "rank": np.argsort(by_rank)}
        return Arcs(backward=backward, first=_firsts(len(by_rank), table[0] >> 1), **shared, **dict(zip(names, table)))

    return direction(columns, ranked, backward=False), direction(mirrored, ranked[::-1], backward=True)
