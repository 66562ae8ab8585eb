"""Sets in which no code is a multiple of another. Sending one code twice wastes a pulse or a channel."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

from ccmsat.algebra.canonical import moved, reversal
from ccmsat.algebra.matrix import Column, Matrix
from ccmsat.clock import Deadline
from ccmsat.constructions.base_sequences import rejoined
from ccmsat.constructions.planner import Planner, Route

MAX_TRIES = 300
PATIENCE_SECONDS = 1
_MAX_ROUTES = 12


def repeats(matrix: Matrix) -> int:
    """How many codes are multiples of an earlier one."""
    return matrix.k - len({moved(column, (1, 0), matrix.p) for column in matrix.columns})


def unavoidable_repeats(matrix: Matrix) -> int:
    """A lower bound for the size, from the number of codes that there are."""
    return max(0, matrix.k - matrix.p ** min(matrix.n - 1, matrix.k))


def spread(matrix: Matrix) -> Matrix:
    """The member of the class with a first row of ones in which a code that comes again is reversed."""
    columns: dict[int, Column] = {}
    seen = set[Column]()
    for c, column in enumerate(moved(column, (1, 0), matrix.p) for column in matrix.columns):
        columns[c] = reversal(column, matrix.p) if column in seen else column
        seen.add(columns[c])
    return Matrix.from_columns(columns.values(), matrix.p)


def variants(planner: Planner, route: Route) -> Iterator[tuple[Matrix, Route]]:
    """Ever more sets of a route's size, the same ones in every run; the first is by that route as it stands."""
    yield route.build(), route
    random = Random(0)
    for other in cycle(list(islice(planner.routes(route.size), _MAX_ROUTES)) or [route]):
        yield rejoined(other.build(random), random), other


def most_varied(planner: Planner, route: Route) -> tuple[Matrix, Route]:
    """The set with the fewest repeats that a short while turns up."""
    best, deadline = None, Deadline.after(PATIENCE_SECONDS)
    for matrix, way in islice(variants(planner, route), MAX_TRIES):
        matrix = spread(matrix)
        best = (matrix, way) if best is None or repeats(matrix) < repeats(best[0]) else best
        if repeats(matrix) == unavoidable_repeats(matrix) or deadline.passed:
            break
    assert best is not None
    return best
