"""The splits of J, for even n, and which walk owns a support.

The sidelobes modulo 2 need J | S T, for J = 1 + z + ... + z^(N-1). As S + S* = J, what S shares with J is a palindrome,
with an odd power of 1 + z. So J / (1 + z) = D1 D2 with D1 | S and D2 | T, where both are products of (1 + z)^2 and of
J's other least palindromes. The words whose S a divisor divides are an affine *space*, and the two spaces of a
*split* have n - 1 dimensions between them.

A *walk* goes through one space, and solves for the other word. It need only find the words that start no later than
its own, plus a *lead*; a second walk, through the other space, finds the rest. That prunes most of both.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import product as choices
from typing import NamedTuple

from ccmsat.solvers.native.bitsliced.palindromes import fields_of
from ccmsat.solvers.native.bitsliced.words import Support, divided, product, spelled, valuation

_SQUARE = 0b101  # (1 + z)^2


class Space(NamedTuple):
    """Direction i starts at quad i + 1, and the origin after them all."""

    origin: int
    directions: list[int]


class Walk(NamedTuple):
    """It owns the supports of a split in which the solved word starts at most `lead` quads after the walked one."""

    walked: int
    """The divisor of the walked word."""
    solved: int
    lead: int

    @property
    def skipped(self) -> int:
        """How many of the walked word's first bits must be 0, since no word starts before quad 1."""
        return max(0, -self.lead)


def _common_divisor(a: int, b: int) -> int:
    return _common_divisor(b, divided(a, b)[1]) if b else a


def _factors(length: int) -> dict[int, int]:
    """The palindromes that make up J / (1 + z), with their powers. Those of z^odd + 1 come from the fields."""
    twos = length & -length
    odd = length // twos
    factors = {_SQUARE: twos // 2 - 1}
    for one in fields_of(odd):
        whole = sum(((one >> min(i, odd - i)) & 1) << i for i in range(odd))
        factors[_common_divisor((1 << odd) | 1, whole ^ 1)] = twos
    return factors


class Splits:
    """All splits of a length."""

    def __init__(self, n: int) -> None:
        self._n, self._factors = n, _factors(2 * n)
        self._whole = divided((1 << (2 * n)) - 1, 0b11)[0]

    def dimension(self, divisor: int) -> int:
        """That of a divisor's space."""
        return self._n - 1 - divisor.bit_length() // 2

    def space(self, divisor: int) -> Space:
        """S = D Q, where Q + Q* = J / D. So the lower half of Q is free, but for Q_0 = 1."""
        half, low = self.dimension(divisor) + 1, (1 << self._n) - 1
        rest = divided((1 << (2 * self._n)) - 1, divisor)[0]
        origin = (product(divisor, rest & ((1 << half) - 1)) & low) ^ low
        directions = [product((1 << i) | (1 << (2 * half - 1 - i)), divisor) & low for i in range(1, half)]
        for i, direction in enumerate(directions, 1):
            origin ^= direction * ((origin >> i) & 1)
        return Space(origin, directions)

    def _walks_of(self, divisor: int) -> tuple[Walk, Walk]:
        """The smaller space comes first. The lead makes the second walk half as long."""
        other, larger = sorted([divisor, divided(self._whole, divisor)[0]])
        lead = self.dimension(other) - self.dimension(larger)
        return Walk(larger, other, lead), Walk(other, larger, -lead - 1)

    def walks(self) -> Iterator[Walk]:
        """Both walks of every split."""
        powers = [[reduce(product, [factor] * i, 1) for i in range(most + 1)] for factor, most in self._factors.items()]
        for divisor in sorted(reduce(product, chosen, 1) for chosen in choices(*powers)):
            if (walks := self._walks_of(divisor))[0].walked == divisor:
                yield from walks

    def _shared(self, word: int) -> int:
        """The greatest divisor whose space holds the word."""
        common = _common_divisor(spelled(self._n, word), self._whole)
        return divided(common, 0b11)[0] if common.bit_length() % 2 == 0 else common

    def owns(self, walk: Walk, support: Support) -> bool:
        """Whether a walk owns a support (walked word, solved word) of its split. Neither word may be 0.

        Of the splits that hold it, the one with the greatest divisor of its lesser word owns. If the words are equal,
        the walk with the lead owns.
        """
        walked, solved = support
        divisors = [walk.walked] * (walked <= solved) + [walk.solved] * (solved <= walked)
        return valuation(solved) <= valuation(walked) + walk.lead and self._shared(min(support)) in divisors
