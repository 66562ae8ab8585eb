"""Inverses of palindromes over GF(2), modulo z^n + 1 for odd n = 2m + 1.

A palindrome of length n is z^m (c_0 + c_1 D_1 + ... + c_m D_m), with D_j = z^j + z^-j. Its *half* is the word of the
c_j. The sum in brackets is a polynomial of degree m in y = z + 1/z, and z^n = 1 becomes D_(m+1) = D_m. So Euclid's
algorithm takes half as many steps in y as in z, and its polynomials fit in a word even if the palindrome does not.
"""

from math import comb

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.lifting.polynomials import common_divisor

_DEGREES = 40  # More than m + 1, and a whole number of vectors.


def _sums_in_y() -> np.ndarray:
    """1, D_1, D_2, ... as polynomials in y. They follow from D_(j+1) = y D_j + D_(j-1), with D_0 = 0."""
    sums = [0b0, 0b10]
    while len(sums) < _DEGREES:
        sums.append((sums[-1] << 1) ^ sums[-2])
    return np.array([1, *sums[1:]])


def _powers_as_halves() -> np.ndarray:
    """1, y, y^2, ... as halves, by the binomial theorem."""
    return np.array([sum((comb(j, i) % 2) << (j - 2 * i) for i in range(j // 2 + 1)) for j in range(_DEGREES)])


_TO_Y, _FROM_Y = _sums_in_y(), _powers_as_halves()


@helper
def _image(word: int, columns: np.ndarray) -> int:
    """The sum of the columns whose bits are set in a word."""
    total = signed(0)
    for j in range(_DEGREES):
        total ^= columns[j] & -((word >> j) & 1)
    return total


@helper
def reciprocal(m: int, half: int) -> int:
    """The half of V with U V = z^(n-1) modulo z^n + 1, from the half of U. It is 0 if U has no inverse."""
    divisor, inverse = common_divisor(_image(half, _TO_Y), _TO_Y[m + 1] ^ _TO_Y[m])
    return _image(inverse, _FROM_Y) if divisor == 1 else 0
