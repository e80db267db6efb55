"""Sixteen single-precision numbers as one value in a kernel, as an LLVM vector so that any processor runs it.

`+`, `-` and `*` work lane by lane. Wherever a function takes a vector, a number stands for itself in every lane.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import intrinsic, lower_builtin, models, register_model
from numpy.typing import NDArray

from metasched.compiled.bounds_checks import address_of

LANES = 16
"""The numbers in a vector."""
Singles = Annotated[NDArray[np.float32], np.float32, 1]
SingleRows = Annotated[NDArray[np.float32], np.float32, 2]
Vector = NDArray[np.float32]

_INDEX, _WORD, _LANES = ir.IntType(32), ir.IntType(64), ir.VectorType(ir.FloatType(), LANES)


class _VectorType(types.Type):  # type: ignore[misc]
    """numba's name for a vector."""


_VECTOR = _VectorType("Vector")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _LANES)


def _shuffled(builder: Any, vector: Any, lanes: list[int]) -> Any:
    """Some lanes of a vector. Lane `LANES` is 0."""
    return builder.shuffle_vector(vector, _LANES(None), ir.VectorType(_INDEX, LANES)(lanes))


def _as_vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _VECTOR:
        return value
    first = builder.insert_element(_LANES(None), context.cast(builder, value, kind, types.float32), _INDEX(0))
    return _shuffled(builder, first, [0] * LANES)


def _on_vectors(emit: Callable[..., Any], context: Any, builder: Any, call: Any, values: Any) -> Any:
    return emit(builder, *(_as_vector(context, builder, *pair) for pair in zip(values, call.args)))


class _Arithmetic(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        known = all(kind == _VECTOR or isinstance(kind, types.Integer | types.Float) for kind in arguments)
        return signature(_VECTOR, *arguments) if known and _VECTOR in arguments else None


for _name in ("add", "sub", "mul"):
    for _operator in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        infer_global(_operator)(type(f"_{_operator.__name__}", (_Arithmetic,), {}))
        for _kinds in ((_VECTOR, _VECTOR), (_VECTOR, types.Number), (types.Number, _VECTOR)):
            lower_builtin(_operator, *_kinds)(partial(_on_vectors, getattr(ir.IRBuilder, f"f{_name}")))


def _extreme(comparison: str, builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered(comparison, first, second), first, second)


def _address(builder: Any, array: Any, index: Any) -> Any:
    return builder.bitcast(address_of(builder, array, index, _WORD(LANES)), _LANES.as_pointer())


@intrinsic
def _load(_: Any, array: Any, index: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.load(_address(builder, *values), align=4)

    return (_VECTOR(array, types.int64), emit) if array.dtype == types.float32 else None


@intrinsic
def _save(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(_as_vector(context, builder, values[2], vector), _address(builder, *values[:2]), align=4)

    return (types.void(array, types.int64, vector), emit) if array.dtype == types.float32 else None


@intrinsic
def _counting(_: Any, first: Any) -> Any:
    return _VECTOR(first), partial(_on_vectors, lambda builder, first: builder.fadd(first, _LANES(list(range(LANES)))))


@intrinsic
def _lower(_: Any, first: Any, second: Any) -> Any:
    return _VECTOR(first, second), partial(_on_vectors, partial(_extreme, "<"))


@intrinsic
def _higher(_: Any, first: Any, second: Any) -> Any:
    return _VECTOR(first, second), partial(_on_vectors, partial(_extreme, ">"))


@intrinsic
def _lanes_above(_: Any, first: Any, second: Any) -> Any:
    def emit(builder: Any, first: Any, second: Any) -> Any:
        return builder.zext(builder.bitcast(builder.fcmp_ordered(">", first, second), ir.IntType(LANES)), _WORD)

    return types.int64(first, second), partial(_on_vectors, emit)


@intrinsic
def _running_sum(_: Any, vector: Any, before: Any) -> Any:
    def emit(builder: Any, vector: Any, before: Any) -> Any:
        for shift in (1, 2, 4, 8):
            vector = builder.fadd(vector, _shuffled(builder, vector, [LANES] * shift + list(range(LANES - shift))))
        return builder.fadd(vector, _shuffled(builder, before, [LANES - 1] * LANES))

    return _VECTOR(vector, before), partial(_on_vectors, emit)


@intrinsic
def _least(_: Any, vector: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        for shift in (8, 4, 2, 1):
            vector = _extreme("<", builder, vector, _shuffled(builder, vector, [lane ^ shift for lane in range(LANES)]))
        return builder.fpext(builder.extract_element(vector, _INDEX(0)), ir.DoubleType())

    return types.float64(vector), partial(_on_vectors, emit)


load: Callable[[Singles, int], Vector] = _load
"""`load(array, index)`: the entries from `index` on."""
save: Callable[[Singles, int, Vector | float], None] = _save
"""`save(array, index, vector)`: write them."""
counting: Callable[[float], Vector] = _counting
"""`counting(first)`: `first`, `first + 1` and so on."""
lower: Callable[[Vector | float, Vector | float], Vector] = _lower
"""`lower(first, second)`: the lesser in each lane."""
higher: Callable[[Vector | float, Vector | float], Vector] = _higher
"""`higher(first, second)`: the greater in each lane."""
lanes_above: Callable[[Vector | float, Vector | float], int] = _lanes_above
"""`lanes_above(first, second)`: a bit for each lane in which `first` is the greater."""
running_sum: Callable[[Vector, Vector | float], Vector] = _running_sum
"""`running_sum(vector, before)`: each lane added to those below it, and to the last lane of `before`."""
least: Callable[[Vector], float] = _least
"""`least(vector)`: its least lane."""
