"""The supports for odd n = 2m + 1, from the guesses U. `odd_equations` has the notation.

Each lane's equations leave an affine space of L, mostly of 0 to 2 dimensions. The last test, f_k(S, T) = 0 for the
lower halves, is made on four of its points at once: a *square*, spanned by the first two directions.
"""

import threading
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.bitsliced.odd_equations import (
    GUESS_PLANES,
    P,
    U,
    V,
    added,
    both,
    make_equations,
    put_mirrored,
)
from ccmsat.solvers.native.bitsliced.palindromes import Units, times_y
from ccmsat.solvers.native.bitsliced.systems import ROW, System, eliminate
from ccmsat.solvers.native.bitsliced.words import Support, word_of
from ccmsat.solvers.native.common.overflow import OVERFLOW, all_found
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.planes import (
    LANES,
    PLANE_WORDS,
    Plane,
    bit_at,
    empty_planes,
    everywhere,
    get,
    is_empty,
    planes_of,
    plus_product,
    put,
)

_TABLE = 1 << 14  # The most guesses in a run. Stored runs depend on it.
_NIBBLE = 4
_SUMS = 1 << _NIBBLE
_CORNERS = 4
_HALF = 2 * ROW + 1
Three = tuple[Plane, Plane, Plane]
"""For the square's origin and its two directions."""


class Buffers(NamedTuple):
    """One thread's."""

    sums: np.ndarray
    """For both halves of a table's entry and each nibble of its coefficients 1..m, the sums of those four planes."""
    guess: np.ndarray
    """The planes that `odd_equations` calls g."""
    system: System
    solutions: np.ndarray
    """Rows, for L_1 to L_m: a solution, and then the directions of the others."""
    having: np.ndarray
    """Plane r marks the lanes that have a solution, and r directions or more."""
    passing: np.ndarray
    """For each corner of the square, the lanes that have passed so far."""
    halves: np.ndarray
    """For each corner, the lower halves of S and of T, `_HALF` planes apart."""

    @classmethod
    def empty(cls, n: int) -> "Buffers":
        """New buffers."""
        m, sums = n // 2, empty_planes(2 * _SUMS * (n // 2 // _NIBBLE + 1))
        solutions, having = empty_planes((m + 5) * ROW), empty_planes(m + 3)
        halves = empty_planes(2 * _CORNERS * _HALF)
        return cls(sums, empty_planes(GUESS_PLANES), System.empty(), solutions, having, empty_planes(_CORNERS), halves)


@helper
def _nibbles(m: int) -> int:
    return (m + _NIBBLE - 1) // _NIBBLE


@helper
def _make_sums(m: int, entry: np.ndarray, sums: np.ndarray) -> None:
    """Fill the sums from an entry of the tables."""
    for nibble in range(2 * _nibbles(m)):
        put(sums, _SUMS * nibble, everywhere(0))
        for choice in range(1, _SUMS):
            plane = get(entry, nibble * _NIBBLE + lowest_bit(choice))
            put(sums, _SUMS * nibble + choice, get(sums, _SUMS * nibble + (choice & (choice - 1))) ^ plane)


@helper
def _make_unit(m: int, factor: int, buffers: Buffers, start: int, unit: int) -> None:
    """Make `unit`, U or V, z^m times `factor` times the palindromes whose sums begin at `start`.

    Coefficient k of that product is factor_k, plus their coefficients i > 0 for which (z^k + z^-k) factor has bit i.
    """
    n, before, multiple = 2 * m + 1, signed(0), times_y(m, factor)
    sums, g = buffers.sums, buffers.guess
    put_mirrored(n, g, unit, m, m, everywhere(1))
    for k in range(1, m + 1):
        plane, rest = everywhere((factor >> k) & 1), multiple >> 1
        for nibble in range(_nibbles(m)):
            plane, rest = plane ^ get(sums, start + _SUMS * nibble + (rest & (_SUMS - 1))), rest >> _NIBBLE
        put_mirrored(n, g, unit, m + k, m - k, plane)
        before, multiple = multiple, times_y(m, multiple) ^ before


@helper
def _add_row(m: int, buffers: Buffers, row: int) -> None:
    """Begin an empty row of the solutions."""
    put(buffers.having, row, everywhere(0))
    for j in range(m):
        put(buffers.solutions, row * ROW + j, everywhere(0))


@helper
def _set_free_unknowns(m: int, buffers: Buffers, solvable: Plane) -> int:
    """Let direction r set each lane's r-th free unknown. Returns the number of directions, which is 2 at least."""
    dimension, having = signed(2), buffers.having
    for row in range(dimension + 1):
        _add_row(m, buffers, row)
    put(having, 0, solvable)
    for j in range(m):
        free = solvable & ~get(buffers.system.bound, j)
        if is_empty(free):
            continue
        if not is_empty(free & get(having, dimension)):
            dimension += 1
            _add_row(m, buffers, dimension)
        for r in range(dimension, 0, -1):
            new = free & get(having, r - 1) & ~get(having, r)
            put(buffers.solutions, r * ROW + j, new)
            put(having, r, get(having, r) | new)
    return dimension


