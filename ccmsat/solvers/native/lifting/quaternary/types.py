"""Stage 2: the types that meet the linear digits, and for which some signs meet the next digit too.

That next digit, the *sign digit*, is 4, or for a real frame 5. The linear digits leave a space of about N/2 - 3
dimensions. A sign adds a word to the sign digits that is the same all over that space. Modulo those words, the sign
digits are about N/2 quadratic equations on it.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.coefficients import linear_part, samples
from ccmsat.solvers.native.lifting.exhaustive import Walker, exhausting
from ccmsat.solvers.native.lifting.quaternary.digits import HALF, LOW_HALF, Conditions, evaluate
from ccmsat.solvers.native.lifting.quaternary.symmetry import free_types
from ccmsat.solvers.native.lifting.spaces import (
    COLUMNS,
    EMPTY,
    FAMILY_WIDTH,
    VALUE,
    add_directions,
    corners,
    empty_points,
    empty_space,
    point_at,
    project,
    put,
    restrict,
)
from ccmsat.solvers.native.simd.bits import WORD, low_bits

SIGN_DIGIT, REAL_SIGN_DIGIT = 4, 5
_QUAD_0 = 1 + (1 << HALF)  # Its bits in either word of a point.
_WORTH_NARROWING = 22  # Dimensions.
_MOST_ZEROS = 1 << 12

Problem = tuple[Conditions, np.ndarray, int, np.ndarray, int]
"""The conditions, a frame, a digit that is quadratic on the space, the sign words, and how many of those count."""


class Buffers(NamedTuple):
    """One thread's."""

    space: np.ndarray
    sigmas: np.ndarray
    """A second space, for real frames."""
    signs: np.ndarray
    """A third, for the signs."""
    points: np.ndarray
    sign_words: np.ndarray
    """2 x `COLUMNS`: what each sign adds to the sign digits, and room for a copy."""
    walker: Walker
    zeros: np.ndarray
    """Room for a list of zeros. With its last column of 0, that is a list of families too."""

    @classmethod
    def empty(cls) -> "Buffers":
        """New buffers."""
        spaces = empty_space(), empty_space(), empty_space()
        sign_words, zeros = np.zeros((2, COLUMNS), np.int64), np.zeros((_MOST_ZEROS, FAMILY_WIDTH), np.int64)
        return cls(*spaces, empty_points(), sign_words, Walker.empty(), zeros)


