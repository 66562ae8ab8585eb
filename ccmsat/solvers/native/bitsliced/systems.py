"""Gaussian elimination over GF(2), on a different linear system in every lane.

A system is a row of planes for each equation: a coefficient for each unknown, and then the constant. The lanes need
different pivots, so no row is ever swapped. Instead each lane adds to the first row the next one that has the unknown,
under a mask. The unknowns are taken `GROUP` at a time, which saves most of the stores.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.planes import Plane, empty_planes, everywhere, get, is_empty, plus_product, put

ROW = 50
"""The planes from one row to the next, for up to 49 unknowns. As a constant, it lets one register address many rows."""
GROUP = 4
"""How many rows one pass over a row adds to it."""
Masks = tuple[Plane, Plane, Plane, Plane]


class System(NamedTuple):
    """One thread's buffers."""

    equations: np.ndarray
    pivots: np.ndarray
    """Row j gives unknown j from the later ones: it is their sum with these coefficients, plus the constant."""
    bound: np.ndarray
    """Plane j marks the lanes where row j of the pivots counts. In the others, unknown j is free."""

    @classmethod
    def empty(cls) -> "System":
        """Room for fewer than `ROW` equations, and for groups that read past their last row."""
        return cls(empty_planes((ROW + 2 * GROUP) * ROW), empty_planes((ROW + GROUP) * ROW), empty_planes(ROW))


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
def _plus(plane: Plane, masks: Masks, added: Masks) -> Plane:
    """A plane plus four others, each under its mask."""
    plane = plus_product(plus_product(plane, masks[0], added[0]), masks[1], added[1])
    return plus_product(plus_product(plane, masks[2], added[2]), masks[3], added[3])


@helper
def _add(planes: np.ndarray, at: int, masks: Masks, added: Masks) -> None:
    """The same for a plane of an array."""
    put(planes, at, _plus(get(planes, at), masks, added))


@helper
def _column(planes: np.ndarray, at: int) -> Masks:
    """Four planes, one below another."""
    return _four(planes, at, signed(ROW), signed(GROUP))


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
    equations, pivots, at, row = system.equations, system.pivots, first * ROW, first + 1 + 2 * GROUP
    near_at, far_at, down = at + ROW, at + (1 + GROUP) * ROW, signed(ROW)
    near, lacking = _firsts(~get(equations, at + j), _four(equations, near_at + j, down, stop - first - 1))
    far, lacking = _firsts(lacking, _four(equations, far_at + j, down, stop - first - 1 - GROUP))
    for c in range(group, width):
        with_near = _plus(get(equations, at + c), near, _column(equations, near_at + c))
        put(pivots, j * ROW + c, _plus(with_near, far, _column(equations, far_at + c)))
    while row < stop and not is_empty(lacking):
        masks, lacking = _firsts(lacking, _four(equations, row * ROW + j, down, stop - row))
        for c in range(group, width):
            _add(pivots, j * ROW + c, masks, _column(equations, row * ROW + c))
        row += GROUP
    return ~lacking


@helper
def _apply_to_rows(system: System, width: int, at: int, four: bool, group: int, end: int) -> None:
    """Add the pivots group..end-1 to the later columns of two rows, or of `four`, from the plane `at` on."""
    equations, across = system.equations, signed(1)
    masks_0 = _four(equations, at + group, across, end - group)
    masks_1 = _four(equations, at + ROW + group, across, end - group)
    masks_2 = _four(equations, at + 2 * ROW + group, across, end - group)
    masks_3 = _four(equations, at + 3 * ROW + group, across, end - group)
    for c in range(end, width):
        pivots = _column(system.pivots, group * ROW + c)
        _add(equations, at + c, masks_0, pivots)
        _add(equations, at + ROW + c, masks_1, pivots)
        if four:
            _add(equations, at + 2 * ROW + c, masks_2, pivots)
            _add(equations, at + 3 * ROW + c, masks_3, pivots)


@helper
def _apply_pivots(system: System, width: int, first: int, stop: int, group: int, end: int) -> None:
    """Add them to the rows first..stop-1. The row after those may be changed too."""
    while stop - first > 2:
        _apply_to_rows(system, width, first * ROW, True, group, end)
        first += 4
    if first < stop:
        _apply_to_rows(system, width, first * ROW, False, group, end)


@helper
def _take_column(system: System, width: int, first: int, stop: int, group: int, place: int) -> int:
    """Find the pivot of the unknown j = `group` + `place`, if there is such an unknown. Returns the new first row.

    Column j first gets the group's earlier pivots. It then keeps the mask under which a row needs pivot j.
    """
    equations, pivots, j, across, down = system.equations, system.pivots, group + place, signed(1), signed(ROW)
    if j >= width - 1:
        return first
    if place:
        column = _four(pivots, group * ROW + j, down, place)
        for row in range(first, stop):
            _add(equations, row * ROW + j, column, _four(equations, row * ROW + group, across, place))
    bound = _gather_pivot(system, width, first, stop, group, j) if first < stop else everywhere(0)
    put(system.bound, j, bound)
    if place:
        earlier = _four(pivots, j * ROW + group, across, place)
        for c in range(j + 1, width):
            _add(pivots, j * ROW + c, earlier, _four(pivots, group * ROW + c, down, place))
    return first + is_empty(~bound)  # Only then has the first row been used up in every lane.


@helper
def _eliminate_group(system: System, width: int, first: int, stop: int, group: int) -> int:
    """Eliminate the unknowns from `group` on, `GROUP` at most. Returns the new first row.

    The columns after the group wait until all its pivots are known. The four calls are written out so that the
    compiler knows each place, and leaves out the empty masks.
    """
    first = _take_column(system, width, first, stop, group, signed(0))
    first = _take_column(system, width, first, stop, group, signed(1))
    first = _take_column(system, width, first, stop, group, signed(2))
    first = _take_column(system, width, first, stop, group, signed(3))
    _apply_pivots(system, width, first, stop, group, min(group + GROUP, width - 1))
    return first


@helper
def eliminate(system: System, equations: int, unknowns: int) -> Plane:
    """Fill the pivots from the equations, which are overwritten. Returns the lanes that have a solution."""
    first = signed(0)
    for group in range(0, unknowns, GROUP):
        first = _eliminate_group(system, unknowns + 1, first, equations, group)
    solvable = everywhere(1)
    for row in range(first, equations):
        solvable &= ~get(system.equations, row * ROW + unknowns)
    return solvable
