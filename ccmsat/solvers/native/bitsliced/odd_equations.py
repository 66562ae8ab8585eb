"""The linear equations of a guess, for odd n = 2m + 1. Polynomials are over GF(2); [A]_k is the coefficient of z^k.

Write S = U + eE and T = V + eE', with e = 1 + z^n. The guess is U, and U V = z^(n-1) modulo e. The sidelobes modulo 2
then leave E = U L and E' = V (L + D) modulo e, where D_0 = 1 and D_(k+1) = [U V]_k. Here L_0 = 0 and L_i + L_-i = 1,
so the unknowns are L_1 to L_m. With f_k(a, b) = a_k b_k + [(1 + z) a b]_k, what remains is f_k(U + E, V + E') = 0.
That implies m equations that are linear in L, with Q = L^2 + L D modulo e:

    f_k(U, V + E') + f_k(E, V) + Q_k + Q_(k+1) = 0 for k < m.

Each lane holds another guess. An array that is taken modulo e holds its n coefficients twice over.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.planes import Plane, empty_planes, everywhere, get, put


class Guess(NamedTuple):
    """The planes of the guesses at hand. `u` and `v` are given, and the others follow."""

    u: np.ndarray
    v: np.ndarray
    d: np.ndarray
    s: np.ndarray
    """The lower half of S, which is U + E, where L_1 to L_m are 0."""
    t: np.ndarray
    """The same for T."""
    diagonals: np.ndarray
    """Scratch, for `_make_coefficients`."""

    @classmethod
    def empty(cls, n: int) -> "Guess":
        """New buffers."""
        return cls(*(empty_planes(count) for count in (2 * n, 2 * n, 2 * n, n, n, 2 * n)))


@helper
def put_mirrored(n: int, planes: np.ndarray, k: int, mirror: int, plane: Plane) -> None:
    """Set two coefficients of a polynomial modulo e, both below n."""
    for at in (k, k + n, mirror, mirror + n):
        put(planes, at, plane)


@helper
def _coefficient(a: np.ndarray, b: np.ndarray, k: int) -> Plane:
    """[a b]_k."""
    total = everywhere(0)
    for j in range(k + 1):
        total ^= get(a, j) & get(b, k - j)
    return total


@helper
def _make_window_sums(n: int, unit: np.ndarray, out: np.ndarray) -> None:
    """The unit times 1 + z^-1 + ... + z^-m."""
    m, window = n // 2, everywhere(0)
    for k in range(m + 1):
        window ^= get(unit, k)
    for k in range(n):
        put(out, k, window)
        window ^= get(unit, k) ^ get(unit, k + m + 1)


@helper
def _make_halves(n: int, g: Guess) -> None:
    """Make D, and S and T at L = z^-1 + ... + z^-m. D is a palindrome about 0, and so V D is one about m."""
    m, zero = n // 2, signed(0)
    put_mirrored(n, g.d, zero, zero, everywhere(1))
    for k in range(m):
        put_mirrored(n, g.d, k + 1, n - 1 - k, _coefficient(g.u, g.v, k))
    _make_window_sums(n, g.u, g.s)
    _make_window_sums(n, g.v, g.t)
    for k in range(m + 1):
        plane = get(g.v, k)
        for i in range(1, m + 1):
            plane ^= get(g.d, i) & (get(g.v, n + k - i) ^ get(g.v, k + i))
        put(g.t, k, get(g.t, k) ^ plane)
        if k < m:
            put(g.t, n - 1 - k, get(g.t, n - 1 - k) ^ plane)


@helper
def _make_constants(n: int, g: Guess, equations: np.ndarray) -> None:
    """The equations' values at that L. There L^2 has the odd powers of z, and (1 + z) L = z^-m + 1."""
    m, before = n // 2, everywhere(0)
    for k in range(m):
        products = get(g.d, k + 1)  # [U T + (S + U) V]_k
        for j in range(k + 1):
            products ^= (get(g.u, j) & get(g.t, k - j)) ^ (get(g.v, j) & get(g.s, k - j))
        at_k = (get(g.u, k) & get(g.t, k)) ^ (get(g.v, k) & (get(g.s, k) ^ get(g.u, k)))
        of_q = ~(get(g.d, k + 1) ^ get(g.d, k + 1 + m))
        put(equations, k * (m + 1) + m, at_k ^ products ^ before ^ of_q)
        before = products


@helper
def _make_coefficients(n: int, g: Guess, equations: np.ndarray) -> None:
    """The coefficient of L_i in equation k is H(k, i) + H(k, -i), and what L^2 adds.

    H(k, j) = f_k(U, z^j V) + f_k(z^j U, V) + D_(k-j) + D_(k+1-j). Its first two terms cancel where k or j is 0.
    Along a diagonal, where c = k - j stays, the step from (k - 1, j - 1) adds
    (U_k + U_(k-1)) (V_(j-1) + V_c) + (V_k + V_(k-1)) (U_(j-1) + U_c).

    `diagonals` holds the latest H of each, at n + c. As j counts modulo n, a diagonal goes on from m to -m.
    """
    m, u, v, h = n // 2, g.u, g.v, g.diagonals
    for c in range(n):
        put_mirrored(n, h, c, c, get(g.d, c) ^ get(g.d, c + 1))
    for k in range(m):
        u_step = get(u, k) ^ get(u, k - 1) if k else everywhere(0)
        v_step = get(v, k) ^ get(v, k - 1) if k else everywhere(0)
        put(h, n + k + m, get(h, k + m))
        put(h, n + k - 1, get(g.d, n + k - 1) ^ get(g.d, k))
        u_before, v_before = get(u, 0), get(v, 0)
        for i in range(1, m + 1):
            u_here, v_here, low, high = get(u, i), get(v, i), n + k - i, k + i
            rising = get(h, low) ^ (u_step & (v_before ^ get(v, low))) ^ (v_step & (u_before ^ get(u, low)))
            falling = get(h, n + high) ^ (u_step & (v_here ^ get(v, high))) ^ (v_step & (u_here ^ get(u, high)))
            put(h, low, rising)
            put(h, n + high, falling)
            put(equations, k * (m + 1) + i - 1, rising ^ falling)
            u_before, v_before = u_here, v_here
    for i in range(1, m + 1):
        power = min(2 * i, n - 2 * i)
        for k in range(power - 1, min(power + 1, m)):
            put(equations, k * (m + 1) + i - 1, ~get(equations, k * (m + 1) + i - 1))


@helper
def make_equations(n: int, guess: Guess, equations: np.ndarray) -> None:
    """Make the rest of the guess, and its m rows of m + 1 planes."""
    _make_halves(n, guess)
    _make_constants(n, guess, equations)
    _make_coefficients(n, guess, equations)
