"""The CCM conditions: the row correlation vanishes at every shift 1..N-1."""

from ccmsat.encodings.model import Model, Phase
from ccmsat.existence import prime_factors


def complementary(m: Model) -> None:
    """At shift j, the products m[i, c] conj(m[i + j, c]) add up to zero."""
    for shift in range(1, m.n):
        m.require_zero_sum(m[i, c] - m[i + shift, c] for i in range(m.n - shift) for c in range(m.k))


def congruences(m: Model) -> None:
    """Implied constraints that tie each row to its mirror image, for p a power of a prime q.

    A vanishing sum then consists of regular q-gons, each with exponents adding up to p (q - 1) / 2 modulo q.
    The exponents at shift j add up to the first N - j rows less the last N - j; shift j + 1 has K terms
    fewer. Solvers do not find this by themselves, because it is a parity argument.
    """
    q, *others = prime_factors(m.p)
    if not others and m.k % q == 0:
        remainder = m.k // q * (m.p * (q - 1) // 2)
        for j in range(1, m.n // 2):
            difference = sum((m[-1 - j, c] - m[j, c] for c in range(m.k)), Phase(m.p))
            m.require_among(difference, range(remainder, remainder + m.p, q))
