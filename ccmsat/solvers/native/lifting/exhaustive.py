"""The zeros of quadratic equations on one space of any dimension, by a walk through all stems (`quadratic`)."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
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
from ccmsat.solvers.native.lifting.spaces import empty_points, take_piece
from ccmsat.solvers.native.simd.bits import low_bits
from ccmsat.solvers.native.simd.lanes import SHORTS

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


class Walker(NamedTuple):
    """One thread's buffers."""

    points: np.ndarray
    """A list of points."""
    routes: np.ndarray
    """As `_all_routes` gives them."""
    systems: Systems
    like: Like
    """As long as there are free variables."""

    @classmethod
    def empty(cls, free: int) -> "Walker":
        """New buffers, for so many free variables."""
        return cls(empty_points(), _all_routes(), Systems.empty(len(_all_routes())), (0,) * free)


def exhausting(evaluate: Callable[..., None]) -> Callable[..., int]:
    """The search for one kind of equations. The helper evaluate(problem, points, count) gives points their values."""

    @helper
    def add_all_zeros(
        problem: Any, space: np.ndarray, dimension: int, owner: int, walker: Walker, out: np.ndarray, count: int
    ) -> int:
        """List the zeros of a space after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

        A small space is filled up with zero directions, and a large one is taken in pieces.
        """
        systems, like, least = walker.systems, walker.like, len(walker.like) + LANE_VARIABLES
        inner = min(dimension, least + _MAX_STEM_BITS)
        variables, piece = max(inner, least), systems.spaces[0]
        route, shared = walker.routes[_route(variables - least)], variables - LANE_VARIABLES
        systems.owners[0] = owner
        for outer in range(1 << (dimension - inner)):
            take_piece(space, inner, outer, piece, variables)
            evaluate(problem, walker.points, samples(piece, variables, walker.points))
            enter_in_all_lanes(systems, variables, like, walker.points)
            count = add_zeros(systems, route, like, low_bits(signed(SHORTS)), shared, inner, out, count)
            if count == OVERFLOW:
                break
        return count

    return add_all_zeros
