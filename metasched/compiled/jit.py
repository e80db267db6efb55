"""The decorators that compile kernels.

Kernels run without the GIL and allocate nothing: their memory comes in structs. `docs/compiled.md` says what is
overridden in numba, and why.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar, cast

from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

import metasched.compiled.struct_type  # noqa: F401 - registers structs with numba
from metasched.compiled.cache import KernelCache, is_stored
from metasched.compiled.deferring import DeferredKernel
from metasched.compiled.dependencies import kernel_digest
from metasched.compiled.garbage import without_collecting
from metasched.compiled.layout import BOUNDS_CHECKS
from metasched.compiled.linking import SYMBOL_NUMBERS, EntryCompiler, InnerCompiler
from metasched.compiled.sharing import shared_out
from metasched.compiled.timing import start_up

Function = TypeVar("Function", bound=Callable[..., Any])


def _widened(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) else kind


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        # numba would compile the callee again for each constant and each width of integer.
        return super().get_call_template(tuple(map(_widened, arguments)), keywords)

    def _compile_for_args(self, *arguments: Any, **keywords: Any) -> Any:
        # On the first call numba looks through every installed package for its extensions.
        with start_up.running():
            return super()._compile_for_args(*arguments, **keywords)

    def compile(self, signature: Any) -> Any:
        with start_up.running(), global_compiler_lock, without_collecting():
            if digest := kernel_digest(self):
                SYMBOL_NUMBERS[self.py_func] = int(digest[:15], 16)
            with self._preparation(signature):
                return super().compile(signature)

    def _preparation(self, signature: Any) -> AbstractContextManager[None]:
        path = None if signature in self.overloads else self._cache.path(signature)
        return shared_out(self) if path and not is_stored(path) else nullcontext()

    def __reduce__(self) -> Any:
        # numba would rebuild it with its own pipeline and without a cache.
        return _dispatcher, (type(self), self._compiler.pipeline_class, self.py_func, self.targetoptions)


class _InnerKernel(_Kernel):
    def _compile_for_args(self, *arguments: Any, **keywords: Any) -> Any:
        raise TypeError(f"{self.__name__} can only be called by another kernel; Python calls an @entry")

    def _preparation(self, signature: Any) -> AbstractContextManager[None]:
        return nullcontext()

    def add_overload(self, compiled: Any) -> None:
        # There is no machine code for Python to call, only a library for callers to link.
        self.targetctx.insert_user_function(compiled.entry_point, compiled.fndesc, [compiled.library])
        self.overloads[tuple(compiled.signature.args)] = compiled

    def _make_finalizer(self) -> Callable[[], None]:
        # A kernel that is defined again, unchanged, has the same symbol, which numba would withdraw with the first.
        return lambda: None


def _dispatcher(kind: type[_Kernel], pipeline: type, function: Callable[..., Any], options: dict[str, Any]) -> _Kernel:
    dispatcher = kind(py_func=function, locals={}, targetoptions=options, pipeline_class=pipeline)
    dispatcher._cache = KernelCache(dispatcher)
    return dispatcher


def _compiled(kind: type[_Kernel], pipeline: type, function: Function, **options: bool) -> Function:
    # No reference counts, no Python errors from arithmetic, and none of the passes that serve whole-array code.
    shared = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
    return cast(Function, _dispatcher(kind, pipeline, function, shared | {"boundscheck": BOUNDS_CHECKS} | options))


def is_entry(value: object) -> bool:
    """Whether it is a compiled function that Python may call."""
    return type(value) is _Kernel


def entry(function: Function) -> Function:
    """Compile a function that Python may call, with structs, arrays and numbers.

    Parameters
    ----------
    function
        What to compile, on its first call. It runs without the GIL, and may not allocate memory.
    """
    return _compiled(_Kernel, EntryCompiler, function, nogil=True, forceinline=False)


def kernel(function: Function) -> Function:
    """Compile a function that only kernels call.

    Parameters
    ----------
    function
        What to compile, together with the first entry that calls it.
    """
    return _compiled(_InnerKernel, InnerCompiler, function, no_cpython_wrapper=True, forceinline=False)


def inline(function: Function) -> Function:
    """Compile a small function that only kernels call, into each of its callers.

    Parameters
    ----------
    function
        What to compile. Each call copies its code, so a large one slows compiling.
    """
    return _compiled(_InnerKernel, InnerCompiler, function, no_cpython_wrapper=True, forceinline=True)


def deferred(function: Function) -> Function:
    """Like `kernel`, for a large function that many projects never reach: it is compiled when a call first reaches it.

    Its arguments are converted to the types of its annotations, and it is never inlined.
    """
    return cast(Function, DeferredKernel(entry(function)))
