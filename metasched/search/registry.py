"""Loads optimisers by name, and checks that they suit the job."""

import dataclasses
import importlib
import pkgutil
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from metasched.compiled.timing import start_up
from metasched.model.errors import Fault, InputError, suggestion
from metasched.model.features import Feature
from metasched.search.discovery import EntryPoint, entry_points
from metasched.search.optimiser import Optimiser, checked_parameters, parameters_of

Algorithm = str | Optimiser
"""An installed optimiser's name, or an optimiser object."""


@dataclass(frozen=True, slots=True)
class Plugin:
    """A registered optimiser: its class, or why it could not be loaded."""

    point: EntryPoint
    optimiser: type[Optimiser] | None
    problem: str = ""
    supports: frozenset[Feature] = frozenset()


def installed_plugins() -> list[Plugin]:
    """Every registered optimiser, broken ones included."""
    points = entry_points()
    return [_load(point, points) for point in points]


def find_plugin(name: str) -> Plugin:
    """The optimiser registered under a name."""
    points = entry_points()
    for point in points:
        if point.name.lower() == name.strip().lower():
            return _load(point, points)
    raise InputError(f"unknown algorithm {name!r}; {suggestion(name, [point.name for point in points])}")


def _load(point: EntryPoint, points: list[EntryPoint]) -> Plugin:
    namesakes = [f"{each.distribution} ({each.target})" for each in points if each.name.lower() == point.name.lower()]
    if len(namesakes) > 1:
        return Plugin(point, None, f"the name is registered by {' and by '.join(namesakes)}; uninstall one")
    try:
        kind = pkgutil.resolve_name(point.target)
        if not isinstance(kind, type) or not _is_optimiser(kind):
            return Plugin(point, None, f"{point.target} is not a class with `supports` and `optimise(run)`")
        parameters_of(kind)  # Their annotations may name what does not exist.
        declared: object = getattr(kind, "supports", None)
        supports = declared if isinstance(declared, Collection) else kind().supports
        return Plugin(point, kind, supports=frozenset(map(Feature, supports)))
    except (Exception, SystemExit) as error:
        return Plugin(point, None, f"{type(error).__name__}: {error}")


def _is_optimiser(candidate: object) -> bool:
    return callable(getattr(candidate, "optimise", None)) and hasattr(candidate, "supports")


def name_of(algorithm: Algorithm) -> str:
    """What a result calls an algorithm."""
    return algorithm.strip().lower() if isinstance(algorithm, str) else type(algorithm).__name__


def make_optimiser(algorithm: Algorithm, parameters: Mapping[str, Any], needed: Collection[Feature]) -> Optimiser:
    """An optimiser with these parameters and its imports loaded, if it supports all that is needed."""
    name = name_of(algorithm)
    with start_up.running():
        optimiser = _instance(algorithm, parameters)
        if missing := [feature for feature in Feature if feature in needed and feature not in optimiser.supports]:
            able = [p.point.name for p in installed_plugins() if p.optimiser and p.supports.issuperset(needed)]
            remedy = f"use {', '.join(able)}" if able else "no installed algorithm does"
            raise InputError(f"{name} does not support {', '.join(missing)}; {remedy}")
        for module in getattr(optimiser, "imports", ()):
            try:
                importlib.import_module(module)
            except ImportError as error:
                raise InputError(f"the algorithm {name!r} cannot be loaded: {error}; install what it needs") from error
    return optimiser


def _instance(algorithm: Algorithm, parameters: Mapping[str, Any]) -> Optimiser:
    name = name_of(algorithm)
    if isinstance(algorithm, str):
        plugin = find_plugin(algorithm)
        if plugin.optimiser is None:
            raise InputError(f"the algorithm {name!r} cannot be loaded: {plugin.problem}")
        return _built(plugin.optimiser, name, checked_parameters(plugin.optimiser, name, parameters))
    if isinstance(algorithm, type) or not _is_optimiser(algorithm):
        raise InputError(f"an algorithm is a name, or an object with `supports` and `optimise(run)`, not {algorithm!r}")
    values = checked_parameters(type(algorithm), name, parameters)
    return _built(partial(dataclasses.replace, cast(Any, algorithm)), name, values) if values else algorithm


def _built(build: Callable[..., Optimiser], name: str, values: Mapping[str, Any]) -> Optimiser:
    """An optimiser may need a parameter, or refuse a combination of them."""
    try:
        return build(**values)
    except (TypeError, ValueError) as error:
        raise InputError(Fault(str(error), name)) from error
