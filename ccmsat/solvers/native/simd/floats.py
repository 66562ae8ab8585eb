"""Sums and tests of spectra in single precision. A *block* is `SPAN` real parts and then `SPAN` imaginary parts."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ccmsat.solvers.native.simd.emitter import LONG, Emitter, emitting

SPAN = 16
_FLOATS = ir.VectorType(ir.FloatType(), SPAN)
_PARTS = (0, 1)  # Real and imaginary.


def _power(e: Emitter, combine: Callable[..., Any]) -> Any:
    """The power of the sum, or the difference, of the blocks in the first two arguments."""
    real, imaginary = (combine(e.load(0, _FLOATS, part), e.load(1, _FLOATS, part)) for part in _PARTS)
    return e.builder.fadd(e.builder.fmul(real, real), e.builder.fmul(imaginary, imaginary))


def _all_within(e: Emitter, power: Any) -> Any:
    """Whether no lane exceeds the third argument."""
    return e.none_of(e.builder.fcmp_ordered(">", power, e.splat(e.args[2], SPAN)))


@intrinsic
def add_up(_typing: Any, spectra: Any, members: Any, count: Any, block: Any, out: Any) -> Any:
    """Set the block `out` to the sum of spectra[member, block] over the first `count` of the 16-bit `members`."""

    def generate(e: Emitter) -> None:
        b = e.builder
        blocks = b.extract_value(e.array(0).shape, 1)
        totals = [cgutils.alloca_once_value(b, _FLOATS(None)) for _ in _PARTS]
        with cgutils.for_range(b, e.args[2]) as loop:
            place = b.mul(b.add(b.mul(e.number(1, loop.index), blocks), e.args[3]), LONG(len(_PARTS)))
            for part, total in enumerate(totals):
                b.store(b.fadd(b.load(total), e.load(0, _FLOATS, b.add(place, LONG(part)))), total)
        for part, total in enumerate(totals):
            e.store(b.load(total), 4, part)

    return types.none(spectra, members, types.int64, types.int64, out), emitting(generate)


@intrinsic
def sum_within(_typing: Any, first: Any, second: Any, limit: Any) -> Any:
    """Whether |first + second|^2 is at most `limit` throughout two blocks."""
    return types.boolean(first, second, types.float32), emitting(lambda e: _all_within(e, _power(e, e.builder.fadd)))


@intrinsic
def both_signs_within(_typing: Any, first: Any, second: Any, limit: Any) -> Any:
    """Whether that holds of |first - second|^2 too."""

    def generate(e: Emitter) -> Any:
        return e.builder.and_(_all_within(e, _power(e, e.builder.fadd)), _all_within(e, _power(e, e.builder.fsub)))

    return types.boolean(first, second, types.float32), emitting(generate)


@intrinsic
def powers_within(_typing: Any, first: Any, second: Any, limit: Any) -> Any:
    """Whether |first|^2 + |second|^2 is at most `limit` throughout two blocks."""

    def generate(e: Emitter) -> Any:
        parts = [e.load(argument, _FLOATS, part) for argument in (0, 1) for part in _PARTS]
        return _all_within(e, reduce(e.builder.fadd, (e.builder.fmul(part, part) for part in parts)))

    return types.boolean(first, second, types.float32), emitting(generate)
