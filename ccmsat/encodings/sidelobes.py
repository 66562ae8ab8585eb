"""The CCM conditions: the row correlation vanishes at every shift 1..N-1."""

from ccmsat.encodings.model import Model


def complementary(m: Model) -> None:
    """At shift j, the products m[i, c] conj(m[i + j, c]) add up to zero."""
    for shift in range(1, m.n):
        m.require_zero_sum(m[i, c] - m[i + shift, c] for i in range(m.n - shift) for c in range(m.k))
