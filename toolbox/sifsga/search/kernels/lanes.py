"""SIMD vectors of 16 numbers (lanes) for kernels, written as portable LLVM.

Lanes support +, -, * and the functions below, in which a plain number stands for that number in
every lane. A set of lanes is an integer with one bit for each, lane 0 lowest. The vectors are
spelled out because Numba's auto-vectoriser does not find the solver's loops.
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
as_int32: Any = np.int32
not_literal: Any = np.int64
"""Hides that an argument is a constant, for which Numba would compile the callee once more."""

_INDEX = ir.IntType(32)
_INDICES = ir.VectorType(_INDEX, WIDTH)


class _LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def aligned(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros that start on a cache line, so that no vector straddles two lines."""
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
    """Write lanes, or one number 16 times, from `array[index]` on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = _as_lanes(context, builder, arguments[2], value, _LanesType(array.dtype))
        builder.store(lanes, _address(context, builder, signature.args, arguments), align=4)

    return types.void(array, index, value), emit


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """One number in every lane."""
    lanes = _LanesType(types.unliteral(value))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_lanes(context, builder, arguments[0], value, lanes)

    return lanes(value), emit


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
    """An intrinsic that converts lanes to a float type."""
    result = _LanesType(dtype)

    def define(typing: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            if lanes == result:
                return arguments[0]
            convert = builder.fpext if isinstance(lanes.dtype, types.Float) else builder.sitofp
            return convert(arguments[0], context.get_value_type(result))

        return result(lanes), emit

    return intrinsic(define)


as_float32 = _conversion(types.float32)
as_float64 = _conversion(types.float64)


def _binary(operation: Callable[[Any, bool, Any, Any], Any], result: Any = None) -> Any:
    """An intrinsic on lanes and either lanes of the same type or a number."""

    def define(typing: Any, left: Any, right: Any) -> Any:
        matches = right == left or isinstance(right, types.Number)
        if not (isinstance(left, _LanesType) and matches):
            return None

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            other = _as_lanes(context, builder, arguments[1], right, left)
            return operation(builder, isinstance(left.dtype, types.Float), arguments[0], other)

        return (result or left)(left, right), emit

    return intrinsic(define)


def _compare(builder: Any, real: bool, relation: str, left: Any, right: Any) -> Any:
    return (builder.fcmp_ordered if real else builder.icmp_signed)(relation, left, right)


def _selection(relation: str) -> Any:
    """An intrinsic that gives the left operand where the relation holds, else the right."""
    return _binary(
        lambda builder, real, a, b: builder.select(_compare(builder, real, relation, a, b), a, b)
    )


def _comparison(relation: str) -> Any:
    """An intrinsic that gives the set of lanes where the relation holds. NaN compares false."""

    def bits(builder: Any, real: bool, left: Any, right: Any) -> Any:
        mask = builder.bitcast(_compare(builder, real, relation, left, right), ir.IntType(WIDTH))
        return builder.zext(mask, ir.IntType(64))

    return _binary(bits, types.int64)


maximum = _selection(">")
minimum = _selection("<")
divide = _binary(lambda builder, real, a, b: builder.fdiv(a, b))
shift_right = _binary(lambda builder, real, a, b: builder.ashr(a, b))
at_most = _comparison("<=")
at_least = _comparison(">=")
equal = _comparison("==")


@intrinsic
def where(typing: Any, bits: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes whose bit is set, `otherwise` in the rest."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.trunc(arguments[0], ir.IntType(WIDTH))
        mask = builder.bitcast(bits, ir.VectorType(ir.IntType(1), WIDTH))
        other = _as_lanes(context, builder, arguments[2], otherwise, chosen)
        return builder.select(mask, arguments[1], other)

    return chosen(types.int64, chosen, otherwise), emit


@intrinsic
def if_negative(typing: Any, test: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes where `test` is below 0, else `otherwise`. Faster than `where`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero = ir.Constant(arguments[0].type, None)
        mask = _compare(builder, isinstance(test.dtype, types.Float), "<", arguments[0], zero)
        other = _as_lanes(context, builder, arguments[2], otherwise, chosen)
        return builder.select(mask, arguments[1], other)

    return chosen(test, chosen, otherwise), emit


@intrinsic
def lowest_lane(typing: Any, bits: Any) -> Any:
    """The first lane whose bit is set."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), emit


def _overload(symbol: Any) -> None:
    """Make an operator work on lanes. Its name is that of the LLVM instruction for integers."""
    name = symbol.__name__
    apply = _binary(
        lambda builder, real, a, b: getattr(builder, f"f{name}" if real else name)(a, b)
    )

    # Not annotated, because Numba compares this signature with the lambda's.
    def implement(left, right):  # type: ignore[no-untyped-def]
        return (lambda left, right: apply(left, right)) if isinstance(left, _LanesType) else None

    overload(symbol, jit_options={"forceinline": True})(implement)


for _symbol in (operator.add, operator.sub, operator.mul):
    _overload(_symbol)
