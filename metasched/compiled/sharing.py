"""Shares the compiling of an entry's inner kernels among processes, through the cache.

Each process goes through them from the leaves up, and takes those that no other has claimed. Nobody waits: whatever
is still missing when its caller is compiled, is compiled then. So a claim that a dead process left does no harm.
"""

import pkgutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from numba.core.errors import NumbaError

from metasched.compiled.cache import CLAIM, is_stored, kernel_folder
from metasched.compiled.deferring import DEFERRED
from metasched.compiled.dependencies import called_by, deferred_by
from metasched.compiled.foresight import FORESEEN
from metasched.compiled.helpers import default_compilers, helpers
from metasched.compiled.struct_type import parameter_types
from metasched.compiled.timing import start_up

_WORTH_A_HELPER = 10
"""So many missing kernels take about as long as a helper needs to start."""


def expected_signature(kernel: Any) -> Any:
    """The signature that a kernel's annotations lead one to expect, or None."""
    function = kernel.py_func
    if (deferred := DEFERRED.get(f"{function.__module__}.{function.__qualname__}")) and deferred.body is kernel:
        return deferred.signature
    # Python passes whole arrays. Kernels pass pointers, also to an entry, which must then return a number.
    by_kernels = kernel.targetoptions.get("no_cpython_wrapper") or function.__annotations__.get("return") in (
        int,
        float,
    )
    return parameter_types(function, whole_arrays=not by_kernels)


def missing_file(kernel: Any) -> Path | None:
    """Where a kernel belongs, with its expected signature, if it is not there yet."""
    if (signature := expected_signature(kernel)) is None or signature in kernel.overloads:
        return None
    path: Path | None = kernel._cache.path(signature)
    return None if path is None or is_stored(path) else path


def compile_unclaimed(kernel: Any) -> None:
    """Compile a kernel into the cache, unless it is there or another process is at it."""
    if (path := missing_file(kernel)) is None:
        return
    try:
        path.with_suffix(CLAIM).touch(exist_ok=False)
    except OSError:
        return
    try:
        with suppress(NumbaError):  # Its callers may give it other types. If not, they report the error.
            kernel.compile(expected_signature(kernel))
    finally:
        with suppress(OSError):
            path.with_suffix(CLAIM).unlink()


def _is_shared(kernel: Any) -> bool:
    """A helper imports the kernel's module, and a user's script may do anything on being imported."""
    function = kernel.py_func
    return bool(function.__module__.startswith("metasched") and function.__qualname__.isidentifier())


def names_for_helpers(kernels: Iterable[Any]) -> list[str]:
    """The names by which another process finds those of these kernels that it can."""
    return [f"{each.py_func.__module__}:{each.py_func.__qualname__}" for each in kernels if _is_shared(each)]


def _missing(kernels: Iterable[Any]) -> list[Any]:
    return [each for each in dict.fromkeys(kernels) if _is_shared(each) and missing_file(each)]


@contextmanager
def shared_out(entry: Any) -> Iterator[None]:
    """Compile what an entry calls, with any help. Until the enclosed work ends, helpers go on with what may follow."""
    start_up.on_compile()
    needed = _missing(called_by(entry))
    later = [each for each in map(pkgutil.resolve_name, FORESEEN) if each is not entry and missing_file(each)]
    foreseen = _missing(each for own in later for each in (*called_by(own), own))
    spare = _missing(each for body in deferred_by(entry) for each in called_by(body))
    compilers = default_compilers() if len(needed) + len(foreseen) >= _WORTH_A_HELPER else 1
    # While much is foreseen, a helper's start is better spent on that than on the few kernels at hand.
    wanted = (*(needed if len(needed) >= len(foreseen) else ()), *foreseen, *spare)
    with helpers.working_on(names_for_helpers(wanted), kernel_folder(), compilers):
        for kernel in needed:
            compile_unclaimed(kernel)
        yield
