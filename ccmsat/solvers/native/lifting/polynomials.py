"""Polynomials in z over GF(2), as words: bit k is the coefficient of z^k."""

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.bits import highest_bit
from ccmsat.solvers.native.simd.lanes import Words

_COMB = 0x1111111111111111  # Every fourth bit.
_TEETH = 4


@helper
def times(a: Words, b: Words) -> Words:
    """The product modulo z^64.

    An integer product adds up the same terms, with carries. Of factors that keep only every fourth bit, at most 15
    terms meet below bit 60, so no carry reaches the next bit of the comb.
    """
    product = a ^ a
    for k in range(_TEETH):
        terms = a ^ a
        for i in range(_TEETH):
            terms ^= (a & (_COMB << i)) * (b & (_COMB << ((k - i) & (_TEETH - 1))))
        product |= terms & (_COMB << k)
    return product


@helper
def common_divisor(a: int, modulus: int) -> tuple[int, int]:
    """The greatest common divisor g of `a` and a nonzero `modulus`, and an f with f a = g modulo the modulus."""
    b, of_a, of_b = modulus, signed(1), signed(0)
    while a:
        gap = highest_bit(a) - highest_bit(b)
        if gap < 0:
            a, b, of_a, of_b = b, a, of_b, of_a
        a, of_a = a ^ (b << abs(gap)), of_a ^ (of_b << abs(gap))
    return b, of_b
