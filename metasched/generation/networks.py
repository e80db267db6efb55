"""Random precedence networks of a given density."""

from bisect import bisect_left
from collections.abc import Iterable
from random import Random

Arc = tuple[int, int]


def random_network(size: int, density: float, random: Random) -> list[Arc]:
    """Arcs from lower to higher nodes, none implied by others, that order about `density` of all pairs."""
    wanted = density * size * (size - 1) / 2
    drawn: list[Arc] = []
    while _ordered_pairs(size, drawn) < wanted:
        drawn += [_random_arc(size, random) for _ in range(max(size, len(drawn)))]
    drawn = list(dict.fromkeys(drawn))
    enough = bisect_left(range(len(drawn)), wanted, key=lambda count: _ordered_pairs(size, drawn[:count]))
    count = min(enough, max(0, enough - 1), key=lambda count: abs(_ordered_pairs(size, drawn[:count]) - wanted))
    return _closure(size, drawn[:count])[1]


def _random_arc(size: int, random: Random) -> Arc:
    # Half of the arcs join near neighbours, or a dense network would take a draw for every pair.
    span = random.randrange(1, size) if random.random() < 0.5 else int(size ** random.random())
    before = random.randrange(size - span)
    return before, before + span


def _ordered_pairs(size: int, arcs: Iterable[Arc]) -> int:
    return sum(nodes.bit_count() for nodes in _closure(size, arcs)[0])


def _closure(size: int, arcs: Iterable[Arc]) -> tuple[list[int], list[Arc]]:
    """What each node leads to, as bits, and the arcs that no path implies."""
    successors: list[list[int]] = [[] for _ in range(size)]
    for before, after in arcs:
        successors[before].append(after)
    reached, needed = [0] * size, []
    for before in reversed(range(size)):
        for after in sorted(successors[before]):
            if not reached[before] >> after & 1:
                reached[before] |= reached[after] | 1 << after
                needed.append((before, after))
    return reached, sorted(needed)
