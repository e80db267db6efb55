"""Three-point estimates: those of the file, and those that a spread gives."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from metasched.model.errors import InputError, suggestion
from metasched.model.parts import Mode
from metasched.model.project import Project

DEFAULT_SPREAD = (0.8, 1.5)
DISTRIBUTIONS = ("pert", "triangular")
_WIDEST_SPREAD = 1000
MOST_EXECUTIONS = 10_000_000

SpreadLike = str | Sequence[float] | None


class Range(NamedTuple):
    """A mode takes from `low` to `high` times what is planned. One of no duration takes up to `extra` periods."""

    low: float = 1
    high: float = 1
    extra: float = 0

    def around(self, worked: float) -> tuple[float, float]:
        """The optimistic and the pessimistic duration of what is planned to take `worked` periods."""
        return self.low * worked, self.high * worked + self.extra

    @property
    def peak(self) -> float:
        """Where the most likely duration lies, from 0 at the optimistic to 1 at the pessimistic one."""
        return (1 - self.low) / (self.high - self.low) if self.high > self.low else 0


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """How durations vary. Modes without estimates get the `spread`; with none, they are certain."""

    spread: tuple[float, float] | None
    distribution: str = "pert"

    @classmethod
    def of(cls, project: Project, spread: SpreadLike = None, distribution: str = "pert") -> "Uncertainty":
        """What a user's options mean for a project. One without any estimate gets the default spread."""
        given = checked_spread(spread)
        return cls(given or (None if count_estimates(project) else DEFAULT_SPREAD), checked_distribution(distribution))

    def range_of(self, mode: Mode) -> Range:
        """A mode's range, relative to the plan so that it also holds for crashed and paced work."""
        if not has_estimate(mode):
            return Range(*self.spread or ())
        if not mode.normal:
            return Range(extra=0 if any(mode.work.values()) else mode.pessimistic or 0)
        low, high = (mode.normal if end is None else end for end in (mode.optimistic, mode.pessimistic))
        return Range(low / mode.normal, high / mode.normal)


def has_estimate(mode: Mode) -> bool:
    """Whether the file gives either end of the mode's duration."""
    return mode.optimistic is not None or mode.pessimistic is not None


def count_estimates(project: Project) -> int:
    """The modes with an estimate."""
    return sum(has_estimate(mode) for activity in project.activities for mode in activity.modes)


def checked_spread(given: SpreadLike) -> tuple[float, float] | None:
    """Two factors from a pair, or from text such as `0.8,1.5`."""
    if given is None:
        return None
    try:
        low, high = map(float, re.split(r"[,;\s]+", given.strip()) if isinstance(given, str) else given)
    except (TypeError, ValueError):
        raise InputError(f"the spread must be two factors of the duration, such as 0.8,1.5, not {given!r}") from None
    if not 0 <= low <= 1 <= high <= _WIDEST_SPREAD:
        raise InputError(
            f"the spread {low:g},{high:g} is out of order: the optimistic factor comes first and lies from 0 to 1, "
            f"and the pessimistic one from 1 to {_WIDEST_SPREAD}, as in 0.8,1.5"
        )
    return low, high


def checked_distribution(given: str) -> str:
    """One of `DISTRIBUTIONS`."""
    if (name := str(given).strip().lower()) not in DISTRIBUTIONS:
        raise InputError(f"unknown distribution {given!r}; {suggestion(given, DISTRIBUTIONS)}")
    return name


def checked_share(name: str, given: object, example: float) -> float:
    """A number strictly between 0 and 1."""
    try:
        share = float(str(given))
    except ValueError:
        share = math.nan
    if not 0 < share < 1:
        raise InputError(f"{name} must be above 0 and below 1, such as {example} for {example * 100:g} %, not {given}")
    return share


def checked_executions(given: object) -> int:
    """How many times to execute a schedule."""
    if not isinstance(given, int) or not 1 <= given <= MOST_EXECUTIONS:
        raise InputError(f"executions must be a whole number from 1 to {MOST_EXECUTIONS:,}, not {given!r}")
    return given
