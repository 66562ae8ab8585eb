"""Stage 2: the types that meet the linear digits, and for which some signs meet the next digit too.

That next digit, the *sign digit*, is 4, or for a real frame 5. The linear digits leave a space of about N/2 - 4
dimensions. A sign adds a word to the sign digits that is the same all over that space. Modulo those words, the sign
digits are about N/2 quadratic equations on it.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.quadratic import (
    LANE_VARIABLES,
    LEAF_BITS,
    Like,
    Systems,
    add_zeros,
    enter_in_all_lanes,
    route_through,
    samples,
)
from ccmsat.solvers.native.lifting.quaternary.digits import HALF, LOW_HALF, evaluate
from ccmsat.solvers.native.lifting.quaternary.symmetry import free_types
from ccmsat.solvers.native.lifting.spaces import (
    COLUMNS,
    EMPTY,
    FIRST,
    SECOND,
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
from ccmsat.solvers.native.simd.bits import low_bits
from ccmsat.solvers.native.simd.lanes import SHORTS

SIGN_DIGIT, REAL_SIGN_DIGIT = 4, 5
_MAX_STEM_BITS = 16


@cache
def _all_routes() -> np.ndarray:
    """Those through all stems of 0 to 3 bits, a step each. Then the longest, of which the others are beginnings."""
    return np.concatenate([route_through(np.arange(1 << bits)) for bits in (*range(LEAF_BITS), _MAX_STEM_BITS)])


@helper
def _route(bits: int) -> slice:
    """The part of `_all_routes` that goes through all stems of so many bits."""
    start = min(bits, LEAF_BITS)
    return slice(start, start + (1 << (bits - start)))


class Buffers(NamedTuple):
    """One thread's."""

    space: np.ndarray
    sigmas: np.ndarray
    """A second space, for real frames."""
    points: np.ndarray
    sign_words: np.ndarray
    """2 x `COLUMNS`: what each sign adds to the digits 4, and room for a copy."""
    routes: np.ndarray
    """As `_all_routes` gives them."""
    systems: Systems
    like: Like
    """As long as there are free variables."""

    @classmethod
    def empty(cls, free: int) -> "Buffers":
        """New buffers, for so many free variables."""
        routes = _all_routes()
        sign_words = np.zeros((2, COLUMNS), np.int64)
        return cls(
            empty_space(), empty_space(), empty_points(), sign_words, routes, Systems.empty(len(routes)), (0,) * free
        )


