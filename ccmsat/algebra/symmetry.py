"""The complementary group: the five symmetries as elements that compose, invert and act.

Every element has the paper's normal form S P C_U rho_T Q(beta), applied from the right.

>>> size = Size(3, 2, 4)
>>> g = Symmetry(size, reversals=(1, 0)) * Symmetry(size, step=1)
>>> g(Matrix([[0, 0], [0, 1], [2, 0]], p=4))
Matrix([[3, 1], [2, 3], [3, 3]], p=4)
>>> g * g.inverse() == Symmetry(size)
True
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.canonical import form, least_image, moved, orbit_size, order_bound
from ccmsat.algebra.matrix import Matrix, as_matrix, common_order
from ccmsat.algebra.size import Size, as_size
from ccmsat.errors import InputError


@dataclass(frozen=True)
class Symmetry:
    """One normal form; parts left out are the identity. `g * h` applies h first. Columns count from 0."""

    size: Size
    conjugate: bool = False
    """S: conjugate the whole matrix."""
    permutation: Sequence[int] = ()
    """P: the new column c is the old column permutation[c]."""
    multipliers: Sequence[int] = ()
    """C_U: multiply column c by w^(multipliers[c])."""
    reversals: Sequence[int] = ()
    """rho_T: conjugate and reverse column c if reversals[c] is 1."""
    step: int = 0
    """Q(beta) with beta = w^step: multiply the rows by beta, beta^2, ..., beta^N."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", as_size(self.size))
        try:
            self._normalise()
        except TypeError as error:
            raise InputError(f"the parts of a symmetry are integers and sequences of them: {error}") from None

    def _normalise(self) -> None:
        k, p = self.size.k, self.size.p
        parts = {
            "permutation": tuple(map(operator.index, self.permutation)) or tuple(range(k)),
            "multipliers": tuple(operator.index(u) % p for u in self.multipliers) or (0,) * k,
            "reversals": tuple(int(bool(t)) for t in self.reversals) or (0,) * k,
        }
        if sorted(parts["permutation"]) != list(range(k)):
            raise InputError(f"{parts['permutation']} is no permutation of 0..{k - 1}")
        for name, part in parts.items():
            if len(part) != k:
                raise InputError(f"the {name} must number K = {k}, not {len(part)}")
            object.__setattr__(self, name, part)
        object.__setattr__(self, "conjugate", bool(self.conjugate))
        object.__setattr__(self, "step", operator.index(self.step) % p)

    def __call__(self, matrix: Matrix | ArrayLike) -> Matrix:
        if not isinstance(matrix, Matrix):
            matrix = Matrix.from_complex(matrix, self.size.p)
        self._require_size(matrix.size)
        exponents: np.ndarray = matrix.exponents + self.step * np.arange(1, matrix.n + 1)[:, None]
        exponents = np.where(self.reversals, -exponents[::-1], exponents) + self.multipliers
        return Matrix(self._sign * exponents[:, list(self.permutation)] % matrix.p, matrix.p)

    def __mul__(self, first: Symmetry) -> Symmetry:
        """Carry this element's parts rightwards through those of `first`, by the paper's relations."""
        if not isinstance(first, Symmetry):
            raise InputError("a symmetry g multiplies only symmetries; to act on a matrix m, call g(m)")
        self._require_size(first.size)
        multipliers, reversals = list(first.multipliers), list(first.reversals)
        step = first._sign * self.step
        for c, origin in enumerate(first.permutation):
            # Q(beta) passes a reversed column at the price of the factor beta^(N+1).
            own = first.multipliers[origin] + step * (self.size.n + 1) * first.reversals[origin]
            multipliers[origin] = first._sign * self.multipliers[c] + (-own if self.reversals[c] else own)
            reversals[origin] ^= self.reversals[c]
        permutation = [first.permutation[c] for c in self.permutation]
        conjugate = self.conjugate != first.conjugate
        return Symmetry(self.size, conjugate, permutation, multipliers, reversals, first.step + step)

    def inverse(self) -> Symmetry:
        """The element that undoes this one."""
        return (
            Symmetry(self.size, step=-self.step)
            * Symmetry(self.size, reversals=self.reversals)
            * Symmetry(self.size, multipliers=[-u for u in self.multipliers])
            * Symmetry(self.size, self.conjugate, np.argsort(self.permutation).tolist())
        )

    @property
    def _sign(self) -> int:
        return -1 if self.conjugate else 1

    def _require_size(self, size: Size) -> None:
        if size != self.size:
            raise InputError(f"a symmetry of {self.size} matrices does not fit {size}")

    def steps(self) -> list[str]:
        """The parts that do something, in words and in the order they apply. Columns count from 1 here."""
        reversed_columns = [c + 1 for c, t in enumerate(self.reversals) if t]
        parts = [
            (self.step, f"Q: multiply row r = 1..N by w^({self.step} r)"),
            (reversed_columns, f"rho: conjugate and reverse the columns {reversed_columns}"),
            (any(self.multipliers), f"C: multiply the columns by w to the powers {list(self.multipliers)}"),
            (
                list(self.permutation) != sorted(self.permutation),
                f"P: take the columns in the order {[c + 1 for c in self.permutation]}",
            ),
            (self.conjugate, "S: conjugate the matrix"),
        ]
        return [text for active, text in parts if active]


