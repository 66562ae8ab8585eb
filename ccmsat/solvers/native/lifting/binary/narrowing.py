"""Making large families of signs smaller, by the sidelobes modulo 8. This only saves time.

A family is large if its support has few far terms, and then backtracking from the outside in would hardly prune it.
Modulo 8, its sidelobes are quadratic in the signs. Where F and G have the same shape, their terms come in equal twos,
and most of those equations are linear.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.binary.signs import Support, sidelobe, support_in
from ccmsat.solvers.native.lifting.coefficients import curved_equations, linear_part, samples
from ccmsat.solvers.native.lifting.exhaustive import Walker, exhausting
from ccmsat.solvers.native.lifting.spaces import (
    DIMENSION,
    EMPTY,
    FIRST,
    OWNER,
    SECOND,
    VALUE,
    read_family,
    restrict,
    write_family,
)
from ccmsat.solvers.native.simd.bits import WORD, bit_count
from ccmsat.solvers.native.simd.lanes import WORDS, load, store

_WORTH_NARROWING = 8  # Dimensions.
WORTH_EXHAUSTING = 14
_ENOUGH_EQUATIONS = 8  # With fewer that are quadratic, too many points would be listed.

Shifts = tuple[int, Support, int, int]
"""n, a support, and the start and the stop of a range of shifts."""


@helper
def _evaluate(shifts: Shifts, points: np.ndarray, count: int) -> None:
    """Give the first `count` points, as their value, bit 2 of their sidelobes. Shifts that are 64 apart share a bit."""
    n, support, first, stop = shifts
    for start in range(0, count, WORDS):
        signs, mirror = load(points[FIRST], start), load(points[SECOND], start)
        word = signs ^ signs
        for shift in range(first, stop):
            word ^= ((sidelobe(n, support, signs, mirror, shift) >> 2) & 1) << (shift % WORD)
        store(points[VALUE], start, word)


@helper
def _narrow(n: int, support: Support, dimension: int, space: np.ndarray, points: np.ndarray) -> int:
    """Solve the equations that are linear on a space, until that gains nothing. Returns the dimension."""
    before = signed(WORD)
    while _WORTH_NARROWING <= dimension < before:
        before = dimension
        for first in (signed(1), n):
            if dimension != EMPTY:
                _evaluate((n, support, first, first + n - 1), points, samples(space, dimension, points))
                linear_part(dimension, points)
                dimension = restrict(space, dimension, points)
    return dimension


@kernel
def solve_linear(
    n: int, supports: np.ndarray, families: np.ndarray, space: np.ndarray, points: np.ndarray, out: np.ndarray
) -> int:
    """Write a list of families to `out`, less the signs that fail a linear equation. Returns its number of rows.

    The families' owners are rows of `supports`, and `out` is as long as their list. `space` and `points` are scratch.
    """
    row = count = signed(0)
    while row < len(families):
        owner, dimension = families[row, OWNER], read_family(families, row, space)
        row += dimension + 1
        dimension = _narrow(n, support_in(n, supports[owner]), dimension, space, points)
        if dimension != EMPTY:
            count = write_family(space, dimension, owner, out, count)
    return count


_add_all_zeros = exhausting(_evaluate)


@helper
def _is_worth_exhausting(shifts: Shifts, dimension: int, space: np.ndarray, points: np.ndarray) -> bool:
    if dimension < WORTH_EXHAUSTING:
        return False
    _evaluate(shifts, points, samples(space, dimension, points))
    return bit_count(curved_equations(dimension, points)) >= _ENOUGH_EQUATIONS


@kernel
def solve_quadratic(
    n: int, supports: np.ndarray, families: np.ndarray, space: np.ndarray, walker: Walker, out: np.ndarray
) -> int:
    """Write a list of families to `out`, the large ones as single points. Returns its number of rows, or `OVERFLOW`.

    The families' owners are rows of `supports`. `space` is scratch.
    """
    row = count = signed(0)
    while row < len(families) and count != OVERFLOW:
        owner, dimension = families[row, OWNER], read_family(families, row, space)
        row += dimension + 1
        shifts = n, support_in(n, supports[owner]), signed(1), 2 * n - 1
        if _is_worth_exhausting(shifts, dimension, space, walker.points):
            first, count = count, _add_all_zeros(shifts, space, dimension, owner, walker, out, count)
            for point in range(first, count):
                out[point, DIMENSION] = 0
        else:
            count = write_family(space, dimension, owner, out, count)
    return count