@helper
def _plus(sums: Three, factor: Plane, solution: Three) -> Three:
    return (
        plus_product(sums[0], factor, solution[0]),
        plus_product(sums[1], factor, solution[1]),
        plus_product(sums[2], factor, solution[2]),
    )


@helper
def _three(solutions: np.ndarray, at: int) -> Three:
    return get(solutions, at), get(solutions, at + ROW), get(solutions, at + 2 * ROW)


@helper
def _bind(solutions: np.ndarray, at: int, bound: Plane, values: Three) -> Three:
    """Give an unknown its values in the lanes where it is bound. Returns those of all lanes."""
    values = _plus(_three(solutions, at), bound, values)
    for row, plane in enumerate(values):
        put(solutions, at + row * ROW, plane)
    return values


@helper
def _substitute(m: int, system: System, solutions: np.ndarray, row: int) -> None:
    """Give three rows of the solutions their bound unknowns, from `row` on. Only row 0 takes the constants.

    The unknowns j and j - 1 share a pass. If m is odd, the last pass has only one.
    """
    pivots, start, constants, zero = system.pivots, row * ROW, everywhere(signed(row == 0)), everywhere(0)
    for j in range(m - 1, -1, -2):
        lower, upper = j * ROW, max(0, j - 1) * ROW
        this = get(pivots, lower + m) & constants, zero, zero
        before = get(pivots, upper + m) & constants, zero, zero
        for i in range(m - 1, j, -1):
            known = _three(solutions, start + i)
            this, before = _plus(this, get(pivots, lower + i), known), _plus(before, get(pivots, upper + i), known)
        known = _bind(solutions, start + j, get(system.bound, j), this)
        if j:
            _bind(solutions, start + j - 1, get(system.bound, j - 1), _plus(before, get(pivots, upper + j), known))


@helper
def _put_corners(halves: np.ndarray, at: int, start: Plane, sums: Three) -> None:
    """One coefficient at each corner, from its value where L_1 to L_m are 0, and what the solutions add."""
    origin, first, second = start ^ sums[0], sums[1], sums[2]
    for corner, plane in enumerate((origin, origin ^ first, origin ^ second, origin ^ first ^ second)):
        put(halves, 2 * corner * _HALF + at, plane)


