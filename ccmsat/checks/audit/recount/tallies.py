"""Tables of sidelobe sums, each with the number of ways to get it.

A sum is an exact *key* of one or more words. Its cyclotomic coordinates are digits, in radices too wide for two
different sums of a half to agree. The first word is replaced by a sum of odd multiples of all, which loses nothing
and makes it a good hash.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.checks.audit.recount.slicing import Slicing
from ccmsat.kernels.jit import helper, kernel, signed

_WORD = 1 << 64
_SLOT_SHIFT = 24

Chunk = tuple[np.ndarray, np.ndarray]
"""Sums, a row each: the words of the key and then the residue, not yet reduced. And the ways to each."""


class Tally(NamedTuple):
    """Different sums, by residue."""

    keys: np.ndarray
    """Words x sums."""
    ways: np.ndarray
    starts: np.ndarray
    """Those of residue r are starts[r] .. starts[r + 1] - 1."""


def key_terms(slicing: Slicing) -> np.ndarray:
    """N x p x (words + 1): what a term w^e at shift j adds to the key, and to the residue."""
    n, k, p = slicing.size.n, slicing.size.k, slicing.size.p
    words, place = [np.zeros((n, p), object)], 1
    for shift in range(1, n):
        for axis in coordinates(p).T.astype(object):
            radix = 2 * (k - k // 2) * (n - shift) * max(abs(axis)) + 1
            if place * radix > _WORD:
                words, place = [*words, np.zeros((n, p), object)], 1
            words[-1][shift] += place * axis
            place *= radix
    generator = random.Random(0)
    words[0] = np.sum([word * (generator.getrandbits(64) | 1) for word in words], axis=0)
    keys = np.stack([(word % _WORD).astype(np.uint64).view(np.int64) for word in words], axis=2)
    return np.dstack([keys, slicing.weights])


@helper
def _add_entry(column: np.ndarray, i: int, sign: int, terms: np.ndarray, value: np.ndarray) -> None:
    """Add or take away the terms that entry i makes with all the others."""
    p = terms.shape[1]
    for w in range(len(value)):
        total = signed(0)
        for other in range(len(column)):
            e = column[other] - column[i] if other < i else column[i] - column[other]
            total += terms[np.uint64(abs(i - other)), np.uint64(e + p if e < 0 else e), w]
        value[w] += sign * total


@kernel
def fill_columns(rims: np.ndarray, low: int, high: int, terms: np.ndarray, value: np.ndarray, out: np.ndarray) -> None:
    """For each row of `rims`, the sidelobes of all columns that differ from it only in the zeros at low..high-1.

    `rims` is rows x N exponents, and `terms` is from `key_terms`. `out` is columns x (words + 1), those of each rim
    together. `value` is scratch for one of its rows.
    """
    row, p = signed(0), terms.shape[1]
    for column in rims:
        for w in range(len(value)):
            value[w] = 0
            for shift in range(1, len(column)):
                for i in range(len(column) - shift):
                    value[w] += terms[shift, (column[i] - column[i + shift] + p) % p, w]
        for _ in range(len(out) // len(rims)):
            for w in range(len(value)):
                out[row, w] = value[w]
            row += 1
            for i in range(low, high):
                _add_entry(column, i, signed(-1), terms, value)
                column[i] = column[i] + 1 if column[i] + 1 < p else 0
                _add_entry(column, i, signed(1), terms, value)
                if column[i]:
                    break


def column_chunk(rims: np.ndarray, low: int, high: int, terms: np.ndarray) -> Chunk:
    """The result of `fill_columns`."""
    out = np.empty((len(rims) * terms.shape[1] ** (high - low), terms.shape[2]), np.int64)
    if len(rims):
        fill_columns(np.array(rims, np.int64), low, high, terms, np.empty(terms.shape[2], np.int64), out)
    return out, np.ones(len(out), np.int64)


@helper
def slot_of(table: np.ndarray, key: np.ndarray) -> np.uint64:
    """The row of an open hash table that holds a key, or the empty one that would. A row is ways, ways, key."""
    slot = np.uint64((key[0] >> _SLOT_SHIFT) & (len(table) - 1))
    while table[slot, 0]:
        difference = signed(0)
        for w in range(len(key)):
            difference |= table[slot, 2 + w] ^ key[w]
        if not difference:
            break
        slot = np.uint64((signed(slot) + 1) & (len(table) - 1))
    return slot


@helper
def enter(table: np.ndarray, key: np.ndarray, ways: int) -> bool:
    """Add ways to a key; return whether the key is new."""
    slot = slot_of(table, key)
    for w in range(len(key)):
        table[slot, 2 + w] = key[w]
    table[slot, 0] += ways
    return table[slot, 0] == ways


@kernel
def _count_residues(sums: np.ndarray, starts: np.ndarray) -> None:
    """Count in `starts`, which has prime + 1 places, the rows of `sums` (a `Chunk`) that have each residue."""
    for i in range(len(sums)):
        starts[sums[i, -1] % (len(starts) - 1)] += 1


@kernel
def _scatter(sums: np.ndarray, ways: np.ndarray, tally: Tally) -> None:
    """Put a `Chunk` into a tally. Its `starts` hold where each residue ends, and move down to where it starts."""
    for i in range(len(sums)):
        residue = sums[i, -1] % (len(tally.starts) - 1)
        tally.starts[residue] -= 1
        tally.ways[tally.starts[residue]] = ways[i]
        for w in range(len(tally.keys)):
            tally.keys[w, tally.starts[residue]] = sums[i, w]


@kernel
def _merge_equals(tally: Tally, table: np.ndarray, key: np.ndarray) -> None:
    """Within each residue of a tally, keep one of equal keys, with the ways of all.

    `table` is a zeroed hash table as `slot_of` reads it, with room for the largest residue. `key` is scratch.
    """
    kept = signed(0)
    for residue in range(len(tally.starts) - 1):
        start, stop, slots = signed(tally.starts[residue]), signed(tally.starts[residue + 1]), signed(1)
        while slots < 2 * (stop - start):
            slots *= 2
        tally.starts[residue] = kept
        for i in range(start, stop):
            for w in range(len(key)):
                key[w] = tally.keys[w, i]
            enter(table[:slots], key, tally.ways[i])
        for slot in range(slots):
            if table[slot, 0]:
                tally.ways[kept], table[slot, 0] = table[slot, 0], 0
                for w in range(len(key)):
                    tally.keys[w, kept] = table[slot, 2 + w]
                kept += 1
    tally.starts[-1] = kept


def tallied(chunks: Callable[[], Iterable[Chunk]], words: int, prime: int, ways_type: type) -> Tally:
    """Merge equal sums. The chunks are gone through twice, so that they need not be held."""
    starts = np.zeros(prime + 1, np.uint32)
    for sums, _ in chunks():
        _count_residues(sums, starts)
    slots = 2 << int(starts.max()).bit_length()
    np.cumsum(starts, out=starts)
    tally = Tally(np.empty((words, starts[-1]), np.int64), np.empty(starts[-1], ways_type), starts)
    for sums, ways in chunks():
        _scatter(sums, ways, tally)
    _merge_equals(tally, np.zeros((slots, 2 + words), np.int64), np.empty(words, np.int64))
    return tally


def sum_chunks(first: Tally, second: Tally) -> Iterator[Chunk]:
    """Each sum of the first table with all those of the second."""

    def rows(tally: Tally) -> np.ndarray:
        residues = np.repeat(np.arange(len(tally.starts) - 1), np.diff(tally.starts))
        return np.column_stack([*tally.keys[:, : len(residues)], residues])

    others = rows(second)
    for row, ways in zip(rows(first), first.ways.tolist(), strict=False):
        yield row + others, ways * second.ways[: len(others)].astype(np.int64)
