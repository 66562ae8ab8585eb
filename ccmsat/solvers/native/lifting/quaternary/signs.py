"""Stage 3: the signs that meet the two digits which are linear in them. And stage 4: the pairs in those."""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.exact import backtracking
from ccmsat.solvers.native.lifting.quaternary.digits import (
    HALF,
    LOW_HALF,
    TAU,
    Conditions,
    D,
    E,
    codes_of,
    evaluate,
    sidelobe,
)
from ccmsat.solvers.native.lifting.quaternary.types import REAL_SIGN_DIGIT, Buffers, add_zeros, free_signs, solve
from ccmsat.solvers.native.lifting.spaces import (
    COLUMNS,
    DIMENSION,
    EMPTY,
    FIRST,
    OWNER,
    SECOND,
    VALUE,
    add_directions,
    put,
    read_family,
    solve_by,
    write_family,
)
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.lanes import shifted_down

_TOGETHER = COLUMNS - HALF
"""So many types fit a space beside a direction for each sign."""
_LARGE_FAMILY = 10  # Dimensions.


@helper
def _end_of_alike(digit: int, types: np.ndarray, start: int) -> int:
    """Where the types end for which the signs add the same words to the sign digit as for types[start]."""
    stop, sigma = start + 1, LOW_HALF if digit == REAL_SIGN_DIGIT else 0
    while stop < min(len(types), start + _TOGETHER):
        if types[stop, OWNER] != types[start, OWNER] or (types[stop, FIRST] ^ types[start, FIRST]) & sigma:
            break
        stop += 1
    return stop


@helper
def _solve_together(conditions: Conditions, frame: np.ndarray, digit: int, types: np.ndarray, buffers: Buffers) -> int:
    """Solve the sign digit for types that are alike, in one elimination. Returns the dimension that it leaves.

    `buffers.signs` gets a solution for each type, which stage 2 has shown to exist, and after those the directions.
    """
    space, points, origins = buffers.signs, buffers.points, len(types)
    last = add_directions(space, origins - 1, signed(0), free_signs(conditions.length))
    for column in range(origins):
        put(space, column, types[column, FIRST], types[column, SECOND])
        put(points, column, types[column, FIRST], types[column, SECOND])
    for column in range(origins, last + 1):
        put(points, column, types[0, FIRST], types[0, SECOND] ^ space[SECOND, column])
    evaluate(conditions, frame, digit, points, last + 1)
    for column in range(last + 1):
        space[VALUE, column] = points[VALUE, column] ^ (0 if column < origins else points[VALUE, 0])
    return solve_by(space, origins, last)


@kernel
def list_families(
    conditions: Conditions, frames: np.ndarray, digit: int, types: np.ndarray, buffers: Buffers, out: np.ndarray
) -> int:
    """For each of the `types`, write the signs that meet the sign `digit` and the next to `out`, a list of families.

    Both digits are linear in the signs. Returns the number of rows, or `OVERFLOW`. `types` is a list of zeros, whose
    owners are rows of `frames`.
    """
    start, count, space, solved = signed(0), signed(0), buffers.space, buffers.signs
    while start < len(types):
        stop, owner = _end_of_alike(digit, types, start), types[start, OWNER]
        directions = _solve_together(conditions, frames[owner], digit, types[start:stop], buffers)
        for origin in range(stop - start):
            put(space, signed(0), solved[FIRST, origin], solved[SECOND, origin])
            for direction in range(directions):
                put(space, 1 + direction, signed(0), solved[SECOND, stop - start + direction])
            dimension = solve(conditions, frames[owner], digit + 1, directions, space, buffers.points)
            if dimension != EMPTY:
                count = write_family(space, dimension, owner, out, count)
                if count == OVERFLOW:
                    return OVERFLOW
        start = stop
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


@helper
def _list_zeros(conditions: Conditions, frames: np.ndarray, digit: int, family: np.ndarray, buffers: Buffers) -> int:
    """Fill `buffers.zeros` with a family's points that meet the sign digit plus 2. Returns their count, or `OVERFLOW`.

    A sign changes Re + Im by multiples of 4, or in a real frame Im. So bit 3 of that, which is this digit, is quadratic
    in the signs.
    """
    owner, none = family[0, OWNER], signed(0)
    problem = conditions, frames[owner], digit + 2, buffers.sign_words, none
    return add_zeros(problem, read_family(family, none, buffers.space), owner, buffers, buffers.zeros, none)


@kernel
def list_pairs(
    conditions: Conditions,
    frames: np.ndarray,
    digit: int,
    families: np.ndarray,
    buffers: Buffers,
    trail: np.ndarray,
    out: np.ndarray,
) -> int:
    """Write the pairs in a list of families, whose owners are rows of `frames`. Returns their number, or `OVERFLOW`.

    `digit` is the sign digit. `out` is a list of pairs, and `trail` is scratch, as `exact` describes them. A large
    family gives way to its zeros of one more digit, unless they are too many.
    """
    row = count = signed(0)
    while row < len(families):
        stop = row + 1 + families[row, DIMENSION]
        to_try = families[row:stop]
        if families[row, DIMENSION] >= _LARGE_FAMILY:
            zeros = _list_zeros(conditions, frames, digit, to_try, buffers)
            to_try = to_try if zeros == OVERFLOW else buffers.zeros[:zeros]
        found = _list_pairs(conditions.length, frames, to_try, trail, out[count:])
        if found == OVERFLOW:
            return OVERFLOW
        row, count = stop, count + found
    return count
