"""The signs of a support: first the sidelobes modulo 4, which are linear in them, and then the exact ones.

A sidelobe with c terms, of which m are -1, is c - 2m. So it vanishes just if m = c/2, and modulo 4 if that holds modulo
2. A term is -1 if the sign bits of its two quads differ. A point holds the word of signs, and then its mirror.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.binary.equations import agree_near, differ_far, impose, mirror_of, near_row, twos_in
from ccmsat.solvers.native.lifting.exact import backtracking
from ccmsat.solvers.native.lifting.spaces import (
    EMPTY,
    FIRST,
    SECOND,
    put,
    write_family,
)
from ccmsat.solvers.native.simd.bits import ODD_BITS, bit_count, low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import Words, ones_in

_ODD_QUADS = ~ODD_BITS

Support = tuple[int, int, int, int]
"""x, its mirror, t, and its mirror."""


@helper
def support_in(n: int, row: np.ndarray) -> Support:
    """The support in a row of x and t."""
    return row[FIRST], mirror_of(n, row[FIRST]), row[SECOND], mirror_of(n, row[SECOND])


@helper
def _terms(n: int, support: Support, shift: int) -> tuple[int, int]:
    """The quads of the far terms of a shift, and the later quads of its near terms."""
    x, x_mirror, t, t_mirror = support
    far = differ_far(n, x, x_mirror, shift) & differ_far(n, t, t_mirror, shift)
    if shift >= n:
        return far, signed(0)
    return far, agree_near(n, x, shift) & agree_near(n, t, shift)


@helper
def _free_signs(n: int, x: int, t: int) -> int:
    """The signs that symmetry leaves open. Negating G, negating F and negating every second row each fix one."""
    in_f, in_odd_rows = x ^ t, (x ^ _ODD_QUADS) & low_bits(n - 1)
    first_of_f = in_f & -in_f
    if in_odd_rows & first_of_f:
        in_odd_rows ^= in_f
    return low_bits(n - 1) & ~(first_of_f | (in_odd_rows & -in_odd_rows))


@helper
def _solve_modulo_4(n: int, support: Support, solutions: np.ndarray) -> int:
    """All signs that meet the sidelobes modulo 4, from the outside in. Returns their dimension, or `EMPTY`."""
    free, dimension = _free_signs(n, support[0], support[2]), signed(0)
    solutions[0] = 0
    for k in range(1, 2 * n - 1):
        if k < n and (free >> (k - 1)) & 1:
            dimension += 1
            solutions[np.uint64(dimension)] = 1 << (k - 1)
        shift = 2 * n - 1 - k
        far, near = _terms(n, support, shift)
        if far | near:
            row = far ^ near_row(near, min(shift, n - 1))
            dimension = impose(solutions, dimension, row, ((twos_in(far) + bit_count(near)) // 2) & 1)
            if dimension == EMPTY:
                break
    return dimension


@kernel
def list_families(n: int, supports: np.ndarray, solutions: np.ndarray, space: np.ndarray, out: np.ndarray) -> int:
    """Write the signs that meet the sidelobes modulo 4 to `out`. Returns its number of rows, or `OVERFLOW`.

    `supports` has the columns `FIRST` and `SECOND`, for x and t. `out` is a list of families, whose owners are its
    rows. `solutions` and `space` are scratch.
    """
    count = signed(0)
    for owner in range(len(supports)):
        dimension = _solve_modulo_4(n, support_in(n, supports[owner]), solutions)
        if dimension == EMPTY:
            continue
        for column in range(dimension + 1):
            put(space, column, solutions[column], mirror_of(n, solutions[column]))
        count = write_family(space, dimension, owner, out, count)
        if count == OVERFLOW:
            break
    return count


@helper
def sidelobe(n: int, support: Support, signs: Words, mirror: Words, shift: int) -> Words:
    """The sum of the sidelobes of F and G, for 0 < shift < N - 1."""
    far, near = _terms(n, support, shift)
    total = twos_in(far) - 2 * twos_in(differ_far(n, signs, mirror, shift) & far)
    if near:
        total += 2 * ones_in(agree_near(n, signs, shift) & near) - bit_count(near)
    return total


@helper
def _first_quad(signs: int, _mirror: int) -> int:
    return 1 + lowest_bit(signs)


@helper
def _cancels(length: int, owner: np.ndarray, signs: int, mirror: int, start: int, stop: int) -> bool:
    n = length // 2
    support = support_in(n, owner)
    for k in range(max(1, start), stop):  # noqa: SIM110 (numba has no generators here)
        if sidelobe(n, support, signs, mirror, length - 1 - k):
            return False
    return True


_list_pairs = backtracking(_first_quad, _cancels)


@kernel
def list_pairs(length: int, supports: np.ndarray, families: np.ndarray, trail: np.ndarray, out: np.ndarray) -> int:
    """Write the pairs in a list of families, whose owners are rows of `supports`. Returns their number, or `OVERFLOW`.

    `out` is a list of pairs, and `trail` is scratch, as `exact` describes them.
    """
    return _list_pairs(length, supports, families, trail, out)
