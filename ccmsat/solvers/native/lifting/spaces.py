"""Affine spaces over GF(2), and linear equations on them.

A space is an array of 3 x `COLUMNS` words. Column 0 is its *origin*, and the columns 1..dimension are its *directions*.
Each is a point, in the rows `FIRST` and `SECOND`. The row `VALUE` is for a word of equations, one a bit, which a
solution must make zero.

A list of points has the same three rows. To solve linear equations, list the `corners` of a space, evaluate the
equations there, and `restrict` the space.
"""

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.lanes import WORDS, lesser, load, store, where_set
from ccmsat.solvers.native.simd.memory import aligned

FIRST, SECOND, VALUE = range(3)
COLUMNS = 104
"""The origin and up to 96 directions, rounded up to whole lanes."""
_MOST_POINTS = 2112  # The origin, 64 directions and every two of them, rounded up likewise.
EMPTY = -1
"""The dimension of a space without points."""
OWNER, DIMENSION = 2, 3
FAMILY_WIDTH = 4
"""A list of families has a row for each origin and direction: `FIRST`, `SECOND`, `OWNER` and `DIMENSION`.

The owner is the number of whatever holds the pairs' other bits. A direction has `EMPTY` in place of the dimension.
"""


def empty_space() -> np.ndarray:
    """Room for a space."""
    return aligned((3, COLUMNS), np.int64)


def empty_points() -> np.ndarray:
    """Room for a list of points."""
    return aligned((3, _MOST_POINTS), np.int64)


@helper
def put(space: np.ndarray, column: int, first: int, second: int) -> None:
    """Set the origin, or a direction."""
    space[FIRST, np.uint64(column)], space[SECOND, np.uint64(column)] = first, second


@helper
def add_directions(space: np.ndarray, dimension: int, first: int, second: int) -> int:
    """Give the space a direction for each set bit of `first`, and then of `second`. Returns its new dimension."""
    while first:
        dimension += 1
        put(space, dimension, first & -first, signed(0))
        first &= first - 1
    while second:
        dimension += 1
        put(space, dimension, signed(0), second & -second)
        second &= second - 1
    return dimension


@helper
def point_at(space: np.ndarray, choice: int) -> tuple[int, int]:
    """The origin plus direction i + 1 for each set bit i of `choice`."""
    first, second = space[FIRST, 0], space[SECOND, 0]
    while choice:
        column = np.uint64(1 + lowest_bit(choice))
        first, second = first ^ space[FIRST, column], second ^ space[SECOND, column]
        choice &= choice - 1
    return first, second


@helper
def corners(space: np.ndarray, dimension: int, points: np.ndarray) -> int:
    """List the origin, and then the origin plus each direction. Returns their number."""
    for row in (FIRST, SECOND):
        origin = space[row, 0]
        for column in range(0, dimension + 1, WORDS):
            store(points[row], column, load(space[row], column) ^ origin)
        points[row, 0] = origin
    return dimension + 1


@helper
def take_values(space: np.ndarray, dimension: int, points: np.ndarray) -> None:
    """From the values at the corners, give the origin its own, and each direction the change that it makes."""
    at_origin = points[VALUE, 0]
    for column in range(0, dimension + 1, WORDS):
        store(space[VALUE], column, load(points[VALUE], column) ^ at_origin)
    space[VALUE, 0] = at_origin


@helper
def eliminate(space: np.ndarray, pivot: int, row: int, bit: int, last: int) -> None:
    """Add the column `pivot` to each of the columns 0..last that has `bit` in `row`. That makes the pivot itself 0."""
    first, second, value = space[FIRST, pivot], space[SECOND, pivot], space[VALUE, pivot]
    for column in range(0, last + 1, WORDS):
        flags = load(space, row * COLUMNS + column) & bit
        store(space, FIRST * COLUMNS + column, load(space, FIRST * COLUMNS + column) ^ where_set(flags, first))
        store(space, SECOND * COLUMNS + column, load(space, SECOND * COLUMNS + column) ^ where_set(flags, second))
        store(space, VALUE * COLUMNS + column, load(space, VALUE * COLUMNS + column) ^ where_set(flags, value))


