"""A colony's settled parameters, and their presets."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Habits:
    """`weights` are those of swapping and inserting activities, swapping and inserting modes, and changing a gene.

    `further` is the chance of another move after each one.
    """

    population: int
    limit: int
    cycles: int | None
    sharing: float
    improve: bool
    weights: tuple[int, ...]
    further: float
    priced: float = 0
    power: float = 1


PRESETS = {
    "tuned": Habits(
        20, limit=200, cycles=None, sharing=0.5, improve=True, weights=(1, 6, 1, 0, 2, 8), further=0.6, priced=0.7
    ),
    "paper": Habits(30, limit=5, cycles=20, sharing=0, improve=False, weights=(1, 1, 1, 1, 0, 0), further=0),
}
