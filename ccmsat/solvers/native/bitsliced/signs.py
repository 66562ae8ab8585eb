"""The signs of a support.

A *term* is two entries of F, or two of G; its shift is their distance. A sidelobe of c terms vanishes if half of them
are -1. Modulo 2 that is a linear equation in the sign bits, and the solutions of all those are the support's *family*.
The quads are numbered anew, by their longest term: so the walk goes from the two ends of each code inwards, wherever
the codes lie. Each equation is made to give its last sign from earlier ones. The walk sets the signs in turn, and goes
back as soon as a sidelobe has more than half its terms of one sign.

Negating F, and negating G, make the first entry of each in that order +1.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.bitsliced.words import Support, bits_of
from ccmsat.solvers.native.common.overflow import OVERFLOW, all_found
from ccmsat.solvers.native.simd.bits import WORD, bit_count, highest_bit

_CONSTANT = 0
"""Quad 0 has the sign bit 0, so its place in an equation holds the constant. In the signs, that bit is kept 1."""


class Buffers(NamedTuple):
    """For one support at a time. Equations and signs are two words, with quad k at bit k."""

    shifts: np.ndarray
    """n x n: the shift of the term of two quads, or 0 if they have none."""
    equations: np.ndarray
    """Row s is the equation of shift s."""
    rules: np.ndarray
    """Row k is the equation that gives sign k, or 0 if that is free."""
    room: np.ndarray
    """2 x N: how many more terms +1, and how many -1, each shift can take."""
    signs: np.ndarray
    """Sign bits, one a quad."""
    word: np.ndarray
    """The same in two words."""

    @classmethod
    def empty(cls, n: int) -> "Buffers":
        """New buffers."""
        return cls(*(np.zeros(shape, np.int64) for shape in ((n, n), (2 * n, 2), (n, 2), (2, 2 * n), n, 2)))


@helper
def _flip(words: np.ndarray, k: int) -> None:
    words[k // WORD] ^= 1 << (k % WORD)


@helper
def _list_terms(places: np.ndarray, in_f: np.ndarray, buffers: Buffers) -> None:
    """Fill the shifts, the room and the equations, from where each quad's entry is."""
    n, room = len(places), buffers.room
    for shift in range(2 * n):
        room[0, shift] = buffers.equations[shift, 0] = buffers.equations[shift, 1] = 0
    for k in range(1, n):
        for j in range(k):
            buffers.shifts[k, j] = shift = abs(places[k] - places[j]) if in_f[j] == in_f[k] else 0
            room[0, shift] += 1
            _flip(buffers.equations[shift], k)
            if j:
                _flip(buffers.equations[shift], j)
    for shift in range(1, 2 * n):
        room[0, shift] = room[1, shift] = room[0, shift] // 2
        buffers.equations[shift, 0] ^= (room[0, shift] & 1) << _CONSTANT
    room[0, 0] = room[1, 0] = n * n


@helper
def _has_family(in_f: np.ndarray, buffers: Buffers) -> bool:
    """Make the rules. Returns whether the equations have a solution."""
    rules, has_both = buffers.rules, False
    for k in range(len(in_f)):
        rules[k, 0] = rules[k, 1] = 0
        if in_f[k] != in_f[0] and not has_both:
            has_both = True
            _flip(rules[k], k)
    for shift in range(len(buffers.equations) - 1, 0, -1):
        low, high = buffers.equations[shift, 0], buffers.equations[shift, 1]
        while low | high:
            k = WORD + highest_bit(high) if high else highest_bit(low)
            if k == _CONSTANT:
                return False
            if (rules[k, 0] | rules[k, 1]) == 0:
                rules[k, 0], rules[k, 1] = low, high
            low, high = low ^ rules[k, 0], high ^ rules[k, 1]
    return True


@helper
def _count_terms(buffers: Buffers, k: int, change: int) -> bool:
    """Add `change` to the room of each term of quad k with an earlier one. Returns whether no shift is overfull."""
    least = signed(0)
    for j in range(k):
        kind, shift = np.uint64(buffers.signs[j] ^ buffers.signs[k]), np.uint64(buffers.shifts[k, j])
        buffers.room[kind, shift] += change
        least = min(least, buffers.room[kind, shift])
    return least == 0


