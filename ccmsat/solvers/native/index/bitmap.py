"""Testing one sequence against a block of 512 others at once.

An *index* of the block has a row of bits for each frequency and each range of values there: the sequences of the block
that can meet *some* value in that range. An *entry* of the table names the rows of its `PEAKS` highest peaks, and then
its members. ANDing those rows leaves the few partners that are worth a full test, and never drops a true one.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.index.flat import CHUNK, Chunks, flat_sequences
from ccmsat.solvers.native.simd.bit_rows import PEAKS, ROW_WORDS, and_rows, at_least, count_above, nonzero_words
from ccmsat.solvers.native.simd.bits import WORD, lowest_bit
from ccmsat.solvers.native.simd.floats import SPAN
from ccmsat.solvers.native.simd.memory import aligned, prefetch
from ccmsat.solvers.plan import cut_evenly

BLOCK = ROW_WORDS * WORD
_PLACE_BITS = 8  # A key holds a height above a frequency's number, so that no two are equal.
_AHEAD = 32  # Entries between a prefetch and its use.
_SAMPLED_CHUNKS = 200
_LEAST_BUNDLE = 8 * CHUNK


class FlatTable(NamedTuple):
    """The flat sequences of some groups, as entries."""

    entries: np.ndarray
    """Sequences x (`PEAKS` + cells), in 16 bits."""
    starts: np.ndarray
    """Those of the g-th group are starts[g] .. starts[g + 1] - 1."""


class IndexBuffers(NamedTuple):
    """One thread's buffers."""

    rows: np.ndarray
    """The index: rows x `ROW_WORDS` words, with a bit for each sequence of the block."""
    levels: np.ndarray
    """A byte for each sequence of the block: the room that it leaves at the frequency at hand."""
    values: np.ndarray
    """`BLOCK` x 2 `SPAN`: for each sequence, its spectrum at `SPAN` frequencies."""
    parts: np.ndarray
    """3 x `BLOCK`: scratch rows, each with a number for every sequence of the block."""
    masks: np.ndarray
    """`WORD` x `ROW_WORDS`: for each entry at hand, the AND of its rows."""
    found: np.ndarray
    """The (entry, sequence of the block) that passed the index, for up to `WORD` entries."""

    @classmethod
    def empty(cls, rows: int) -> "IndexBuffers":
        """Buffers for an index of this many rows."""
        floats = aligned((BLOCK, 2 * SPAN), np.float32), aligned((3, BLOCK), np.float32)
        masks, found = aligned((WORD, ROW_WORDS), np.int64), np.empty((WORD * BLOCK, 2), np.int64)
        return cls(aligned((rows, ROW_WORDS), np.int64), aligned((BLOCK,), np.uint8), *floats, masks, found)


@helper
def peak_key(height: np.float32, frequency: int) -> np.int32:
    """A key that orders frequencies by a height from 0 to 2^22."""
    return np.int32((np.int32(height) << _PLACE_BITS) + frequency)


@helper
def name_peaks(keys: np.ndarray, rows: np.ndarray, ranked: np.ndarray, entry: np.ndarray) -> None:
    """Start an entry with the `rows` that have the highest keys."""
    for f in range(len(keys)):
        rank = signed(0)
        for part in range(len(keys) // SPAN):
            rank += count_above(keys, part, keys[f])
        ranked[np.uint64(rank)] = rows[f]
    for peak in range(PEAKS):
        entry[peak] = ranked[peak]


@helper
def fill_rows(buffers: IndexBuffers, first_row: int, thresholds: np.ndarray, count: int) -> None:
    """Row first_row + r gets those of the block's `count` sequences whose level is at least thresholds[r]."""
    for word in range(ROW_WORDS):
        present = min(WORD, count - word * WORD)
        valid = 0 if present <= 0 else (2 << (present - 1)) - 1
        for r in range(len(thresholds)):
            buffers.rows[np.uint64(first_row + r), word] = at_least(buffers.levels, word, thresholds[r]) & valid


@helper
def passing(entries: np.ndarray, start: int, stop: int, buffers: IndexBuffers) -> int:
    """Fill `buffers.found` for up to `WORD` entries; return its length. This is the hot loop."""
    live = count = signed(0)
    for i in range(stop - start):
        prefetch(entries, start + i + _AHEAD)
        live |= signed(and_rows(buffers.rows, entries[np.uint64(start + i)], buffers.masks[i])) << i
    while live:
        i, live = lowest_bit(live), live & (live - 1)
        words = nonzero_words(buffers.masks[np.uint64(i)])
        while words:
            word, words = lowest_bit(words), words & (words - 1)
            mask = buffers.masks[np.uint64(i), np.uint64(word)]
            while mask:
                buffers.found[np.uint64(count), 0] = start + i
                buffers.found[np.uint64(count), 1] = word * WORD + lowest_bit(mask)
                count, mask = count + 1, mask & (mask - 1)
    return count


@helper
def summon(entries: np.ndarray, runs: np.ndarray, run: int) -> None:
    """Start to fetch the head of a run of entries, if there is such a run."""
    if run < len(runs):
        for entry in range(runs[run, 0], min(runs[run, 1], runs[run, 0] + _AHEAD)):
            prefetch(entries, entry)


def tabulate(
    what: str,
    spectra: np.ndarray,
    ranges: np.ndarray,
    limit: float,
    enter: Callable[[np.ndarray], np.ndarray],
    jobs: int,
) -> FlatTable:
    """The table of the groups with these `ranges`, built on all threads. `enter` makes entries of sequences."""
    chunks, width = Chunks.of(ranges[:, :, 1].prod(axis=1)), PEAKS + ranges.shape[1]
    lengths = chunks.stops - chunks.starts
    if len(lengths) > 10 * _SAMPLED_CHUNKS:
        sample = chunks.part(slice(None, None, len(lengths) // _SAMPLED_CHUNKS))
        share = len(flat_sequences(spectra, ranges, sample, limit)[0]) / (sample.stops - sample.starts).sum()
        require_memory(what, share * float(lengths.sum()) * 2 * width)

    def build(bounds: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
        sequences, counts = flat_sequences(spectra, ranges, chunks.part(slice(*bounds)), limit)
        return enter(sequences), counts

    parts = list(mapped(build, pairwise(cut_evenly(lengths, _LEAST_BUNDLE)[0]), jobs))
    ends = np.cumsum(np.concatenate([[0], *(counts for _, counts in parts)]))
    entries, stop = np.empty((ends[-1], width), np.uint16), ends[-1]
    while parts:  # Each part is freed as it is copied, so the table is never held twice.
        part = parts.pop()[0]
        entries[stop - len(part) : stop], stop = part, stop - len(part)
    return FlatTable(entries, ends[np.searchsorted(chunks.owners, np.arange(len(ranges) + 1))])
