"""Correlations and the CCM test.

A code a has the aperiodic autocorrelation A(j) = sum over i of a[i] conj(a[i + j]). A matrix is a CCM when
its columns' autocorrelations add up to zero at every shift j = 1..N-1.

>>> golay = Matrix([[0, 0], [0, 0], [1, 0], [0, 1]], p=2)
>>> row_correlation(golay).real.tolist()
[8.0, 0.0, 0.0, 0.0]
>>> is_ccm(golay)
True
"""

from collections.abc import Iterator, Sequence
from math import gcd
from numbers import Number

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.matrix import Matrix, as_table, common_order
from ccmsat.algebra.size import least_zero
from ccmsat.errors import InputError, TooLargeError

_POINTS_AT_ONCE = 1 << 18
_MAX_COUNTS = 1 << 25


def _is_vector(matrix: Matrix | ArrayLike) -> bool:
    if isinstance(matrix, list | tuple):
        return all(isinstance(entry, Number) for entry in matrix)
    return isinstance(matrix, np.ndarray) and matrix.ndim == 1


def entries(matrix: Matrix | ArrayLike) -> np.ndarray:
    """The complex N x K entries of a `Matrix`, or of any table of numbers. A vector is one code."""
    if isinstance(matrix, Matrix):
        return matrix.to_complex()
    return as_table(np.asarray(matrix)[:, None] if _is_vector(matrix) else matrix).astype(complex)


def autocorrelation(matrix: Matrix | ArrayLike) -> np.ndarray:
    """Each code's aperiodic autocorrelation, A(j) = the sum over i of a[i] conj(a[i + j]).

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        Complex values for j = 0..N-1: N x K for a matrix, and N for one code. A(-j) is the conjugate of A(j).

    Raises:
        InputError: If an argument is no table of numbers.
    """
    if _is_vector(matrix):
        return autocorrelation(entries(matrix))[:, 0]
    values = entries(matrix)
    power = np.abs(np.fft.fft(values, 2 * len(values), axis=0)) ** 2
    result = np.fft.ifft(power, axis=0)[: len(values)].conj()
    return np.rint(result) + 0 if np.array_equal(values, np.rint(values)) else result


def row_correlation(matrix: Matrix | ArrayLike) -> np.ndarray:
    """R(j): the sum of the columns' autocorrelations, and of the Gramian's j-th diagonal.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        N complex values, for j = 0..N-1.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    values = entries(matrix)
    step = max(1, _POINTS_AT_ONCE // len(values))
    return np.sum(
        [autocorrelation(values[:, c : c + step]).sum(axis=1) for c in range(0, values.shape[1], step)], axis=0
    )


def row_gramian(matrix: Matrix | ArrayLike) -> np.ndarray:
    """The inner products of the rows.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        The N x N complex product M M*.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    values = entries(matrix)
    return values @ values.conj().T


