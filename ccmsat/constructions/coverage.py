"""Which constructions reach a class: whether *some member* of it is Hadamard, a product, and so on.

Each test takes the exponents of CCMs, matrices x N x K, and tries only the symmetries that can matter to it.

>>> constructions_of(Matrix([[0, 0, 0, 0], [0, 1, 2, 3]], p=4))
{'hadamard': True, 'kronecker': False, 'concatenation': True, 'dual_pair': True}
"""

from collections import Counter
from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.canonical import form
from ccmsat.algebra.correlation import autocorrelation, is_ccm
from ccmsat.algebra.cyclotomic import coordinates, roots
from ccmsat.algebra.matrix import Column, Matrix, as_matrix
from ccmsat.algebra.orbit import directions
from ccmsat.errors import InputError

MAX_TESTED_CODES = 12
_CELLS_AT_ONCE = 1 << 22
_DIRECT_LENGTH = 32  # Beyond this an FFT is quicker.


def _cancelling_choices(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Matrices x 2^(K-1): whether the columns' vectors add up to zero when bit c - 1 gives column c `second`.

    Both are matrices x length x K. For vectors of integers the answer is exact.
    """
    k = first.shape[2]
    bits = (((2 * np.arange(2 ** (k - 1))) >> np.arange(k)[:, None]) & 1).astype(float)
    change, start = second - first, first.sum(axis=2, keepdims=True)
    possible = np.ones((len(first), bits.shape[1]), bool)
    step = max(1, _CELLS_AT_ONCE // possible.size)
    for i in range(0, first.shape[1], step):
        possible &= (abs(start[:, i : i + step] + change[:, i : i + step] @ bits) < 1e-6).all(axis=1)
    return possible


def _sidelobes(values: np.ndarray) -> np.ndarray:
    """Matrices x (N - 1) x K: the sidelobes of every column."""
    count, n, k = values.shape
    if n > _DIRECT_LENGTH:
        return autocorrelation(values.transpose(1, 0, 2).reshape(n, -1))[1:].reshape(n - 1, count, k).transpose(1, 0, 2)
    rows = np.ascontiguousarray(values.transpose(1, 0, 2))
    lobes, conjugates = np.empty((n - 1, count, k), values.dtype), rows.conj()
    for shift in range(1, n):
        np.einsum("imc,imc->mc", rows[:-shift], conjugates[shift:], out=lobes[shift - 1])
    return lobes.transpose(1, 0, 2)


def _hadamard(exponents: np.ndarray, p: int) -> np.ndarray:
    """M M* = K I. Only reversals change whether rows are orthogonal, and at most K rows can be."""
    count, n, k = exponents.shape
    if n > k:
        return np.zeros(count, bool)
    upper, lower = np.triu_indices(n, 1)
    found = np.ones((count, 2 ** (k - 1)), bool)
    for axis in coordinates(p).T:
        found &= _cancelling_choices(*(axis[(e[:, upper] - e[:, lower]) % p] for e in (exponents, -exponents[:, ::-1])))
    return np.asarray(found.any(axis=1))


def _concatenation(exponents: np.ndarray, p: int) -> np.ndarray:
    """Some of the columns, but not all, are a CCM by themselves. No symmetry changes that."""
    lobes = _sidelobes(roots(p)[exponents])
    found = np.zeros(len(exponents), bool)
    for m, choice in np.argwhere(_cancelling_choices(lobes, np.zeros_like(lobes))):
        if choice and not found[m]:
            found[m] = is_ccm(Matrix(exponents[m][:, (((2 * choice) >> np.arange(lobes.shape[2])) & 1) == 1], p))
    return found


def _dual_pair(exponents: np.ndarray, p: int) -> np.ndarray:
    """The real part is a ternary CCM, and then so is the imaginary part.

    A factor i swaps the two parts of one column, or, applied progressively, of every other row.
    """
    found = np.zeros(len(exponents), bool)
    for step in (0, 1):
        values = roots(p)[(exponents + step * np.arange(exponents.shape[1])[:, None]) % p]
        found |= _cancelling_choices(_sidelobes(values.real).real, _sidelobes(values.imag).real).any(axis=1)
    return found


def _is_product(columns: tuple[Column, ...], inner: int, p: int) -> bool:
    """Whether columns a (x) b, each b of length `inner`, are all pairs from two complementary sets."""
    k, pairs = len(columns), Counter((c[::inner], c[:inner]) for c in columns)
    outers, inners = Counter(c[::inner] for c in columns), Counter(c[:inner] for c in columns)
    if any(pairs[a, b] * k != outers[a] * inners[b] for a in outers for b in inners):
        return False
    sides = outers, inners
    widths = [(k // w, w) for w in range(2, k) if k % w == 0]
    fits = any(all(c % w == 0 for side, w in zip(sides, ws, strict=True) for c in side.values()) for ws in widths)
    return fits and all(is_ccm(Matrix.from_columns(side.elements(), p)) for side in sides)


def _kronecker(exponents: np.ndarray, p: int) -> np.ndarray:
    """A Kronecker product of two CCMs of length 2 or more.

    Every column is then itself a product, whatever symmetry was applied; that leaves few classes for which to
    try the columns' directions.
    """
    count, n, k = exponents.shape
    found = np.zeros(count, bool)
    for inner in (d for d in range(2, n) if n % d == 0):
        blocks = exponents.reshape(count, -1, inner, k)
        factored = ((blocks - blocks[:, :1] - blocks[:, :, :1] + blocks[:, :1, :1]) % p == 0).all(axis=(1, 2, 3))
        for m in np.flatnonzero(factored & ~found):
            ways = [directions(form(tuple(column), p), p) for column in exponents[m].T.tolist()]
            found[m] = any(_is_product(columns, inner, p) for columns in product(*ways))
    return found


_TESTS: dict[str, Callable[[np.ndarray, int], np.ndarray]] = {
    "hadamard": _hadamard,
    "kronecker": _kronecker,
    "concatenation": _concatenation,
    "dual_pair": _dual_pair,
}
CONSTRUCTIONS = tuple(_TESTS)


def applicable(k: int, p: int) -> list[str]:
    """The constructions that can be tested: none past `MAX_TESTED_CODES` codes, and dual pairs for p = 4 only."""
    return [name for name in CONSTRUCTIONS if k <= MAX_TESTED_CODES and (name != "dual_pair" or p == 4)]


def reached(exponents: np.ndarray, p: int) -> dict[str, np.ndarray]:
    """For each applicable construction, whether it reaches the class of each CCM."""
    _, n, k = exponents.shape
    step = max(1, _CELLS_AT_ONCE // (n * k + 2 ** min(k, MAX_TESTED_CODES)) // 16)
    parts = [exponents[start : start + step].astype(np.int64) for start in range(0, len(exponents), step)]
    return {name: np.concatenate([_TESTS[name](part, p) for part in parts]) for name in applicable(k, p)}


def constructions_of(matrix: Matrix | ArrayLike) -> dict[str, bool | None]:
    """Which of the paper's constructions reach a CCM's class.

    Args:
        matrix: A `Matrix`, or an N x K table of roots of unity.

    Returns:
        For `hadamard`, `kronecker`, `concatenation` and `dual_pair`: True, False, or None if it cannot be tested.

    Raises:
        InputError: If the matrix is no CCM of roots of unity.
    """
    matrix = as_matrix(matrix)
    if not is_ccm(matrix):
        raise InputError("only a CCM has a class that constructions can reach, and this matrix is none")
    found = reached(matrix.exponents[None], matrix.p)
    return {name: bool(found[name][0]) if name in found else None for name in CONSTRUCTIONS}
