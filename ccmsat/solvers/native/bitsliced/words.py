"""Polynomials over GF(2), and the words of a support, as Python's integers: bit k is the coefficient of z^k, or quad k.

>>> bin(product(0b11, 0b111)), divided(0b1001, 0b11), valuation(0b1100)
('0b1001', (7, 0), 2)
"""

from collections.abc import Sequence

import numpy as np

Support = tuple[int, int]
"""x and t. Quad k has its entry on the right, at N-1-k, if x_k = 1. It is F's if x_k and t_k differ, else G's."""


def product(a: int, b: int) -> int:
    """The product of two polynomials."""
    total = 0
    while a:
        total, a = total ^ (b * (a & -a)), a & (a - 1)
    return total


def divided(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (places := a.bit_length() - b.bit_length()) >= 0:
        quotient, a = quotient | (1 << places), a ^ (b << places)
    return quotient, a


def valuation(word: int) -> int:
    """The place of the lowest set bit of a word that is not 0."""
    return (word & -word).bit_length() - 1


def word_of(bits: np.ndarray) -> int:
    """The word with these bits, the lowest first."""
    return int.from_bytes(np.packbits(bits.astype(np.uint8), bitorder="little").tobytes(), "little")


def bits_of(words: Sequence[int], count: int) -> np.ndarray:
    """Words x `count`: the bits of words that have no more."""
    length = count // 8 + 1
    packed = np.frombuffer(b"".join(word.to_bytes(length, "little") for word in words), np.uint8)
    return np.unpackbits(packed.reshape(-1, length), axis=1, count=count, bitorder="little")


def spelled(n: int, word: int) -> int:
    """S for x, or T for t: 1 + x_k at k, and x_k at N-1-k."""
    return (word ^ ((1 << n) - 1)) | (int(f"{word:0{n}b}"[::-1], 2) << n)


def block_words(n: int) -> dict[int, int]:
    """For each divisor d of n, the x whose S is d ones, d zeros, d ones, and so on."""
    return {d: sum((k // d % 2) << k for k in range(n)) for d in range(1, n + 1) if n % d == 0}
