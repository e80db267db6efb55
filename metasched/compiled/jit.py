"""The decorators that compile kernels.

Kernels run without the GIL and allocate nothing: their memory comes in structs. A kernel may call those in
its own folder and the encoding's; the cache watches no others.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core.registry import CPUDispatcher

import metasched.compiled.struct_type  # noqa: F401 - registers structs with numba
from metasched.compiled.cache import KernelCache
from metasched.compiled.linking import EntryCompiler, InnerCompiler
from metasched.compiled.timing import start_up

Function = TypeVar("Function", bound=Callable[..., Any])


def _widened(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) else kind


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        # numba would compile the callee again for each constant and each width of integer.
        return super().get_call_template(tuple(map(_widened, arguments)), keywords)

    def compile(self, signature: Any) -> Any:
        with start_up.running():
            return super().compile(signature)


class _InnerKernel(_Kernel):
    def _compile_for_args(self, *arguments: Any, **keywords: Any) -> Any:
        raise TypeError(f"{self.__name__} can only be called by another kernel; Python calls an @entry")

    def add_overload(self, compiled: Any) -> None:
        # There is no machine code for Python to call, only a library for callers to link.
        self.targetctx.insert_user_function(compiled.entry_point, compiled.fndesc, [compiled.library])
        self.overloads[tuple(compiled.signature.args)] = compiled


def _compiled(kind: type[_Kernel], pipeline: type, function: Function, **options: bool) -> Function:
    shared = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
    dispatcher = kind(py_func=function, locals={}, targetoptions=shared | options, pipeline_class=pipeline)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def entry(function: Function) -> Function:
    """Compile a function that Python may call, with structs, arrays and numbers."""
    return _compiled(_Kernel, EntryCompiler, function, nogil=True, forceinline=False)


def kernel(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compiled(_InnerKernel, InnerCompiler, function, no_cpython_wrapper=True, forceinline=False)


def inline(function: Function) -> Function:
    """Compile a small function that only kernels call, into each of its callers."""
    return _compiled(_InnerKernel, InnerCompiler, function, no_cpython_wrapper=True, forceinline=True)
