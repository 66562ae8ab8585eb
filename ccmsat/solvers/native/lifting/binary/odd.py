"""The supports, for odd n = N/2.

Let S be the support of F + G and T that of F* + G, as polynomials over GF(2): S has 1 + x_k at k and x_k at N-1-k, and
T the same with t. The sidelobes modulo 2 say two things.

- *Fold*: S T = z^(N-1) modulo J = 1 + z + ... + z^(N-1).
- *Local*: x_k t_k = [(1 + z) x t]_k for k < n. Equation k is the shift N-1-k plus the shift N-k.

The guess is the lower half of u_k = x_k + x_(n-1-k). It gives the palindrome U = S modulo z^n + 1, as U_k = 1 + u_k.
Let V = z^(n-1) / U. Since S^2 = U(z^2) modulo z^N + 1, fold says T = S W with W = z V(z^2). So t is linear in x, and
the supports of a guess are a space of (n - 1)/2 dimensions.

On that space, the sum of the local equations k and n-1-k is linear too, because squaring is (docs/lifting.md). Those
sums leave a point or two, on which all local equations are tested.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting import spaces
from ccmsat.solvers.native.lifting.binary.equations import LONGEST, differ_far, mirror_of
from ccmsat.solvers.native.lifting.binary.palindromes import reciprocal
from ccmsat.solvers.native.lifting.polynomials import times
from ccmsat.solvers.native.lifting.spaces import EMPTY, FIRST, SECOND, VALUE, corners, point_at, put, restrict
from ccmsat.solvers.native.simd.bits import low_bits
from ccmsat.solvers.native.simd.lanes import WORDS, Words, load, mirrored, store


class Buffers(NamedTuple):
    """One thread's."""

    space: np.ndarray
    points: np.ndarray
    windows: np.ndarray
    """For each i < N, what z^i in S adds to t: the coefficients 1..n-1 of z^i W, each plus its coefficient 0."""

    @classmethod
    def empty(cls) -> "Buffers":
        """New buffers."""
        return cls(spaces.empty_space(), spaces.empty_points(), np.zeros(LONGEST, np.int64))


@helper
def _fill_windows(n: int, half: int, windows: np.ndarray) -> None:
    """From the half of V. The coefficients 0, 1, 2, 3, ... of z^2j W are 0, V_(j-1), 0, V_(j-2), ..., cyclically."""
    middle, quads, window = n // 2, low_bits(n - 1), signed(0)
    for place in range(1, middle + 1):
        window = (window << 2) | ((half >> place) & 1)
    for j in range(n):
        bit = (half >> abs(middle - j)) & 1
        windows[np.uint64(2 * j)], windows[np.uint64(2 * j + 1)] = window & quads, ((window << 1) ^ -bit) & quads
        window = (window << 2) | bit


@helper
def _solve_fold(n: int, guess: int, windows: np.ndarray, space: np.ndarray) -> None:
    """Make `space` the points (x, t) of a guess that meet fold. Each quad's entry adds its window to t.

    The origin has x_k = 0 in the lower half, and direction k changes x_k and x_(n-1-k).
    """
    middle, last = n // 2, 2 * n - 1
    t = windows[np.uint64(middle)]
    for k in range(middle):
        t ^= windows[k] ^ windows[np.uint64(n + k if (guess >> k) & 1 else n - 1 - k)]
    put(space, signed(0), mirror_of(n, guess), t)
    for k in range(1, middle + 1):
        j, change = n - 1 - k, windows[k] ^ windows[np.uint64(last - k)]
        if j != k:
            change ^= windows[np.uint64(j)] ^ windows[np.uint64(last - j)]
        put(space, k, (1 << (k - 1)) | (1 << (j - 1)), change)


@helper
def _local(n: int, x: Words, t: Words) -> Words:
    """The word of local equations. Equation 0 always holds, and is left out with its quad."""
    product = times(x, t) << 1
    return ((x & t) ^ product ^ (product << 1)) & low_bits(n - 1)


@helper
def _solve_sums(n: int, space: np.ndarray, points: np.ndarray) -> int:
    """Keep the points at which the local equations k and n-1-k agree. Returns the dimension, or `EMPTY`."""
    for start in range(0, corners(space, n // 2, points), WORDS):
        local = _local(n, load(points[FIRST], start), load(points[SECOND], start))
        store(points[VALUE], start, differ_far(n, local, mirror_of(n, local), n))
    return restrict(space, n // 2, points)


@helper
def _reciprocal_if_owned(n: int, guess: int) -> int:
    """The half of V. It is 0 if there is none, or if the guess v that t gives owns these supports.

    V is to v as U is to u. Of u and v, the one with 0 where they first differ owns.
    """
    middle = n // 2
    half = reciprocal(middle, mirrored(~guess, middle + 1))
    gap = guess ^ mirrored(~half, middle + 1)
    return half if (guess & gap & -gap) == 0 else 0


@kernel
def list_supports(n: int, start: int, stop: int, buffers: Buffers, out: np.ndarray) -> int:
    """Write the supports that the guesses start..stop-1 own to `out`. Returns their number, or `OVERFLOW`.

    `out` has the columns `FIRST` and `SECOND`, for x and t. Where u = v, a support comes in both orders.
    """
    count = signed(0)
    for guess in range(start, stop):
        half = _reciprocal_if_owned(n, guess)
        if half == 0:
            continue
        _fill_windows(n, half, buffers.windows)
        _solve_fold(n, guess, buffers.windows, buffers.space)
        dimension = _solve_sums(n, buffers.space, buffers.points)
        for choice in range(0 if dimension == EMPTY else 1 << dimension):
            x, t = point_at(buffers.space, choice)
            if _local(n, x, t) == 0:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND] = x, t
                count += 1
    return count
