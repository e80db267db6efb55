"""What a kernel's machine code depends on: its bytecode, the constants that it reads, and the kernels that it calls."""

import hashlib
from types import FunctionType
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic
from numba.core.typing.templates import builtin_registry

from metasched.compiled.deferring import DeferredKernel
from metasched.compiled.fingerprint import Fingerprint

# The name of the cache's folder stands for these.
_TOOLS = ("numba", "llvmlite", "numpy", "metasched.compiled.lanes", "metasched.compiled.vectors")
_LARGEST_CONSTANT_BYTES = 10**6


class _Reading(Fingerprint):
    """One kernel, with its callees listed but not read, so that each kernel is read once however many call it."""

    def __init__(self) -> None:
        super().__init__()
        self.callees: list[Any] = []
        self.deferred: list[Any] = []

    def is_library(self, module: str) -> bool:
        return module in _TOOLS or module.partition(".")[0] in _TOOLS or super().is_library(module)

    def add_object(self, value: Any) -> None:
        if isinstance(value, Dispatcher):
            self.callees.append(value)
        elif isinstance(value, DeferredKernel):
            # Its callers hold none of its code.
            self.deferred.append(value.body)
            self.add((value.key, str(value.signature)))
        elif isinstance(value, _Intrinsic):
            self.add(value._defn)
        elif isinstance(value, types.Type):
            self.add(value.name)
        elif isinstance(value, np.ndarray) and (value.nbytes > _LARGEST_CONSTANT_BYTES or not value.flags.forc):
            # numba compiles in the address of such an array, which means nothing to another process.
            self.unknown.append("a large array")
        else:
            super().add_object(value)
            if isinstance(value, FunctionType) and not self.is_library(value.__module__ or ""):
                self.add(_overloads(value))


def _overloads(function: FunctionType) -> tuple[Any, ...]:
    """What `numba.extending.overload` compiles in place of a plain function."""
    kinds = (kind for each, kind in builtin_registry.globals if each is function)
    return tuple(getattr(template, "_overload_func", None) for kind in kinds for template in kind.templates)


def _read(kernel: Any) -> _Reading:
    reading, function = _Reading(), kernel.py_func
    reading.add((function.__module__, function.__qualname__, *sorted(kernel.targetoptions.items()), kernel.locals))
    reading.read(function)
    return reading


# Like numba, this takes a kernel's globals as they are when it is first used.
_READINGS: WeakKeyDictionary[Any, _Reading] = WeakKeyDictionary()


def _reading_of(kernel: Any) -> _Reading:
    if kernel not in _READINGS:
        _READINGS[kernel] = _read(kernel)
    return _READINGS[kernel]


def called_by(*kernels: Any) -> list[Any]:
    """All the kernels that are compiled as part of these, each after those that it calls."""
    heights: dict[Any, int] = {}

    def height(each: Any) -> int:
        if each not in heights:
            heights[each] = 0  # It may call itself.
            heights[each] = 1 + max(map(height, _reading_of(each).callees), default=0)
        return heights[each]

    for kernel in kernels:
        height(kernel)
    return sorted((each for each in heights if each not in kernels), key=heights.__getitem__)


def deferred_by(kernel: Any) -> list[Any]:
    """The deferred kernels that this one, or one that it calls, may need when it runs."""
    return list(dict.fromkeys(body for each in (*called_by(kernel), kernel) for body in _reading_of(each).deferred))


def kernel_digest(kernel: Any) -> str | None:
    """A hash of a kernel and all that it calls, or None if they use something that cannot be read."""
    places, reached, parts = {kernel: 0}, [kernel], []
    for each in reached:  # It grows as callees are found.
        reading = _reading_of(each)
        if reading.unknown:
            return None
        for callee in reading.callees:
            if places.setdefault(callee, len(reached)) == len(reached):
                reached.append(callee)
        parts.append((reading.hexdigest(), [places[callee] for callee in reading.callees]))
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def has_changed(kernel: Any) -> bool:
    """Whether a global that a kernel reads was given another value since `kernel_digest` read it."""
    before, now = _READINGS[kernel], _read(kernel)
    return (before.hexdigest(), before.callees) != (now.hexdigest(), now.callees)
