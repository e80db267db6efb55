"""What `bounds` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from metasched.formats.sheets.sheet import Cell

Method = Literal["fixed", "per activity", "all vectors", "search", "unfinished"]
TABLE_HEADER = ("project", "indicator", "lower", "upper", "exact", "method", "lower_modes", "upper_modes")


@dataclass(frozen=True)
class Range:
    """An indicator's lowest and highest value, and the modes that attain them, counted from 1 without dummies.

    Unless it is `exact`, the true range may be wider.
    """

    lower: float
    upper: float
    lower_modes: tuple[int, ...]
    upper_modes: tuple[int, ...]
    method: Method

    @property
    def exact(self) -> bool:
        """Whether no mode vector lies outside the range."""
        return self.method not in ("search", "unfinished")

    def to_json(self) -> dict[str, Any]:
        """The range as `bounds --json` prints it."""
        return {
            "lower": self.lower,
            "upper": self.upper,
            "lower_modes": list(self.lower_modes),
            "upper_modes": list(self.upper_modes),
            "exact": self.exact,
            "method": self.method,
        }


@dataclass(frozen=True)
class ProjectBounds:
    """One project's ranges. `bounds["XUTIL"]` finds one, and `activities` names the places of a mode vector."""

    name: str
    activities: tuple[str, ...]
    indicators: Mapping[str, Range]

    def __getitem__(self, indicator: str) -> Range:
        return self.indicators[indicator]

    def __repr__(self) -> str:
        return f"<Bounds of {len(self.indicators)} indicators of {self.name!r}>"


@dataclass(frozen=True)
class Bounds:
    """The ranges of several projects. `skipped` says for each file that gave none why not."""

    projects: tuple[ProjectBounds, ...]
    skipped: Mapping[str, str]
    algorithm: str
    seed: int
    compat: bool
    interrupted: bool = False

    @property
    def names(self) -> list[str]:
        """The indicators that any project has."""
        widest_first = sorted(self.projects, key=lambda project: -len(project.indicators))
        return list(dict.fromkeys(name for project in widest_first for name in project.indicators))

    def ranges_of(self, indicator: str) -> list[Range]:
        """An indicator's range in each project that has it."""
        return [project[indicator] for project in self.projects if indicator in project.indicators]

    def to_json(self) -> dict[str, Any]:
        """What `bounds --json` prints."""
        return {
            "format": 1,
            "projects": [
                {
                    "name": project.name,
                    "activities": list(project.activities),
                    "indicators": {name: found.to_json() for name, found in project.indicators.items()},
                }
                for project in self.projects
            ],
            "skipped": [{"file": file, "cause": cause} for file, cause in self.skipped.items()],
            "algorithm": self.algorithm,
            "seed": self.seed,
            "compat": self.compat,
            "interrupted": self.interrupted,
        }

    def to_rows(self) -> list[tuple[Cell, ...]]:
        """A table with a header, and a row for each project and indicator."""
        rows: list[tuple[Cell, ...]] = [TABLE_HEADER]
        for project in self.projects:
            for name, found in project.indicators.items():
                modes = (" ".join(map(str, vector)) for vector in (found.lower_modes, found.upper_modes))
                exact = "yes" if found.exact else "no"
                rows.append((project.name, name, found.lower, found.upper, exact, found.method, *modes))
        return rows
