"""Turns a command's limits into the overrides that its result records."""

from metasched.api.options import SearchOptions
from metasched.model.errors import InputError
from metasched.model.numbers import plain
from metasched.model.overrides import Overrides
from metasched.model.project import Project

_LIMITS = ("deadline", "budget", "min_quality", "min_score", "min_structure_score")


def resolve_overrides(project: Project, options: SearchOptions) -> Overrides:
    """What the options change in the project."""
    limits = {name: _number(name, given) for name in _LIMITS if (given := options.get(name)) is not None}
    return Overrides(limits=limits, ignore_resources=bool(options.get("ignore_resources")))


def _number(name: str, given: object) -> float:
    try:
        return plain(float(str(given)))
    except ValueError:
        raise InputError(f"{name} must be a number, not {given!r}") from None
