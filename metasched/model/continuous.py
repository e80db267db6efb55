"""The continuous trade-off between an activity's normal and crash points, as discrete modes."""

import math
from fractions import Fraction

from metasched.model.numbers import DECIMALS, exact, plain
from metasched.model.parts import Mode


def interpolated_modes(normal: Mode, crash: Mode, step: float = 1) -> tuple[Mode, ...]:
    """One mode per `step` of duration, from `normal` to `crash`, on the straight line between them."""
    span = abs(exact(normal.normal) - exact(crash.normal))
    shares = [Fraction(exact(step) * count) / span for count in range(1, math.ceil(span / exact(step)))]
    return (normal, *(_between(normal, crash, share) for share in shares), crash)


def _between(normal: Mode, crash: Mode, share: Fraction) -> Mode:
    def blend(first: float, second: float) -> Fraction:
        return exact(first) + share * (exact(second) - exact(first))

    def demand(id: str) -> float:
        first, second = normal.demands.get(id, 0), crash.demands.get(id, 0)
        # Whole people stay whole, and a demand is never understated.
        scale = 1 if first == int(first) and second == int(second) else 10**DECIMALS
        return plain(Fraction(math.ceil(blend(first, second) * scale), scale))

    return Mode(
        duration=plain(blend(normal.normal, crash.normal)),
        demands={id: demand(id) for id in {**normal.demands, **crash.demands}},
        cost=plain(blend(normal.cost, crash.cost)),
        quality=plain(blend(normal.quality, crash.quality)),
    )
