"""The sum of f(v) g(-v) over one slice.

A half is a sum from each of two tallies. The left halves mark a bit filter, the right halves that pass it enter a table
of exact keys, and the left halves are then looked up there. A filter only ever rules a match out.
"""

import threading
from typing import NamedTuple

import numpy as np

from ccmsat.checks.audit.recount.tallies import Tally, enter, slot_of
from ccmsat.errors import TooLargeError
from ccmsat.kernels.jit import helper, kernel, signed

_FULL = -1
_BITS_PER_HALF = 16
_FIRST_SLOTS = 1 << 10
_WORD_SHIFT, _FIRST_BIT_SHIFT, _SECOND_BIT_SHIFT = 32, 26, 20
_MARK, _ENTER, _LOOK_UP = range(3)


class SliceHalves(NamedTuple):
    """The halves of a slice: the sums of one from `first` and one from `second` whose residues add up to `residue`."""

    first: Tally
    second: Tally
    residue: int
    alike: bool
    """Whether the two are one tally. Addition commutes, so then each two are taken once and counted twice."""


class JoinBuffers(NamedTuple):
    """The buffers of a join."""

    lefts: np.ndarray
    rights: np.ndarray
    """The two bit filters. Each has a power of two of words."""
    table: np.ndarray
    """Slots x (2 + words): the ways to a key as a right half, the ways as a left half, and the key."""
    key: np.ndarray
    """Room for one key."""


@helper
def _marks(word: int, words: int) -> tuple[np.uint64, int]:
    bits = (1 << ((word >> _FIRST_BIT_SHIFT) & 63)) | (1 << ((word >> _SECOND_BIT_SHIFT) & 63))
    return np.uint64((word >> _WORD_SHIFT) & (words - 1)), bits


@helper
def _settle(side: SliceHalves, x: int, y: int, step: int, buffers: JoinBuffers) -> bool:
    """Take a half that passed the filter to the table. Returns whether that added a key."""
    ways = signed(side.first.ways[x]) * signed(side.second.ways[y]) * (2 if side.alike and x != y else 1)
    for w in range(len(buffers.key)):
        buffers.key[w] = (side.first.keys[w, x] + side.second.keys[w, y]) * (-1 if step == _ENTER else 1)
    if step == _LOOK_UP:
        buffers.table[slot_of(buffers.table, buffers.key), 1] += ways
        return False
    place, bits = _marks(buffers.key[0], len(buffers.rights))
    buffers.rights[place] |= bits
    return enter(buffers.table, buffers.key, ways)


@kernel
def _walk(side: SliceHalves, step: int, buffers: JoinBuffers) -> int:
    """Take one of the three steps over all halves. Returns the number of keys added, or `_FULL`.

    `_MARK` sets the left halves' bits. `_ENTER` puts the negatives of the right halves that pass those into the table,
    and sets their bits. `_LOOK_UP` adds up, in the table, the ways to the left halves that pass these.
    """
    prime, added = len(side.first.starts) - 1, signed(0)
    sign = -1 if step == _ENTER else 1
    passing = buffers.rights if step == _LOOK_UP else buffers.lefts
    for a in range(prime):
        b = side.residue - a if a <= side.residue else side.residue - a + prime
        if side.alike and b < a:
            continue
        start, stop = signed(side.second.starts[b]), signed(side.second.starts[b + 1])
        for x in range(signed(side.first.starts[a]), signed(side.first.starts[a + 1])):
            own = side.first.keys[0, np.uint64(x)]
            first = x if side.alike and a == b else start
            for y in range(first, stop):
                place, bits = _marks(sign * (own + side.second.keys[0, np.uint64(y)]), len(passing))
                if step == _MARK:
                    passing[place] |= bits
                elif (passing[place] & bits) == bits:
                    added += _settle(side, x, y, step, buffers)
                    if 2 * added > len(buffers.table):
                        return _FULL
    return added


def _exact_dot(first: np.ndarray, second: np.ndarray) -> int:
    if np.dot(first.astype(float), second.astype(float)) < 2.0**62:
        return int(np.dot(first, second))
    return int(np.dot(first.astype(object), second.astype(object)))


class Joiner(threading.local):
    """Each thread's table grows to suit its slices, up to `room` bytes."""

    def __init__(self, room: int) -> None:
        self._room, self._slots = room, _FIRST_SLOTS

    def total(self, left: SliceHalves, right: SliceHalves, lefts: int) -> int:
        """The sum over a slice with about `lefts` left halves."""
        words = len(left.first.keys)
        marked = np.zeros(1 << (min(lefts * _BITS_PER_HALF, self._room) // 64).bit_length(), np.int64)
        buffers = JoinBuffers(marked, marked, np.empty((0, 0), np.int64), np.empty(words, np.int64))
        _walk(left, _MARK, buffers)
        while True:
            buffers = buffers._replace(
                rights=np.zeros(self._slots // 2, np.int64), table=np.zeros((self._slots, 2 + words), np.int64)
            )
            if (added := _walk(right, _ENTER, buffers)) != _FULL:
                break
            if 2 * buffers.table.nbytes > self._room:
                raise TooLargeError("one slice of the count would not fit its share of memory")
            self._slots *= 2
        if 16 * added < self._slots:
            self._slots = max(_FIRST_SLOTS, self._slots // 2)
        _walk(left, _LOOK_UP, buffers)
        return _exact_dot(buffers.table[:, 0], buffers.table[:, 1])
