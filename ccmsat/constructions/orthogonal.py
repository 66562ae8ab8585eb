"""Mutually orthogonal sets: for any two, the cross-correlations of their corresponding codes add up to zero.

With a set a row, they are the rows of a paraunitary matrix of polynomials, so there are at most K. K of them are a
*complete complementary code*. Kronecker products keep the property, and so does any construction that multiplies every
set from the right by one paraunitary matrix, as Golay's doubling and Turyn's product do.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import gcd
from random import Random

import numpy as np

from ccmsat.algebra.existence import divisors, prime_factors
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.algebra.symmetry import Symmetry
from ccmsat.constructions import products
from ccmsat.constructions.planner import Planner, Route

Sets = list[Matrix]


@dataclass(frozen=True)
class Family:
    """A tree of constructions that gives `count` sets."""

    size: Size
    count: int
    name: str
    make: Callable[..., Sets]
    parts: tuple["Family | Route", ...] = ()

    def build(self, random: Random | None = None) -> Sets:
        """Carry the constructions out. With `random`, the codes of all sets are reordered and turned alike."""
        sets = self.make(*(part.build(random) for part in self.parts))
        if random is None:
            return sets
        k, p = self.size.k, self.size.p
        return list(map(Symmetry(self.size, False, random.sample(range(k), k), random.choices(range(p), k=k)), sets))

    def __str__(self) -> str:
        below = [f"  {line}" for part in dict.fromkeys(map(str, self.parts)) for line in part.splitlines()]
        return "\n".join([f"{self.count} of {self.size}: {self.name}", *below])


def with_mate(matrix: Matrix) -> Sets:
    """The set, and the one with (b*, -a*) for each two codes (a, b). K and p are even."""
    stars = -matrix.exponents[::-1].reshape(matrix.n, -1, 2)
    return [matrix, Matrix((stars[:, :, ::-1] + [0, matrix.p // 2]).reshape(matrix.n, -1) % matrix.p, matrix.p)]


def _fourier(k: int, p: int) -> Sets:
    return [Matrix([row], p) for row in products.fourier_rows(k, k, p).exponents]


def _kronecker(first: Sets, second: Sets) -> Sets:
    return [products.kronecker(a, b) for a, b in product(first, second)]


def _side_by_side(first: Sets, second: Sets) -> Sets:
    return list(map(products.concatenate, first, second))


def _times_complete(first: Sets, complete: Sets) -> Sets:
    """U(z) diag(1, z^N, z^2N, ...) V(z^KN), for a complete code V."""
    weights = np.stack([matrix.exponents for matrix in complete], axis=1)[:, :, None]
    return [Matrix((weights + u.exponents.T[:, :, None]).reshape(-1, u.k) % u.p, u.p) for u in first]


def _each(construction: Callable[..., Matrix], sets: Sets, *others: Matrix) -> Sets:
    return [construction(*others, matrix) for matrix in sets]


class Families:
    """Finds, for a size, the construction with the most sets."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._best = planner, dict[Size, Family | None]()

    def best(self, size: Size) -> Family | None:
        """None if not even one set can be built."""
        if size not in self._best:
            best = None
            for family in self._options(size) if self._planner.route(size) else ():
                best = family if best is None or family.count > best.count else best
                if best.count == size.k or self._planner.deadline.passed:
                    break
            self._best[size] = best
        return self._best[size]

    def _both(self, first: Size, second: Size) -> tuple[Family, Family] | None:
        return (a, b) if (a := self.best(first)) and (b := self.best(second)) else None

    def _options(self, size: Size) -> Iterator[Family]:
        n, k, p, route = size.n, size.k, size.p, self._planner.route(size)
        assert route is not None
        if k % 2 == p % 2 == 0:
            yield Family(size, 2, "a set and its mate", with_mate, (route,))
        yield Family(size, 1, "one set", lambda matrix: [matrix], (route,))
        if n == 1 and p % k == 0:
            yield Family(size, k, "the rows of a Fourier matrix", partial(_fourier, k, p))
        yield from self._longer(size)
        for k1, n1 in product(divisors(k)[:-1], [1, *divisors(n)]):
            if parts := self._both(Size(n1, k1, p), Size(n // n1, k // k1, p)):
                yield Family(size, parts[0].count * parts[1].count, "Kronecker product", _kronecker, parts)
        for k1 in range(2, k // 2 + 1):
            if parts := self._both(Size(n, k1, p), Size(n, k - k1, p)):
                yield Family(size, min(part.count for part in parts), "concatenation", _side_by_side, parts)

    def _longer(self, size: Size) -> Iterator[Family]:
        """Those that lengthen each set of a family."""
        n, k, p = size.n, size.k, size.p
        for n2 in [1, *divisors(n // k)] if n % k == 0 and k > 1 else ():
            if (parts := self._both(Size(n // k // n2, k, p), Size(n2, k, p))) and parts[1].count == k:
                yield Family(size, parts[0].count, "product with a complete code", _times_complete, parts)
        for q in prime_factors(gcd(n, k, p)):
            if shorter := self.best(Size(n // q, k, p)):
                make = partial(_each, partial(products.multiply_length, q=q))
                yield Family(size, shorter.count, f"{q} codes joined by a Fourier matrix", make, (shorter,))
        for g in divisors(n) if k % 2 == p % 2 == 0 else ():
            if (pair := self._planner.route(Size(g, 2, 2))) and (shorter := self.best(Size(n // g, k, p))):
                yield Family(size, shorter.count, "Turyn's product", partial(_each, products.turyn), (shorter, pair))
