"""Canonical forms and orbit sizes under the five symmetries.

A column's *form* is the lexicographically smaller of the column and its conjugate reversal, each shifted to
start at exponent 0. Conjugation and progressive multiplication give 2p *images* of a matrix. The canonical
form is the least image once its columns are replaced by their forms and sorted. It is part of the file
format and never changes.

>>> canonical_form(Matrix([[2, 1], [1, 2]], p=4))
Matrix([[0, 0], [0, 2]], p=4)
>>> orbit_size(Matrix([[2, 1], [1, 2]], p=4))
64
"""

from collections import Counter
from math import factorial, prod

from numpy.typing import ArrayLike

from ccmsat.algebra.matrix import Column, Matrix, as_matrix
from ccmsat.algebra.size import Size, as_size

Move = tuple[int, int]
"""(sign, step), which sends the exponent e in row i to sign * e + step * i."""


def moves(p: int) -> list[Move]:
    """The 2p moves, the identity first."""
    return [(sign, step) for sign in (1, -1) for step in range(p)]


def distinct_moves(p: int) -> list[Move]:
    """The moves, less conjugation where it changes nothing."""
    return moves(p)[: 2 if p == 2 else None]


def moved(column: Column, move: Move, p: int) -> Column:
    """The column after `move`, shifted to start at 0."""
    sign, step = move
    return tuple([(sign * (e - column[0]) + step * i) % p for i, e in enumerate(column)])


def reversal(column: Column, p: int) -> Column:
    """The conjugate reversal, shifted to start at 0."""
    return tuple([(column[-1] - e) % p for e in reversed(column)])


def form(column: Column, p: int, move: Move = (1, 0)) -> Column:
    """The form of the column after `move`."""
    column = moved(column, move, p)
    return min(column, reversal(column, p))


def least_image(matrix: Matrix) -> tuple[list[Column], list[Move]]:
    """The columns of the canonical form, and every move that leads to it.

    The least image starts (0, 0, ...), so only moves that cancel some column's first or last step can win.
    """
    p = matrix.p
    candidates = moves(p)
    if matrix.n > 1:
        steps = {(c[i] - c[i - 1]) % p for c in matrix.columns for i in (1, -1)}
        candidates = [(sign, -sign * step % p) for sign in (1, -1) for step in sorted(steps)]
    images = {move: sorted(form(column, p, move) for column in matrix.columns) for move in candidates}
    least = min(images.values())
    return least, [move for move, image in images.items() if image == least]


def canonical_form(matrix: Matrix | ArrayLike) -> Matrix:
    """The one representative of the matrix's equivalence class.

    Args:
        matrix: A `Matrix`, or an N x K table of roots of unity.

    Returns:
        The least member of the class. Two matrices are equivalent exactly if this is the same.

    Raises:
        InputError: If the entries are no roots of unity.
    """
    matrix = as_matrix(matrix)
    return Matrix.from_columns(least_image(matrix)[0], matrix.p)


def order_bound(size: Size) -> int:
    """2^(K+1) p^(K+1) K!: the number of normal forms of symmetries, and so a bound on the group's order.

    Args:
        size: A `Size`, or (N, K, p).

    Returns:
        The bound.

    Raises:
        InputError: If the size is not valid.
    """
    size = as_size(size)
    return (2 * size.p) ** (size.k + 1) * factorial(size.k)


def fixing_count(matrix: Matrix) -> int:
    """How many of the `order_bound` normal forms leave the matrix as it is."""
    columns, least_moves = least_image(matrix)
    repeats = prod(factorial(count) for count in Counter(columns).values())
    return len(least_moves) * repeats * 2 ** sum(c == reversal(c, matrix.p) for c in columns)


def orbit_size(matrix: Matrix | ArrayLike) -> int:
    """The number of matrices equivalent to this one, itself included.

    Args:
        matrix: A `Matrix`, or an N x K table of roots of unity.

    Returns:
        The number, which may outgrow 64 bits.

    Raises:
        InputError: If the entries are no roots of unity.
    """
    matrix = as_matrix(matrix)
    return order_bound(matrix.size) // fixing_count(matrix)
