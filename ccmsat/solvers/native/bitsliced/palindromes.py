"""The palindromes modulo z^n + 1, for odd n = 2m + 1, and a numbering of half their units.

A *palindrome* here is h_0 + the sum over i = 1..m of h_i (z^i + z^-i), over GF(2). Its word has h_i at bit i.
They form a product of fields. So their units are a product of cyclic groups, each of an odd order 2^d - 1.
A unit is numbered by its exponents in those groups. Taking the lower half of one exponent's range meets each two
inverse units once, except where that exponent is 0.

>>> Units(61).orders, Units(73).orders, Units(73).count
([1073741823], [511, 511, 511, 511], 34158804736)
"""

from math import prod

import numpy as np

from ccmsat.algebra.existence import prime_factors
from ccmsat.kernels.jit import helper, kernel, signed

ONE, _Y = 0b01, 0b10


@helper
def times_y(m: int, word: int) -> int:
    """The product with y = z + 1/z, for m > 0. Coefficient 0 is h_1 + h_-1 = 0, and h_(m+1) is h_m."""
    return ((word << 1) ^ (word >> 1) ^ (word & (1 << m))) & ((2 << m) - 2)


@kernel
def times(m: int, a: int, b: int) -> int:
    """The product. The multiples c_i = (z^i + z^-i) a follow from c_(i+1) = y c_i + c_(i-1)."""
    total, before, multiple = a & -(b & 1), signed(0), times_y(m, a)
    for i in range(1, m + 1):
        total ^= multiple & -((b >> i) & 1)
        before, multiple = multiple, times_y(m, multiple) ^ before
    return total


def _power(m: int, base: int, exponent: int) -> int:
    result = ONE
    for bit in f"{exponent:b}":
        result = times(m, times(m, result, result), base if bit == "1" else ONE)
    return result


def fields_of(n: int) -> list[int]:
    """The 1 of each field, with 0 in the others; that of z = 1 is left out.

    The sum over an orbit of i -> 2i is its own square, so it is 0 or 1 in each field. These sums tell the fields apart.
    """
    m = n // 2
    ones = [(2 << m) - 2]
    for start in range(1, m + 1):
        orbit = sum({1 << min(start * 2**step % n, -start * 2**step % n) for step in range(m)})
        ones = [part for one in ones for part in (times(m, one, orbit), times(m, one, orbit ^ ONE)) if part]
    return sorted(filter(None, ones))


def _generator(m: int, one: int) -> tuple[int, int]:
    """The order of a field's units, and a palindrome that generates them and is 1 in the other fields."""
    y = square = times(m, one, _Y)
    degree = 1
    while (square := times(m, square, square)) != y:
        degree += 1
    order, others = 2**degree - 1, one ^ ONE
    exponents = [order // prime for prime in prime_factors(order)]
    candidates = (times(m, one, word) ^ others for word in range(1, 2 << m))
    return order, next(g for g in candidates if g != others and all(_power(m, g, e) != ONE for e in exponents))


@kernel
def _units_of(m: int, ranges: np.ndarray, squares: np.ndarray, guesses: np.ndarray, out: np.ndarray) -> None:
    """Write each guess's unit to `out`. `squares` is generators x bits: each to the power 2^bit."""
    for row in range(len(guesses)):
        rest, unit = guesses[row], signed(ONE)
        for g in range(len(ranges)):
            rest, exponent = divmod(rest, ranges[g])
            for bit in range(squares.shape[1]):
                if (exponent >> bit) & 1:
                    unit = times(m, unit, squares[g, bit])
        out[row] = unit


class Units:
    """The guesses of an odd n. A guess is the exponents as digits, the first generator's lowest."""

    def __init__(self, n: int) -> None:
        self._m = m = n // 2
        groups = sorted((_generator(m, one) for one in fields_of(n)), reverse=True) or [(1, ONE)]
        self.orders = [order for order, _ in groups]
        self.ranges = [(self.orders[0] + 1) // 2, *self.orders[1:]]
        self.count = prod(self.ranges)
        self.generators = [generator for _, generator in groups]
        inverses = [_power(m, generator, order - 1) for order, generator in groups]
        self._squares = [
            np.array(list(map(self._squares_of, bases)), np.int64) for bases in (self.generators, inverses)
        ]

    def _squares_of(self, base: int) -> list[int]:
        squares = [base]
        for _ in range(self.orders[0].bit_length()):
            squares.append(times(self._m, squares[-1], squares[-1]))
        return squares

    def of(self, guesses: np.ndarray) -> np.ndarray:
        """2 x guesses: each one's unit, and its inverse."""
        units = np.empty((2, len(guesses)), np.int64)
        for squares, out in zip(self._squares, units, strict=True):
            _units_of(self._m, np.array(self.ranges), squares, guesses, out)
        return units

    def meets_the_inverse(self, guess: int) -> bool:
        """Whether the inverse of the guess's unit is a guess too."""
        return guess % self.ranges[0] == 0
