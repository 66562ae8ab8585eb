"""Listing the sequences of a group whose power stays within a bound.

A sequence is a row of member numbers. Its spectrum is the sum of theirs, at `BLOCKS` blocks of `SPAN` frequencies; the
first blocks are evenly spread by themselves.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.spectra import spread
from ccmsat.solvers.native.index.cells import UNCHANGED, Cells, Change, waves
from ccmsat.solvers.native.simd.floats import SPAN, add_up, sum_within
from ccmsat.solvers.native.simd.memory import aligned

BLOCKS = 8
CHUNK = 1 << 14
"""The most sequences that are listed in one go."""


def frequencies(arc: float) -> np.ndarray:
    """In turns, over `arc` turns of the circle. They avoid the roots of unity that signatures have already tested."""
    return (spread(SPAN * BLOCKS) + 1 / (4 * SPAN) + 0.5 / (SPAN * BLOCKS)) % 1 * arc


def member_spectra(cells: Cells, arc: float, change: Change = UNCHANGED) -> np.ndarray:
    """Members x `BLOCKS` x 2 `SPAN`: real parts, then imaginary parts, over `arc` turns of the circle."""
    values = cells.member_sums(waves(cells.n, cells.p, frequencies(arc), change)).reshape(-1, BLOCKS, SPAN)
    spectra = aligned((len(values), BLOCKS, 2 * SPAN), np.float32)
    spectra[:, :, :SPAN], spectra[:, :, SPAN:] = values.real, values.imag
    return spectra


class Chunks(NamedTuple):
    """Runs of at most `CHUNK` sequences, each within one group."""

    owners: np.ndarray
    """The place of each one's group among those that were cut."""
    starts: np.ndarray
    stops: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, lengths: np.ndarray | None = None) -> "Chunks":
        """Cut groups of these sizes, each into runs of its own length if one is given."""
        lengths = np.full(len(sizes), CHUNK) if lengths is None else lengths
        counts = -(-sizes // lengths)
        owners = np.repeat(np.arange(len(sizes)), counts)
        starts = (np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]) * lengths[owners]
        return cls(owners, starts, np.minimum(starts + lengths[owners], sizes[owners]))

    def part(self, which: slice) -> "Chunks":
        """Some of these."""
        return Chunks(*(np.ascontiguousarray(array[which]) for array in self))


@helper
def _add_stem(spectra: np.ndarray, members: np.ndarray, stem: np.ndarray) -> None:
    """The spectrum of all members but the last."""
    for block in range(BLOCKS):
        add_up(spectra, members, len(members) - 1, block, stem[block])


@helper
def _advance(ranges: np.ndarray, members: np.ndarray) -> bool:
    """Go to the next sequence of a group, as an odometer does; return whether any member but the last changed."""
    cell = len(members) - 1
    while cell >= 0:
        members[cell] += 1
        if members[cell] < ranges[cell, 0] + ranges[cell, 1]:
            break
        members[cell] = ranges[cell, 0]
        cell -= 1
    return cell < len(members) - 1


@helper
def _list_flat(
    spectra: np.ndarray, ranges: np.ndarray, start: int, stop: int, limit: np.float32, stem: np.ndarray, out: np.ndarray
) -> int:
    """Put into `out` the sequences start..stop-1 of a group that stay within `limit`; return their number.

    `out` needs one row more, which holds the sequence at hand.
    """
    members, count, rest = out[len(out) - 1], signed(0), start
    for cell in range(len(members) - 1, -1, -1):
        members[cell], rest = ranges[cell, 0] + rest % ranges[cell, 1], rest // ranges[cell, 1]
    _add_stem(spectra, members, stem)
    for _ in range(start, stop):
        last, block = spectra[members[len(members) - 1]], signed(0)
        while block < BLOCKS and sum_within(stem[block], last[block], limit):
            block += 1
        if block == BLOCKS:
            for cell in range(len(members)):
                out[count, cell] = members[cell]
            count += 1
        if _advance(ranges, members):
            _add_stem(spectra, members, stem)
    return count


@kernel
def _list_chunks(
    spectra: np.ndarray,
    ranges: np.ndarray,
    chunks: Chunks,
    limit: np.float32,
    stem: np.ndarray,
    out: np.ndarray,
    counts: np.ndarray,
) -> None:
    """Write the flat sequences of all chunks to `out`, and how many each chunk has to `counts`.

    `spectra` is members x `BLOCKS` x 2 `SPAN`, and `stem` is scratch for one such spectrum. `ranges` is groups x cells
    x 2: the first member and the number of members. `out` is (all the chunks' sequences + 1) x cells member numbers.
    """
    done = signed(0)
    for c in range(len(counts)):
        counts[c] = _list_flat(
            spectra, ranges[chunks.owners[c]], chunks.starts[c], chunks.stops[c], limit, stem, out[done:]
        )
        done += counts[c]


def flat_sequences(
    spectra: np.ndarray, ranges: np.ndarray, chunks: Chunks, limit: float
) -> tuple[np.ndarray, np.ndarray]:
    """The sequences of some chunks that stay within `limit`, and how many each chunk has. `ranges` is by owner."""
    out = np.empty((int((chunks.stops - chunks.starts).sum()) + 1, ranges.shape[1]), np.uint16)
    stem, counts = np.empty((BLOCKS, 2 * SPAN), np.float32), np.empty(len(chunks.owners), np.int64)
    _list_chunks(spectra, ranges, chunks, np.float32(limit), stem, out, counts)
    return out[: counts.sum()], counts
