"""The sidelobes of a 4-phase pair, and their digits, from the bits of its quads.

With k' = N-1-k, the seven bits of quad k give the exponents p + 2h of A and q + 2g of B:

    at k     p             h = sign + sigma                   q = p + d        g = sign
    at k'    p + e         h = sign + sigma + gamma + tau     q = p + d + e    g = sign + gamma

The middle quad of an odd N has e = tau = gamma = 0. A point holds sigma and p in the low and the high half of its
first word, and gamma and the signs in those of its second.

A sidelobe Re + i Im that vanishes modulo (1 + i)^j has one more bit modulo (1 + i)^(j+1), its digit j. Digit 2m is
bit m of Re + Im, and digit 2m + 1 is bit m of Im. A word of digits has that of shift s in bit s - 1.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, VALUE
from ccmsat.solvers.native.simd.bits import low_bits
from ccmsat.solvers.native.simd.lanes import WORDS, Words, load, mirrored, ones_in, shifted_down, store

HALF = 32
"""The bits in half a word, and so the most quads."""
LOW_HALF = (1 << HALF) - 1
D, E, TAU = range(3)
FRAME_WIDTH = 3
"""A list of frames has the columns `D`, `E` and `TAU`."""

Codes = tuple[Words, Words, Words, Words]
"""The words p, h, q and g, with a bit for each of the N positions."""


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
def _terms(low: Words, high: Words, shift: int, overlap: int) -> tuple[Words, Words]:
    """For each term of one code at a shift, whether it is imaginary, and whether it is -1 or -i.

    Those are the two bits of the difference of two exponents. `overlap` masks the positions that have a term.
    """
    later = shifted_down(low, shift)
    return (low ^ later) & overlap, (high ^ shifted_down(high, shift) ^ (~low & later)) & overlap


@helper
def sidelobe(length: int, codes: Codes, shift: int) -> tuple[Words, Words]:
    """(Re + Im) / 2 and Im of the sum of both codes' sidelobes."""
    overlap = low_bits(length - shift)
    imaginary_a, negative_a = _terms(codes[0], codes[1], shift, overlap)
    imaginary_b, negative_b = _terms(codes[2], codes[3], shift, overlap)
    imaginary = ones_in(imaginary_a) + ones_in(imaginary_b)
    minus_i = ones_in(imaginary_a & negative_a) + ones_in(imaginary_b & negative_b)
    return (length - shift) - ones_in(negative_a) - ones_in(negative_b), imaginary - minus_i - minus_i


@helper
def _digits(length: int, codes: Codes, of_imaginary: bool, bit: int) -> Words:
    """For each shift, one bit of Im or of (Re + Im) / 2."""
    word = codes[0] ^ codes[0]
    for shift in range(length - 1, 0, -1):
        half_sum, imaginary = sidelobe(length, codes, shift)
        word = (word + word) | (shifted_down(imaginary if of_imaginary else half_sum, bit) & 1)
    return word


@kernel
def evaluate(length: int, frame: np.ndarray, digit: int, points: np.ndarray, count: int) -> None:
    """Give the first `count` of a list of points, as their value, their word of one digit. `frame` is d, e and tau."""
    d, e, tau = frame[D], frame[E], frame[TAU]
    for start in range(0, count, WORDS):
        codes = codes_of(length, d, e, tau, load(points[FIRST], start), load(points[SECOND], start))
        if digit % 2:
            store(points[VALUE], start, _digits(length, codes, True, digit // 2))
        else:
            store(points[VALUE], start, _digits(length, codes, False, digit // 2 - 1))


@helper
def evaluate_frames(length: int, d: int, points: np.ndarray, count: int) -> None:
    """Give the first `count` points, each an e and a tau, their word of digits 2."""
    for start in range(0, count, WORDS):
        e, tau = load(points[FIRST], start), load(points[SECOND], start)
        store(points[VALUE], start, _digits(length, codes_of(length, d, e, tau, e ^ e, e ^ e), False, signed(0)))