@helper
def _extend_halves(n: int, buffers: Buffers, k: int) -> None:
    """Make the coefficients k and k + 1 of S and T at each corner.

    With L_1 to L_m at 0, S is U (1 + z^-1 + ... + z^-m), whose coefficients are the sums of a `window`. T is the same
    with V, plus V D. Then L_i adds (z^i + z^-i) U to S, and the same with V to T.
    """
    g, solutions, zero = buffers.guess, buffers.solutions, everywhere(0)
    s = s_next = t = t_next = zero, zero, zero
    window, below, above = both(g, k), both(g, k), both(g, k + 1)
    for i in range(1, n // 2 + 1):
        solution, lower, higher = _three(solutions, i - 1), both(g, n + k - i), both(g, k + 1 + i)
        (u, v), (u_next, v_next) = added(lower, above), added(below, higher)
        s, s_next = _plus(s, u, solution), _plus(s_next, u_next, solution)
        t, t_next = _plus(t, v, solution), _plus(t_next, v_next, solution)
        window, below, above = added(window, above), lower, higher
    window_next = added(added(window, both(g, k)), above)
    for at, (u, v), of_s, of_t in ((k, window, s, t), (k + 1, window_next, s_next, t_next)):
        _put_corners(buffers.halves, at, u, of_s)
        _put_corners(buffers.halves, _HALF + at, v ^ get(g, V + at) ^ get(g, P + at), of_t)


@helper
def _test_square(n: int, buffers: Buffers, lanes: Plane) -> bool:
    """Make the last test in these lanes, and return whether any passes at any corner.

    The sum of f_0 to f_k is the sum of S_j T_j up to k, plus [S T]_k.
    """
    halves, passing = buffers.halves, buffers.passing
    for corner in range(_CORNERS):
        put(passing, corner, lanes & get(buffers.having, min(corner, 2)))
    for k in range(n):
        if k % 2 == 0:
            _extend_halves(n, buffers, k)
        left = everywhere(0)
        for corner in range(_CORNERS):
            if not is_empty(get(passing, corner)):
                s, t, total = 2 * corner * _HALF, (2 * corner + 1) * _HALF, everywhere(0)
                for j in range(k + 1):
                    total ^= get(halves, s + j) & (get(halves, t + j) ^ get(halves, t + k - j))
                put(passing, corner, get(passing, corner) & ~total)
                left |= get(passing, corner)
        if is_empty(left):
            return False
    return True


@helper
def _write(n: int, buffers: Buffers, first: int, stop: int, out: np.ndarray, count: int) -> int:
    """Add the supports that have passed, of the guesses from `first` on and below `stop`. Returns the new count."""
    for corner in range(_CORNERS):
        for lane in range(min(LANES, stop - first)):
            if bit_at(buffers.passing, corner, lane):
                if count == len(out):
                    return OVERFLOW
                out[count, 0] = first + lane
                for k in range(2 * n):
                    out[count, 1 + k] = bit_at(buffers.halves, (2 * corner + k // n) * _HALF + k % n, lane)
                count += 1
    return count


@helper
def _add_supports(n: int, buffers: Buffers, first: int, stop: int, out: np.ndarray, count: int) -> int:
    """Solve for the guesses that the buffers hold. The directions beyond two move the square, in Gray order."""
    m, solutions, needed = n // 2, buffers.solutions, signed(0)
    make_equations(n, buffers.guess, buffers.system.equations)
    dimension = _set_free_unknowns(m, buffers, eliminate(buffers.system, m, m))
    for row in range(0, dimension + 1, 3):
        _substitute(m, buffers.system, solutions, row)
    for turn in range(1 << (dimension - 2)):
        if turn:
            row = 3 + lowest_bit(turn)
            needed = max(needed, row)
            for j in range(m):
                put(solutions, j, get(solutions, j) ^ get(solutions, row * ROW + j))
        if count != OVERFLOW and _test_square(n, buffers, get(buffers.having, needed)):
            count = _write(n, buffers, first, stop, out, count)
    return count


@kernel
def _list_supports(
    n: int, tables: np.ndarray, runs: np.ndarray, factors: np.ndarray, buffers: Buffers, out: np.ndarray
) -> int:
    """Write the supports of some runs of guesses to `out`. Returns their number, or `OVERFLOW`.

    `runs` has a row of a start and a stop for each, and `factors` is 2 x runs: the unit of each start, and its inverse.
    `tables` holds the same for the guesses from 0 on. Its *entry* for `LANES` of them is the coefficients from 1 on, in
    whole nibbles, of the units and then of the inverses. A row of `out` is a guess, and the lower halves of S and T.
    """
    m, count = n // 2, signed(0)
    for entry in range(len(tables)):
        _make_sums(m, tables[entry], buffers.sums)
        for run in range(len(runs)):
            first, stop = runs[run, 0] + entry * LANES, runs[run, 1]
            if first < stop and count != OVERFLOW:
                _make_unit(m, factors[0, run], buffers, signed(0), signed(U))
                _make_unit(m, factors[1, run], buffers, _SUMS * _nibbles(m), signed(V))
                count = _add_supports(n, buffers, first, stop, out, count)
    return count


class OddSupports:
    """The supports of an odd n, each from one guess.

    The units of a *run* of guesses are the unit of its start times those of the first guesses, which one table holds.
    That is so as long as no digit of the guess overflows.
    """

    def __init__(self, n: int) -> None:
        self._n, self._units, self._thread = n, Units(n), threading.local()
        self.guesses = self._units.count
        self._period, self._run = 1, 1
        for digits in self._units.ranges:
            if self._run == self._period:
                self._period, self._run = self._period * digits, self._run * max(1, min(digits, _TABLE // self._run))

    @cached_property
    def _tables(self) -> np.ndarray:
        entries, width = -(-self._run // LANES), -(-(self._n // 2) // _NIBBLE) * _NIBBLE
        units = np.zeros((2, entries * LANES), np.int64)
        units[:, : self._run] = self._units.of(np.arange(self._run))
        words = units.reshape(2, -1, 1, LANES).transpose(1, 0, 2, 3)
        bits = ((words >> np.arange(1, 1 + width)[:, None]) & 1).astype(np.uint8)
        return planes_of(bits.reshape(-1, LANES)).reshape(entries, 2 * width, PLANE_WORDS)

    def layout(self) -> list[np.ndarray]:
        """What decides the unit of each guess, and the runs."""
        return [np.array([self._run, *self._units.ranges, *self._units.generators])]

    def runs(self, start: int, stop: int) -> np.ndarray:
        """The starts and stops of the runs that begin within a range of guesses."""
        periods = range(start - start % self._period, stop, self._period)
        runs = [
            (first, min(first + self._run, period + self._period))
            for period in periods
            for first in range(
                max(period, start + (period - start) % self._run), min(stop, period + self._period), self._run
            )
        ]
        return np.array(runs, np.int64).reshape(-1, 2)

    def __call__(self, start: int, stop: int) -> list[Support]:
        """Those of the runs that begin within a range of guesses."""
        n, runs = self._n, self.runs(start, stop)
        if not hasattr(self._thread, "buffers"):
            self._thread.buffers = Buffers.empty(n)
        factors = self._units.of(np.ascontiguousarray(runs[:, 0]))
        rows = all_found(partial(_list_supports, n, self._tables, runs, factors, self._thread.buffers), 1 + 2 * n)
        found = ((int(row[0]), *(word_of(half ^ half[0]) for half in row[1:].reshape(2, n))) for row in rows)
        return [(x, t) for guess, x, t in found if x <= t or not self._units.meets_the_inverse(guess)]
