"""The words x that are worth guessing when n = N/2 is even. Polynomials over GF(2) are Python's integers here.

S has 1 + x_k at k and x_k at N-1-k, and T the same with t. For even n the sidelobes modulo 2 need J | S T, with
J = 1 + z + ... + z^(N-1). So S or T shares a divisor of degree n or more with J. As S + S* = J, that divisor is a
palindrome. The x whose S is a multiple of a given divisor are an affine space of at most n/2 dimensions: a *list*.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import count, product
from typing import NamedTuple


class WordList(NamedTuple):
    """The x with x_0 = 0 whose S is a multiple of a divisor."""

    origin: int
    directions: list[int]
    """Each has a highest bit that is in no other, nor in the origin. They ascend."""


def _degree(polynomial: int) -> int:
    return polynomial.bit_length() - 1


def _times(a: int, b: int) -> int:
    total = 0
    for k in range(a.bit_length()):
        if (a >> k) & 1:
            total ^= b << k
    return total


def _divided(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (gap := _degree(a) - _degree(b)) >= 0:
        a, quotient = a ^ (b << gap), quotient | (1 << gap)
    return quotient, a


def _palindromes() -> Iterator[int]:
    """All but 1, by degree."""
    for degree in count(1):
        for half in range(1, 2 << (degree // 2), 2):
            yield half | int(f"{half:0{degree + 1}b}"[::-1], 2)


def _factors(palindrome: int) -> dict[int, int]:
    """Its factors that are palindromes and no product of others, with their multiplicities."""
    factors: dict[int, int] = {}
    for candidate in _palindromes():
        if palindrome == 1:
            break
        while _divided(palindrome, candidate)[1] == 0:
            palindrome = _divided(palindrome, candidate)[0]
            factors[candidate] = factors.get(candidate, 0) + 1
    return factors


def least_divisors(length: int, degree: int) -> list[int]:
    """The palindromes that divide J and have this degree or more, but not without any one factor. Ascending."""
    factors, divisors = _factors((1 << length) - 1), []
    for powers in product(*(range(multiplicity + 1) for multiplicity in factors.values())):
        chosen = [factor for factor, power in zip(factors, powers, strict=True) for _ in range(power)]
        spare = sum(map(_degree, chosen)) - degree
        if 0 <= spare < min(map(_degree, chosen), default=1):
            divisors.append(reduce(_times, chosen, 1))
    return sorted(divisors)


def multiples_of(n: int, divisor: int) -> WordList | None:
    """The list of a divisor; None if no S is a multiple of it."""
    pivots: dict[int, tuple[int, int]] = {}  # By its degree, a remainder and the change of x that adds it to S.

    def reduced(polynomial: int, word: int) -> tuple[int, int]:
        remainder = _divided(polynomial, divisor)[1]
        while _degree(remainder) in pivots:
            other, change = pivots[_degree(remainder)]
            remainder, word = remainder ^ other, word ^ change
        return remainder, word

    directions = []
    for k in range(1, n):
        remainder, word = reduced((1 << k) | (1 << (2 * n - 1 - k)), 1 << k)
        if remainder:
            pivots[_degree(remainder)] = remainder, word
        else:
            directions.append(word)
    remainder, origin = reduced((1 << n) - 1, 0)
    return None if remainder else WordList(origin, directions)


def checks_of(n: int, words: WordList) -> list[int]:
    """Rows r such that an x with x_0 = 0 is in the list just if every (x + 1) & r has an even number of bits."""
    tops = {_degree(direction): direction for direction in words.directions}
    return [
        (1 << k) | ((words.origin >> k) & 1) | sum(1 << top for top, word in tops.items() if (word >> k) & 1)
        for k in range(1, n)
        if k not in tops
    ]
