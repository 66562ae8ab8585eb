"""Instructions on a *mask*: a signed 64-bit integer taken as a set of bit positions."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ccmsat.kernels.jit import helper
from ccmsat.solvers.native.simd.emitter import LONG, Emitter, emitting

WORD = 64
"""The bits in a mask."""
ODD_BITS = ~0x5555555555555555
"""The mask of the bits 1, 3, 5, ..."""
_NEVER_ZERO = ir.IntType(1)(1)  # Tells LLVM that the mask has a bit.


@helper
def bits_between(start: int, stop: int) -> int:
    """The mask of the bits start..stop-1, for 0 <= start and 0 < stop <= `WORD`. No shift reaches `WORD` places."""
    return (-1 << start) & ((2 << (stop - 1)) - 1)


@helper
def low_bits(count: int) -> int:
    """The mask of the lowest `count` bits, for a count from 0 to `WORD`."""
    return -1 if count == WORD else (1 << count) - 1


@intrinsic
def highest_bit(_typing: Any, mask: Any) -> Any:
    """The position of the highest set bit of a nonzero mask."""

    def generate(e: Emitter) -> Any:
        return e.builder.sub(LONG(WORD - 1), e.builder.ctlz(e.args[0], _NEVER_ZERO))

    return types.int64(types.int64), emitting(generate)


@intrinsic
def lowest_bit(_typing: Any, mask: Any) -> Any:
    """The position of the lowest set bit of a nonzero mask."""
    return types.int64(types.int64), emitting(lambda e: e.builder.cttz(e.args[0], _NEVER_ZERO))


@intrinsic
def bit_count(_typing: Any, mask: Any) -> Any:
    """How many bits are set."""
    return types.int64(types.int64), emitting(lambda e: e.builder.ctpop(e.args[0]))
