"""The supports, for even n = N/2: x is guessed from a list (`divisors`), and all equations are then linear in t.

The lists overlap, and (t, x) is the same support as (x, t). So a word's *rank* is the first list that holds it, and
then the word itself. A support is listed with the word of the lower rank as x, from that word's first list.
Unlike x and t, the lists and their checks have quad k at bit k.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.binary.equations import (
    agree_near,
    differ_far,
    impose,
    mirror_of,
    near_row,
    parity,
    word_at,
)
from ccmsat.solvers.native.lifting.spaces import EMPTY, FIRST, SECOND
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.lanes import shifted_down


@helper
def _is_in(checks: np.ndarray, word: int) -> bool:
    """Whether a list holds a word. Its checks end with a 0."""
    for row in checks:
        if row == 0:
            break
        if parity(((word << 1) | 1) & row):
            return False
    return True


@helper
def _is_in_earlier(checks: np.ndarray, number: int, word: int) -> bool:
    for earlier in range(number):  # noqa: SIM110 (numba has no generators here)
        if _is_in(checks[earlier], word):
            return True
    return False


@helper
def _solve_for_t(n: int, x: int, solutions: np.ndarray) -> int:
    """All t that make each shift's number of terms even. Returns their dimension, or `EMPTY`.

    Far quads j, k with different x add the term t_j + t_k, and near ones with the same x add 1 + t_j + t_k.
    """
    mirror, dimension = mirror_of(n, x), signed(0)
    solutions[0] = 0
    for k in range(1, n):
        solutions[np.uint64(dimension + 1)] = 1 << (k - 1)
        dimension = impose(solutions, dimension + 1, differ_far(n, x, mirror, 2 * n - 1 - k), signed(0))
    for shift in range(n - 1, 0, -1):
        near = agree_near(n, x, shift)
        row = differ_far(n, x, mirror, shift) ^ near_row(near, shift)
        dimension = impose(solutions, dimension, row, parity(near))
        if dimension == EMPTY:
            break
    return dimension


@helper
def _take_slice(solutions: np.ndarray, dimension: int, bits: int, number: int) -> int:
    """Keep the t whose first `bits` undecided quads spell `number`. If fewer are undecided, the rest count as 0."""
    for bit in range(bits):
        if dimension == EMPTY:
            break
        quad = solutions[1] & -solutions[1] if dimension else 0
        dimension = impose(solutions, dimension, quad, (number >> bit) & 1)
    return dimension


@kernel
def list_supports(
    n: int,
    words: np.ndarray,
    checks: np.ndarray,
    number: int,
    start: int,
    stop: int,
    slicing: tuple[int, int],
    solutions: np.ndarray,
    out: np.ndarray,
) -> int:
    """Write the supports that the words start..stop-1 of a list own to `out`. Returns their number, or `OVERFLOW`.

    `words` is the origin and the directions of the list with this `number`, and `checks` is lists x n rows from
    `checks_of`. `slicing` is the bits and the number of the slice of the t that is wanted. `solutions` is scratch.
    `out` has the columns `FIRST` and `SECOND`, for x and t.
    """
    count = signed(0)
    for guess in range(start, stop):
        x = shifted_down(word_at(words, guess), 1)
        if _is_in_earlier(checks, number, x):
            continue
        dimension = _take_slice(solutions, _solve_for_t(n, x, solutions), *slicing)
        if dimension == EMPTY:
            continue
        t = solutions[0]
        for turn in range(1 << dimension):  # In Gray order.
            if turn:
                t ^= solutions[1 + lowest_bit(turn)]
            if _is_in_earlier(checks, number, t) or (t < x and _is_in(checks[number], t)):
                continue
            if count == len(out):
                return OVERFLOW
            out[count, FIRST], out[count, SECOND] = x, t
            count += 1
    return count