@helper
def _set_sign(buffers: Buffers, k: int, sign: int) -> bool:
    """Give quad k a sign, and count its terms. Returns whether they fit."""
    if buffers.signs[k] != sign:
        buffers.signs[k] = sign
        _flip(buffers.word, k)
    return _count_terms(buffers, k, signed(-1))


@helper
def _first_sign(buffers: Buffers, k: int) -> int:
    """The sign that its rule gives a quad; 0 if there is none."""
    rule, word = buffers.rules[k], buffers.word
    ones = bit_count(rule[0] & word[0]) + bit_count(rule[1] & word[1])
    return (ones + buffers.signs[k]) & 1 if rule[0] | rule[1] else 0


@helper
def _add_signs(owner: int, buffers: Buffers, out: np.ndarray, count: int) -> int:
    """Add a row of the owner and the n sign bits for each solution in the family. Returns the new count."""
    n, k = len(buffers.signs), signed(0)
    for quad in range(n):
        buffers.signs[quad] = 0
    buffers.word[0], buffers.word[1], fits = 1 << _CONSTANT, 0, True
    while True:
        if fits and k < n - 1:
            k += 1
            fits = _set_sign(buffers, k, _first_sign(buffers, k))
            continue
        if fits:
            if count == len(out):
                return OVERFLOW
            out[count, 0], count = owner, count + 1
            for quad in range(n):
                out[count - 1, 1 + quad] = buffers.signs[quad]
        while k > 0:
            _count_terms(buffers, k, signed(1))
            if (buffers.signs[k] | buffers.rules[k, 0] | buffers.rules[k, 1]) == 0:
                break
            k -= 1
        if k == 0:
            return count
        fits = _set_sign(buffers, k, signed(1))


@kernel
def _list_signs(places: np.ndarray, in_f: np.ndarray, buffers: Buffers, families: np.ndarray, out: np.ndarray) -> int:
    """Write the signs of some supports to `out`, and mark those with a family. Returns the count, or `OVERFLOW`.

    `places` and `in_f` are supports x n: the position of each entry, and 1 if it is F's.
    """
    count = signed(0)
    for owner in range(len(places)):
        _list_terms(places[owner], in_f[owner], buffers)
        families[owner] = _has_family(in_f[owner], buffers)
        if families[owner] and count != OVERFLOW:
            count = _add_signs(owner, buffers, out, count)
    return count


def pairs_from(f: np.ndarray, g: np.ndarray) -> np.ndarray:
    """Pairs x N x 2 exponents of A, B = F + G +- (F* - G*), from pairs x N entries of F and of G."""
    mirror = (f - g)[:, ::-1]
    return (np.stack([f + g + mirror, f + g - mirror], axis=2) < 0).astype(np.uint8)


def _entries(n: int, supports: list[Support]) -> tuple[np.ndarray, np.ndarray]:
    """Supports x n, in the order of the walk: the position of each entry, and 1 if it is F's."""
    x, t = (bits_of([support[side] for support in supports], n).astype(np.int64) for side in range(2))
    places, in_f = np.where(x, 2 * n - 1 - np.arange(n), np.arange(n)), x ^ t
    longest = np.zeros_like(places)
    for code in (in_f == 0, in_f == 1):
        first = places.min(axis=1, keepdims=True, where=code, initial=2 * n)
        last = places.max(axis=1, keepdims=True, where=code, initial=0)
        longest[code] = np.maximum(places - first, last - places)[code]
    order = np.argsort(-longest, axis=1, kind="stable")
    return np.take_along_axis(places, order, axis=1), np.take_along_axis(in_f, order, axis=1)


def pairs_on(n: int, supports: list[Support]) -> tuple[np.ndarray, int]:
    """The pairs on some supports, which must meet the sidelobes modulo 2, and how many of those have a family."""
    (places, in_f), families = _entries(n, supports), np.zeros(len(supports), bool)
    rows = all_found(partial(_list_signs, places, in_f, Buffers.empty(n), families), 1 + n)
    codes, owners = np.zeros((2, len(rows), 2 * n), np.int8), rows[:, 0]
    codes[in_f[owners], np.arange(len(rows))[:, None], places[owners]] = 1 - 2 * rows[:, 1:]
    return pairs_from(codes[1], codes[0]), int(families.sum())
