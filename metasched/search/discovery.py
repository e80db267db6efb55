"""Finds the installed entry points of optimisers."""

import re
import sys
import warnings
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

GROUP = "metasched.optimisers"


class EntryPoint(NamedTuple):
    """An optimiser's name, its class as `module:attribute`, and the distribution that registers it."""

    name: str
    target: str
    distribution: str
    version: str


def entry_points() -> list[EntryPoint]:
    """Every registered optimiser, once, by name."""
    return list(_discover(tuple((folder, _last_change(folder)) for folder in sys.path)))


def _last_change(folder: str) -> int:
    try:
        return Path(folder).stat().st_mtime_ns
    except OSError:
        return 0


@lru_cache(maxsize=1)
def _discover(_folders: tuple[tuple[str, int], ...]) -> list[EntryPoint]:
    """Reading every package's metadata takes as long as a short search, so it waits for a folder to change."""
    try:
        found = _through_entrypoints()
    except Exception:
        # entrypoints gives up when any installed package repeats a key.
        found = _through_importlib()
    unique: dict[tuple[str, str, str], EntryPoint] = {}
    for point in found:
        # The two libraries spell a distribution's name differently.
        distribution = re.sub(r"[-_.]+", "-", point.distribution).lower()
        unique.setdefault((point.name, point.target, distribution), point._replace(distribution=distribution))
    return sorted(unique.values())


def _through_entrypoints() -> list[EntryPoint]:
    import entrypoints

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [
            EntryPoint(
                point.name,
                f"{point.module_name}:{point.object_name or ''}",
                point.distro.name if point.distro else "",
                (point.distro.version or "") if point.distro else "",
            )
            for point in entrypoints.get_group_all(GROUP)
        ]


def _through_importlib() -> list[EntryPoint]:
    from importlib import metadata

    found = []
    for distribution in metadata.distributions():
        try:
            points = distribution.entry_points.select(group=GROUP)
            found += [EntryPoint(point.name, point.value, distribution.name, distribution.version) for point in points]
        except (TypeError, ValueError, KeyError):
            continue  # Another package's broken metadata must not hide the rest.
    return found
