"""Stage 3: the signs that meet the two digits which are linear in them. And stage 4: the pairs in those."""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.exact import backtracking
from ccmsat.solvers.native.lifting.quaternary.digits import HALF, TAU, D, E, codes_of, sidelobe
from ccmsat.solvers.native.lifting.quaternary.types import Buffers, begin, free_signs, solve
from ccmsat.solvers.native.lifting.spaces import (
    EMPTY,
    FIRST,
    OWNER,
    SECOND,
    write_family,
)
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.lanes import shifted_down


@kernel
def list_families(
    length: int, frames: np.ndarray, digit: int, types: np.ndarray, buffers: Buffers, out: np.ndarray
) -> int:
    """For each of the `types`, write the signs that meet the sign `digit` and the next to `out`, a list of families.

    Both digits are linear in the signs. Returns the number of rows, or `OVERFLOW`. `types` is a list of zeros, whose
    owners are rows of `frames`.
    """
    count, space = signed(0), buffers.space
    for point in types:
        frame = frames[point[OWNER]]
        dimension = begin(space, (point[FIRST], point[SECOND]), (signed(0), free_signs(length)))
        dimension = solve(length, frame, digit, dimension, space, buffers.points)
        dimension = solve(length, frame, digit + 1, dimension, space, buffers.points)
        if dimension != EMPTY:
            count = write_family(space, dimension, point[OWNER], out, count)
            if count == OVERFLOW:
                break
    return count


@helper
def _first_quad(first: int, second: int) -> int:
    both = first | second
    return lowest_bit(both | shifted_down(both, HALF))


@helper
def _cancels(length: int, frame: np.ndarray, first: int, second: int, start: int, stop: int) -> bool:
    codes = codes_of(length, frame[D], frame[E], frame[TAU], first, second)
    for k in range(start, stop):
        half_sum, imaginary = sidelobe(length, codes, length - 1 - k)
        if half_sum | imaginary:
            return False
    return True


_list_pairs = backtracking(_first_quad, _cancels)


@kernel
def list_pairs(length: int, frames: np.ndarray, families: np.ndarray, trail: np.ndarray, out: np.ndarray) -> int:
    """Write the pairs in a list of families, whose owners are rows of `frames`. Returns their number, or `OVERFLOW`.

    `out` is a list of pairs, and `trail` is scratch, as `exact` describes them.
    """
    return _list_pairs(length, frames, families, trail, out)
