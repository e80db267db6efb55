"""Which code made a run."""

import contextlib
import hashlib
import inspect
import platform
import sys
from functools import cache
from importlib import metadata
from pathlib import Path
from types import CodeType

from metasched import __version__
from metasched.search.registry import Algorithm, find_plugin

_LIBRARIES = ("numpy", "numba", "ortools", "pymoo", "deap")


def versions_of(algorithm: Algorithm) -> dict[str, str]:
    """The versions of Python, the libraries and the plugin. `code` is a hash of the plugin's source."""
    own = _plugin_versions(algorithm) if isinstance(algorithm, str) else {"code": class_digest(type(algorithm))}
    return {**_shared_versions(), **own}


@cache
def _shared_versions() -> dict[str, str]:
    versions = {"metasched": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions


def _plugin_versions(name: str) -> dict[str, str]:
    plugin = find_plugin(name)
    module = plugin.optimiser.__module__.partition(".")[0] if plugin.optimiser else ""
    return {plugin.point.distribution: plugin.point.version, "code": _source_digest(module)}


@cache
def _source_digest(module: str) -> str:
    """Taken once, since a process goes on running the code that it imported."""
    path = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    sources = sorted(path.parent.rglob("*.py")) if path.name == "__init__.py" else [path]
    text = b"".join(source.read_bytes().replace(b"\r", b"") for source in sources if source.is_file())
    return hashlib.sha256(text).hexdigest()[:12]


def class_digest(kind: type) -> str:
    """A hash of a class's methods, and of the functions that they call in its module. It needs no source file."""
    members = (member for base in kind.__mro__ for name, member in vars(base).items() if not name.startswith("__"))
    functions = [each for each in (getattr(each, "__func__", each) for each in members) if inspect.isfunction(each)]
    parts: list[object] = []
    for function in functions:  # It grows as callees are found.
        for code in _codes(function.__code__):
            parts += [code.co_code, code.co_names, *map(_constant, code.co_consts)]
            for used in (function.__globals__.get(name) for name in code.co_names):
                if isinstance(used, str | int | float):
                    parts.append(used)
                elif inspect.isfunction(used) and used.__module__ == function.__module__ and used not in functions:
                    functions.append(used)
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _codes(code: CodeType) -> list[CodeType]:
    return [code, *(inner for each in code.co_consts if isinstance(each, CodeType) for inner in _codes(each))]


def _constant(value: object) -> object:
    """Without what differs between processes: addresses, and the order of a set."""
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    return None if isinstance(value, CodeType) else value
