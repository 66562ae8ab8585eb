"""The sidelobes of a 4-phase pair, and their digits, from the bits of its quads.

With k' = N-1-k, the seven bits of quad k give the exponents p + 2h of A and q + 2g of B:

    at k     p             h = sign + sigma                   q = p + d        g = sign
    at k'    p + e         h = sign + sigma + gamma + tau     q = p + d + e    g = sign + gamma

The middle quad of an odd N has e = tau = gamma = 0. A point holds sigma and p in the low and the high half of its
first word, and gamma and the signs in those of its second.

A sidelobe Re + i Im that vanishes modulo (1 + i)^j has one more bit modulo (1 + i)^(j+1), its digit j. Digit 2m is
bit m of Re + Im, and digit 2m + 1 is bit m of Im. A word of digits has that of shift s in bit s - 1.

The eight *sums* are A(z) + B(z) and A(z) + i A(z), at z = 1, i, -1 and -i. If 2^a divides 2N, then (1 + i)^a divides
each sum of a pair (docs/lifting.md). So their digits below a are further equations, of the same degrees as those of
the sidelobes. They take the next bits of a word, as far as it has room.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, VALUE
from ccmsat.solvers.native.simd.bits import ODD_BITS, low_bits
from ccmsat.solvers.native.simd.lanes import WORDS, Words, load, mirrored, ones_in, shifted_down, store

HALF = 32
"""The bits in half a word, and so the most quads."""
LOW_HALF = (1 << HALF) - 1
D, E, TAU = range(3)
FRAME_WIDTH = 3
"""A list of frames has the columns `D`, `E` and `TAU`."""

Codes = tuple[Words, Words, Words, Words]
"""The words p, h, q and g, with a bit for each of the N positions."""
Units = tuple[Words, Words]
"""Some powers of i, as the low and the high bits of their exponents."""
_QUARTER_TURNS = ODD_BITS, ~0x3333_3333_3333_3333
"""The units i^k."""


class Conditions(NamedTuple):
    """What the words of digits hold."""

    length: int
    power: int = 0
    """The digits of the sums below this one count."""
    lag: int = 0
    """Digit j of the sidelobes goes with digit j - `lag` of the sums. It is 1 in real frames, else 0."""


@helper
def codes_of(length: int, d: Words, e: Words, tau: Words, first: Words, second: Words) -> Codes:
    """The pair with a frame and a point."""
    sigma, p = first & LOW_HALF, shifted_down(first, HALF)
    gamma, signs = second & LOW_HALF, shifted_down(second, HALF)
    return (
        p | mirrored(p ^ e, length),
        (signs ^ sigma) | mirrored(signs ^ sigma ^ gamma ^ tau, length),
        (p ^ d) | mirrored(p ^ d ^ e, length),
        signs | mirrored(signs ^ gamma, length),
    )


@helper
def _terms(low: Words, high: Words, shift: int, overlap: int) -> Units:
    """For each term of one code at a shift, whether it is imaginary, and whether it is -1 or -i.

    Those are the two bits of the difference of two exponents. `overlap` masks the positions that have a term.
    """
    later = shifted_down(low, shift)
    return (low ^ later) & overlap, (high ^ shifted_down(high, shift) ^ (~low & later)) & overlap


@helper
def _total(count: int, some: Units, others: Units) -> tuple[Words, Words]:
    """(Re + Im) / 2 and Im of the sum of twice `count` units."""
    imaginary = ones_in(some[0]) + ones_in(others[0])
    minus_i = ones_in(some[0] & some[1]) + ones_in(others[0] & others[1])
    return count - ones_in(some[1]) - ones_in(others[1]), imaginary - minus_i - minus_i


@helper
def sidelobe(length: int, codes: Codes, shift: int) -> tuple[Words, Words]:
    """(Re + Im) / 2 and Im of the sum of both codes' sidelobes."""
    overlap = low_bits(length - shift)
    return _total(
        length - shift, _terms(codes[0], codes[1], shift, overlap), _terms(codes[2], codes[3], shift, overlap)
    )


@helper
def _digit(number: tuple[Words, Words], digit: int) -> Words:
    """One digit, from 2 on, of what `_total` gives."""
    half_sum, imaginary = number
    return shifted_down(imaginary if digit & 1 else half_sum, (digit - 1) >> 1) & 1


@helper
def _times(units: Units, low: int, high: int) -> Units:
    """The products with other units, position by position."""
    return units[0] ^ low, units[1] ^ high ^ (units[0] & low)


@helper
def _digits_of_sums(length: int, codes: Codes, digit: int) -> Words:
    """A word of eight."""
    word, a, b, every = codes[0] ^ codes[0], codes[:2], codes[2:], low_bits(length)
    low, high = _QUARTER_TURNS[0] & every, _QUARTER_TURNS[1] & every
    for _ in range(4):
        for other in (b, _times(a, every, signed(0))):
            word = (word + word) | _digit(_total(length, a, other), digit)
        a, b = _times(a, low, high), _times(b, low, high)
    return word


@helper
def _digits(conditions: Conditions, codes: Codes, digit: int) -> Words:
    """The word of one digit. The two loops let the compiler leave out the half of `_total` that each does not need."""
    length, word = conditions.length, codes[0] ^ codes[0]
    if digit - conditions.lag < conditions.power:
        word = _digits_of_sums(length, codes, digit - conditions.lag)
    if digit % 2:
        for shift in range(length - 1, 0, -1):
            word = (word + word) | _digit(sidelobe(length, codes, shift), digit | 1)
    else:
        for shift in range(length - 1, 0, -1):
            word = (word + word) | _digit(sidelobe(length, codes, shift), digit & ~1)
    return word


@kernel
def evaluate(conditions: Conditions, frame: np.ndarray, digit: int, points: np.ndarray, count: int) -> None:
    """Give the first `count` of a list of points, as their value, their word of one digit. `frame` is d, e and tau."""
    d, e, tau = frame[D], frame[E], frame[TAU]
    for start in range(0, count, WORDS):
        codes = codes_of(conditions.length, d, e, tau, load(points[FIRST], start), load(points[SECOND], start))
        store(points[VALUE], start, _digits(conditions, codes, digit))


@helper
def evaluate_frames(conditions: Conditions, d: int, points: np.ndarray, count: int) -> None:
    """Give the first `count` points, each an e and a tau, their word of digits 2."""
    for start in range(0, count, WORDS):
        e, tau = load(points[FIRST], start), load(points[SECOND], start)
        store(
            points[VALUE], start, _digits(conditions, codes_of(conditions.length, d, e, tau, e ^ e, e ^ e), signed(2))
        )
