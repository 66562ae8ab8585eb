"""The supports, for odd n = N/2.

Let S be the support of F + G and T that of F* + G, as polynomials over GF(2): S has 1 + x_k at k and x_k at N-1-k, and
T the same with t. The sidelobes modulo 2 say two things.

- *Fold*: S T = z^(N-1) modulo J = 1 + z + ... + z^(N-1).
- *Local*: x_k t_k = [(1 + z) x t]_k for k < n. These are the shifts N-1-k, and equation k holds only the quads 0..k.

The guess is u_k = x_k + x_(n-1-k), which gives U = S modulo z^n + 1. Since S^2 = U(z^2) modulo z^N + 1, fold says
T = S W with W = z^(N-1) / U(z^2). So t is linear in x, and the supports of a guess are a space of (n - 1)/2 dimensions.
On that space, the sum of the local equations k and n-1-k is linear too, because squaring is (docs/lifting.md). Those
sums leave a point or two, on which all local equations are tested.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting import spaces
from ccmsat.solvers.native.lifting.polynomials import common_divisor, rotated, times
from ccmsat.solvers.native.lifting.spaces import EMPTY, FIRST, SECOND, VALUE, corners, point_at, put, restrict
from ccmsat.solvers.native.simd.bits import WORD, low_bits
from ccmsat.solvers.native.simd.lanes import WORDS, Words, load, mirrored, store


class Buffers(NamedTuple):
    """One thread's."""

    space: np.ndarray
    points: np.ndarray
    windows: np.ndarray
    """For each i < N, the lowest n coefficients of z^i W modulo z^N + 1."""

    @classmethod
    def empty(cls) -> "Buffers":
        """New buffers."""
        return cls(spaces.empty_space(), spaces.empty_points(), np.zeros(2 * WORD, np.int64))


@helper
def _fill_windows(n: int, inverse: int, windows: np.ndarray) -> None:
    """From 1 / U. Coefficient j of that is coefficient 2j - 1 of W."""
    low = high = signed(0)
    for j in range(n):
        place, bit = 2 * j - 1 if j else 2 * n - 1, (inverse >> j) & 1
        if place < n:
            low |= bit << place
        else:
            high |= bit << (place - n)
    for i in range(n):
        windows[i], windows[np.uint64(n + i)] = low, high
        low, high = ((low << 1) | (high >> (n - 1))) & low_bits(n), ((high << 1) | (low >> (n - 1))) & low_bits(n)


@helper
def _from_zero(n: int, word: int) -> int:
    """The word or its complement, whichever has bit 0 clear."""
    return word ^ low_bits(n) if word & 1 else word


@helper
def _solve_fold(n: int, u: int, windows: np.ndarray, space: np.ndarray) -> None:
    """Make `space` the points (x, t) with this u that meet fold. Each quad's entry adds its window to t."""
    middle, last = n // 2, 2 * n - 1
    x, t = u & ~low_bits(middle), signed(0)
    for k in range(n):
        t ^= windows[np.uint64(last - k if (x >> k) & 1 else k)]
    put(space, signed(0), x, _from_zero(n, t))
    for k in range(1, middle + 1):
        j, change = n - 1 - k, windows[k] ^ windows[np.uint64(last - k)]
        if j != k:
            change ^= windows[np.uint64(j)] ^ windows[np.uint64(last - j)]
        put(space, k, (1 << k) | (1 << j), _from_zero(n, change))


@helper
def _local(n: int, x: Words, t: Words) -> Words:
    """The word of local equations."""
    product = times(x, t)
    return ((x & t) ^ product ^ (product << 1)) & low_bits(n)


@helper
def _solve_sums(n: int, space: np.ndarray, points: np.ndarray) -> int:
    """Keep the points at which the local equations k and n-1-k agree. Returns the dimension, or `EMPTY`."""
    for start in range(0, corners(space, n // 2, points), WORDS):
        local = _local(n, load(points[FIRST], start), load(points[SECOND], start))
        store(points[VALUE], start, local ^ mirrored(local, n))
    return restrict(space, n // 2, points)


@helper
def _inverse_if_owned(n: int, u: int) -> int:
    """1 / U modulo z^n + 1. It is 0 if there is none, or if the guess v that t gives owns these supports.

    V = z^(n-1) / U. Of u and v, the one with 0 where they first differ owns.
    """
    divisor, inverse = common_divisor(u ^ low_bits(n), (1 << n) + 1)
    gap = u ^ rotated(inverse, n - 1, n) ^ low_bits(n)
    return inverse if divisor == 1 and (u & gap & -gap) == 0 else 0


@kernel
def list_supports(n: int, start: int, stop: int, buffers: Buffers, out: np.ndarray) -> int:
    """Write the supports that the guesses start..stop-1 own to `out`. Returns their number, or `OVERFLOW`.

    A guess is the lower half of u. `out` has the columns `FIRST` and `SECOND`, for x and t. Where u = v, a support
    comes in both orders.
    """
    count = signed(0)
    for guess in range(start, stop):
        u = guess | mirrored(guess, n)
        inverse = _inverse_if_owned(n, u)
        if inverse == 0:
            continue
        _fill_windows(n, inverse, buffers.windows)
        _solve_fold(n, u, buffers.windows, buffers.space)
        dimension = _solve_sums(n, buffers.space, buffers.points)
        for choice in range(0 if dimension == EMPTY else 1 << dimension):
            x, t = point_at(buffers.space, choice)
            if _local(n, x, t) == 0:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND] = x, t
                count += 1
    return count
