"""The equations of one shift, on the quads.

Two entries of one of F and G add a term to a sidelobe. If their quads j < k have the same x and the same t, they are
*near*, at the shift k - j. If both bits differ, they are *far*, at the shift N-1-j-k. Otherwise one is F's and one G's.

Linear equations on one word are solved one at a time. Their *solutions* are an array of words: an origin, and then
directions whose lowest bits ascend.
"""

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.lifting.spaces import EMPTY
from ccmsat.solvers.native.simd.bits import WORD, bit_count, low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import Words, mirrored, ones_in, shifted_down

LONGEST = 2 * (WORD + 1)
"""The greatest N whose quads, but for the first, fit a word."""


def empty_solutions() -> np.ndarray:
    """Room for the solutions of linear equations on a word."""
    return np.zeros(WORD + 1, np.int64)


@helper
def parity(word: int) -> int:
    """1 if an odd number of bits is set."""
    return bit_count(word) & 1


@helper
def _lowered(word: Words, places: int) -> Words:
    """Shifted right by 1 to 64 places."""
    return shifted_down(shifted_down(word, 1), places - 1)


@helper
def _raised(word: Words, places: int) -> Words:
    """Shifted left by 1 to 64 places."""
    return (word << 1) << (places - 1)


@helper
def mirror_of(n: int, word: Words) -> Words:
    """The *mirror* of a word, whose bit i is that of quad n-1-i."""
    return mirrored(word, max(1, n - 1))


@helper
def differ_far(n: int, word: Words, mirror: Words, shift: int) -> Words:
    """The quads k whose bit of `word` differs from that of quad N-1-shift-k, for 0 < shift < N - 1."""
    if shift >= n:
        return (word ^ _lowered(mirror, shift - n + 1)) & low_bits(2 * n - 1 - shift)
    return (word ^ (mirror << (n - 1 - shift))) & (low_bits(shift) << (n - 1 - shift))


@helper
def twos_in(far: Words) -> Words:
    """How many twos of far quads a word shows. Each has two bits there, but the one that holds quad 0 has one."""
    return (ones_in(far) + 1) >> 1


@helper
def agree_near(n: int, word: Words, shift: int) -> Words:
    """The quads k whose bit of `word` equals that of quad k - shift, for 0 < shift < n."""
    return ~(word ^ _raised(word, shift)) & (low_bits(n - shift) << (shift - 1))


@helper
def near_row(near: int, shift: int) -> int:
    """The sum of both quads of each near term, from the later ones as `agree_near` gives them."""
    return near ^ _lowered(near, shift)


@helper
def impose(solutions: np.ndarray, dimension: int, row: int, value: int) -> int:
    """Keep the words w with parity(w & row) = value. Returns their dimension, or `EMPTY`."""
    wrong, last = parity(solutions[0] & row) ^ value, dimension
    while last > 0 and parity(solutions[np.uint64(last)] & row) == 0:
        last -= 1
    if last == 0:
        return EMPTY if wrong else dimension
    pivot = solutions[np.uint64(last)]
    solutions[0] ^= pivot & -wrong
    for i in range(1, last):
        solutions[np.uint64(i)] ^= pivot & -parity(solutions[np.uint64(i)] & row)
    for i in range(last, dimension):
        solutions[np.uint64(i)] = solutions[np.uint64(i + 1)]
    return dimension - signed(1)


@helper
def word_at(solutions: np.ndarray, choice: int) -> int:
    """The origin plus direction i + 1 for each set bit i of `choice`."""
    word = solutions[0]
    while choice:
        word ^= solutions[np.uint64(1 + lowest_bit(choice))]
        choice &= choice - 1
    return word
