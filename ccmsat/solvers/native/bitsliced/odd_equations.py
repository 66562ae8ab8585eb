"""The linear equations of a guess, for odd n = 2m + 1. Polynomials are over GF(2); [A]_k is the coefficient of z^k.

Write S = U + eE and T = V + eE', with e = 1 + z^n. The guess is U, and U V = z^(n-1) modulo e. The sidelobes modulo 2
then leave E = U L and E' = V (L + D) modulo e, where D_0 = 1 and D_(k+1) = [U V]_k. Here L_0 = 0 and L_i + L_-i = 1,
so the unknowns are L_1 to L_m. With f_k(a, b) = a_k b_k + [(1 + z) a b]_k, what remains is f_k(U + E, V + E') = 0.
That implies m equations that are linear in L, with Q = L^2 + L D modulo e:

    f_k(U, V + E') + f_k(E, V) + Q_k + Q_(k+1) = 0 for k < m.

Each lane holds another guess. An array that is taken modulo e holds its n coefficients twice over.
"""

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.bitsliced.systems import ROW
from ccmsat.solvers.native.simd.planes import Plane, everywhere, get, put

U, V, _D, P, _H, GUESS_PLANES = range(0, 6 * 4 * ROW, 4 * ROW)
"""Where each polynomial starts in `g`, the planes of the guesses at hand. U and V are given, and the others follow.
P is V + V D, a palindrome about m. H is scratch."""
Both = tuple[Plane, Plane]
"""Something of U, and the same of V."""


@helper
def both(g: np.ndarray, k: int) -> Both:
    """Coefficient k of U and of V."""
    return get(g, U + k), get(g, V + k)


@helper
def added(some: Both, other: Both) -> Both:
    """The two sums."""
    return some[0] ^ other[0], some[1] ^ other[1]


@helper
def put_mirrored(n: int, g: np.ndarray, start: int, k: int, mirror: int, plane: Plane) -> None:
    """Set two coefficients of a polynomial modulo e, both below n."""
    for at in (k, k + n, mirror, mirror + n):
        put(g, start + at, plane)


