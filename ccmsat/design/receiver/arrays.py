"""Cutting, shifting and aligning sampled signals. Time runs along the first axis."""

from typing import NamedTuple

import numpy as np
from scipy import fft, signal

_PADDING = 64
_STEPS_A_SAMPLE = 64
_DEVIATIONS = 3


def energy(values: np.ndarray) -> float:
    """The sum of the squared moduli."""
    return float(np.vdot(values, values).real)


def cut(values: np.ndarray, start: int, count: int) -> np.ndarray:
    """So many rows from `start` on, with zeros where there are none."""
    piece = np.zeros((count, *values.shape[1:]), values.dtype)
    low, high = max(0, start), min(len(values), start + count)
    if low < high:
        piece[low - start : high - start] = values[low:high]
    return piece


def interpolated(values: np.ndarray, start: float, count: int, step: float = 1) -> np.ndarray:
    """The band-limited signal through some samples, at the times start + j step for j < count."""
    if step == 1 and start == round(start):
        return cut(values, round(start), count)
    low = int(start) - _PADDING
    size = fft.next_fast_len(int(count * step) + 2 * _PADDING)
    spectrum = fft.fftshift(fft.fft(cut(values, low, size), axis=0), axes=0)
    first = start - low
    sums = signal.zoom_fft(spectrum.conj(), [first, first + count * step], count, fs=size, axis=0).conj()
    recentring = np.exp(-2j * np.pi * (size // 2) * (first + step * np.arange(count)) / size) / size
    result = (sums.T * recentring).T
    return result if np.iscomplexobj(values) else result.real


class Match(NamedTuple):
    """Where one signal lies in another."""

    row: float
    phase: complex
    """The other signal is this factor of modulus 1 times the first."""
    difference: float
    """The energy of their difference there."""


def best_match(part: np.ndarray, whole: np.ndarray, expected: int, chip: int, any_phase: bool) -> Match:
    """Where `part` lies in `whole`: at the row `expected`, unless another place fits better than chance explains.

    Both are rows x signals, and their noise is taken to be alike over one chip.
    """
    overlaps = signal.fftconvolve(whole, part[::-1].conj(), "valid", axes=0).sum(axis=1)
    rough = int((abs(overlaps) if np.iscomplexobj(overlaps) else overlaps).argmax()) - chip
    fine = interpolated(overlaps, rough, 2 * chip * _STEPS_A_SAMPLE, 1 / _STEPS_A_SAMPLE)
    scores = abs(fine) if any_phase else fine.real
    best = int(scores.argmax())
    row = rough + best / _STEPS_A_SAMPLE
    there = max(0.0, energy(part) + energy(cut(whole, round(row), len(part))) - 2 * scores[best])
    here = energy(part - whole[expected : expected + len(part)])
    if here <= there * (1 + _DEVIATIONS * np.sqrt(chip / len(part))):
        return Match(expected, 1, here)
    return Match(row, np.exp(1j * np.angle(fine[best])) if any_phase else 1, there)
