"""Keeps compiled kernels between runs, keyed on the sources of every kernel that they may call.

numba's own cache watches only a function's file, and fails without a writable folder.
"""

import contextlib
import hashlib
import inspect
import os
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.compiler import compile_result
from numba.core.registry import cpu_target

from metasched.compiled.linking import InnerLibrary
from metasched.compiled.timing import start_up

_PACKAGE = Path(__file__).parent.parent
_SHARED_FOLDERS = (_PACKAGE / "compiled", _PACKAGE / "encoding" / "kernels")
_KERNEL_SOURCE = re.compile(rb"^@(kernel|entry|inline)\b|\(Struct\):", re.MULTILINE)


def cache_folder() -> Path:
    """`METASCHED_CACHE`, or else a folder in the user's cache."""
    if chosen := os.environ.get("METASCHED_CACHE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("metasched", appauthor=False)


@cache
def _folder_digest(folder: Path) -> bytes:
    sources = [path.read_bytes() for path in sorted(folder.glob("*.py"))]
    if folder not in _SHARED_FOLDERS:
        sources = list(filter(_KERNEL_SOURCE.search, sources))
    return hashlib.sha256(b"".join(sources)).digest()


@cache
def _digest(source: Path) -> str:
    digests = [_folder_digest(folder) for folder in (*_SHARED_FOLDERS, source.parent)]
    # numba tells processors apart too, but unlike ones that share a folder could overwrite each other's files.
    machine = repr((sys.version, cpu_target.target_context.codegen().magic_tuple()))
    return hashlib.sha256(b"".join(digests) + machine.encode()).hexdigest()[:20]


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], source: str) -> None:
        self._py_file = source
        self._name = function.__module__

    def get_cache_path(self) -> str:
        return str(cache_folder() / _digest(Path(self._py_file)))

    def get_source_stamp(self) -> str:
        return _digest(Path(self._py_file))

    def get_disambiguator(self) -> str:
        return self._name

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_Locator":
        return cls(function, source)


class _Storage(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)

    def check_cachable(self, compiled: Any) -> bool:
        return isinstance(compiled.library, InnerLibrary) or bool(super().check_cachable(compiled))

    def reduce(self, compiled: Any) -> Any:
        if not isinstance(compiled.library, InnerLibrary):
            return super().reduce(compiled)
        compiled.fndesc.typemap = compiled.fndesc.calltypes = None
        return compiled.library.bitcode(), compiled.fndesc, compiled.signature

    def rebuild(self, context: Any, stored: Any) -> Any:
        if not isinstance(stored[0], bytes):
            return super().rebuild(context, stored)
        bitcode, description, signature = stored
        return compile_result(
            typing_context=context.typing_context,
            target_context=context,
            entry_point=description.mangled_name,
            library=InnerLibrary.from_bitcode(context.codegen(), bitcode),
            fndesc=description,
            signature=signature,
            objectmode=False,
            lifted=(),
        )


class KernelCache:
    """numba's cache protocol for one kernel. A cache that cannot be read or written only costs time."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._files: Any = None

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored kernel, or None when it must be compiled."""
        compiled = None
        with contextlib.suppress(Exception):
            if Path(inspect.getfile(self._function)).is_file():
                self._files = _Files(self._function)
                # The public method would first load all of numba's library, which finished code does not need.
                compiled = self._files._load_overload(signature, context)
        if compiled is None:
            start_up.on_compile()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Store a kernel, if there is somewhere to."""
        if self._files is not None:
            with contextlib.suppress(Exception):
                self._files.save_overload(signature, compiled)


class _Files(caching.Cache):  # type: ignore[misc]
    _impl_class = _Storage