@helper
def _make_d(n: int, g: np.ndarray) -> None:
    """Make D, which is a palindrome about 0. Two coefficients share a pass."""
    start = signed(_D)
    put_mirrored(n, g, start, signed(0), signed(0), everywhere(1))
    for k in range(0, n // 2, 2):
        this, v_after = everywhere(0), get(g, V + k + 1)
        following = get(g, U + k + 1) & get(g, V)
        for j in range(k + 1):
            u, v = get(g, U + j), get(g, V + k - j)
            this, following, v_after = this ^ (u & v), following ^ (u & v_after), v
        if k + 2 <= n // 2:
            put_mirrored(n, g, start, k + 2, n - 2 - k, following)
        put_mirrored(n, g, start, k + 1, n - 1 - k, this)


@helper
def _make_p(n: int, g: np.ndarray) -> None:
    """Each D_i with i > 0 adds V_(k-i) + V_(k+i) to coefficient k of P. Four coefficients share a pass."""
    m = n // 2
    for k in range(0, m + 1, 4):
        a = b = c = d = everywhere(0)
        lows = highs = get(g, V + k), get(g, V + k + 1), get(g, V + k + 2), get(g, V + k + 3)
        for i in range(1, m + 1):
            lows = get(g, V + n + k - i), lows[0], lows[1], lows[2]
            highs = highs[1], highs[2], highs[3], get(g, V + k + 3 + i)
            factor = get(g, _D + i)
            a, b = a ^ (factor & (lows[0] ^ highs[0])), b ^ (factor & (lows[1] ^ highs[1]))
            c, d = c ^ (factor & (lows[2] ^ highs[2])), d ^ (factor & (lows[3] ^ highs[3]))
        for place, plane in enumerate((a, b, c, d)):
            if k + place <= m:
                put(g, P + k + place, plane)
                put(g, P + n - 1 - k - place, plane)


@helper
def _two_values(g: np.ndarray, k: int) -> tuple[Plane, Plane]:
    """f_k(U, P) and f_(k+1)(U, P)."""
    this, following = get(g, U + k) & get(g, P + k), get(g, U + k + 1) & get(g, P + k + 1)
    u_after, p_before = get(g, U + k + 1), everywhere(0)
    for j in range(k + 1):
        u, p = get(g, U + k - j), get(g, P + j)
        this, following = this ^ (u & (p ^ p_before)), following ^ (u_after & (p ^ p_before))
        u_after, p_before = u, p
    return this, following ^ (u_after & (get(g, P + k + 1) ^ p_before))


@helper
def _stepped(h: Plane, step: Both, at_j: Both, at_c: Both) -> Plane:
    """H after one step along its diagonal. `at_j` is the coefficients j - 1."""
    u, v = added(at_j, at_c)
    return (h ^ (step[0] & v)) ^ (step[1] & u)


@helper
def _make_two_rows(n: int, g: np.ndarray, k: int, equations: np.ndarray) -> None:
    """Make the rows k and k + 1 of H, and from them the equations. Each turn takes two diagonals two steps on.

    The *rising* one goes through (k, i) and (k + 1, i + 1), and the *falling* one through (k, -i-1) and (k + 1, -i).
    U and V are the same at i as at -i-1.
    """
    m, first, second = n // 2, added(both(g, k), both(g, max(0, k - 1))), added(both(g, k + 1), both(g, k))
    for entering in (k + m, k + m + 1):
        put(g, _H + n + entering, get(g, _H + entering))
    before, here = both(g, n - 1), both(g, signed(0))
    falling_before = rising_before = everywhere(0)
    constant, constant_next = _two_values(g, k)
    for i in range(m + 1):
        low, high, after = n + k - i, n + k + i + 1, both(g, i + 1)
        at_low, at_high = both(g, low), both(g, high)
        rising = _stepped(get(g, _H + low), first, before, at_low)
        falling = _stepped(get(g, _H + high), first, after, at_high)
        rising_next, falling_next = _stepped(rising, second, here, at_low), _stepped(falling, second, here, at_high)
        put(g, _H + low, rising_next)
        put(g, _H + high, falling_next)
        if i:
            put(equations, k * ROW + i - 1, rising ^ falling_before)
            put(equations, (k + 1) * ROW + i - 1, rising_before ^ falling_next)
            constant, constant_next = constant ^ falling_before, constant_next ^ falling_next
        before, here, falling_before, rising_before = here, after, falling, rising_next
    put(equations, k * ROW + m, ~constant)
    put(equations, (k + 1) * ROW + m, ~constant_next)


@helper
def _make_rows(n: int, g: np.ndarray, equations: np.ndarray) -> None:
    """The coefficient of L_i in equation k is H(k, i) + H(k, -i), and what L^2 adds.

    The constant is the value at L = z^-1 + ... + z^-m: f_k(U, P), plus every H(k, -i), plus 1 from L^2.

    H(k, j) = f_k(U, z^j V) + f_k(z^j U, V) + D_(k-j) + D_(k+1-j). Its first two terms cancel where k is 0.
    Along a diagonal, where c = k - j stays, the step from (k - 1, j - 1) adds
    (U_k + U_(k-1)) (V_(j-1) + V_c) + (V_k + V_(k-1)) (U_(j-1) + U_c).

    The latest H of each diagonal is kept at n + c. As j counts modulo n, a diagonal goes on from m to -m.
    """
    m = n // 2
    for c in range(m, n + m):
        put(g, _H + c, get(g, _D + c) ^ get(g, _D + c + 1))
    for k in range(0, m, 2):
        _make_two_rows(n, g, k, equations)
    for i in range(1, m + 1):
        power = min(2 * i, n - 2 * i)
        for k in range(power - 1, min(power + 1, m)):
            put(equations, k * ROW + i - 1, ~get(equations, k * ROW + i - 1))


@helper
def make_equations(n: int, g: np.ndarray, equations: np.ndarray) -> None:
    """Make the rest of the guesses' planes, and their m rows of equations."""
    _make_d(n, g)
    _make_p(n, g)
    _make_rows(n, g, equations)
