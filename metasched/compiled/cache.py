"""Keeps compiled kernels between runs: one file for each kernel and signature, named by all that it depends on.

numba's own cache watches only a function's file, trusts what it loads, and fails without a writable folder.
There is no index here, and a file is renamed into place whole, so any number of processes may share the folder.
"""

import contextlib
import hashlib
import os
import pickle
import sys
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.compiler import CompileResult, compile_result
from numba.core.registry import cpu_target

from metasched.compiled.dependencies import has_changed, kernel_digest
from metasched.compiled.folder import cache_folder
from metasched.compiled.linking import InnerLibrary
from metasched.compiled.timing import start_up

# These turn bytecode into instructions, so they bear on every kernel.
_COMPILER_SOURCES = (
    "bounds_checks.py",
    "cache.py",
    "deferring.py",
    "jit.py",
    "lanes.py",
    "vectors.py",
    "linking.py",
    "struct_type.py",
)
_CHECKSUM_BYTES = 32
CLAIM = ".claim"
"""The suffix of an empty file that tells other processes that this kernel is being compiled."""


@cache
def _compiler_digest() -> str:
    """The compiler and the processor. Machines that share a home folder each get a folder of their own."""
    versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
    settings = numba.config.BOUNDSCHECK, numba.config.DEBUGINFO_DEFAULT, int(numba.config.OPT)
    machine = repr((versions, settings, cpu_target.target_context.codegen().magic_tuple())).encode()
    sources = (Path(__file__).with_name(name).read_bytes() for name in _COMPILER_SOURCES)
    return hashlib.sha256(b"".join((machine, *sources))).hexdigest()[:20]


def kernel_folder() -> Path:
    """Where this compiler keeps its kernels for this processor."""
    return cache_folder() / "kernels" / _compiler_digest()


def is_stored(path: Path) -> bool:
    """Whether a file is there. In a folder that cannot be read, it is not."""
    return os.access(path, os.R_OK)


def _checksum(path: Path, content: bytes) -> bytes:
    """It covers the name too, so a whole file in the wrong place is refused like a damaged one."""
    return hashlib.sha256(f"{path.parent.name}/{path.name}".encode() + content).digest()


def _packed(compiled: Any) -> bytes:
    if not isinstance(compiled.library, InnerLibrary):
        return bytes(serialize.dumps(compiled._reduce()))
    compiled.fndesc.typemap = compiled.fndesc.calltypes = None
    return bytes(serialize.dumps((compiled.library.parts, compiled.fndesc, compiled.signature)))


def _unpacked(content: bytes, context: Any) -> Any:
    stored = pickle.loads(content)
    if not isinstance(stored[0], dict):
        return CompileResult._rebuild(context, *stored)
    parts, description, signature = stored
    return compile_result(
        typing_context=context.typing_context,
        target_context=context,
        entry_point=description.mangled_name,
        library=InnerLibrary.of_parts(context.codegen(), parts),
        fndesc=description,
        signature=signature,
        objectmode=False,
        lifted=(),
    )


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{os.urandom(8).hex()}.part")
    try:
        partial.write_bytes(_checksum(path, content) + content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


class KernelCache:
    """numba's cache protocol for one kernel. A cache that cannot be read or written only costs time."""

    _outdated: ClassVar[bool] = False
    """Whether this process has compiled a kernel with other globals than its digest stands for."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    def path(self, signature: Any) -> Path | None:
        """The kernel's file, or None if it cannot be stored."""
        # The type of a kernel that is passed as an argument is named by its address, which says nothing of its code.
        if (digest := kernel_digest(self._kernel)) is None or " at 0x" in str(signature):
            return None
        name = hashlib.sha256(f"{digest} {signature}".encode()).hexdigest()[:32]
        return kernel_folder() / f"{name}.kernel"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored kernel, or None when it must be compiled. A damaged file is then written anew."""
        with contextlib.suppress(Exception):
            if path := self.path(signature):
                stored = path.read_bytes()
                if stored[:_CHECKSUM_BYTES] == _checksum(path, stored[_CHECKSUM_BYTES:]):
                    return _unpacked(stored[_CHECKSUM_BYTES:], context)
        start_up.on_compile()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Store a kernel, or tell why later runs will compile it again."""
        path = self.path(signature)
        if path is None or compiled.library.has_dynamic_globals:
            cause = f"{self._kernel.__name__} reads a global, or takes a function, that cannot be stored with it"
            start_up.on_unsaved(cause, "pass large arrays in a struct, and call kernels by their names")
            return
        # Its callers will contain it, so they are not what their digests say either.
        KernelCache._outdated |= has_changed(self._kernel)
        try:
            if not self._outdated:
                _write(path, _packed(compiled))
                path.with_suffix(CLAIM).unlink(missing_ok=True)
        except OSError as error:
            if not path.is_file():  # Windows cannot replace the copy that another process is reading.
                cause = f"{cache_folder()} cannot be written ({error.strerror})"
                start_up.on_unsaved(cause, "set METASCHED_CACHE to a folder that can")
