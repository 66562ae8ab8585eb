"""The zeros of quadratic equations on one space of any dimension, by a walk through all stems (`quadratic`)."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.quadratic import (
    LANE_VARIABLES,
    MAX_VARIABLES,
    Like,
    System,
    add_zeros,
    enter,
    samples,
)
from ccmsat.solvers.native.lifting.spaces import empty_points, take_piece


class Walker(NamedTuple):
    """One thread's buffers."""

    points: np.ndarray
    """A list of points."""
    system: System
    like: Like
    """As long as there are free variables."""

    @classmethod
    def empty(cls, free: int) -> "Walker":
        """New buffers, for so many free variables."""
        return cls(empty_points(), System.empty(), (0,) * free)


def exhausting(evaluate: Callable[..., None]) -> Callable[..., int]:
    """The search for one kind of equations. The helper evaluate(problem, points, count) gives points their values."""

    @helper
    def add_all_zeros(
        problem: Any, space: np.ndarray, dimension: int, owner: int, walker: Walker, out: np.ndarray, count: int
    ) -> int:
        """List the zeros of a space after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

        A small space is filled up with zero directions, and a large one is taken in pieces.
        """
        system, like, inner = walker.system, walker.like, min(dimension, MAX_VARIABLES)
        variables = max(inner, len(like) + LANE_VARIABLES)
        for outer in range(1 << (dimension - inner)):
            take_piece(space, inner, outer, system.space, variables)
            evaluate(problem, walker.points, samples(system.space, variables, walker.points))
            enter(system, variables, like, walker.points)
            count = add_zeros(system, variables, like, inner, owner, out, count)
            if count == OVERFLOW:
                break
        return count

    return add_all_zeros
