"""Signatures that sort the codes of Golay pairs into buckets before the codes are formed.

A code is an even-position half E interleaved with an odd-position half O. Its *signature* depends only on
which *group* each half is in, and no symmetry changes it. It also determines the signature of any mate. A
pair of groups is therefore useless unless some pair of groups has its mate's signature, and the two codes
of a Golay pair always meet in the bucket named by the sum of the two signatures.
"""

from abc import ABC, abstractmethod
from itertools import count

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.algebra.existence import prime_factors
from ccmsat.algebra.size import Size
from ccmsat.kernels.jit import helper, kernel
from ccmsat.solvers.native.common.packing import MAX_WORD

_LEAST_PRIME = 1 << 30  # The product of two sums of two residues still fits 64 bits.
_MULTIPLIER, _FOLD = 0x2545F4914F6CDD1D, 29  # Any odd multiplier, and a shift that brings high bits down.


class Signature(ABC):
    """Halves are given as rows of exponents; `parity` is 0 for E and 1 for O."""

    @abstractmethod
    def terms(self, parity: int) -> np.ndarray:
        """Positions x p integers that add up, over a half's entries, to a key for its group."""

    @abstractmethod
    def of_codes(self, even: np.ndarray, odd: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For every E and every O, the signature and the mate's signature."""

    def keys(self, halves: np.ndarray, parity: int) -> np.ndarray:
        """The key of each half's group."""
        total = np.zeros(len(halves), np.int64)
        for term, exponents in zip(self.terms(parity), halves.T, strict=True):
            total += term[exponents]
        return total


class OuterSidelobe(Signature):
    """|A(N-2)| = |1 + w^d|, with d = a[0] - a[1] - a[N-2] + a[N-1]. It prunes nothing but suits every size."""

    def __init__(self, size: Size) -> None:
        self._p, self._signs = size.p, np.zeros(size.n, np.int64)
        np.add.at(self._signs, [0, 1, -2, -1], [1, -1, -1, 1])

    def terms(self, parity: int) -> np.ndarray:
        return np.outer(self._signs[parity::2], np.arange(self._p))

    def keys(self, halves: np.ndarray, parity: int) -> np.ndarray:
        return super().keys(halves, parity) % self._p

    def of_codes(self, even: np.ndarray, odd: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        d = np.add.outer(self.keys(even, 0), self.keys(odd, 1)) % self._p
        signature = np.minimum(d, self._p - d)
        return signature, signature


class RootPowers(Signature):
    """The multiset of powers at the d-th roots of unity, where p divides d; a mate has 2N less each.

    This is the classical sum-of-squares condition at z = 1, -1, i, -i and beyond. The powers are algebraic
    integers and are taken modulo a prime, which can merge signatures but never part equal ones.
    """

    def __init__(self, size: Size, d: int) -> None:
        self._size, self._d = size, d
        self._prime = next(q for q in count(d * (_LEAST_PRIME // d) + 1, d) if prime_factors(q) == [q])
        candidates = (pow(base, (self._prime - 1) // d, self._prime) for base in count(2))
        root = next(r for r in candidates if all(pow(r, d // f, self._prime) != 1 for f in prime_factors(d)))
        self._powers = np.array([pow(root, e, self._prime) for e in range(d)])

    @staticmethod
    def radix(size: Size, d: int) -> int:
        """More than the spread of any coordinate of a half's sum over one residue modulo d."""
        return 2 * -(-size.n // d) * int(np.abs(coordinates(size.p)).max()) + 1

    @classmethod
    def fits(cls, size: Size, d: int) -> bool:
        """Whether a group's key fits one integer."""
        return cls.radix(size, d) ** (d // 2 * coordinates(size.p).shape[1]) < MAX_WORD

    def terms(self, parity: int) -> np.ndarray:
        """A half's values at the d-th roots depend only on its sums over each residue modulo d."""
        table = coordinates(self._size.p)
        places = self.radix(self._size, self._d) ** np.arange(self._d // 2 * table.shape[1])
        residues = np.arange(parity, self._size.n, 2) % self._d // 2
        return places.reshape(self._d // 2, -1)[residues] @ table.T

    def _values(self, halves: np.ndarray, parity: int) -> np.ndarray:
        """Halves x 2 x d: the value at each root, and its conjugate."""
        ramps = np.outer(np.arange(self._d), np.arange(parity, self._size.n, 2))
        exponents = halves[:, None, :].astype(np.int64) * (self._d // self._size.p) + ramps
        sums = [self._powers[sign * exponents % self._d].sum(axis=2) for sign in (1, -1)]
        return np.stack(sums, axis=1) % self._prime

    def of_codes(self, even: np.ndarray, odd: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own, mates = np.zeros((2, len(even), len(odd)), np.int64)
        _sign(self._values(even, 0), self._values(odd, 1), self._prime, 2 * self._size.n, own, mates)
        return own, mates


@helper
def _mix(value: int) -> int:
    """Scramble a power, so that the sum over a multiset of powers tells it from others."""
    value *= _MULTIPLIER
    return (value ^ (value >> _FOLD)) * (value | 1)


@kernel
def _sign(even: np.ndarray, odd: np.ndarray, prime: int, total: int, own: np.ndarray, mates: np.ndarray) -> None:
    """Add to `own` and `mates`, even groups x odd groups, the signatures of the code and of its mate.

    `even` and `odd` are groups x 2 x d: the values at the d-th roots modulo the prime, and their conjugates. `total`
    is 2N.
    """
    for e in range(len(even)):
        for o in range(len(odd)):
            for z in range(even.shape[2]):
                power = (even[e, 0, z] + odd[o, 0, z]) * (even[e, 1, z] + odd[o, 1, z]) % prime
                own[e, o] += _mix(power)
                mates[e, o] += _mix(total - power if power <= total else total - power + prime)
