"""The powers of a group at the d-th roots of unity, which the codes of a CCM must share out exactly.

A power is an algebraic integer. It is taken modulo a prime, which can merge different ones but never part equal ones.
"""

from itertools import count
from math import gcd, lcm

import numpy as np

from ccmsat.algebra.existence import prime_factors
from ccmsat.solvers.native.index.cells import Cells, waves
from ccmsat.solvers.rounding import SLACK

_LEAST_PRIME = 1 << 30  # The product of two sums of two residues still fits 64 bits.


class Roots:
    """The d-th roots of unity, for codes of length N over p phases."""

    def __init__(self, n: int, p: int, d: int) -> None:
        self._n, self._p, self.d = n, p, d
        order = lcm(p, d)
        self.prime = next(
            q
            for q in count(order * (_LEAST_PRIME // order) + 1, order)
            if pow(2, q - 1, q) == 1 and prime_factors(q) == [q]
        )
        candidates = (pow(base, (self.prime - 1) // order, self.prime) for base in count(2))
        root = next(r for r in candidates if all(pow(r, order // f, self.prime) != 1 for f in prime_factors(order)))
        self._powers = np.array([pow(root, e, self.prime) for e in range(order)])
        self.step = p // gcd(p, d)
        """The progressive multiplications that permute these roots are those by the multiples of this step."""
        self.moves = [(sign, step) for sign in (1, -1) for step in range(0, p, self.step)]
        self.shuffles = np.array([sign * (np.arange(d) + step * d // p) % d for sign, step in self.moves])
        """After move m, a code has at root z the power that it had at root shuffles[m, z]."""

    def values(self, cells: Cells, groups: np.ndarray) -> np.ndarray:
        """Groups x d complex values."""
        return cells.group_sums(groups, waves(self._n, self._p, np.arange(self.d) / self.d).astype(np.complex64))

    def residues(self, cells: Cells, groups: np.ndarray) -> np.ndarray:
        """Groups x 2 x d: the values modulo the prime, and their conjugates."""
        order = len(self._powers)
        ramps = np.outer(np.arange(self._n), np.arange(self.d)) * (order // self.d)
        exponents = ramps[:, None] + np.arange(self._p)[:, None] * (order // self._p)
        return cells.group_sums(groups, self._powers[np.stack([exponents, -exponents], axis=2) % order]) % self.prime

    def within(self, cells: Cells, groups: np.ndarray, bound: int) -> np.ndarray:
        """The groups whose power can stay within a bound."""
        return groups[(abs(self.values(cells, groups)) ** 2).max(axis=1) <= bound * SLACK]
