"""The immutable p-phase matrix. Its K columns are the codes, stored as exponents of exp(2 pi i / p)."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.size import Size, least_zero, phase_count
from ccmsat.errors import InputError

MAX_INFERRED_PHASES = 64
_VALUES_FOR_EXPONENTS = "Matrix takes exponents, and these look like the values 1 and -1; use Matrix.from_complex"
_MOST_TYPESET = 1024
_WITNESSES = 61
_VALUES_AT_ONCE = 1 << 17

Column = tuple[int, ...]


def as_table(values: ArrayLike, kinds: str = "iufc") -> np.ndarray:
    """Return `values` as a non-empty two-dimensional array whose NumPy kind is among `kinds`."""
    try:
        table = np.asarray(values)
    except ValueError:
        raise InputError("the rows of a matrix must be equally long") from None
    if table.dtype.kind not in "biufc":
        raise InputError(f"expected a table of numbers, not {values!r:.60}".replace("\n", " "))
    if table.ndim != 2 or not table.size:
        raise InputError(f"a matrix needs N >= 1 rows of K >= 1 entries, not the shape {table.shape}")
    if table.dtype.kind not in kinds:
        raise InputError(f"expected {'numbers' if 'f' in kinds else 'integers'}, not {table.dtype}")
    return table


def nearest_roots(values: np.ndarray, p: int) -> tuple[np.ndarray, np.ndarray]:
    """The exponent of the p-th root of unity nearest to each finite value, and the distance to it."""
    flat = values.ravel()
    exponents, distance = np.empty(len(flat), np.int16), np.empty(len(flat))
    for start in range(0, len(flat), _VALUES_AT_ONCE):
        part = slice(start, start + _VALUES_AT_ONCE)
        exponents[part] = np.rint(np.angle(flat[part]) * (p / (2 * np.pi))).astype(np.int16) % p
        distance[part] = np.abs(flat[part] - roots(p)[exponents[part]])
    return exponents.reshape(values.shape), distance.reshape(values.shape)


def infer_phases(values: np.ndarray, tolerance: float) -> int | None:
    """The least p, up to `MAX_INFERRED_PHASES`, with every value within `tolerance` of a p-th root."""
    flat = values.ravel()
    witnesses = flat[:: 1 + len(flat) // _WITNESSES]  # They rule most p out cheaply, and each failure adds one.
    for p in range(2, MAX_INFERRED_PHASES + 1):
        if nearest_roots(witnesses, p)[1].max() <= tolerance:
            if (distance := nearest_roots(flat, p)[1]).max() <= tolerance:
                return p
            witnesses = np.append(witnesses, flat[distance.argmax()])
    return None


@dataclass(frozen=True, init=False, order=True)
class Matrix:
    """An N x K matrix of p-th roots of unity, given by N rows of K exponents. Hashable.

    Indexing it, and `np.asarray`, give its complex values.

    >>> pair = Matrix.from_complex([[1, 1], [1j, -1j]])
    >>> pair
    Matrix([[0, 0], [1, 3]], p=4)
    >>> pair.columns
    ((0, 1), (0, 3))
    >>> print(pair[1, 0])
    1j
    """

    p: int
    columns: tuple[Column, ...]

    def __init__(self, exponents: ArrayLike, p: int = 4) -> None:
        p = phase_count(p)
        table = as_table(exponents, "iu")
        if table.dtype.kind == "i" and table.min() == -1 and (abs(table) == 1).all():
            warnings.warn(_VALUES_FOR_EXPONENTS, stacklevel=2)
        table = table.astype(np.uint64 if table.dtype.kind == "u" else np.int64) % p
        object.__setattr__(self, "p", p)
        object.__setattr__(self, "columns", tuple(map(tuple, table.T.tolist())))

    @classmethod
    def from_columns(cls, columns: Iterable[Sequence[int]], p: int = 4) -> Matrix:
        """Build a matrix from K codes of N exponents each."""
        return cls(as_table(list(columns) if isinstance(columns, Iterable) else columns, "iu").T, p)

    @classmethod
    def from_complex(cls, values: ArrayLike, p: int | None = None, tolerance: float = 1e-6) -> Matrix:
        """Build a matrix from N x K roots of unity. Without `p`, the least that fits is taken."""
        table, tolerance = as_table(values).astype(complex), least_zero("the tolerance", tolerance)
        if not np.isfinite(table).all():
            raise InputError("the entries of a matrix must be finite")
        p = infer_phases(table, tolerance) if p is None else phase_count(p)
        if p is None:
            raise InputError(f"the entries are not p-th roots of unity for any p <= {MAX_INFERRED_PHASES}")
        exponents, distance = nearest_roots(table, p)
        if distance.max() > tolerance:
            row, column = np.argwhere(distance > tolerance)[0]
            raise InputError(f"entry [{row}, {column}] = {table[row, column]:g} is no {p}-phase value")
        return cls(exponents, p)

    @property
    def n(self) -> int:
        """The length of each code."""
        return len(self.columns[0])

    @property
    def k(self) -> int:
        """The number of codes."""
        return len(self.columns)

    @property
    def size(self) -> Size:
        """N, K and p together."""
        return Size(self.n, self.k, self.p)

    @property
    def exponents(self) -> np.ndarray:
        """A new N x K integer array of the exponents."""
        return np.array(self.columns, np.int64).T

    def to_complex(self) -> np.ndarray:
        """A new N x K complex array of the entries."""
        return roots(self.p)[self.exponents]

    def lift(self, p: int) -> Matrix:
        """The same entries as p-th roots of unity, for a multiple `p` of the present order."""
        if phase_count(p) % self.p:
            raise InputError(f"a {self.p}-phase matrix lifts only to multiples of {self.p}, not to {p}")
        return Matrix(self.exponents * (p // self.p), p)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        if copy is False:
            raise ValueError("a Matrix holds exponents, so its values are always a copy")
        values = self.to_complex()
        is_real = dtype is not None and np.dtype(dtype).kind in "if" and not values.imag.any()
        return np.asarray(values.real if is_real else values, dtype)

    def __getitem__(self, index: Any) -> Any:
        return self.to_complex()[index]

    __iter__ = None  # Where one matrix or several are taken, it must not pass for a list of rows.

    def _repr_latex_(self) -> str | None:
        if self.n * self.k > _MOST_TYPESET:
            return None
        powers = {e: ("1", "i", "-1", "-i")[4 * e // self.p] for e in range(self.p) if 4 * e % self.p == 0}
        rows = (
            " & ".join(powers.get(e, rf"\omega_{{{self.p}}}^{{{e}}}") for e in row) for row in self.exponents.tolist()
        )
        return r"$\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}$"

    def __repr__(self) -> str:
        return f"Matrix({self.exponents.tolist()}, p={self.p})"


def as_matrix(matrix: Matrix | ArrayLike) -> Matrix:
    """A `Matrix` as it is, or one from an N x K table of roots of unity."""
    if isinstance(matrix, Matrix):
        return matrix
    try:
        return Matrix.from_complex(matrix)
    except InputError as error:
        raise InputError(f"{error}; give N x K roots of unity, or for exponents a Matrix(exponents, p)") from None


def common_order(first: Matrix | ArrayLike, second: Matrix | ArrayLike) -> tuple[Matrix, Matrix]:
    """Both matrices over the least common multiple of their p."""
    first, second = as_matrix(first), as_matrix(second)
    p = lcm(first.p, second.p)
    return first.lift(p), second.lift(p)