@helper
def free_signs(length: int) -> int:
    """The signs of all quads but the first, which negating both codes makes 0, as the second word of a point."""
    return (low_bits((length + 1) // 2) - 1) << HALF


@kernel
def solve(
    conditions: Conditions, frame: np.ndarray, digit: int, dimension: int, space: np.ndarray, points: np.ndarray
) -> int:
    """Keep the points of a space that meet a digit which is linear on it. Returns the dimension, or `EMPTY`.

    `frame` is d, e and tau. `points` is scratch for a list of points.
    """
    evaluate(conditions, frame, digit, points, corners(space, dimension, points))
    return restrict(space, dimension, points)


@helper
def begin(space: np.ndarray, origin: tuple[int, int], free: tuple[int, int]) -> int:
    """Make a space from a point, with a direction for each set bit of `free`, quad by quad. Returns its dimension."""
    put(space, signed(0), *origin)
    (first, second), quad, dimension = free, signed(_QUAD_0), signed(0)
    while first | second:
        dimension = add_directions(space, dimension, first & quad, second & quad)
        first, second, quad = first & ~quad, second & ~quad, quad << 1
    return dimension


@helper
def _list_sign_words(conditions: Conditions, frame: np.ndarray, digit: int, buffers: Buffers) -> int:
    """Fill the first row of `sign_words`, at the origin of `buffers.space`. Returns their number."""
    space, points = buffers.signs, buffers.points
    signs = begin(space, point_at(buffers.space, signed(0)), (signed(0), free_signs(conditions.length)))
    evaluate(conditions, frame, digit, points, corners(space, signs, points))
    for sign in range(signs):
        buffers.sign_words[0, sign] = points[VALUE, 1 + sign] ^ points[VALUE, 0]
    return signs


@helper
def _evaluate_without_signs(problem: Problem, points: np.ndarray, count: int) -> None:
    """Give the first `count` points, as their value, their sign digits modulo the signs' words."""
    conditions, frame, digit, sign_words, signs = problem
    evaluate(conditions, frame, digit, points, count)
    for sign in range(signs):
        sign_words[1, sign] = sign_words[0, sign]
    project(points[VALUE], count, sign_words[1], signs)


_add_all_zeros = exhausting(_evaluate_without_signs)


@kernel
def add_zeros(problem: Problem, dimension: int, owner: int, buffers: Buffers, out: np.ndarray, count: int) -> int:
    """List the zeros in `buffers.space`, after `count` rows of `out`. Returns the new count, or `OVERFLOW`."""
    return _add_all_zeros(problem, buffers.space, dimension, owner, buffers.walker, out, count)


@kernel
def _add_types(
    conditions: Conditions,
    frames: np.ndarray,
    owner: int,
    digit: int,
    dimension: int,
    buffers: Buffers,
    out: np.ndarray,
    count: int,
) -> int:
    """List the zeros in `buffers.space`, for frames[owner], after `count` rows of `out`. Returns the new count."""
    signs = _list_sign_words(conditions, frames[owner], digit, buffers)
    problem = conditions, frames[owner], digit, buffers.sign_words, signs
    if conditions.length % 2 == 0 and _WORTH_NARROWING <= dimension < WORD:  # Then some sum of equations is linear.
        _evaluate_without_signs(problem, buffers.points, samples(buffers.space, dimension, buffers.points))
        linear_part(dimension, buffers.points)
        dimension = restrict(buffers.space, dimension, buffers.points)
        if dimension == EMPTY:
            return count
    return add_zeros(problem, dimension, owner, buffers, out, count)


@kernel
def list_types(conditions: Conditions, frames: np.ndarray, buffers: Buffers, out: np.ndarray) -> int:
    """Write the types of some frames to `out`, a list of zeros. Returns their number, or `OVERFLOW`.

    A zero's owner is its row of `frames`.
    """
    count, none = signed(0), signed(0)
    for owner, frame in enumerate(frames):
        dimension = begin(buffers.space, (none, none), free_types(conditions.length, frame, buffers.space))
        dimension = solve(conditions, frame, signed(3), dimension, buffers.space, buffers.points)
        if dimension != EMPTY:
            count = _add_types(conditions, frames, owner, signed(SIGN_DIGIT), dimension, buffers, out, count)
            if count == OVERFLOW:
                break
    return count


@kernel
def list_real_types(
    conditions: Conditions, frames: np.ndarray, start: int, stop: int, buffers: Buffers, out: np.ndarray
) -> int:
    """As `list_types`, for real frames. Of the sigmas that digit 3 leaves each, numbers start..stop-1 are tried."""
    count, none = signed(0), signed(0)
    for owner, frame in enumerate(frames):
        first, second = free_types(conditions.length, frame, buffers.sigmas)
        dimension = begin(buffers.sigmas, (none, none), (first & LOW_HALF, none))
        of_sigmas = solve(conditions, frame, signed(3), dimension, buffers.sigmas, buffers.points)
        if of_sigmas == EMPTY:
            continue
        for choice in range(start, min(stop, 1 << of_sigmas)):
            dimension = begin(buffers.space, point_at(buffers.sigmas, choice), (first & ~LOW_HALF, second))
            dimension = solve(conditions, frame, signed(4), dimension, buffers.space, buffers.points)
            if dimension != EMPTY:
                count = _add_types(conditions, frames, owner, signed(REAL_SIGN_DIGIT), dimension, buffers, out, count)
                if count == OVERFLOW:
                    return OVERFLOW
    return count
