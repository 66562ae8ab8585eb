"""The bitmap index for triads.

Two codes of a triad need |A|^2 + |B|^2 <= 3N on the circle. The powers of A are cut into `_LEVELS` ranges, and the row
of a range holds the B that leave room for its lower end.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.index.bitmap import BLOCK, IndexBuffers, fill_rows, name_peaks, passing, peak_key, summon
from ccmsat.solvers.native.index.flat import BLOCKS
from ccmsat.solvers.native.simd.bit_rows import PEAKS
from ccmsat.solvers.native.simd.bits import WORD
from ccmsat.solvers.native.simd.floats import SPAN, add_up, powers_within

_INDEXED_BLOCKS = 4
_FREQUENCIES = _INDEXED_BLOCKS * SPAN
_LEVELS = 64
_THRESHOLDS = np.arange(_LEVELS)
ROWS = _FREQUENCIES * _LEVELS
_KEY_SCALE = 1000


@kernel
def _enter(
    spectra: np.ndarray, codes: np.ndarray, scale: np.float32, values: np.ndarray, scratch: np.ndarray, out: np.ndarray
) -> None:
    """Start each row of `out` with the `PEAKS` rows of the index at which that code's power is highest.

    `spectra` is members x `BLOCKS` x 2 `SPAN`, and `codes` is codes x cells member numbers. `scale` turns a power into
    a level. `values` is scratch for one block, and `scratch` is 3 x `_FREQUENCIES`.
    """
    keys, rows, ranked = scratch[0], scratch[1], scratch[2]
    for c in range(len(codes)):
        for block in range(_INDEXED_BLOCKS):
            add_up(spectra, codes[c], codes.shape[1], block, values)
            for lane in range(SPAN):
                f, level = block * SPAN + lane, (values[lane] ** 2 + values[SPAN + lane] ** 2) * scale
                keys[np.uint64(f)] = peak_key(level * np.float32(_KEY_SCALE), f)
                rows[np.uint64(f)] = f * _LEVELS + min(_LEVELS - 1, int(level))
        name_peaks(keys, rows, ranked, out[c])


def entries_of(spectra: np.ndarray, limit: float, codes: np.ndarray) -> np.ndarray:
    """The table's entries for codes."""
    out = np.empty((len(codes), PEAKS + codes.shape[1]), np.uint16)
    out[:, PEAKS:] = codes
    scratch = np.empty(2 * SPAN, np.float32), np.empty((3, _FREQUENCIES), np.int32)
    _enter(spectra, codes, np.float32(_LEVELS / limit), *scratch, out)
    return out


@helper
def _build_index(spectra: np.ndarray, entries: np.ndarray, limit: np.float32, buffers: IndexBuffers) -> None:
    """Fill `buffers.rows` for the codes of up to `BLOCK` entries."""
    scale = np.float32(_LEVELS) / limit
    for block in range(_INDEXED_BLOCKS):
        for b in range(len(entries)):
            values = buffers.values[b]
            add_up(spectra, entries[b, PEAKS:], entries.shape[1] - PEAKS, block, values)
            for lane in range(SPAN):
                values[lane] = max(np.float32(0), limit - values[lane] ** 2 - values[SPAN + lane] ** 2) * scale
        for lane in range(SPAN):
            for b in range(len(entries)):
                buffers.levels[b] = np.uint8(np.int32(buffers.values[b, lane]))
            fill_rows(buffers, (block * SPAN + lane) * _LEVELS, _THRESHOLDS, len(entries))


@helper
def _fit(spectra: tuple, first: np.ndarray, second: np.ndarray, limit: np.float32, values: np.ndarray) -> bool:
    """The full test."""
    for block in range(BLOCKS):
        add_up(spectra[0], first, len(first), block, values[0])
        add_up(spectra[1], second, len(second), block, values[1])
        if not powers_within(values[0], values[1], limit):
            return False
    return True


@kernel
def fitting_pairs(
    entries: np.ndarray,
    runs: np.ndarray,
    seconds: np.ndarray,
    spectra: tuple,
    limit: np.float32,
    buffers: IndexBuffers,
    out: np.ndarray,
) -> int:
    """Write each (entry, one of `seconds`) that stays within `limit` to `out`; return their number or `OVERFLOW`.

    `entries` is the table of flat codes, and `runs`, rows x 2, has the start and the stop of each kind to try in it.
    `seconds` is the entries of one kind. `spectra` holds those of the members as they are, and after the move of the
    second code.
    """
    count = signed(0)
    for first in range(0, len(seconds), BLOCK):
        _build_index(spectra[1], seconds[first : first + BLOCK], limit, buffers)
        for run in range(len(runs)):
            summon(entries, runs, run + 1)
            for start in range(runs[run, 0], runs[run, 1], WORD):
                for hit in range(passing(entries, start, min(start + WORD, runs[run, 1]), buffers)):
                    a, b = buffers.found[hit, 0], first + buffers.found[hit, 1]
                    if _fit(
                        spectra, entries[np.uint64(a), PEAKS:], seconds[np.uint64(b), PEAKS:], limit, buffers.values
                    ):
                        if count == len(out):
                            return OVERFLOW
                        out[count, 0], out[count, 1], count = a, b, count + 1
    return count
