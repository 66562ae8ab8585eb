"""*Planes*, for bit-sliced kernels: each bit of a plane belongs to another problem, its *lane*.

A plane is as wide as the processor's widest vector, and at least 256 bits. It takes the operators of `Lanes`. An array
of planes is `PLANE_WORDS` 64-bit words for each, and is indexed by the plane.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ccmsat.kernels.jit import helper
from ccmsat.solvers.native.simd.bits import WORD
from ccmsat.solvers.native.simd.emitter import INT, Emitter, emitting
from ccmsat.solvers.native.simd.lanes import Lanes, has_avx512
from ccmsat.solvers.native.simd.memory import aligned

LANE_BITS = 9 if has_avx512() else 8
LANES = 1 << LANE_BITS
PLANE_WORDS = LANES // WORD
_PLANE = Lanes(WORD, LANES)
_A, _B, _C = 0xF0, 0xCC, 0xAA  # The truth tables of the three operands of AVX-512's logic.

Plane = Any
"""For annotations."""


def empty_planes(count: int) -> np.ndarray:
    """So many planes of zeros."""
    return aligned((count, PLANE_WORDS), np.int64)


def planes_of(bits: np.ndarray) -> np.ndarray:
    """The planes of an array of 0 and 1, planes x `LANES`."""
    planes = empty_planes(len(bits))
    planes[:] = np.ascontiguousarray(np.packbits(bits, axis=1, bitorder="little")).view("<i8")
    return planes


def _keep_loop_rolled(e: Emitter) -> None:
    """Emit nothing, in a form that LLVM may not copy. Loops over planes are short, and unrolling them costs time."""
    nothing = ir.InlineAsm(ir.FunctionType(ir.VoidType(), []), "", "", side_effect=True)
    e.builder.call(nothing, [], attrs=("convergent", "nounwind", "readnone"))


@intrinsic
def get(_typing: Any, planes: Any, index: Any) -> Any:
    """One plane of an array."""
    return _PLANE(planes, types.int64), emitting(lambda e: e.load(0, _PLANE.vector, e.args[1]))


@intrinsic
def put(_typing: Any, planes: Any, index: Any, plane: Any) -> Any:
    """The reverse of `get`."""

    def generate(e: Emitter) -> None:
        e.store(e.args[2], 0, e.args[1])
        _keep_loop_rolled(e)

    return types.none(planes, types.int64, _PLANE), emitting(generate)


@intrinsic
def everywhere(_typing: Any, bit: Any) -> Any:
    """The plane that has this bit, 0 or 1, in every lane."""
    return _PLANE(types.int64), emitting(lambda e: e.splat(e.builder.neg(e.args[0]), PLANE_WORDS))


@intrinsic
def plus_product(_typing: Any, plane: Any, mask: Any, added: Any) -> Any:
    """plane ^ (mask & added). With AVX-512 that is one instruction, which LLVM would miss in a chain of them."""

    def generate(e: Emitter) -> Any:
        if not has_avx512():
            return e.builder.xor(e.args[0], e.builder.and_(e.args[1], e.args[2]))
        signature = ir.FunctionType(_PLANE.vector, [_PLANE.vector] * 3 + [INT])
        logic = cgutils.get_or_insert_function(e.builder.module, signature, "llvm.x86.avx512.pternlog.q.512")
        return e.builder.call(logic, [*e.args, INT(_A ^ (_B & _C))])

    return _PLANE(_PLANE, _PLANE, _PLANE), emitting(generate)


@intrinsic
def is_empty(_typing: Any, plane: Any) -> Any:
    """Whether every lane has 0."""

    def generate(e: Emitter) -> Any:
        whole = ir.IntType(LANES)
        return e.builder.icmp_unsigned("==", e.builder.bitcast(e.args[0], whole), whole(0))

    return types.boolean(_PLANE), emitting(generate)


@helper
def bit_at(planes: np.ndarray, index: int, lane: int) -> int:
    """The bit of one lane."""
    return (planes[np.uint64(index), np.uint64(lane) // np.uint64(WORD)] >> (lane & (WORD - 1))) & 1
