"""Collects faults in single values, each with its place."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any, cast

from metasched.model.errors import Fault, KeyPath, suggestion
from metasched.model.numbers import DECIMALS, exact
from metasched.model.size_limits import LARGEST_AMOUNT, LARGEST_COST, LARGEST_TIME


def shown(value: object) -> str:
    """A value as a message quotes it, cut when long."""
    text = repr(value) if not isinstance(value, int) or abs(value) < 10**60 else "a huge number"
    return text if len(text) <= 60 else text[:57] + "..."


class Checks:
    """Checks the values of one part of a project. Each check says whether the value passed."""

    __slots__ = ("faults", "path", "place")

    def __init__(self, faults: list[Fault], place: str = "", path: KeyPath = ()) -> None:
        self.faults, self.place, self.path = faults, place, path

    def within(self, place: str, *path: str | int) -> "Checks":
        """The checks for a part of this part."""
        return Checks(self.faults, f"{self.place}, {place}" if self.place else place, self.path + path)

    def fail(self, key: str, cause: str) -> bool:
        """Record a fault in `key`, which may be dotted: `demands.crew`."""
        self.faults.append(Fault(cause, self.place, (*self.path, *key.split(".", 1)) if key else self.path))
        return False

    def number(self, key: str, value: Any, least: float = -LARGEST_COST, most: float = LARGEST_COST) -> bool:
        """A finite number within bounds."""
        if type(value) is int and least <= value <= most:
            return True
        if isinstance(value, bool) or not isinstance(value, Real | float):
            return self.fail(key, f"{key} must be a number, not {shown(value)}")
        value = cast(float, value)
        if not isinstance(value, int) and not math.isfinite(value):
            return self.fail(key, f"{key} must be a finite number, not {value}")
        if value < least:
            bound = "cannot be negative" if least == 0 else f"must be at least {least:,}"
            return self.fail(key, f"{key} {bound}, but is {shown(value)}")
        return not value > most or self.fail(key, f"{key} must be at most {most:,}, but is {shown(value)}")

    def decimal(self, key: str, value: Any, least: float, most: float) -> bool:
        """A number that is counted exactly."""
        if not self.number(key, value, least, most):
            return False
        if type(value) is int or abs(float(exact(value)) - value) <= 1e-12 * max(1, abs(value)):
            return True
        return self.fail(key, f"{key} {value} has more than {DECIMALS} decimals; round it")

    def time(self, key: str, value: Any, least: float = 0) -> bool:
        """A duration, a lag or a point in time."""
        return (type(value) is int and least <= value <= LARGEST_TIME) or self.decimal(key, value, least, LARGEST_TIME)

    def span(self, start: Any, finish: Any) -> bool:
        """Two times, the second of them later."""
        if not self.time("start", start) & self.time("finish", finish):
            return False
        return finish > start or self.fail("finish", f"finish {finish} must be after start {start}")

    def amount(self, key: str, value: Any) -> bool:
        """A demand or a capacity."""
        return self.decimal(key, value, 0, LARGEST_AMOUNT)

    def whole(self, key: str, value: Any, least: int = 0) -> bool:
        """A whole number of periods or units."""
        if not self.number(key, value, least, LARGEST_TIME):
            return False
        return value == int(value) or self.fail(key, f"{key} must be whole, not {value}; use a smaller unit")

    def kind(self, key: str, value: object, expected: type, description: str) -> bool:
        """A value of the right type."""
        return isinstance(value, expected) or self.fail(key, f"{key} must be {description}, not {shown(value)}")

    def parts(self, key: str, values: object, expected: type, most: int) -> bool:
        """A list of the right parts, and not too many."""
        if not isinstance(values, tuple) or not all(isinstance(value, expected) for value in values):
            return self.fail(key, f"{key} must be a list of {expected.__name__} values")
        return len(values) <= most or self.fail(key, f"{len(values):,} {key} are more than the limit of {most:,}")

    def choice(self, key: str, value: object, choices: Collection[str], noun: str = "") -> bool:
        """One of some known words."""
        if isinstance(value, str) and value in choices:
            return True
        # Looking for the nearest word is slow, and nobody reads past the first faults.
        remedy = f"; {suggestion(value, choices)}" if len(self.faults) < 50 else ""
        return self.fail(key, f"unknown {noun or key} {shown(value)}{remedy}")
