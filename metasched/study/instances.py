"""Finds and reads a study's instances."""

import glob
import math
import os
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from metasched.encoding.bounds import total_bounds
from metasched.encoding.pruning import all_modes
from metasched.formats import example_names, project_json, read
from metasched.model.checks import Checks, shown
from metasched.model.errors import InputError
from metasched.model.features import Feature, features_of
from metasched.model.overrides import Overrides
from metasched.model.project import Project
from metasched.study.design import Instance, digest


@dataclass(frozen=True, slots=True)
class LoadedInstance:
    """An instance with its project, packed for the worker processes, so that none reads a file that has changed."""

    instance: Instance
    features: frozenset[Feature]
    packed: bytes


def load_instances(checks: Checks, given: list[Any], base: Path, known: Path | None) -> list[LoadedInstance]:
    """The projects that patterns name, each once. Faults are recorded."""
    sources: dict[str, Project | str | Path] = {}
    for number, each in enumerate(given, 1):
        if isinstance(each, Project):
            sources[each.name if each.name and each.name not in sources else f"project {number}"] = each
        elif not isinstance(each, str | Path):
            checks.fail("instances", f"an instance is a file, a pattern or example:NAME, not {shown(each)}")
        elif str(each).startswith("example:"):
            names = [f"example:{name}" for name in example_names()] if each == "example:*" else [str(each)]
            sources |= dict(zip(names, names))
        elif paths := [path for path in _matches(str(each), base) if known is None or path != _normal(known)]:
            sources |= {str(path): path for path in paths}
        else:
            checks.fail("instances", f"no file matches {str(each)!r} in {base.resolve()}")
    files = [source for source in sources.values() if isinstance(source, Path)]
    short_names = dict(zip(map(str, files), _short_names(files)))
    loaded = []
    for name, source in sources.items():
        try:
            loaded.append(_loaded(short_names.get(name, name), source if isinstance(source, Project) else read(source)))
        except InputError as error:
            checks.fail("instances", f"{error.source}: {error.faults[0]}")
    return loaded


def _normal(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def _matches(pattern: str, base: Path) -> list[Path]:
    pattern = os.path.expanduser(pattern.replace("\\", "/"))  # noqa: PTH111 - it is no path yet
    # A file's own name may hold brackets. Path.glob would refuse an absolute pattern.
    names = [pattern] if (base / pattern).is_file() else glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    return sorted(_normal(base / name) for name in names if (base / name).is_file())


def _short_names(files: list[Path]) -> list[str]:
    """The files' names, with as many of their folders as it takes to tell them apart."""
    for depth in range(1, max((len(path.parts) for path in files), default=0)):
        names = ["/".join(path.parts[-depth:]) for path in files]
        if len(set(names)) == len(names):
            return names
    return [path.as_posix() for path in files]


def _loaded(name: str, project: Project) -> LoadedInstance:
    content = {key: value for key, value in project_json(project).items() if key != "name"}
    instance = Instance(name, digest(content), _critical_path(project))
    return LoadedInstance(instance, features_of(project), pickle.dumps(project))


def _critical_path(project: Project) -> float | None:
    """The longest path in the shortest modes, as the literature measures its gaps."""
    ample = Overrides(ignore_resources=True).apply(project)
    length = total_bounds(ample, all_modes(ample))["makespan"]
    return length if math.isfinite(length) else None
