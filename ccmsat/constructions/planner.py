"""Planning how to build a CCM of a given size from small seeds.

>>> planner = Planner([])
>>> print(planner.route(Size(3, 4, 2)))
2-phase 3 x 4: sum of lengths
  2-phase 1 x 2: one row of ones
  2-phase 2 x 2: rows of a Fourier matrix
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import gcd
from random import Random

from ccmsat.algebra.existence import divisors, obstruction, prime_factors
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.algebra.symmetry import scrambled
from ccmsat.clock import NEVER, Deadline
from ccmsat.constructions import products
from ccmsat.constructions.quads import Quads

Step = tuple[str, Callable[..., Matrix], list[Size]]
"""A construction's name, the function that does it, and the sizes it needs."""


@dataclass(frozen=True)
class Route:
    """A tree of constructions."""

    size: Size
    name: str
    make: Callable[..., Matrix]
    parts: tuple[Route, ...] = ()

    def build(self, random: Random | None = None) -> Matrix:
        """Carry the constructions out. With `random`, each part is moved within its class, which varies the result."""
        parts = (part.build(random) for part in self.parts)
        return self.make(*(scrambled(part, random) if random else part for part in parts))

    def __str__(self) -> str:
        below = [f"  {line}" for part in dict.fromkeys(map(str, self.parts)) for line in part.splitlines()]
        return "\n".join([f"{self.size}: {self.name}", *below])


class Planner:
    """Searches backwards from a size, and remembers. Past `deadline` it finds nothing new."""

    def __init__(self, seeds: Iterable[Matrix], deadline: Deadline = NEVER) -> None:
        self._seeds, self.deadline = list(seeds), deadline
        self._routes: dict[Size, Route] = {}
        self._dead_ends: set[Size] = set()
        self._quads: dict[int, Quads] = {}

    def route(self, size: Size) -> Route | None:
        """Some way to build this size, or None."""
        if size in self._routes or size in self._dead_ends:
            return self._routes.get(size)
        if route := next(self.routes(size), None):
            self._routes[size] = route
        elif not self.deadline.passed:
            self._dead_ends.add(size)
        return route

    def knows(self, size: Size) -> bool:
        """Whether a way to build this size has been found already."""
        return size in self._routes

    def routes(self, size: Size) -> Iterator[Route]:
        """Ways to build this size that differ in their last step."""
        for name, make, needs in () if obstruction(size) else self._steps(size):
            if all(map(self.route, needs)):
                yield Route(size, name, make, tuple(self._routes[need] for need in needs))
            if self.deadline.passed:
                return

    def _by_base_sequences(self, n: int, p: int) -> Iterator[Step]:
        def buildable(size: Size) -> bool:
            if self.deadline.passed:
                raise TimeoutError
            return self.route(size) is not None

        if p not in self._quads:
            self._quads[p] = Quads(p, self._seeds, buildable)
        with suppress(TimeoutError):
            for way in self._quads[p].ways(n):
                yield way.name, way.make, [Size(length, 2, p) for length in way.needs]

    def _steps(self, size: Size) -> Iterator[Step]:
        """The constructions that could end in this size, the simplest first."""
        n, k, p = size.n, size.k, size.p
        if n == 1:
            yield "one row of ones", partial(Matrix, [[0] * k], p), []
        if n <= k and p % k == 0:
            yield "rows of a Fourier matrix", partial(products.fourier_rows, n, k, p), []
        for seed in self._seeds:
            if (seed.n, seed.k, p % seed.p) == (n, k, 0):
                yield f"a stored {seed.p}-phase seed", partial(seed.lift, p), []
        for q in prime_factors(gcd(n, k, p)):
            name = "Golay doubling" if q == 2 else f"{q} codes joined by a Fourier matrix"
            yield name, partial(products.multiply_length, q=q), [Size(n // q, k, p)]
        if k % 2 == p % 2 == 0:
            yield from self._products_with_binary_pairs(n, k, p)
        for fewer in range(k // 2, 1, -1):
            yield "concatenation", products.concatenate, [Size(n, fewer, p), Size(n, k - fewer, p)]
        for k1 in divisors(k)[:-1]:
            for n1 in divisors(n)[:-1]:
                yield "Kronecker product", products.kronecker, [Size(n1, k1, p), Size(n // n1, k // k1, p)]
        for q in prime_factors(gcd(k, p)):
            for n1 in range(1, n // 2 + 1 if k > q else 0):
                yield (
                    "sum of lengths",
                    partial(products.add_lengths, q=q),
                    [Size(n1, k // q, p), Size(n - n1, k // q, p)],
                )
        if k == 4 and p % 2 == 0:
            yield from self._by_base_sequences(n, p)

    def _products_with_binary_pairs(self, n: int, k: int, p: int) -> Iterator[Step]:
        lengths = [g for g in divisors(n)[:-1] if g % 2 == 0] if n % 2 == 0 else []
        for g in lengths:
            yield "Turyn's product", products.turyn, [Size(g, 2, 2), Size(n // g, k, p)]
        for g in lengths if k == 2 and p > 2 else ():
            for n1 in divisors(n // g)[:-1]:
                needs = [Size(g, 2, 2), Size(n1, 2, p), Size(n // g // n1, 2, p)]
                yield "product of a binary pair and two pairs", products.triple_product, needs
