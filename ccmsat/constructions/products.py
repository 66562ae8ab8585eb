"""Constructions that turn CCMs into a larger CCM. Different p are lifted to their common order.

Read a code as a polynomial and write x* for its conjugate reversal: a set is complementary when the sum of
x x* over its codes is a constant. Each construction is an identity between such sums.

>>> pair = Matrix([[0, 0], [0, 1]], p=2)
>>> print(kronecker(pair, pair).size, "|", turyn(pair, pair).size, "|", add_lengths(pair, pair, 2).size)
2-phase 4 x 4 | 2-phase 4 x 2 | 2-phase 4 x 4
"""

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.matrix import Matrix, as_matrix, common_order
from ccmsat.algebra.size import MAX_ENTRIES, whole_number
from ccmsat.errors import InputError, TooLargeError


def require_buildable(n: int, k: int) -> None:
    """Refuse a result with too many entries."""
    if n * k > MAX_ENTRIES:
        raise TooLargeError(f"a {n} x {k} matrix is past the limit of {MAX_ENTRIES:,} entries")


def kronecker(first: Matrix | ArrayLike, second: Matrix | ArrayLike) -> Matrix:
    """The Kronecker product.

    Args:
        first: A `Matrix`, or an N x K table of roots of unity.
        second: Another. If its p differs, both are taken over their common p.

    Returns:
        The N1 N2 x K1 K2 matrix. It is a CCM if both are.

    Raises:
        InputError: If the entries are no roots of unity.
        TooLargeError: If the result would have more than 4,194,304 entries.
    """
    first, second = common_order(first, second)
    n, k = first.n * second.n, first.k * second.k
    require_buildable(n, k)
    return Matrix((first.exponents[:, None, :, None] + second.exponents[None, :, None, :]).reshape(n, k), first.p)


def concatenate(first: Matrix | ArrayLike, second: Matrix | ArrayLike) -> Matrix:
    """Set the codes of two matrices side by side.

    Args:
        first: A `Matrix`, or an N x K table of roots of unity.
        second: Another. If its p differs, both are taken over their common p.

    Returns:
        The N x (K1 + K2) matrix. It is a CCM if both are.

    Raises:
        InputError: If the lengths differ, or the entries are no roots of unity.
    """
    first, second = common_order(first, second)
    if first.n != second.n:
        raise InputError(f"concatenation needs codes of one length, not {first.n} and {second.n}")
    return Matrix.from_columns(first.columns + second.columns, first.p)


def fourier_rows(n: int, k: int, p: int) -> Matrix:
    """The first N rows of the K x K Fourier matrix, which are orthogonal. K divides p."""
    return Matrix(np.outer(np.arange(n), np.arange(k)) * (p // k), p)


def multiply_length(matrix: Matrix, q: int) -> Matrix:
    """Golay's doubling for q = 2, and its like for any q dividing K and p: q N x K.

    Each q codes are joined end to end in q ways, weighted by the columns of the q x q Fourier matrix.
    """
    blocks = matrix.exponents.reshape(matrix.n, -1, q).transpose(2, 0, 1)
    weights = fourier_rows(q, q, matrix.p).exponents
    return Matrix((blocks[..., None] + weights[:, None, None, :]).reshape(q * matrix.n, matrix.k), matrix.p)


def add_lengths(first: Matrix, second: Matrix, q: int) -> Matrix:
    """From two sets of K codes, (N1 + N2) x q K: each code of `first`, then its fellow times each q-th root."""
    first, second = common_order(first, second)
    turns = np.tile(np.arange(q) * (first.p // q), first.k)
    return Matrix(np.vstack([first.exponents.repeat(q, axis=1), second.exponents.repeat(q, axis=1) + turns]), first.p)


def star(code: np.ndarray) -> np.ndarray:
    """The conjugate reversal of a code of values."""
    return code[::-1].conj()


def lagrange(x: np.ndarray, y: np.ndarray, c: np.ndarray, d: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pair (x c + y d, y* c - x* d), whose power is that of (x, y) times that of (c, d)."""
    return np.kron(x, c) + np.kron(y, d), np.kron(star(y), c) - np.kron(star(x), d)


def _disjoint(binary: Matrix) -> tuple[np.ndarray, np.ndarray]:
    """Half the sum and half the difference of a binary pair: complementary, and never both nonzero."""
    a, b = binary.to_complex().T
    return (a + b) / 2, (a - b) / 2


def turyn(binary: Matrix, matrix: Matrix) -> Matrix:
    """Turyn's product of a binary pair of length G with an N x K matrix, K and p even: G N x K."""
    codes = matrix.to_complex().T
    pairs = [lagrange(*_disjoint(binary), c, d) for c, d in zip(codes[::2], codes[1::2], strict=True)]
    return Matrix.from_complex(np.vstack(pairs).T, matrix.p)


def triple_product(binary: Matrix, first: Matrix, second: Matrix) -> Matrix:
    """From a binary pair of length G > 1 and two pairs, a pair of length G N1 N2.

    This is the product of Craigen, Holzmann and Kharaghani. In a binary pair the supports of the half sum and
    the half difference mirror each other, so they can be halved once more and multiplied in twice.
    """
    first, second = common_order(first, second)
    s, t = _disjoint(binary)
    sparse = lagrange((s + star(t)) / 2, (s - star(t)) / 2, *first.to_complex().T)
    return Matrix.from_complex(np.array(lagrange(*sparse, *second.to_complex().T)).T, first.p)


def pulse_train(matrix: Matrix | ArrayLike, order: int) -> Matrix:
    """The K^(order + 1) pulses of the Thue-Morse train, as columns. Their sidelobes vanish to that order in Doppler.

    Pulse n sends the code numbered by the sum of n's digits in base K, modulo K (Nguyen and Coxson, arXiv 1406.2076).

    Args:
        matrix: A `Matrix`, or an N x K table of roots of unity.
        order: The order in Doppler to which the sidelobes vanish.

    Returns:
        The N x K^(order + 1) matrix.

    Raises:
        InputError: If the order is no valid whole number, or the entries are no roots of unity.
        TooLargeError: If the result would have more than 4,194,304 entries.

    >>> pulse_train(Matrix([[0, 1]], p=2), 2)
    Matrix([[0, 1, 1, 0, 1, 0, 0, 1]], p=2)
    """
    matrix, order = as_matrix(matrix), whole_number("the order", order, 0)
    numbers = codes = np.arange(matrix.k)
    for _ in range(order if matrix.k > 1 else 0):
        if matrix.n * len(numbers) * matrix.k > MAX_ENTRIES:
            raise TooLargeError(f"a train of order {order} is past the limit of {MAX_ENTRIES:,} entries; lower it")
        numbers = np.add.outer(codes, numbers).ravel() % matrix.k
    return Matrix(matrix.exponents[:, numbers], matrix.p)
