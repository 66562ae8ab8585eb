"""The zeros of quadratic equations on one space of any dimension, by a walk through all stems (`quadratic`).

The space's first directions become the outer variables. If its directions start at ever later quads, then the outermost
sidelobes hold no others, and can rule out most choices for them.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.candidates import FREE
from ccmsat.solvers.native.lifting.coefficients import MAX_VARIABLES, samples
from ccmsat.solvers.native.lifting.quadratic import MAX_OUTER, System, add_zeros, enter
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, empty_points, point_at, put

_LEAST_OUTER = 5  # So many fill the lanes.
_STEM_BITS = 8  # With fewer, setting up the lanes takes longer than the walk.


class Walker(NamedTuple):
    """One thread's buffers."""

    points: np.ndarray
    """A list of points."""
    system: System

    @classmethod
    def empty(cls) -> "Walker":
        """New buffers."""
        return cls(empty_points(), System.empty())


@helper
def _take_piece(space: np.ndarray, outer: int, inner: int, number: int, piece: np.ndarray) -> int:
    """Give `piece` the space's first `outer` directions, last, and before them the `inner` next. Returns its dimension.

    `number` chooses among those that follow. Zero directions fill the inner ones up to `FREE`.
    """
    filled = max(inner, FREE)
    put(piece, signed(0), *point_at(space, number << (outer + inner)))
    for column in range(1, inner + 1):
        put(piece, column, space[FIRST, outer + column], space[SECOND, outer + column])
    for column in range(inner + 1, filled + 1):
        put(piece, column, signed(0), signed(0))
    for column in range(1, outer + 1):
        put(piece, filled + column, space[FIRST, column], space[SECOND, column])
    return filled + outer


def exhausting(evaluate: Callable[..., None]) -> Callable[..., int]:
    """The search for one kind of equations. The helper evaluate(problem, points, count) gives points their values."""

    @helper
    def add_all_zeros(
        problem: Any, space: np.ndarray, dimension: int, owner: int, walker: Walker, out: np.ndarray, count: int
    ) -> int:
        """List the zeros of a space after `count` rows of `out`. Returns the new count, or `OVERFLOW`."""
        outer = min(dimension, MAX_OUTER, max(_LEAST_OUTER, dimension - FREE - _STEM_BITS))
        system, inner = walker.system, min(dimension, MAX_VARIABLES) - outer
        for number in range(1 << (dimension - outer - inner)):
            variables = _take_piece(space, outer, inner, number, system.candidates.space)
            evaluate(problem, walker.points, samples(system.candidates.space, variables, walker.points))
            enter(system, variables, walker.points)
            count = add_zeros(system, inner, outer, owner, out, count)
            if count == OVERFLOW:
                break
        return count

    return add_all_zeros
