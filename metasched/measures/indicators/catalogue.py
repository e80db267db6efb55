"""The indicators by name: the built-in ones, and those that packages register."""

import re
from collections.abc import Iterable
from importlib import metadata

from metasched.measures.indicators import arrays
from metasched.measures.indicators.arrays import (
    DEMANDS,
    DURATIONS,
    INEQUALITY,
    LENGTH,
    LEVELS,
    LOADING,
    LOADS,
    PATHS,
    SLACKS,
    UTILISATION,
)
from metasched.measures.indicators.indicator import AnyIndicator, BuiltIn, Indicator
from metasched.model.errors import InputError, suggestion

ENTRY_POINT_GROUP = "metasched.indicators"
STRUCTURE, TIME, RESOURCES, OWN = "structure", "time", "resources", "own"

_DESCRIBED = {
    STRUCTURE: (
        ("CNC", LEVELS, "arcs per task"),
        ("OS", PATHS, "order strength: share of pairs in order"),
        ("I1", LEVELS, "tasks"),
        ("I2", LEVELS, "how serial the network is"),
        ("SP", LEVELS, "serial/parallel: the same as I2"),
        ("I3", LEVELS, "unevenness of the levels' widths"),
        ("I4", LEVELS, "short arcs"),
        ("I5", LEVELS, "shortness of the long arcs"),
        ("I6", LEVELS, "topological float"),
    ),
    TIME: (
        ("MAXCPL", LENGTH, "critical path length"),
        ("XDUR", DURATIONS, "mean duration"),
        ("VADUR", DURATIONS, "variance of the durations"),
        ("NSLACK", SLACKS, "tasks with slack"),
        ("PCTSLACK", SLACKS, "share of tasks with slack"),
        ("XSLACK", SLACKS, "mean slack"),
        ("TOTSLACK_R", SLACKS, "all slack over the critical path"),
        ("XSLACK_R", SLACKS, "mean slack over the critical path"),
        ("NFREESLK", SLACKS, "tasks with free slack"),
        ("PCTFREESLK", SLACKS, "share of tasks with free slack"),
        ("XFREESLK", SLACKS, "mean free slack"),
    ),
    RESOURCES: (
        ("RF", DEMANDS, "resource factor: share of resources used"),
        ("RU", DEMANDS, "resources used per task"),
        ("PCTR", DEMANDS, "share of tasks that use a resource"),
        ("XDMND", DEMANDS, "mean demand of a resource's users"),
        ("RC", DEMANDS, "mean demand over capacity"),
        ("RS", LOADS, "resource strength"),
        ("XUTIL", UTILISATION, "utilisation along the critical path"),
        ("TCON", UTILISATION, "utilisation per user"),
        ("XCON", UTILISATION, "the same as TCON"),
        ("OFACT", LOADS, "overload per unit of work"),
        ("TOTOFACT", LOADS, "OFACT summed over resources"),
        ("UFACT", LOADS, "idle capacity per unit of work"),
        ("TOTUFACT", LOADS, "UFACT summed over resources"),
        ("NARLF", LOADING, "late less early demand, authors' split"),
        ("ARLF", LOADING, "late less early demand"),
        ("GINI", INEQUALITY, "inequality of the tasks' work"),
    ),
}
_EQUALS = {"SP": "I2", "PCTR": "RF", "XCON": "TCON"}
_MULTIPLES = {"PCTSLACK": "NSLACK", "PCTFREESLK": "NFREESLK", "RU": "RF", "TOTOFACT": "OFACT", "TOTUFACT": "UFACT"}
_OTHER_NAMES = {"AD": "I3", "SA": "I4", "LA": "I5", "TF": "I6", "UTIL": "XUTIL", "DMND": "XDMND"}

BUILT_IN = {
    name: BuiltIn(name, group, meaning, step, getattr(arrays, _EQUALS.get(name, name)))
    for group, described in _DESCRIBED.items()
    for name, step, meaning in described
}


def _key(name: str) -> str:
    """The literature writes VADUR, VA-DUR and Gini."""
    return re.sub(r"[-_\s]", "", name).upper()


_BY_KEY = {_key(name): each for name, each in BUILT_IN.items()} | {
    other: BUILT_IN[name] for other, name in _OTHER_NAMES.items()
}


def group_of(indicator: AnyIndicator) -> str:
    """`structure`, `time`, `resources` or `own`."""
    return indicator.group if isinstance(indicator, BuiltIn) else OWN


def leader_of(indicator: AnyIndicator, compat: bool) -> AnyIndicator:
    """The indicator that stands for all that order a project's mode vectors as this one does."""
    if indicator.name == "TOTSLACK_R" and not compat:
        return BUILT_IN["XSLACK_R"]
    return BUILT_IN.get((_EQUALS | _MULTIPLES).get(indicator.name, ""), indicator)


def find_indicator(name: str) -> AnyIndicator | None:
    """The built-in or registered indicator of a name, in any letter case."""
    if found := _BY_KEY.get(_key(name)):
        return found
    point = next((point for point in _registered() if _key(point.name) == _key(name)), None)
    if point is None:
        return None
    try:
        loaded = point.load()
    except Exception as error:
        raise InputError(f"the indicator {point.name!r} cannot be loaded: {type(error).__name__}: {error}") from error
    if isinstance(loaded, Indicator):
        return Indicator(point.name, loaded.function, loaded.meaning)
    if not callable(loaded):
        raise InputError(f"the indicator {point.name!r} cannot be loaded: {point.value} is not a function of a plan")
    return Indicator(point.name, loaded)


def _registered() -> metadata.EntryPoints:
    return metadata.entry_points(group=ENTRY_POINT_GROUP)


def resolve_indicators(given: Iterable[str | Indicator]) -> list[AnyIndicator]:
    """Indicators from their names, each once. A group's name stands for all in it."""
    found: dict[str, AnyIndicator] = {}
    for each in given:
        if isinstance(each, Indicator):
            if _key(each.name) in _BY_KEY:
                raise InputError(f"{each.name!r} names a built-in indicator; give yours another name")
            found[each.name] = each
        elif not isinstance(each, str):
            raise InputError(f"an indicator is a name or an Indicator(name, function), not {each!r}")
        elif (group := each.strip().lower()) in _DESCRIBED:
            found |= {name: member for name, member in BUILT_IN.items() if member.group == group}
        elif indicator := find_indicator(each):
            found[indicator.name] = indicator
        else:
            known = [*BUILT_IN, *_DESCRIBED, *_registered().names]
            raise InputError(f"unknown indicator {each!r}; {suggestion(each, known)}")
    return list(found.values())