@helper
def _without_zeros(space: np.ndarray, start: int, last: int) -> int:
    """Drop the columns start..last that are zero, keeping the order of the others. Returns their number."""
    kept = signed(0)
    for column in range(start, last + 1):
        first, second = space[FIRST, column], space[SECOND, column]
        put(space, start + kept, first, second)
        kept += 1 if first | second else 0
    return kept


@helper
def solve_by(space: np.ndarray, start: int, last: int) -> int:
    """Use the directions in the columns start..last to make the values of the origins before them 0, where they can.

    The directions that change no value remain, and their number is returned.
    """
    for column in range(last, start - 1, -1):
        value = space[VALUE, column]
        if value:
            eliminate(space, column, signed(VALUE), value & -value, column)
    return _without_zeros(space, start, last)


@helper
def restrict(space: np.ndarray, dimension: int, points: np.ndarray) -> int:
    """Keep the points at which linear equations hold, given their values at the corners. Returns the new dimension.

    A direction is only ever changed by later ones. So if the directions start at ever later quads, they still do.
    """
    take_values(space, dimension, points)
    left = solve_by(space, signed(1), dimension)
    return EMPTY if space[VALUE, 0] else left


@helper
def project(values: np.ndarray, count: int, along: np.ndarray, directions: int) -> None:
    """Apply to the first `count` values a linear map whose kernel is spanned by the first `directions` of `along`.

    Both arrays need room up to whole lanes, and `along` is overwritten. min(a, a ^ b) clears in a the highest bit of b.
    """
    rank = signed(0)
    for i in range(directions):
        pivot = along[i]
        if pivot:
            for j in range(i & -WORDS, directions, WORDS):
                words = load(along, j)
                store(along, j, lesser(words, words ^ pivot))
            along[np.uint64(rank)] = pivot
            rank += 1
    for j in range(0, count, WORDS):
        words = load(values, j)
        for i in range(rank):
            words = lesser(words, words ^ along[np.uint64(i)])
        store(values, j, words)


@helper
def write_family(space: np.ndarray, dimension: int, owner: int, out: np.ndarray, count: int) -> int:
    """Add a space to a list of families that has `count` rows. Returns the new count, or `OVERFLOW`."""
    if count + dimension >= len(out):
        return OVERFLOW
    for column in range(dimension + 1):
        row = np.uint64(count + column)
        out[row, FIRST], out[row, SECOND] = space[FIRST, column], space[SECOND, column]
        out[row, OWNER], out[row, DIMENSION] = owner, dimension if column == 0 else EMPTY
    return count + dimension + 1


@helper
def read_family(families: np.ndarray, row: int, space: np.ndarray) -> int:
    """Make a space of the family that starts at a row. Returns its dimension."""
    for column in range(families[row, DIMENSION] + 1):
        put(space, column, families[row + column, FIRST], families[row + column, SECOND])
    return families[row, DIMENSION]


def family_count(families: np.ndarray) -> int:
    """How many families a list holds."""
    return int(np.count_nonzero(families[:, DIMENSION] != EMPTY))


def parted(families: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The families of at most so many dimensions, and the others."""
    dimensions = families[families[:, DIMENSION] != EMPTY, DIMENSION]
    is_small = np.repeat(dimensions <= most, dimensions + 1)
    return families[is_small], families[~is_small]


def halved(families: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Two lists, with the points of each family that lack its first direction, and with those that have it."""
    origins = np.flatnonzero(families[:, DIMENSION] != EMPTY)
    lacking = families.copy()
    lacking[origins, DIMENSION] -= 1
    having = lacking.copy()
    having[origins, :OWNER] ^= families[origins + 1, :OWNER]
    return np.delete(lacking, origins + 1, axis=0), np.delete(having, origins + 1, axis=0)
