"""Gaussian elimination over GF(2), on a different linear system in every lane.

A system is a row of planes for each equation: a coefficient for each unknown, and then the constant. The lanes need
different pivots, so no row is ever swapped. Instead each lane adds to the first row the next one that has the unknown,
under a mask. The unknowns are taken `GROUP` at a time, which saves most of the stores.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.planes import Plane, empty_planes, everywhere, get, is_empty, put

GROUP = 4
"""How many rows one pass over a row adds to it."""
Masks = tuple[Plane, Plane, Plane, Plane]


class System(NamedTuple):
    """One thread's buffers. With u unknowns, a row is u + 1 planes, and the rows follow one another."""

    equations: np.ndarray
    pivots: np.ndarray
    """Row j gives unknown j from the later ones: it is their sum with these coefficients, plus the constant."""
    bound: np.ndarray
    """Plane j marks the lanes where row j of the pivots counts. In the others, unknown j is free."""

    @classmethod
    def empty(cls, equations: int, unknowns: int) -> "System":
        """Room for systems up to this size, and for groups that read past their last row."""
        width = unknowns + 1
        return cls(
            empty_planes((equations + 2 * GROUP) * width), empty_planes((width + GROUP) * width), empty_planes(width)
        )


@helper
def _four(planes: np.ndarray, start: int, step: int, count: int) -> Masks:
    """Four planes, `step` apart. Those after the first `count` are empty."""
    nothing = everywhere(0)
    return (
        get(planes, start) if count > 0 else nothing,
        get(planes, start + step) if count > 1 else nothing,
        get(planes, start + 2 * step) if count > 2 else nothing,
        get(planes, start + 3 * step) if count > 3 else nothing,
    )


@helper
def _sum(masks: Masks, planes: np.ndarray, at: int, width: int) -> Plane:
    """The sum of one column of four rows, each under its mask."""
    upper = (masks[0] & get(planes, at)) ^ (masks[1] & get(planes, at + width))
    return upper ^ ((masks[2] & get(planes, at + 2 * width)) ^ (masks[3] & get(planes, at + 3 * width)))


@helper
def _firsts(lacking: Plane, column: Masks) -> tuple[Masks, Plane]:
    """Masks that give each lacking lane the first of four rows with the unknown, and the lanes that still lack it."""
    a, b, c, d = column
    return (
        lacking & a,
        lacking & ~a & b,
        lacking & ~a & ~b & c,
        lacking & ~a & ~b & ~c & d,
    ), lacking & ~a & ~b & ~c & ~d


@helper
def _gather_pivot(system: System, width: int, first: int, stop: int, group: int, j: int) -> Plane:
    """Make pivot row j from the rows first..stop-1, from the column `group` on. Returns the lanes where j is bound.

    Two groups of rows are nearly always needed, so they share one pass.
    """
    equations, pivots, at, row = system.equations, system.pivots, first * width, first + 1 + 2 * GROUP
    near_at, far_at = at + width, at + (1 + GROUP) * width
    near, lacking = _firsts(~get(equations, at + j), _four(equations, near_at + j, width, stop - first - 1))
    far, lacking = _firsts(lacking, _four(equations, far_at + j, width, stop - first - 1 - GROUP))
    for c in range(group, width):
        added = _sum(near, equations, near_at + c, width) ^ _sum(far, equations, far_at + c, width)
        put(pivots, j * width + c, get(equations, at + c) ^ added)
    while row < stop and not is_empty(lacking):
        masks, lacking = _firsts(lacking, _four(equations, row * width + j, width, stop - row))
        for c in range(group, width):
            put(pivots, j * width + c, get(pivots, j * width + c) ^ _sum(masks, equations, row * width + c, width))
        row += GROUP
    return ~lacking


@helper
def _apply_pivots(system: System, width: int, first: int, stop: int, group: int, end: int) -> None:
    """Add the pivots group..end-1 to the later columns of the rows first..stop-1. Two rows share a pass."""
    equations, pivots = system.equations, system.pivots
    for row in range(first, stop, 2):
        upper, lower = row * width, (row + 1) * width
        above, below = (
            _four(equations, upper + group, signed(1), end - group),
            _four(equations, lower + group, signed(1), end - group),
        )
        for c in range(end, width):
            one, other = _sum(above, pivots, group * width + c, width), _sum(below, pivots, group * width + c, width)
            put(equations, upper + c, get(equations, upper + c) ^ one)
            put(equations, lower + c, get(equations, lower + c) ^ other)


@helper
def _eliminate_group(system: System, width: int, first: int, stop: int, group: int) -> int:
    """Eliminate the unknowns from `group` on, `GROUP` at most. Returns the new first row.

    Just before its turn, column j gets the group's earlier pivots. It then keeps the mask under which a row needs
    pivot j. The columns after the group wait until all its pivots are known.
    """
    equations, pivots = system.equations, system.pivots
    end = min(group + GROUP, width - 1)
    for j in range(group, end):
        if j > group:
            column = _four(pivots, group * width + j, width, j - group)
            for row in range(first, stop):
                at = row * width
                put(equations, at + j, get(equations, at + j) ^ _sum(column, equations, at + group, signed(1)))
        bound = _gather_pivot(system, width, first, stop, group, j) if first < stop else everywhere(0)
        put(system.bound, j, bound)
        if j > group:
            earlier = _four(pivots, j * width + group, signed(1), j - group)
            for c in range(j + 1, width):
                put(pivots, j * width + c, get(pivots, j * width + c) ^ _sum(earlier, pivots, group * width + c, width))
        if is_empty(~bound):  # Only then has the first row been used up in every lane.
            first += 1
    _apply_pivots(system, width, first, stop, group, end)
    return first


@helper
def eliminate(system: System, equations: int, unknowns: int) -> Plane:
    """Fill the pivots from the equations, which are overwritten. Returns the lanes that have a solution."""
    width, first = unknowns + 1, signed(0)
    for group in range(0, unknowns, GROUP):
        first = _eliminate_group(system, width, first, equations, group)
    solvable = everywhere(1)
    for row in range(first, equations):
        solvable &= ~get(system.equations, row * width + unknowns)
    return solvable