@helper
def free_signs(length: int) -> int:
    """The signs of all quads but the first, which negating both codes makes 0, as the second word of a point."""
    return (low_bits((length + 1) // 2) - 1) << HALF


@kernel
def solve(length: int, frame: np.ndarray, digit: int, dimension: int, space: np.ndarray, points: np.ndarray) -> int:
    """Keep the points of a space that meet a digit which is linear on it. Returns the dimension, or `EMPTY`.

    `frame` is d, e and tau. `points` is scratch for a list of points.
    """
    evaluate(length, frame, digit, points, corners(space, dimension, points))
    return restrict(space, dimension, points)


@helper
def begin(space: np.ndarray, origin: tuple[int, int], free: tuple[int, int]) -> int:
    """Make a space from a point, with a direction for each set bit of `free`. Returns its dimension."""
    put(space, signed(0), *origin)
    return add_directions(space, signed(0), *free)


@helper
def _list_sign_words(length: int, frame: np.ndarray, digit: int, buffers: Buffers) -> int:
    """Fill the first row of `sign_words`, at the origin of `buffers.space`. Returns their number."""
    space, points = buffers.systems.spaces[0], buffers.points
    signs = begin(space, point_at(buffers.space, signed(0)), (signed(0), free_signs(length)))
    evaluate(length, frame, digit, points, corners(space, signs, points))
    for sign in range(signs):
        buffers.sign_words[0, sign] = points[VALUE, 1 + sign] ^ points[VALUE, 0]
    return signs


@helper
def _enter_system(length: int, frame: np.ndarray, digit: int, variables: int, signs: int, buffers: Buffers) -> None:
    """The sign digits modulo the signs' words, on the space of system 0."""
    count = samples(buffers.systems.spaces[0], variables, buffers.points)
    evaluate(length, frame, digit, buffers.points, count)
    for sign in range(signs):
        buffers.sign_words[1, sign] = buffers.sign_words[0, sign]
    project(buffers.points[VALUE], count, buffers.sign_words[1], signs)
    enter_in_all_lanes(buffers.systems, variables, buffers.like, buffers.points)


@kernel
def _add_types(
    length: int, frame: np.ndarray, digit: int, dimension: int, buffers: Buffers, out: np.ndarray, count: int
) -> int:
    """List the zeros in `buffers.space` after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

    A small space is filled up with zero directions, and a large one is taken in pieces. `frame` is d, e and tau.
    """
    space, piece = buffers.space, buffers.systems.spaces[0]
    signs = _list_sign_words(length, frame, digit, buffers)
    least = len(buffers.like) + LANE_VARIABLES
    inner = min(dimension, least + _MAX_STEM_BITS)
    variables = max(inner, least)
    for column in range(1, variables + 1):
        if column <= inner:
            put(piece, column, space[FIRST, column], space[SECOND, column])
        else:
            put(piece, column, signed(0), signed(0))
    route, shared = buffers.routes[_route(variables - least)], variables - LANE_VARIABLES
    for outer in range(1 << (dimension - inner)):
        piece[FIRST, 0], piece[SECOND, 0] = point_at(space, outer << inner)
        _enter_system(length, frame, digit, variables, signs, buffers)
        count = add_zeros(buffers.systems, route, buffers.like, low_bits(signed(SHORTS)), shared, inner, out, count)
        if count == OVERFLOW:
            break
    return count


@kernel
def list_types(length: int, frames: np.ndarray, buffers: Buffers, out: np.ndarray) -> int:
    """Write the types of some frames to `out`, a list of zeros. Returns their number, or `OVERFLOW`.

    A zero's owner is its row of `frames`.
    """
    count, none = signed(0), signed(0)
    for owner, frame in enumerate(frames):
        dimension = begin(buffers.space, (none, none), free_types(length, frame, buffers.space))
        dimension = solve(length, frame, signed(3), dimension, buffers.space, buffers.points)
        if dimension != EMPTY:
            buffers.systems.owners[0] = owner
            count = _add_types(length, frame, signed(SIGN_DIGIT), dimension, buffers, out, count)
            if count == OVERFLOW:
                break
    return count


@kernel
def list_real_types(length: int, frames: np.ndarray, start: int, stop: int, buffers: Buffers, out: np.ndarray) -> int:
    """As `list_types`, for real frames. Of the sigmas that digit 3 leaves each, numbers start..stop-1 are tried."""
    count, none = signed(0), signed(0)
    for owner, frame in enumerate(frames):
        first, second = free_types(length, frame, buffers.sigmas)
        dimension = begin(buffers.sigmas, (none, none), (first & LOW_HALF, none))
        of_sigmas = solve(length, frame, signed(3), dimension, buffers.sigmas, buffers.points)
        if of_sigmas == EMPTY:
            continue
        buffers.systems.owners[0] = owner
        for choice in range(start, min(stop, 1 << of_sigmas)):
            dimension = begin(buffers.space, point_at(buffers.sigmas, choice), (first & ~LOW_HALF, second))
            dimension = solve(length, frame, signed(4), dimension, buffers.space, buffers.points)
            if dimension != EMPTY:
                count = _add_types(length, frame, signed(REAL_SIGN_DIGIT), dimension, buffers, out, count)
                if count == OVERFLOW:
                    return OVERFLOW
    return count
