"""The figures by which `find --best` ranks classes, and the member of each class that does best by them.

A code's own sidelobes and spectrum are the same throughout its class. Cross-correlation changes when some codes are
reversed, and the Doppler response with their order, so those figures try all such members.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import combinations, permutations, product
from math import factorial, gcd, remainder
from random import Random

import numpy as np

from ccmsat.algebra.correlation import autocorrelation
from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.algebra.symmetry import Symmetry
from ccmsat.design import metrics
from ccmsat.design.variety import spread
from ccmsat.errors import require_choice

NAMES = ("sidelobe", "merit", "pmepr", "cross", "doppler")
_MAX_REMEMBERED = 1 << 24
_MAX_MEMBERS = 1 << 15
_MAX_MEMBER_CELLS = 1 << 24


class Figure(ABC):
    """Lower *costs* are better. `members` are the symmetries to try; unless `exhaustive`, they are a sample."""

    title: str
    members: list[Symmetry]
    exhaustive = True

    def __init__(self, size: Size) -> None:
        self.size = size

    @abstractmethod
    def costs(self, exponents: np.ndarray) -> np.ndarray:
        """Matrices x members."""

    def value(self, cost: float) -> float:
        """The figure as users know it."""
        return cost

    def member(self, matrix: Matrix, number: int) -> Matrix:
        """The member with this number, with a first row of ones."""
        exponents = self.members[number](matrix).exponents
        return Matrix((exponents - exponents[0]) % matrix.p, matrix.p)

    def _room(self) -> int:
        """How many members can be tried."""
        return max(1, min(_MAX_MEMBERS, _MAX_MEMBER_CELLS // (self.size.n * self.size.k**2)))


class _WorstCode(Figure):
    """The cost of the worst code. Where there are not too many codes, each is worked out once."""

    def __init__(self, size: Size, title: str, of_codes: Callable[[np.ndarray], np.ndarray], steps: int = 1) -> None:
        super().__init__(size)
        self.title, self._of_codes, self.members = title, of_codes, [Symmetry(size, step=step) for step in range(steps)]
        few = size.n <= _MAX_REMEMBERED.bit_length() and size.p**size.n <= _MAX_REMEMBERED * size.p
        self._known = np.full(size.p ** (size.n - 1), np.nan) if few else None

    def _of(self, codes: np.ndarray) -> np.ndarray:
        """Sets x K costs, from sets x N x K exponents."""
        count, n, k = codes.shape
        values = roots(self.size.p)
        if self._known is None or codes[:, 0].any():
            return self._of_codes(values[codes.transpose(1, 0, 2).reshape(n, -1)]).reshape(count, k)
        numbers = np.zeros((count, k), np.int32)
        for row in range(1, n):
            numbers *= self.size.p
            numbers += codes[:, row]
        if len(new := np.unique(numbers[np.isnan(self._known[numbers])])):
            self._known[new] = self._of_codes(
                values[new // self.size.p ** np.arange(n - 1, -1, -1)[:, None] % self.size.p]
            )
        return self._known[numbers]

    def costs(self, exponents: np.ndarray) -> np.ndarray:
        ramp = np.arange(self.size.n)[:, None]
        moved = [exponents, *((exponents + step * ramp) % self.size.p for step in range(1, len(self.members)))]
        return np.stack([np.maximum.reduce(list(self._of(codes).T)) for codes in moved], axis=1)

    def member(self, matrix: Matrix, number: int) -> Matrix:
        return spread(super().member(matrix, number))


class _Merit(_WorstCode):
    def __init__(self, size: Size) -> None:
        super().__init__(size, "merit factor of the worst code", lambda codes: -metrics.merit_factors(codes))

    def value(self, cost: float) -> float:
        return -cost


class _Cross(Figure):
    """Reversing all codes changes nothing, so the first stays as it is."""

    title = "peak cross-correlation"

    def __init__(self, size: Size) -> None:
        super().__init__(size)
        metrics.require_few_cross_terms(size.n, size.k)
        self.exhaustive, random = 2 ** (size.k - 1) <= self._room(), Random(0)
        every = product([0], *[(0, 1)] * (size.k - 1))
        ways = every if self.exhaustive else (random.choices((0, 1), k=size.k) for _ in range(self._room()))
        self.members = [Symmetry(size, reversals=way) for way in ways]
        self._reversed = np.array([member.reversals for member in self.members])

    def costs(self, exponents: np.ndarray) -> np.ndarray:
        spectra = np.fft.fft(roots(self.size.p)[exponents.transpose(2, 0, 1)], 2 * self.size.n)
        costs = np.zeros((len(exponents), len(self.members)))
        for a, b in combinations(range(self.size.k), 2):
            lobes = np.fft.ifft(spectra[a] * np.array([spectra[b].conj(), spectra[b]]))
            peaks = np.sqrt((lobes.real**2 + lobes.imag**2).max(axis=2)).T
            np.maximum(costs, peaks[:, self._reversed[:, a] ^ self._reversed[:, b]], out=costs)
        return costs


class _Doppler(Figure):
    """An order and its reverse do alike."""

    def __init__(self, size: Size, theta: float) -> None:
        super().__init__(size)
        self.title, self._theta = f"peak sidelobe in dB at {theta:g} radians a pulse", theta
        self.exhaustive, random = factorial(size.k) <= 2 * self._room(), Random(0)
        every = (order for order in permutations(range(size.k)) if order[0] <= order[-1])
        orders = every if self.exhaustive else (random.sample(range(size.k), size.k) for _ in range(self._room()))
        self.members = [Symmetry(size, permutation=order) for order in orders]
        turns = np.exp(
            1j * remainder(theta, 2 * np.pi) * np.argsort([member.permutation for member in self.members], axis=1).T
        )
        self._turns = np.stack([turns, turns.conj()], axis=2).reshape(size.k, -1)

    def costs(self, exponents: np.ndarray) -> np.ndarray:
        count, n, k = exponents.shape
        lobes = autocorrelation(roots(self.size.p)[exponents.transpose(1, 0, 2).reshape(n, -1)])[1:]
        sums = (lobes.reshape(-1, k) @ self._turns).reshape(n - 1, count, len(self.members), 2)
        return np.sqrt((sums.real**2 + sums.imag**2).max(axis=(0, 3), initial=0)) / (n * k)

    def value(self, cost: float) -> float:
        return float(metrics.decibels(cost))


def figure_named(name: str, size: Size, theta: float) -> Figure:
    """The figure for a size. `theta` is the Doppler turn from pulse to pulse."""
    require_choice("figure", name, NAMES)
    if name == "sidelobe":
        return _WorstCode(size, "peak sidelobe of the worst code", metrics.peak_sidelobes)
    if (
        name == "pmepr"
    ):  # A progressive multiplication shifts the spectrum, perhaps off the points at which it is sampled.
        steps = size.p // gcd(size.p, metrics.OVERSAMPLING * size.n)
        return _WorstCode(size, "PMEPR of the worst code", metrics.envelope_ratios, steps)
    if name == "doppler":
        return _Doppler(size, float(metrics.angles(theta)))
    return _Merit(size) if name == "merit" else _Cross(size)
