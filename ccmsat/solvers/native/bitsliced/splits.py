"""The splits of J, for even n, and which walk owns a support.

The sidelobes modulo 2 need J | S T, for J = 1 + z + ... + z^(N-1). As S + S* = J, what S shares with J is a palindrome,
with an odd power of 1 + z. So J / (1 + z) = D1 D2 with D1 | S and D2 | T, where both are products of (1 + z)^2 and of
J's other least palindromes. The words whose S a divisor divides are an affine *space*, and the two spaces of a
*split* have n - 1 dimensions between them.

A *walk* goes through one space, and solves for the other word. It need only find the words that start no later than
its own, plus a *lead*; the walk through the other word's space finds the rest. That prunes most of both.

A word lies in many spaces. Its *own* divisor is the greatest, whose split leaves the other word the most room. So only
that walk need try it. At length 160 each walk leaves 5 words in 8 to others.
"""

from collections.abc import Iterator
from functools import cache, lru_cache, reduce
from itertools import product as choices
from typing import NamedTuple

from ccmsat.solvers.native.bitsliced.palindromes import fields_of
from ccmsat.solvers.native.bitsliced.words import Support, divided, product, spelled, valuation

_SQUARE = 0b101  # (1 + z)^2
_MOST_TAIL_BITS = 4
_REMEMBERED_WORDS = 64  # One walked word can have millions of supports.


class Space(NamedTuple):
    """Direction i starts at quad i + 1, and the origin after them all."""

    origin: int
    directions: list[int]


class Words(NamedTuple):
    """The space of a walk. Its last few directions, the *tail*, tell which words may have its divisor as their own."""

    space: Space
    tail_bits: int
    wanted: int
    """Bit c is set if the choice c for the tail may."""


class Walk(NamedTuple):
    """It finds the supports of a split in which the solved word starts at most `lead` quads after the walked one."""

    walked: int
    """The divisor of the walked word."""
    solved: int
    lead: int

    @property
    def skipped(self) -> int:
        """How many of the walked word's first bits must be 0, since no word starts before quad 1."""
        return max(0, -self.lead)


def _common_divisor(a: int, b: int) -> int:
    while b:
        if a < b:
            a, b = b, a
        else:
            a ^= b << (a.bit_length() - b.bit_length())
    return a


def half_degree(palindrome: int) -> int:
    """The dimensions that a divisor takes from a space."""
    return palindrome.bit_length() // 2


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
        self._own_divisor = lru_cache(_REMEMBERED_WORDS)(self._greatest_divisor)
        self._lead = cache(lambda divisor: self._walk_of(divisor).lead)

    def dimension(self, divisor: int) -> int:
        """That of a divisor's space."""
        return self._n - 1 - half_degree(divisor)

    def space(self, divisor: int) -> Space:
        """S = D Q, where Q + Q* = J / D. So the lower half of Q is free, but for Q_0 = 1."""
        half, low = self.dimension(divisor) + 1, (1 << self._n) - 1
        rest = divided((1 << (2 * self._n)) - 1, divisor)[0]
        origin = (product(divisor, rest & ((1 << half) - 1)) & low) ^ low
        directions = [product((1 << i) | (1 << (2 * half - 1 - i)), divisor) & low for i in range(1, half)]
        for i, direction in enumerate(directions, 1):
            origin ^= direction * ((origin >> i) & 1)
        return Space(origin, directions)

    def _walk_of(self, divisor: int) -> Walk:
        """The smaller space of a split has the lead. That makes the other walk half as long."""
        other = divided(self._whole, divisor)[0]
        lead = self.dimension(other) - self.dimension(divisor)
        return Walk(divisor, other, lead if lead > 0 else lead - 1)

    def walks(self) -> Iterator[Walk]:
        """One for each divisor."""
        powers = [[reduce(product, [factor] * i, 1) for i in range(most + 1)] for factor, most in self._factors.items()]
        return map(self._walk_of, sorted(reduce(product, chosen, 1) for chosen in choices(*powers)))

    def tail_factors(self, walk: Walk) -> list[int]:
        """The least factors that the walked divisor could still take. One of degree 2c holds one word in 2^c."""
        chosen: list[int] = []
        for factor in sorted(self._factors):
            fits = sum(map(half_degree, [*chosen, factor])) <= _MOST_TAIL_BITS
            if fits and divided(walk.solved, factor)[1] == 0:
                chosen.append(factor)
        return chosen

    def words(self, walk: Walk) -> Words:
        """The directions before the tail are multiples of all its factors, so the tail alone says which divide S."""
        factors, (origin, directions) = self.tail_factors(walk), self.space(walk.walked)
        inner = self.space(reduce(product, factors, walk.walked)).directions
        tail, firsts = directions[len(inner) :], [origin]
        for direction in tail:
            firsts += [word ^ direction for word in firsts]
        quotients = (divided(spelled(self._n, word), walk.walked)[0] for word in firsts)
        wanted = sum(all(divided(q, factor)[1] for factor in factors) << c for c, q in enumerate(quotients))
        return Words(Space(origin, inner + tail), len(tail), wanted)

    def _greatest_divisor(self, word: int) -> int:
        common = _common_divisor(spelled(self._n, word), self._whole)
        return divided(common, 0b11)[0] if common.bit_length() % 2 == 0 else common

    def _finds(self, walked: int, solved: int) -> bool:
        """Whether the walk of a word's own divisor finds the other word."""
        return valuation(solved) <= valuation(walked) + self._lead(self._own_divisor(walked))

    def owns(self, walk: Walk, support: Support) -> bool:
        """Whether a walk owns a support (walked word, solved word) of its split. Neither word may be 0.

        The two words' own divisors give two walks. A lesser space has a greater lead, so one of them at least finds
        the support. If both do, that of the lesser word owns it.
        """
        walked, solved = support
        if self._own_divisor(walked) != walk.walked or not self._finds(walked, solved):
            return False
        return walked <= solved or not self._finds(solved, walked)
