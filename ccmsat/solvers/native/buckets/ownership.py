"""Deciding which match stands for its class, so that no set of seen classes is needed.

A class turns up once for every split of every image that falls in a searched bucket. One split of its
canonical form is *designated*: order the columns by rank, then by code; among columns of equal label, the two
halves must not interleave, and for odd K the left half must be the upper one. The images of that split lie in
a single orbit of buckets, and within the searched bucket they differ only by the bucket's own symmetries.
The least of those is kept.

A match is a tuple of K column numbers, the left half first. Being a tuple, it fixes K when the kernel is
compiled, and the loops over it unroll. Past `MOST_UNROLLED` codes it is an array, and one compilation serves all K.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload
from numba.np.unsafe.ndarray import to_fixed_tuple

from ccmsat.algebra.batch import MAX_FIXING
from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.buckets.table import COLUMN_BITS, LABEL, LEAD_CODE, LEAD_MOVE, MIRRORED, RANK, Table
from ccmsat.solvers.native.simd.memory import prefetch

Match = tuple[int, ...]
RULE_VERSION = 1
"""Raise this with any change to which slice owns a class: here, in the ranks of `table`, or in `halves`."""
MOST_UNROLLED = 8
_AHEAD = 4  # The matches between a prefetch and its use.
_HEADROOM_BITS = 11  # One more column multiplies a count by at most 2 K <= 2^9, and the plan by 2 for p = 2.


class Found(NamedTuple):
    """A buffer of classes: the codes of each canonical form, classes x K, and its fixing count."""

    codes: np.ndarray
    fixing: np.ndarray


@helper
def _is_exact(table: Table, match: Match) -> bool:
    """Whether the sidelobes really cancel."""
    for word in range(table.exact.shape[1]):
        total = 0
        for column in match:
            total += table.exact[column, word]
        if total != 0:
            return False
    return True


@helper
def _is_designated(table: Table, match: Match, move: int) -> bool:
    """Whether the split is the designated one, given a move that leads to the canonical form."""
    k = len(match)
    above, below = k % 2 == 1, False
    for i in range(k // 2):
        for j in range(k // 2, k):
            a, b = match[i], match[j]
            gap = (signed(table.traits[a, RANK]) - signed(table.traits[b, RANK])) << COLUMN_BITS
            gap += signed(table.images[a, move]) - signed(table.images[b, move])
            alike = k != 4 or table.traits[a, LABEL] == table.traits[b, LABEL]
            above |= alike & (gap > 0)
            below |= alike & (gap < 0)
    return not (above and below)


@helper
def _sort_image(table: Table, match: Match, start: int, stop: int, move: int, out: np.ndarray, at: int) -> None:
    """Write the sorted codes of match[start:stop] after `move` to out[at:], without branching on them."""
    for i in range(stop - start):
        code = signed(table.images[match[start + i], move])
        for j in range(i):
            held = out[at + j]
            out[at + j], code = min(held, code), max(held, code)
        out[at + i] = code


@helper
def _compare(a: np.ndarray, b: np.ndarray) -> int:
    """Negative, zero or positive as `a` is lexicographically below, equal to or above `b`."""
    for i in range(len(a)):
        if a[i] != b[i]:
            return a[i] - b[i]
    return 0


@helper
def _is_least_in_bucket(table: Table, match: Match, symmetries: np.ndarray, own: np.ndarray, other: np.ndarray) -> bool:
    """Whether no symmetry (move, swap) of the bucket gives a smaller split.

    Splits are ordered by the sum of the left half's codes, which is quick, and then by the codes themselves.
    """
    k, half, same = len(match), len(match) // 2, signed(0)
    for s in range(len(symmetries)):
        move, swap = symmetries[s, 0], symmetries[s, 1]
        order = 0
        for i in range(half):
            image = match[half + i] if swap else match[i]
            order += signed(table.images[image, move]) - signed(table.images[match[i], 0])
        if order == 0:
            for start, stop in ((same, half), (half, k)):
                _sort_image(table, match, start, stop, same, own, start)
                _sort_image(table, match, start, stop, move, other, half - start if swap else start)
            order = _compare(other, own)
        if order < 0:
            return False
    return True


@helper
def _moves_to_try(table: Table, match: Match) -> tuple[int, int, int]:
    """The least code in any image, and a range of moves that holds all that give it: nearly always one."""
    lowest, move, holders = 1 << COLUMN_BITS, 0, 0
    for column in match:
        lowest = min(lowest, signed(table.traits[column, LEAD_CODE]))
    for column in match:
        holds = signed(table.traits[column, LEAD_CODE] == lowest)  # As a number: a branch here would be mispredicted.
        holders += holds
        move += holds * signed(table.traits[column, LEAD_MOVE])
    if holders == 1 and move < table.images.shape[1]:
        return lowest, move, move + 1
    return lowest, 0, table.images.shape[1]


@helper
def _canonicalise(table: Table, match: Match, least: np.ndarray, trial: np.ndarray) -> int:
    """Write the canonical form to `least`. Return how many moves give it, or 0 for an undesignated split."""
    lowest, first, stop = _moves_to_try(table, match)
    winners, designated = 0, False
    for move in range(first, stop):
        _sort_image(table, match, signed(0), len(match), move, trial, signed(0))
        if trial[0] != lowest:
            continue
        order = _compare(trial, least) if winners else -1
        if order < 0:
            winners, designated = 0, False
            for i in range(len(match)):
                least[i] = trial[i]
        if order <= 0:
            winners += 1
            designated |= _is_designated(table, match, move)
    return winners if designated else 0


@helper
def _fixing_count(table: Table, match: Match, least: np.ndarray, winners: int) -> int:
    """The class's fixing count over the table's moves, or 0 if it grows too large."""
    count, run = winners, 0
    for i in range(len(match)):
        run = run + 1 if least[i] == least[max(0, i - 1)] else 1
        if count > (MAX_FIXING >> _HEADROOM_BITS):
            return 0
        count *= 2 * run if table.traits[match[i], MIRRORED] else run
    return count


def _as_match(row: np.ndarray, like: Match | None) -> Match:
    """Return a row of column numbers as a tuple as long as `like`, or as it is if that is None."""
    raise NotImplementedError("only kernels call this")


@overload(_as_match, jit_options={"_nrt": False, "forceinline": True})
def _as_match_by_type(row: Any, like: Any) -> Callable[..., Any]:
    def as_it_is(row: Any, like: Any) -> Any:
        return row

    def as_tuple(row: Any, like: Any) -> Any:
        return to_fixed_tuple(row, len(like))

    return as_it_is if like == types.none else as_tuple


@kernel
def claim(
    table: Table, matches: np.ndarray, like: Match | None, symmetries: np.ndarray, trial: np.ndarray, found: Found
) -> int:
    """Write to `found` the classes that the `matches`, rows x K column numbers, stand for; return their number.

    `like` is any tuple of length K, or None. `trial` is scratch for K codes. `symmetries` has a row (move, whether to
    swap the halves) for each symmetry of the bucket but the identity.
    """
    count = 0
    for m in range(len(matches)):
        match = _as_match(matches[m], like)
        for i in range(len(match)):
            coming = matches[min(m + _AHEAD, len(matches) - 1), i]
            prefetch(table.traits, coming)
            prefetch(table.images, coming)
            prefetch(table.exact, coming)
        least = found.codes[count]
        if _is_least_in_bucket(table, match, symmetries, least, trial):
            winners = _canonicalise(table, match, least, trial)
            if winners and _is_exact(table, match):
                found.fixing[count] = _fixing_count(table, match, least, winners)
                count += 1
    return count
