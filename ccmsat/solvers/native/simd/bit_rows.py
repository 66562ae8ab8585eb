"""Making and combining *rows* of 512 bits, each one cache line, as a bitmap index does."""

from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ccmsat.solvers.native.simd.emitter import BYTE, INT, LONG, Emitter, emitting
from ccmsat.solvers.native.simd.floats import SPAN

ROW_WORDS = 8
PEAKS = 24
"""How many rows `and_rows` combines."""
_ROW = ir.VectorType(LONG, ROW_WORDS)


@intrinsic
def at_least(_typing: Any, levels: Any, word: Any, level: Any) -> Any:
    """A mask of which of the 64 unsigned bytes from 64 `word` on are at least `level`."""

    def generate(e: Emitter) -> Any:
        line = ir.VectorType(BYTE, LONG.width)
        bound = e.splat(e.builder.trunc(e.args[2], BYTE), line.count)
        return e.mask(e.builder.icmp_unsigned(">=", e.load(0, line, e.args[1]), bound))

    return types.int64(levels, types.int64, types.int64), emitting(generate)


@intrinsic
def count_above(_typing: Any, keys: Any, part: Any, key: Any) -> Any:
    """How many of the `SPAN` 32-bit keys from `SPAN` `part` on exceed `key`."""

    def generate(e: Emitter) -> Any:
        line = e.load(0, ir.VectorType(INT, SPAN), e.args[1])
        return e.builder.ctpop(e.mask(e.builder.icmp_signed(">", line, e.splat(e.args[2], SPAN))))

    return types.int64(keys, types.int64, types.int32), emitting(generate)


@intrinsic
def and_rows(_typing: Any, index: Any, entry: Any, out: Any) -> Any:
    """Set `out` to the AND of the rows that the first `PEAKS` numbers of `entry` name; return whether it has a bit."""

    def generate(e: Emitter) -> Any:
        b = e.builder
        rows = [e.load(0, _ROW, e.number(1, peak)) for peak in range(PEAKS)]
        result = b.and_(reduce(b.and_, rows[::2]), reduce(b.and_, rows[1::2]))
        e.store(result, 2)
        return b.not_(e.none_of(b.icmp_unsigned("!=", result, _ROW(None))))

    return types.boolean(index, entry, out), emitting(generate)


@intrinsic
def nonzero_words(_typing: Any, row: Any) -> Any:
    """A mask of the words of a row that are not zero."""
    return types.int64(row), emitting(lambda e: e.mask(e.builder.icmp_unsigned("!=", e.load(0, _ROW), _ROW(None))))
