"""Vectors of 16 numbers for kernels, as portable LLVM: the compiler picks each CPU's instructions.

Lanes support +, -, * and the functions below. A plain number is repeated to fill them. Numba's
auto-vectoriser does not find these loops, which is why they are spelled out.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import DTypeLike

from sifsga.support.arrays import Array

WIDTH = 16
ALL_LANES = 2**WIDTH - 1

Lanes = Any
"""In annotations: a value that exists only inside kernels."""

# Casts of one number, which to the type checker is an int before and after.
signed: Any = np.int64
unsigned: Any = np.uint64
narrow: Any = np.int32

_INDEX = ir.IntType(32)
_INDICES = ir.VectorType(_INDEX, WIDTH)


class _LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(
            manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), WIDTH)
        )


def aligned(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros that start on a cache line, so that no load or store of whole lanes straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def padded(count: int) -> int:
    """A length in whole vectors, with room to load 16 elements from any of `count` places."""
    return (count // WIDTH + 2) * WIDTH


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, lanes: _LanesType) -> Any:
    if isinstance(kind, _LanesType):
        return value
    empty = ir.Constant(context.get_value_type(lanes), ir.Undefined)
    first = builder.insert_element(
        empty, context.cast(builder, value, kind, lanes.dtype), _INDEX(0)
    )
    return builder.shuffle_vector(first, empty, _INDICES([0] * WIDTH))


def _address(context: Any, builder: Any, kinds: Any, arguments: Any) -> Any:
    array = context.make_array(kinds[0])(context, builder, arguments[0])
    indices = cgutils.unpack_tuple(builder, arguments[1])
    indices = [
        context.cast(builder, i, kind, types.intp)
        for i, kind in zip(indices, kinds[1], strict=True)
    ]
    pointer = cgutils.get_item_pointer(context, builder, kinds[0], array, indices)
    return builder.bitcast(pointer, context.get_value_type(_LanesType(kinds[0].dtype)).as_pointer())


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The 16 elements that start at `array[index]`, where `index` is a tuple."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature.args, arguments), align=4)

    return _LanesType(array.dtype)(array, index), emit


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = _as_lanes(context, builder, arguments[2], value, _LanesType(array.dtype))
        builder.store(lanes, _address(context, builder, signature.args, arguments), align=4)

    return types.void(array, index, value), emit


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """One number in every lane."""
    lanes = _LanesType(types.unliteral(value))
    return lanes(value), lambda context, builder, _, given: _as_lanes(
        context, builder, given[0], value, lanes
    )


@intrinsic
def gather(typing: Any, array: Any, indices: Any) -> Any:
    """In each lane, the element of a flat array at that lane's index."""
    lanes = _LanesType(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        found = ir.Constant(context.get_value_type(lanes), ir.Undefined)
        for lane in map(_INDEX, range(WIDTH)):
            index = builder.zext(builder.extract_element(arguments[1], lane), ir.IntType(64))
            found = builder.insert_element(found, builder.load(builder.gep(data, [index])), lane)
        return found

    return lanes(array, indices), emit


def _conversion(dtype: Any) -> Any:
    result = _LanesType(dtype)

    def define(typing: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            convert = builder.fpext if isinstance(lanes.dtype, types.Float) else builder.sitofp
            return (
                arguments[0]
                if lanes == result
                else convert(arguments[0], context.get_value_type(result))
            )

        return result(lanes), emit

    return intrinsic(define)


as_float32, widen = _conversion(types.float32), _conversion(types.float64)


def _binary(operation: Callable[[Any, bool, Any, Any], Any], result: Any = None) -> Any:
    """An intrinsic on lanes and either lanes of the same type or a number."""

    def define(typing: Any, left: Any, right: Any) -> Any:
        if not isinstance(left, _LanesType) or not (
            right == left or isinstance(right, types.Number)
        ):
            return None

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            other = _as_lanes(context, builder, arguments[1], right, left)
            return operation(builder, isinstance(left.dtype, types.Float), arguments[0], other)

        return (result or left)(left, right), emit

    return intrinsic(define)


def _compare(builder: Any, real: bool, relation: str, left: Any, right: Any) -> Any:
    return (builder.fcmp_ordered if real else builder.icmp_signed)(relation, left, right)


def _picking(relation: str) -> Any:
    return _binary(
        lambda builder, real, a, b: builder.select(_compare(builder, real, relation, a, b), a, b)
    )


def _testing(relation: str) -> Any:
    """A comparison that gives one bit per lane, lane 0 lowest. NaN compares false."""

    def bits(builder: Any, real: bool, left: Any, right: Any) -> Any:
        mask = builder.bitcast(_compare(builder, real, relation, left, right), ir.IntType(WIDTH))
        return builder.zext(mask, ir.IntType(64))

    return _binary(bits, types.int64)


maximum, minimum = _picking(">"), _picking("<")
divide = _binary(lambda builder, real, a, b: builder.fdiv(a, b))
halved = _binary(lambda builder, real, a, b: builder.ashr(a, b))
at_most, at_least, equal = _testing("<="), _testing(">="), _testing("==")


@intrinsic
def where(typing: Any, bits: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes whose bit is set, `otherwise` in the rest."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        mask = builder.bitcast(
            builder.trunc(arguments[0], ir.IntType(WIDTH)), ir.VectorType(ir.IntType(1), WIDTH)
        )
        return builder.select(
            mask, arguments[1], _as_lanes(context, builder, arguments[2], otherwise, chosen)
        )

    return chosen(types.int64, chosen, otherwise), emit


@intrinsic
def if_negative(typing: Any, test: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes where `test` is below 0, `otherwise` in the rest. Quicker than `where`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero = ir.Constant(arguments[0].type, None)
        mask = _compare(builder, isinstance(test.dtype, types.Float), "<", arguments[0], zero)
        return builder.select(
            mask, arguments[1], _as_lanes(context, builder, arguments[2], otherwise, chosen)
        )

    return chosen(test, chosen, otherwise), emit


@intrinsic
def lowest_lane(typing: Any, bits: Any) -> Any:
    """The first lane whose bit is set."""
    return types.int64(types.int64), lambda _, builder, __, given: builder.cttz(
        given[0], ir.IntType(1)(0)
    )


def _overload(symbol: Any, instruction: str) -> None:
    apply = _binary(lambda builder, real, a, b: getattr(builder, "f" * real + instruction)(a, b))

    def implement(left, right):  # type: ignore[no-untyped-def]  # Numba compares the two signatures
        return (lambda left, right: apply(left, right)) if isinstance(left, _LanesType) else None

    overload(symbol, jit_options={"forceinline": True})(implement)


for _symbol in (operator.add, operator.sub, operator.mul):
    _overload(_symbol, _symbol.__name__)
