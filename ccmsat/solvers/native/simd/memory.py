"""Keeping arrays in step with the processor's cache."""

from math import prod
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ccmsat.solvers.native.simd.emitter import BYTE, INT, Emitter, emitting

LINE = 64
"""The bytes in a cache line."""
_FOR_READING, _INTO_EVERY_LEVEL, _AS_DATA = INT(0), INT(3), INT(1)


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """A zeroed array that starts on a cache line."""
    length = prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(length + LINE, np.uint8)
    start = -raw.ctypes.data % LINE
    return raw[start : start + length].view(dtype).reshape(shape)


@intrinsic
def prefetch(_typing: Any, array: Any, row: Any) -> Any:
    """Start to bring array[row] into the cache. A row past the end does no harm."""

    def generate(e: Emitter) -> None:
        offset = e.builder.mul(e.args[1], e.builder.extract_value(e.array(0).strides, 0))
        pointer = e.pointer(0, BYTE, offset)
        kind = ir.FunctionType(ir.VoidType(), [pointer.type, INT, INT, INT])
        function = cgutils.get_or_insert_function(e.builder.module, kind, "llvm.prefetch.p0")
        e.builder.call(function, [pointer, _FOR_READING, _INTO_EVERY_LEVEL, _AS_DATA])

    return types.none(array, types.int64), emitting(generate)
