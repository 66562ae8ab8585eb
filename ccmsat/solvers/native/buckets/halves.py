"""Listing the halves of a bucket: the multisets of columns with a given key whose powers fit under N K."""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.buckets.table import COLUMN_BITS, FULL_POWER, Table
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.simd.bits import WORD, bits_between, lowest_bit
from ccmsat.solvers.native.simd.small_integers import LANES, TILE, aligned_rows, fitting


class Halves(NamedTuple):
    """A buffer of halves. Each is a *stem* of all but its last two columns, and a pair."""

    stems: np.ndarray
    """Halves x (width - 2): the columns' numbers in the table."""
    pairs: np.ndarray
    """x * 2^COLUMN_BITS + y; a half of one column has only y."""
    hashes: np.ndarray
    """The sum of the columns' hashes."""

    def head(self, count: int) -> "Halves":
        """The first `count` halves."""
        return Halves(self.stems[:count], self.pairs[:count], self.hashes[:count])


class Goal(NamedTuple):
    """Which halves are wanted."""

    key: int
    ceiling: int
    """The highest rank that the last two groups may have."""
    bits: int
    residue: int
    """The hash must be `residue` modulo 2^`bits`."""


class Trail(NamedTuple):
    """The state of the two backtracking walks, first over groups and then over their columns."""

    groups: np.ndarray
    """The group of each column of the half."""
    columns: np.ndarray
    """The column at hand in each of those groups."""
    room: np.ndarray
    """Row d is the power left once d columns are chosen."""

    @classmethod
    def empty(cls, width: int) -> "Trail":
        """A trail for halves of `width` columns."""
        room = aligned_rows(width)
        room[0] = FULL_POWER
        return cls(np.zeros(width, np.int64), np.zeros(width, np.int64), room)


@helper
def _take(table: Table, room: np.ndarray, depth: int, column: int) -> bool:
    """Subtract a column's power from the room at `depth`; whether that leaves none negative."""
    signs = 0
    for f in range(LANES):
        room[depth + 1, f] = room[depth, f] - table.power[column, f]
        signs |= room[depth + 1, f]
    return signs >= 0


@helper
def _add_partners(table: Table, trail: Trail, x: int, start: int, stop: int, stem: int, out: Halves, count: int) -> int:
    """Add the pairs (x, y) that fit for start <= y < stop, a word at a time. This is the hot loop."""
    depth, base = len(trail.groups) - 2, stem + table.hashes[x]
    for block in range(start & -TILE, stop, WORD):
        mask, span = 0, min(WORD, stop - block)
        for tile in range((span + TILE - 1) // TILE):
            mask |= fitting(table.tiles, block + tile * TILE, table.power, x, trail.room, depth) << (tile * TILE)
        mask &= bits_between(max(0, start - block), span)
        while mask:
            y = block + lowest_bit(mask)
            out.pairs[np.uint64(count)] = (x << COLUMN_BITS) + y
            out.hashes[np.uint64(count)] = base + table.hashes[np.uint64(y)]
            mask &= mask - 1
            count += 1
    return count


@helper
def _add_pairs(table: Table, goal: Goal, trail: Trail, out: Halves, count: int) -> int:
    """Complete the trail's stem by every fitting pair from its last two groups."""
    depth, starts = len(trail.groups) - 2, table.starts
    a, b = trail.groups[depth], trail.groups[depth + 1]
    lowest = trail.columns[depth - 1] if depth else 0
    if starts[a + 1] - starts[a] > starts[b + 1] - starts[b]:
        a, b = b, a
    first, stem = count, signed(0)
    for d in range(depth):
        stem += table.hashes[trail.columns[d]]
    span = len(table.mirror) >> goal.bits
    for x in range(max(lowest, starts[a]), starts[a + 1]):
        lacking = goal.residue - stem - table.hashes[np.uint64(x)]
        run = table.mirror[np.uint64(lacking & ((1 << goal.bits) - 1))]
        start, stop = signed(table.runs[b, run]), signed(table.runs[b, np.uint64(run + span)])
        start = max(start, x if a == b else lowest)
        if count + stop - start > len(out.pairs):
            return OVERFLOW
        if start < stop:
            count = _add_partners(table, trail, x, start, stop, stem, out, count)
    for d in range(depth):
        for half in range(first, count):
            out.stems[np.uint64(half), d] = trail.columns[d]
    return count


@helper
def _add_stems(table: Table, goal: Goal, trail: Trail, out: Halves, count: int) -> int:
    """Add the halves with one column from each of the trail's groups, the columns ascending."""
    length, groups, columns = len(trail.groups) - 2, trail.groups, trail.columns
    depth = 0
    columns[0] = table.starts[groups[0]] - 1
    while depth >= 0 and count != OVERFLOW:
        if depth == length:
            count = _add_pairs(table, goal, trail, out, count)
            depth -= 1
            continue
        columns[depth] += 1
        if columns[depth] == table.starts[groups[depth] + 1]:
            depth -= 1
        elif _take(table, trail.room, depth, columns[depth]):
            depth += 1
            columns[depth] = max(columns[depth - 1], table.starts[groups[depth]]) - 1
    return count


@helper
def _last_at_most(keys: np.ndarray, key: int) -> int:
    """The index of the last of the sorted `keys` that is at most `key`, or -1."""
    low, high = -1, len(keys)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if keys[middle] <= key else (low, middle)
    return low


@helper
def _add_last_groups(table: Table, goal: Goal, trail: Trail, rest: int, out: Halves, count: int) -> int:
    """Choose the last two groups so that their keys add up to `rest`, closing in from both ends."""
    depth, keys = len(trail.groups) - 2, table.keys
    a = trail.groups[depth - 1] if depth else 0
    a = max(a, _last_at_most(keys, rest - keys[len(keys) - 1]))
    b = _last_at_most(keys, rest - keys[a])
    while a <= b and count != OVERFLOW:
        total = keys[np.uint64(a)] + keys[np.uint64(b)]
        if total == rest and max(table.group_ranks[a], table.group_ranks[b]) <= goal.ceiling:
            trail.groups[depth], trail.groups[depth + 1] = a, b
            count = _add_stems(table, goal, trail, out, count)
        a = a + 1 if total <= rest else a
        b = b - 1 if total >= rest else b
    return count


@kernel
def list_halves(table: Table, goal: Goal, trail: Trail, out: Halves) -> int:
    """Fill `out` with the halves of two or more columns that meet the goal; return their number, or `OVERFLOW`.

    The trail's width is that of a half. Groups are chosen in ascending order of key, which bounds what the remaining
    ones can add up to.
    """
    width, keys, groups = len(trail.groups), table.keys, trail.groups
    depth, count, rest = signed(0), signed(0), goal.key
    groups[0] = 0
    while count != OVERFLOW:
        left = width - depth
        if left == 2:
            count = _add_last_groups(table, goal, trail, rest, out, count)
        elif groups[depth] < len(keys) and left * keys[groups[depth]] <= rest:
            if keys[groups[depth]] + (left - 1) * keys[len(keys) - 1] < rest:
                groups[depth] += 1
            else:
                rest -= keys[groups[depth]]
                groups[depth + 1] = groups[depth]
                depth += 1
            continue
        if depth == 0:
            break
        depth -= 1
        rest += keys[groups[depth]]
        groups[depth] += 1
    return count
