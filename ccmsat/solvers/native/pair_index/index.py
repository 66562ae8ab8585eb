"""The bitmap index for pairs.

At z and -z a code has the values E + O and E - O, so it needs |E|^2 + |O|^2 + 2 |Re(E conj O)| <= 2N on half the
circle. The values of E, up to sign, are cut into `_SECTORS` sectors and `_RINGS` rings. Over a sector, |Re(E conj O)|
is at least |E| a, where a is O's least projection on the sector's directions. So O can meet an E of that sector only if
|E| <= sqrt(a^2 + 2N - |O|^2) - a, and is in the row of every ring whose inner radius is no larger.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.index.bitmap import BLOCK, IndexBuffers, fill_rows, name_peaks, passing, peak_key, summon
from ccmsat.solvers.native.index.flat import BLOCKS
from ccmsat.solvers.native.simd.bit_rows import PEAKS
from ccmsat.solvers.native.simd.bits import WORD
from ccmsat.solvers.native.simd.floats import SPAN, add_up, both_signs_within

_INDEXED_BLOCKS = 2
_FREQUENCIES = _INDEXED_BLOCKS * SPAN
_SECTORS = 16
_FULL_RADIUS = 250  # The level of the modulus sqrt(2N).
_RING_LEVELS = np.array([0, 88, 112, 131, 148, 168, 185, 209])
"""The inner radii, close together where the peaks lie."""
_RINGS = len(_RING_LEVELS)
ROWS = _FREQUENCIES * _SECTORS * _RINGS
_COS, _SIN = (wave(np.pi * np.arange(_SECTORS + 1) / _SECTORS).astype(np.float32) for wave in (np.cos, np.sin))


@helper
def _place_block(values: np.ndarray, block: int, scale: np.float32, keys: np.ndarray, rows: np.ndarray) -> None:
    """For each frequency of a block, E's row, and a key that orders those by |E|."""
    for lane in range(SPAN):
        f, flip = block * SPAN + lane, np.float32(-1 if values[SPAN + lane] < 0 else 1)
        real, imaginary = values[lane] * flip, values[SPAN + lane] * flip
        height = (real * real + imaginary * imaginary) * scale
        row = np.int32(f * _SECTORS * _RINGS)
        for sector in range(1, _SECTORS):
            row += np.int32(_RINGS if imaginary * _COS[sector] > real * _SIN[sector] else 0)
        for ring in range(1, _RINGS):
            row += np.int32(height >= np.float32(_RING_LEVELS[ring] ** 2))
        keys[np.uint64(f)], rows[np.uint64(f)] = peak_key(height, f), row


@kernel
def _enter(
    spectra: np.ndarray, halves: np.ndarray, scale: np.float32, values: np.ndarray, scratch: np.ndarray, out: np.ndarray
) -> None:
    """Start each row of `out` with the `PEAKS` rows of the index at which that even half's power is highest.

    `spectra` is members x `BLOCKS` x 2 `SPAN`, and `halves` is halves x cells member numbers. `scale` turns a power
    into a squared level. `values` is scratch for one block, and `scratch` is 3 x `_FREQUENCIES`.
    """
    keys, rows, ranked = scratch[0], scratch[1], scratch[2]
    for h in range(len(halves)):
        for block in range(_INDEXED_BLOCKS):
            add_up(spectra, halves[h], halves.shape[1], block, values)
            _place_block(values, block, scale, keys, rows)
        name_peaks(keys, rows, ranked, out[h])


def entries_of(spectra: np.ndarray, limit: float, halves: np.ndarray) -> np.ndarray:
    """The table's entries for even halves."""
    out = np.empty((len(halves), PEAKS + halves.shape[1]), np.uint16)
    out[:, PEAKS:] = halves
    scratch = np.empty(2 * SPAN, np.float32), np.empty((3, _FREQUENCIES), np.int32)
    _enter(spectra, halves, np.float32(_FULL_RADIUS**2 / limit), *scratch, out)
    return out


@helper
def _set_levels(buffers: IndexBuffers, sector: int, count: int) -> None:
    """The largest |E| that each O can meet in a sector, rounded down. `parts` holds O and its spare power."""
    real, imaginary, spare = buffers.parts[0], buffers.parts[1], buffers.parts[2]
    for o in range(count):
        first = real[o] * _COS[sector] + imaginary[o] * _SIN[sector]
        second = real[o] * _COS[sector + 1] + imaginary[o] * _SIN[sector + 1]
        least = min(abs(first), abs(second)) if first * second > 0 else np.float32(0)
        buffers.levels[o] = np.uint8(np.int32(np.sqrt(least * least + spare[o]) - least))


@helper
def _build_index(spectra: np.ndarray, halves: np.ndarray, limit: np.float32, buffers: IndexBuffers) -> None:
    """Fill `buffers.rows` for up to `BLOCK` odd halves."""
    scale, padded = np.float32(_FULL_RADIUS) / np.sqrt(limit), (len(halves) + WORD - 1) & -WORD
    for block in range(_INDEXED_BLOCKS):
        for o in range(len(halves)):
            add_up(spectra, halves[o], halves.shape[1], block, buffers.values[o])
        for lane in range(SPAN):
            for o in range(len(halves)):
                real, imaginary = buffers.values[o, lane] * scale, buffers.values[o, SPAN + lane] * scale
                buffers.parts[0, o], buffers.parts[1, o] = real, imaginary
                buffers.parts[2, o] = max(
                    np.float32(0), np.float32(_FULL_RADIUS**2) - real * real - imaginary * imaginary
                )
            for sector in range(_SECTORS):
                _set_levels(buffers, sector, padded)
                fill_rows(buffers, ((block * SPAN + lane) * _SECTORS + sector) * _RINGS, _RING_LEVELS, len(halves))


@helper
def _is_flat(spectra: tuple, even: np.ndarray, odd: np.ndarray, limit: np.float32, values: np.ndarray) -> bool:
    """The full test, the frequencies that the index has not seen first."""
    for turn in range(BLOCKS):
        block = (turn + _INDEXED_BLOCKS) & (BLOCKS - 1)
        add_up(spectra[0], even, len(even), block, values[0])
        add_up(spectra[1], odd, len(odd), block, values[1])
        if not both_signs_within(values[0], values[1], limit):
            return False
    return True


@kernel
def flat_codes(
    entries: np.ndarray,
    runs: np.ndarray,
    halves: np.ndarray,
    spectra: tuple,
    limit: np.float32,
    buffers: IndexBuffers,
    out: np.ndarray,
) -> int:
    """Write each (entry, odd half) that stays within `limit` to `out`, rows x 2; return their number or `OVERFLOW`.

    `entries` is the table of even halves, and `runs`, rows x 2, has the start and the stop of each group to try in it.
    `halves` is odd halves x cells member numbers. `spectra` holds those of the even members and of the odd ones.
    """
    count = signed(0)
    for first in range(0, len(halves), BLOCK):
        _build_index(spectra[1], halves[first : first + BLOCK], limit, buffers)
        for run in range(len(runs)):
            summon(entries, runs, run + 1)
            for start in range(runs[run, 0], runs[run, 1], WORD):
                for hit in range(passing(entries, start, min(start + WORD, runs[run, 1]), buffers)):
                    e, o = buffers.found[hit, 0], first + buffers.found[hit, 1]
                    if _is_flat(spectra, entries[np.uint64(e), PEAKS:], halves[np.uint64(o)], limit, buffers.values):
                        if count == len(out):
                            return OVERFLOW
                        out[count, 0], out[count, 1], count = e, o, count + 1
    return count