def _summed_sidelobes(exponents: np.ndarray, table: np.ndarray) -> np.ndarray:
    """Matrices x (N - 1): R(j), up to conjugation, when exponent e stands for table[e]."""
    count, n, k = exponents.shape
    power, step = np.zeros((count, 2 * n)), max(1, _POINTS_AT_ONCE // (count * n))
    for start in range(0, k, step):
        spectra = np.fft.fft(table[exponents[:, :, start : start + step].transpose(0, 2, 1)], 2 * n)
        power += np.einsum("mcf,mcf->mf", spectra.real, spectra.real)
        power += np.einsum("mcf,mcf->mf", spectra.imag, spectra.imag)
        del spectra
    return np.fft.rfft(power)[:, 1:n] / (2 * n)


def _galois(p: int) -> list[int]:
    """The a for which w -> w^a is an automorphism, one of each two that are complex conjugates."""
    return [a for a in range(1, p // 2 + 1) if gcd(a, p) == 1]


def conjugates(matrix: Matrix) -> Iterator[np.ndarray]:
    """The entries under each w -> w^a. An integer sum of their products is 0 if it is below 1/2 in all of these."""
    exponents = matrix.exponents
    return (roots(matrix.p)[a * exponents % matrix.p] for a in _galois(matrix.p))


def nonzero_sidelobes(exponents: np.ndarray, p: int) -> np.ndarray:
    """For matrices x N x K exponents, exactly which of R(1), ..., R(N-1) are not zero.

    R(j) is an algebraic integer, so unless it is zero, one of its Galois conjugates has modulus 1 or more. Those are
    the R(j) of the matrix with w^a for w, a prime to p. The FFT errs by about N K log N / 2^53, far below 1/2.
    """
    count, n, _ = exponents.shape
    if n * p > _MAX_COUNTS:
        raise TooLargeError(f"the exact test needs N p <= {_MAX_COUNTS}, and this matrix has {n * p}")
    nonzero = np.zeros((count, n - 1), bool)
    for a in _galois(p):
        nonzero |= abs(_summed_sidelobes(exponents, roots(p)[a * np.arange(p) % p])) > 0.5
    return nonzero


def failing_shifts(matrix: Matrix | ArrayLike, tolerance: float = 0.0) -> list[int]:
    """The shifts at which the sidelobes do not cancel.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.
        tolerance: How far from 0 a sum may be. It plays no part for a `Matrix`, which is tested exactly.

    Returns:
        The shifts j >= 1 with R(j) != 0, ascending.

    Raises:
        InputError: If an argument is no table of numbers.
        TooLargeError: If N p is past the limit of the exact test, 2^25.
    """
    if isinstance(matrix, Matrix):
        failing = nonzero_sidelobes(matrix.exponents[None], matrix.p)[0]
    else:
        failing = ~(np.abs(row_correlation(matrix)[1:]) <= least_zero("the tolerance", tolerance))
    return (np.flatnonzero(failing) + 1).tolist()


def is_ccm(matrix: Matrix | ArrayLike, tolerance: float = 1e-9) -> bool:
    """Test whether the columns are complementary.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.
        tolerance: How far from 0 a sum may be. It plays no part for a `Matrix`, which is tested exactly.

    Returns:
        Whether the sidelobes cancel at every shift. Zeros alone are no CCM.

    Raises:
        InputError: If an argument is no table of numbers.
        TooLargeError: If N p is past the limit of the exact test, 2^25.
    """
    return not failing_shifts(matrix, tolerance) and (isinstance(matrix, Matrix) or bool(entries(matrix).any()))


def _summed_cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if first.shape != second.shape:
        raise InputError(
            "sets of {} x {} and {} x {} have no summed cross-correlation".format(*first.shape, *second.shape)
        )
    n = len(first)
    spectrum = (np.fft.fft(first, 2 * n, axis=0).conj() * np.fft.fft(second, 2 * n, axis=0)).sum(axis=1)
    return np.roll(np.fft.ifft(spectrum).conj(), n - 1)[:-1]


def summed_cross_correlation(first: Matrix | ArrayLike, second: Matrix | ArrayLike) -> np.ndarray:
    """The sum over the codes c and the places i of first[i, c] conj(second[i + j, c]).

    Args:
        first: A `Matrix`, or an N x K table of numbers.
        second: Another of the same shape.

    Returns:
        2N - 1 complex values, for j = 1-N..N-1.

    Raises:
        InputError: If the two are no tables of one shape.
    """
    a, b = entries(first), entries(second)
    sums = _summed_cross(a, b)
    return np.rint(sums) + 0 if all(np.array_equal(x, np.rint(x)) for x in (a, b)) else sums


def are_orthogonal(first: Matrix | ArrayLike, second: Matrix | ArrayLike, tolerance: float = 1e-9) -> bool:
    """Test whether the `summed_cross_correlation` of two sets is zero.

    Args:
        first: A `Matrix`, or an N x K table of numbers.
        second: Another of the same shape.
        tolerance: How far from 0 a sum may be. It plays no part for a `Matrix`, which is tested exactly.

    Returns:
        Whether the sum vanishes at every shift.

    Raises:
        InputError: If the two are no tables of one shape.
    """
    if not (isinstance(first, Matrix) and isinstance(second, Matrix)):
        return bool((abs(summed_cross_correlation(first, second)) <= least_zero("the tolerance", tolerance)).all())
    first, second = common_order(first, second)
    return all(abs(_summed_cross(a, b)).max() < 0.5 for a, b in zip(conjugates(first), conjugates(second), strict=True))


def all_orthogonal(sets: Sequence[Matrix]) -> bool:
    """Whether every two of some sets of one size are orthogonal, exactly. Each is transformed only once."""
    exponents, (n, p) = np.array([matrix.columns for matrix in sets]), (sets[0].n, sets[0].p)
    for a in _galois(p):
        spectra = np.fft.fft(roots(p)[a * exponents % p], 2 * n).transpose(2, 0, 1).copy()  # Frequencies x sets x K.
        step = max(1, _POINTS_AT_ONCE * 8 // (2 * n * len(sets)))
        for start in range(0, len(sets), step):
            sums = spectra[:, start : start + step].conj() @ spectra[:, start:].transpose(0, 2, 1)
            if np.triu(abs(np.fft.ifft(sums, axis=0)).max(axis=0), 1).max() >= 0.5:
                return False
    return True
