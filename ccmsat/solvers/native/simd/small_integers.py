"""Tests on spectra that are rounded to signed bytes. Each array has rows of `LANES` bytes."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ccmsat.solvers.native.simd.emitter import BYTE, INT, LONG, SHORT, Emitter, emitting
from ccmsat.solvers.native.simd.memory import LINE, aligned

LANES = 32
TILE = 16
"""The rows that `fitting` tests at once."""
_QUAD = 4  # The bytes that each row of a tile has in one cache line.
_QUADS = LANES // _QUAD
_SIGN_BIT = -128


def aligned_rows(count: int) -> np.ndarray:
    """`count` zeroed rows of `LANES` bytes, none of which straddles a cache line."""
    return aligned((count, LANES), np.int8)


def tiled(power: np.ndarray) -> np.ndarray:
    """Rearrange each `TILE` rows so that their q-th cache line holds the q-th four frequencies of all of them."""
    tiles = aligned_rows(len(power) + -len(power) % TILE)
    for member in range(TILE):
        rows = power[member::TILE]
        tiles.reshape(-1, _QUADS, TILE, _QUAD)[: len(rows), :, member] = rows.reshape(-1, _QUADS, _QUAD)
    return tiles


def _row(e: Emitter, argument: int, offset: int = 0, width: int = LANES) -> Any:
    """`width` bytes of an array argument, from `offset` bytes into the row that the next argument names."""
    start = e.pointer(argument, BYTE, e.builder.mul(e.args[argument + 1], LONG(LANES)))
    pointer = e.builder.gep(start, [INT(offset)])
    return e.builder.load(e.builder.bitcast(pointer, ir.VectorType(BYTE, width).as_pointer()), align=1)


@intrinsic
def fitting(_typing: Any, tiles: Any, y: Any, power: Any, x: Any, room: Any, level: Any) -> Any:
    """A mask whose bit i says that columns x and y + i together stay within room[level] at all frequencies.

    `tiles` is `tiled(power)`, `TILE` divides y, and all values lie in 0..127. With the spare room held to -1 or more,
    a byte less a power cannot overflow, so its sign tells.
    """

    def generate(e: Emitter) -> Any:
        b, members, line = e.builder, ir.VectorType(INT, TILE), ir.VectorType(BYTE, LINE)
        spare = b.sub(_row(e, 4), _row(e, 2))
        none_left = b.icmp_signed("<", spare, spare.type(None))
        spare = b.bitcast(b.select(none_left, spare.type([-1] * LANES), spare), ir.VectorType(INT, _QUADS))
        signs = line(None)
        for q in range(_QUADS):
            bound = b.bitcast(e.repeat(spare, q, TILE), line)
            signs = b.or_(signs, b.sub(bound, _row(e, 0, q * LINE, LINE)))
        signs = b.bitcast(b.and_(signs, line([_SIGN_BIT] * LINE)), members)
        return e.mask(b.icmp_unsigned("==", signs, members(None)))

    return types.int64(tiles, types.int64, power, types.int64, room, types.int64), emitting(generate)


@intrinsic
def stays_within(_typing: Any, even: Any, even_row: Any, odd: Any, odd_row: Any, limit: Any) -> Any:
    """Whether |E + O|^2 and |E - O|^2 are at most `limit` at 16 frequencies, in 16-bit lanes.

    A row holds 16 real parts, then 16 imaginary parts. Moduli must stay below 128.
    """

    def generate(e: Emitter) -> Any:
        b, half = e.builder, LANES // 2
        wide = ir.VectorType(SHORT, half)
        parts = [[b.sext(_row(e, argument, offset, half), wide) for argument in (0, 2)] for offset in (0, half)]

        def power(combine: Any) -> Any:
            real, imaginary = (combine(*part) for part in parts)
            return b.add(b.mul(real, real), b.mul(imaginary, imaginary))

        plus, minus = power(b.add), power(b.sub)
        peak = b.select(b.icmp_unsigned(">", plus, minus), plus, minus)
        return e.none_of(b.icmp_unsigned(">", peak, e.splat(b.trunc(e.args[4], SHORT), half)))

    return types.boolean(even, types.int64, odd, types.int64, types.int64), emitting(generate)
