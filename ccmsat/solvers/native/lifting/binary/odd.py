"""The supports, for odd n = N/2.

Let S be the support of F + G and T that of F* + G, as polynomials over GF(2): S has 1 + x_k at k and x_k at N-1-k, and
T the same with t. The sidelobes modulo 2 say two things.

- *Fold*: S T = z^(N-1) modulo J = 1 + z + ... + z^(N-1).
- *Local*: x_k t_k = [(1 + z) x t]_k for k < n. These are the shifts N-1-k, and equation k holds only the quads 0..k.

The guess is u_k = x_k + x_(n-1-k), which gives U = S modulo z^n + 1. Since S^2 = U(z^2) modulo z^N + 1, fold says
T = S W with W = z^(N-1) / U(z^2). So t is linear in x, and the supports of a guess are a space of (n - 1)/2 dimensions.
Its first local equations are solved once for all spaces: the *stems* are their solutions x_1, t_1, x_2, t_2, ...
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting import spaces
from ccmsat.solvers.native.lifting.polynomials import common_divisor, rotated, times
from ccmsat.solvers.native.lifting.quadratic import Like, Systems, add_zeros, enter_in_lane, samples
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, VALUE, eliminate, put, take_piece, without_zeros
from ccmsat.solvers.native.simd.bits import WORD, low_bits
from ccmsat.solvers.native.simd.lanes import SHORTS, WORDS, load, mirrored, store


class Buffers(NamedTuple):
    """One thread's."""

    space: np.ndarray
    points: np.ndarray
    windows: np.ndarray
    """For each i < N, the lowest n coefficients of z^i W modulo z^N + 1."""
    systems: Systems

    @classmethod
    def empty(cls, steps: int) -> "Buffers":
        """Buffers for a route of so many steps."""
        return cls(spaces.empty_space(), spaces.empty_points(), np.zeros(2 * WORD, np.int64), Systems.empty(steps))


def list_stems(bits: int) -> np.ndarray:
    """The first `bits` of x_1, t_1, x_2, t_2, ... that meet the local equations, the first in the highest bit."""
    stems = x = t = product = np.zeros(1, np.int64)
    for k in range(1, bits // 2 + 1):
        choice = np.tile(np.arange(4), len(stems))
        stems, x, t, product = (np.repeat(words, 4) for words in (stems, x, t, product))
        x_k, t_k = choice >> 1, choice & 1
        holds = (x_k & t_k) == (((product >> k) ^ (product >> (k - 1))) & 1)
        t = t | (t_k << k)
        product = product ^ ((x_k * t) << k) ^ ((t_k * x) << k)
        stems, x, t, product = (4 * stems + choice)[holds], (x | (x_k << k))[holds], t[holds], product[holds]
    return np.add.outer(2 * stems, [0, 1]).ravel() if bits % 2 else stems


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
def _set_stems_apart(space: np.ndarray, dimension: int, stem_bits: int) -> int:
    """Change the directions so that each bit of a stem has one of its own, and the others leave the stem alone.

    That of bit b goes to column dimension + 1 + b. It is zero if the earlier bits already decide this one. The others
    come first, and their number is returned.
    """
    last = dimension + stem_bits
    for column in range(dimension + 1, last + 1):
        put(space, column, signed(0), signed(0))
    for place in range(stem_bits):
        row, bit, pivot = SECOND if place & 1 else FIRST, 2 << (place >> 1), signed(1)
        while pivot <= dimension and (space[row, np.uint64(pivot)] & bit) == 0:
            pivot += 1
        if pivot <= dimension:
            first, second = space[FIRST, pivot], space[SECOND, pivot]
            eliminate(space, pivot, row, bit, last)
            put(space, last - place, first, second)
    return without_zeros(space, dimension)


@helper
def _evaluate_local(n: int, points: np.ndarray, count: int) -> None:
    """Give the first `count` points their word of local equations."""
    for start in range(0, count, WORDS):
        x, t = load(points[FIRST], start), load(points[SECOND], start)
        product = times(x, t)
        store(points[VALUE], start, ((x & t) ^ product ^ (product << 1)) & low_bits(n))


@helper
def _enter_piece(n: int, stem_bits: int, others: int, outer: int, lane: int, like: Like, buffers: Buffers) -> None:
    """Give a lane one piece of the space: `outer` chooses among the `others` that are too many to be free."""
    space, piece, free = buffers.space, buffers.systems.spaces[lane], len(like)
    take_piece(space, min(others, free), outer, piece, free)
    for bit in range(1, stem_bits + 1):
        put(piece, free + bit, space[FIRST, np.uint64(n // 2 + bit)], space[SECOND, np.uint64(n // 2 + bit)])
    _evaluate_local(n, buffers.points, samples(piece, free + stem_bits, buffers.points))
    enter_in_lane(buffers.systems, lane, free + stem_bits, like, buffers.points)


@helper
def _inverse_if_owned(n: int, u: int) -> int:
    """1 / U modulo z^n + 1. It is 0 if there is none, or if the guess v that t gives owns these supports.

    V = z^(n-1) / U. Of u and v, the one with 0 where they first differ owns.
    """
    divisor, inverse = common_divisor(u ^ low_bits(n), (1 << n) + 1)
    gap = u ^ rotated(inverse, n - 1, n) ^ low_bits(n)
    return inverse if divisor == 1 and (u & gap & -gap) == 0 else 0


@kernel
def list_supports(
    n: int, start: int, stop: int, route: np.ndarray, like: Like, buffers: Buffers, out: np.ndarray
) -> int:
    """Write the supports that the guesses start..stop-1 own to `out`. Returns their number, or `OVERFLOW`.

    A guess is the lower half of u. `route` goes through the stems of (n - 1)/2 - len(like) bits. `out` is a list of
    zeros, with x and t as the two words. A support can come more than once, and where u = v in both orders.
    """
    dimension, stem_bits = n // 2, max(0, n // 2 - len(like))
    count = lanes = signed(0)
    for guess in range(start, stop):
        u = guess | mirrored(guess, n)
        inverse = _inverse_if_owned(n, u)
        if inverse == 0:
            continue
        _fill_windows(n, inverse, buffers.windows)
        _solve_fold(n, u, buffers.windows, buffers.space)
        others = _set_stems_apart(buffers.space, dimension, stem_bits)
        for outer in range(1 << max(0, others - len(like))):
            if lanes == SHORTS:
                count = add_zeros(buffers.systems, route, like, low_bits(lanes), signed(0), dimension, out, count)
                lanes = 0
                if count == OVERFLOW:
                    return OVERFLOW
            _enter_piece(n, stem_bits, others, outer, lanes, like, buffers)
            lanes += 1
    return add_zeros(buffers.systems, route, like, low_bits(lanes), signed(0), dimension, out, count)