def group_order(size: Size) -> int:
    """The number of different ways in which the group acts on N x K matrices.

    Conjugation does nothing for p = 2. For N = 1, Q is a column multiplication and S reverses every column;
    if also p = 2, each reversal does nothing.

    Args:
        size: A `Size`, or (N, K, p).

    Returns:
        The order.

    Raises:
        InputError: If the size is not valid.
    """
    size = as_size(size)
    if size.n == 1:
        return order_bound(size) // (2 * size.p) // (2**size.k if size.p == 2 else 1)
    return order_bound(size) // (2 if size.p == 2 else 1)


def stabiliser_size(matrix: Matrix | ArrayLike) -> int:
    """How many of the `group_order` actions leave the matrix as it is.

    Args:
        matrix: A `Matrix`, or an N x K table of roots of unity.

    Returns:
        The group's order over the orbit size.

    Raises:
        InputError: If the entries are no roots of unity.
    """
    matrix = as_matrix(matrix)
    return group_order(matrix.size) // orbit_size(matrix)


def _to_canonical(matrix: Matrix) -> Symmetry:
    size, p = matrix.size, matrix.p
    sign, step = least_image(matrix)[1][0]
    g = Symmetry(size, step=step) * Symmetry(size, conjugate=sign < 0)
    g = Symmetry(size, reversals=[form(c, p) != moved(c, (1, 0), p) for c in g(matrix).columns]) * g
    g = Symmetry(size, multipliers=[-c[0] for c in g(matrix).columns]) * g
    return Symmetry(size, permutation=sorted(range(size.k), key=g(matrix).columns.__getitem__)) * g


def equivalence(first: Matrix | ArrayLike, second: Matrix | ArrayLike) -> Symmetry | None:
    """Find how two matrices are equivalent.

    Args:
        first: A `Matrix`, or an N x K table of roots of unity.
        second: Another. If its p differs, both are taken over their common p.

    Returns:
        A `Symmetry` that maps `first` to `second`, or None if there is none.

    Raises:
        InputError: If the entries are no roots of unity.
    """
    first, second = as_matrix(first), as_matrix(second)
    if (first.n, first.k) != (second.n, second.k):
        return None
    first, second = common_order(first, second)
    g = Symmetry(first.size) if first == second else _to_canonical(second).inverse() * _to_canonical(first)
    return g if g(first) == second else None


def scrambled(matrix: Matrix, random: Random) -> Matrix:
    """A random member of the matrix's class."""
    k, p = matrix.k, matrix.p
    parts = random.sample(range(k), k), random.choices(range(p), k=k), random.choices((0, 1), k=k)
    return Symmetry(matrix.size, random.random() < 0.5, *parts, random.randrange(p))(matrix)
