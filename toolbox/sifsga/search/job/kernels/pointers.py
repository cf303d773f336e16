"""Arrays as bare pointers, for kernels that hand many arrays from function to function.

Numba passes an array as seven numbers, and tests each index for being negative. A pointer is one
number. It has no length, and takes one index that is not negative. That halves the time to compile
the annealing, and makes its calls cheap.
"""

import operator
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


class _Pointer(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Pointer({dtype})")


register_model(_Pointer)(models.PointerModel)


def _pointer_type(kind: Any) -> Any:
    if isinstance(kind, types.Array) and kind.layout == "C":
        return _Pointer(kind.dtype)
    if isinstance(kind, types.BaseNamedTuple):
        return types.BaseTuple.from_types([*map(_pointer_type, kind)], kind.instance_class)
    return kind


def _converted(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    result = _pointer_type(kind)
    if isinstance(result, _Pointer):
        return context.make_array(kind)(context, builder, value).data
    if isinstance(result, types.BaseNamedTuple):
        parts = [
            _converted(context, builder, part, builder.extract_value(value, index))
            for index, part in enumerate(kind)
        ]
        return context.make_tuple(builder, result, parts)
    return value


@intrinsic
def _as_pointers(_: Any, arrays: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _converted(context, builder, arrays, arguments[0])

    return _pointer_type(arrays)(arrays), generate


as_pointers: Callable[[Any], Any] = _as_pointers
"""In a kernel: a pointer to a contiguous array, or a named tuple with pointers for its arrays."""


@type_callable(operator.getitem)
def _type_of_item(_: Any) -> Any:
    return lambda pointer, index: pointer.dtype if isinstance(pointer, _Pointer) else None


@type_callable(operator.setitem)
def _type_of_assignment(_: Any) -> Any:
    return lambda pointer, index, value: types.none if isinstance(pointer, _Pointer) else None


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(arguments[0], [index], inbounds=True)


@lower_builtin(operator.getitem, _Pointer, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, signature, arguments)
    return context.unpack_value(builder, signature.return_type, address)


@lower_builtin(operator.setitem, _Pointer, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    dtype = signature.args[0].dtype
    value = context.cast(builder, arguments[2], signature.args[2], dtype)
    address = _address(context, builder, signature, arguments)
    if isinstance(dtype, types.Record):  # Numba would copy it byte by byte
        size = context.get_constant(types.intp, dtype.size)
        cgutils.raw_memcpy(builder, address, value, size, 1)
    else:
        context.pack_value(builder, dtype, value, address)
    return context.get_dummy_value()
