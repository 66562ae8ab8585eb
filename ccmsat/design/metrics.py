"""Figures of merit for radar, ultrasound and OFDM. Each takes a `Matrix` or an N x K table of numbers.

The Doppler model is a pulse train: code c is sent c-th, the target turns the phase by theta radians from one
pulse to the next, and the matched filters' outputs are added.

>>> barker = [[x] for x in (1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1)]
>>> round(float(merit_factors(barker)[0]), 2), float(peak_sidelobes(barker)[0])
(14.08, 1.0)
"""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.correlation import autocorrelation, entries
from ccmsat.algebra.matrix import Matrix
from ccmsat.errors import InputError, TooLargeError

NOISE = 1e-13
"""An amplitude ratio below this, -260 dB, cannot be told from zero."""
OVERSAMPLING = 32
_POINTS_AT_ONCE = 1 << 17
_MAX_CROSS_TERMS = 1 << 28


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        return top / bottom


def peak_sidelobes(matrix: Matrix | ArrayLike) -> np.ndarray:
    """For each code, the largest |A(j)| with j > 0.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        K moduli.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    return abs(autocorrelation(entries(matrix))[1:]).max(axis=0, initial=0)


def merit_factors(matrix: Matrix | ArrayLike) -> np.ndarray:
    """For each code, A(0)^2 over the sum of |A(j)|^2 at all j != 0.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        K factors, infinite for a code without sidelobes.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    energy = abs(autocorrelation(entries(matrix))) ** 2
    return _ratio(energy[0], 2 * energy[1:].sum(axis=0))


def envelope_ratios(matrix: Matrix | ArrayLike) -> np.ndarray:
    """For each code, the peak of its power spectrum over the mean (PMEPR).

    The peak is sampled at `OVERSAMPLING` N points, which can fall short of the true one by 0.25 %.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        K ratios.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    values = entries(matrix)
    points = OVERSAMPLING * len(values)
    step, lobes = max(1, _POINTS_AT_ONCE // points), autocorrelation(values).T
    peaks = [np.fft.irfft(lobes[c : c + step], points).max(axis=1) * points for c in range(0, len(lobes), step)]
    return _ratio(np.concatenate(peaks), (abs(values) ** 2).sum(axis=0))


def require_few_cross_terms(n: int, k: int) -> None:
    """Refuse a set whose cross-correlations would take minutes."""
    if n * k * k > _MAX_CROSS_TERMS:
        raise TooLargeError(f"cross-correlating {k} codes of length {n} is past the limit of N K^2 <= 2^28")


def angles(thetas: ArrayLike) -> np.ndarray:
    """Refuse anything but finite real numbers."""
    with suppress(TypeError, ValueError):
        if np.asarray(thetas).dtype.kind in "iuf" and np.isfinite(given := np.asarray(thetas, float)).all():
            return given
    raise InputError(f"Doppler shifts must be finite numbers of radians, not {thetas!r:.60}")


def cross_peaks(codes: np.ndarray, sets: np.ndarray) -> np.ndarray:
    """The peak cross-correlation of each set, a row of `sets` that numbers rows of `codes`."""
    spectra, peaks = np.fft.fft(codes, 2 * codes.shape[1]), np.zeros(len(sets))
    for c in range(1, sets.shape[1]):
        lobes = np.fft.ifft(spectra[sets[:, c, None]] * spectra[sets[:, :c]].conj())
        peaks = np.maximum(peaks, (lobes.real**2 + lobes.imag**2).max(axis=(1, 2)))
    return np.sqrt(peaks)


def peak_cross_correlation(matrix: Matrix | ArrayLike) -> float:
    """The largest modulus of the aperiodic cross-correlation of two different codes, at any shift.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.

    Returns:
        The modulus, not normalised.

    Raises:
        InputError: If an argument is no table of numbers.
        TooLargeError: If the set has too many codes for their length.
    """
    values = entries(matrix)
    require_few_cross_terms(*values.shape)
    return float(cross_peaks(values.T, np.arange(values.shape[1])[None])[0])


def delay_doppler(matrix: Matrix | ArrayLike, thetas: ArrayLike) -> np.ndarray:
    """The response of the pulse train to a moving target.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.
        thetas: The turns of the phase from pulse to pulse, in radians.

    Returns:
        Thetas x (2N - 1): |sum over c of exp(i c theta) A_c(j)| for j = 1-N..N-1. The peak at rest is 1.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    lobes = autocorrelation(entries(matrix))
    turns = np.exp(1j * np.outer(angles(thetas), np.arange(lobes.shape[1])))
    return _ratio(abs(turns @ np.vstack([lobes[:0:-1].conj(), lobes]).T), lobes[0].real.sum())


def train_sidelobes(lobes: np.ndarray, thetas: ArrayLike) -> np.ndarray:
    """Sets x thetas: `doppler_sidelobes`, from sets x K x N autocorrelations. At -j, theta acts as -theta does at j."""
    given = angles(thetas).ravel()
    turns = np.exp(1j * np.outer(np.arange(lobes.shape[1]), np.concatenate([given, -given])))
    sums = np.tensordot(lobes[:, :, 1:], turns, (1, 0))
    peaks = np.sqrt((sums.real**2 + sums.imag**2).max(axis=1, initial=0)).reshape(len(lobes), 2, -1).max(axis=1)
    return _ratio(peaks, lobes[:, :, 0].real.sum(axis=1, keepdims=True))


def doppler_sidelobes(matrix: Matrix | ArrayLike, thetas: ArrayLike) -> np.ndarray:
    """The worst sidelobe of the pulse train, for a moving target.

    Args:
        matrix: A `Matrix`, an N x K table of numbers with the codes as columns, or one code.
        thetas: The turns of the phase from pulse to pulse, in radians.

    Returns:
        For each theta, the largest value of `delay_doppler` away from delay 0.

    Raises:
        InputError: If an argument is no table of numbers.
    """
    return train_sidelobes(autocorrelation(entries(matrix)).T[None], thetas)[0]


def decibels(amplitude: ArrayLike) -> np.ndarray:
    """20 log10 of an amplitude ratio; minus infinity where it is zero but for rounding."""
    with np.errstate(divide="ignore"):
        return 20 * np.log10(np.where(np.asarray(amplitude) < NOISE, 0, amplitude))
