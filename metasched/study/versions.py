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
from typing import Any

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
    """A hash of a class's constants and methods, and of what those use in its module. It needs no source file."""
    members = [each for base in kind.__mro__ for name, each in vars(base).items() if not name.startswith("__")]
    return _digest_of([getattr(each, "__func__", each) for each in members])


def steady_text(value: object) -> str:
    """Text that tells values apart, and where it can be is the same in every process."""
    if inspect.isfunction(value):
        return f"{value.__name__} {_digest_of([value])}"
    return repr(sorted(map(repr, value)) if isinstance(value, set | frozenset) else value)


def _digest_of(members: list[Any]) -> str:
    functions = list(filter(inspect.isfunction, members))
    parts: list[object] = [each for each in members if isinstance(each, str | int | float)]
    for function in functions:  # It grows as callees are found.
        used = [*(function.__defaults__ or ()), *(cell.cell_contents for cell in function.__closure__ or ())]
        for code in _codes(function.__code__):
            parts += [code.co_code, code.co_names]
            parts += [steady_text(each) for each in code.co_consts if not isinstance(each, CodeType)]
            used += map(function.__globals__.get, code.co_names)
        for each in used:
            if isinstance(each, str | int | float):
                parts.append(each)
            elif inspect.isfunction(each) and each.__module__ == function.__module__ and each not in functions:
                functions.append(each)
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _codes(code: CodeType) -> list[CodeType]:
    return [code, *(inner for each in code.co_consts if isinstance(each, CodeType) for inner in _codes(each))]
