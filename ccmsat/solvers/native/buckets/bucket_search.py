"""Searching one bucket: list its halves, join them, keep the classes it owns."""

import threading
from collections.abc import Iterator
from math import prod

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.buckets.filters import empty_stages, keep_matchable
from ccmsat.solvers.native.buckets.halves import Goal, Halves, Trail, list_halves
from ccmsat.solvers.native.buckets.join import SlottedHalves, arrange, join
from ccmsat.solvers.native.buckets.ownership import MOST_UNROLLED, Found, claim
from ccmsat.solvers.native.buckets.table import Table
from ccmsat.solvers.native.common.overflow import OVERFLOW

_FIRST_CAPACITY = 1 << 16
_MATCHES_AT_ONCE = 1 << 16
_FILTER_OFFSETS = (26, 20)
"""The hash bits from which the two filters draw: above those that a slice fixes, and apart so that they err apart."""
_HASHES_PER_WORD = 8  # At two bits each, a filter stays at most a quarter full.
_LEAST_FILTER_WORDS = 256


def _power_of_two(least: int) -> int:
    return 1 << least.bit_length()


class BucketSearch(threading.local):
    """Each thread sees its own buffers, which grow to suit its largest bucket and are then reused."""

    def __init__(self, size: Size, table: Table) -> None:
        self._k, self._table = size.k, table
        self._widths = {"left": size.k // 2, "right": size.k - size.k // 2}
        self._trails = {side: Trail.empty(width) for side, width in self._widths.items()}
        self._capacity, self._stages = _FIRST_CAPACITY, empty_stages()
        self._buffers: dict[str, np.ndarray] = {}

    def classes(self, image_keys: np.ndarray, bits: int, residue: int) -> Iterator[Found]:
        """The classes of one slice of the bucket whose key has these images, in one or more parts."""
        left, right = self._halves(Goal(int(image_keys[0]), len(self._table.keys), bits, residue))
        # Filtering each side by the other leaves little but true matches for the join proper.
        right = self._matchable("right", right, left, _FILTER_OFFSETS[0])
        left = self._matchable("left", left, right, _FILTER_OFFSETS[1])
        slots = _power_of_two(len(left.hashes) // 2)
        sides = self._arranged("left", left, 1, slots), self._arranged("right", right, -1, slots)
        symmetries, trial = self._symmetries(image_keys), np.empty(self._k, np.int64)
        matches = self._array("matches", np.uint32, _MATCHES_AT_ONCE + len(left.hashes), self._k)
        position, like = 0, (0,) * self._k if self._k <= MOST_UNROLLED else None
        while True:
            count, position = join(*sides, position, matches)
            found = Found(np.empty((count, self._k), np.int64), np.empty(count, np.int64))
            count = claim(self._table, matches[:count], like, symmetries, trial, found)
            yield Found(found.codes[:count], found.fixing[:count])
            if position == len(right.hashes):
                return

    def _array(self, name: str, dtype: type, *shape: int) -> np.ndarray:
        """The buffer called `name`, in this shape."""
        length = prod(shape)
        if len(self._buffers.get(name, ())) <= length:
            require_memory("one bucket of this search", length * np.dtype(dtype).itemsize)
            self._buffers[name] = np.empty(length + length // 2 + 1, dtype)
        return self._buffers[name][:length].reshape(shape)

    def _zeros(self, name: str, dtype: type, length: int) -> np.ndarray:
        array = self._array(name, dtype, length)
        array.fill(0)
        return array

    def _room(self, name: str, side: str, count: int) -> Halves:
        stems = self._array(f"{name} {side} stems", np.int32, count, max(0, self._widths[side] - 2))
        return Halves(stems, *self._array(f"{name} {side}", np.int64, 2, count))

    def _halves(self, goal: Goal) -> tuple[Halves, Halves]:
        table, opposite = self._table, goal._replace(key=-goal.key, residue=-goal.residue)
        if self._k > 3:
            return self._listed("left", goal), self._listed("right", opposite)
        # The designated left half is the highest column, so no group of the right half ranks above it.
        group = int(np.searchsorted(table.keys, goal.key))
        columns = np.arange(table.starts[group], table.starts[group + 1])
        left = Halves(np.empty((len(columns), 0), np.int32), columns, table.hashes[columns])
        return left, self._listed("right", opposite._replace(ceiling=int(table.group_ranks[group])))

    def _listed(self, side: str, goal: Goal) -> Halves:
        while True:
            out = self._room("listed", side, self._capacity)
            if (count := list_halves(self._table, goal, self._trails[side], out)) != OVERFLOW:
                return out.head(count)
            self._capacity *= 2

    def _matchable(self, side: str, halves: Halves, others: Halves, offset: int) -> Halves:
        bits = self._zeros(
            "bits", np.int64, _power_of_two(len(others.hashes) // _HASHES_PER_WORD + _LEAST_FILTER_WORDS)
        )
        out = self._room("kept", side, len(halves.hashes))
        return out.head(keep_matchable(halves, others.hashes, offset, bits, self._stages, out))

    def _arranged(self, side: str, halves: Halves, sign: int, slots: int) -> SlottedHalves:
        count = len(halves.hashes)
        out = SlottedHalves(
            self._zeros(f"{side} bounds", np.uint32, slots + 1),
            self._array(f"{side} hashes", np.int64, count),
            self._array(f"{side} columns", np.uint32, count, self._widths[side]),
            self._array(f"{side} spans", np.uint32, count, 2),
        )
        arrange(self._table, halves, sign, self._k != 4, self._array("places", np.uint32, count), out)
        return out

    def _symmetries(self, image_keys: np.ndarray) -> np.ndarray:
        """The pairs (move, swap the halves), other than the identity, that map the bucket to itself."""
        keys = image_keys.tolist()
        signs = (1,) if self._k % 2 else (1, -1)
        pairs = [(move, sign < 0) for sign in signs for move, key in enumerate(keys) if sign * key == keys[0]]
        return np.array(pairs, np.int64)[1:]
