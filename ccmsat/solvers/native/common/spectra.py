"""Spectra of all sequences over p phases, and the sieve that keeps those whose power stays under a bound.

The columns' powers add up to N K at every frequency, so no column of a CCM exceeds N K anywhere.
"""

import numpy as np

from ccmsat.algebra.cyclotomic import roots
from ccmsat.kernels.jit import helper, kernel
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.native.common.codes import digits
from ccmsat.solvers.rounding import SLACK

_BLOCK = 16
_CHUNK = 1 << 16


def bit_reversal(bits: int) -> np.ndarray:
    """The numbers below 2^bits, each with its bits reversed."""
    return np.array([int(f"{i:0{bits}b}"[::-1], 2) for i in range(1 << bits)], np.uint32)


def spread(count: int) -> np.ndarray:
    """The fractions 0/count, 1/count, ... for a power of two, ordered so that each prefix is evenly spread."""
    return bit_reversal(count.bit_length() - 1) / count


@helper
def _under(head: np.ndarray, h: int, tail: np.ndarray, t: int, limit: np.float32) -> bool:
    """Whether the power of head h plus tail t is at most `limit` at every frequency."""
    for block in range(head.shape[2] // _BLOCK):
        over = 0
        for lane in range(_BLOCK):
            f = np.uint64(block * _BLOCK + lane)
            real, imaginary = head[h, 0, f] + tail[t, 0, f], head[h, 1, f] + tail[t, 1, f]
            over += real * real + imaginary * imaginary > limit
        if over:
            return False
    return True


@kernel
def _sift(head: np.ndarray, tail: np.ndarray, start: int, limit: np.float32, keep: np.ndarray) -> None:
    """Set keep[i] if the code start + i stays within `limit`. A code is a head times the number of tails, plus a tail.

    `head` and `tail` are sequences x 2 x frequencies: real parts, then imaginary parts.
    """
    for i in range(len(keep)):
        keep[i] = _under(head, (start + i) // len(tail), tail, (start + i) % len(tail), limit)


class Spectra:
    """The values of sequences that start at exponent 0, each the sum of a tabulated head and tail.

    Entry i of a sequence sits at `positions[i]`; `frequencies` are in turns, and 16 divides their number.
    """

    def __init__(self, positions: np.ndarray, p: int, frequencies: np.ndarray) -> None:
        waves = np.exp(2j * np.pi * np.outer(positions, frequencies))
        cut = len(positions) - len(positions) // 2
        self._head = self._tabulate(waves[:cut], p, p ** (cut - 1))
        self._tail = self._tabulate(waves[cut:], p, p ** (len(positions) - cut))

    @staticmethod
    def _tabulate(waves: np.ndarray, p: int, count: int) -> np.ndarray:
        values = np.zeros((count, waves.shape[1]), complex)
        for exponents, wave in zip(digits(np.arange(count), len(waves), p).T, waves, strict=True):
            values += np.outer(roots(p)[exponents], wave)
        return np.stack([values.real, values.imag], axis=1).astype(np.float32)

    def at(self, codes: np.ndarray) -> np.ndarray:
        """Codes x 2 x frequencies: the real and imaginary parts."""
        head, tail = np.divmod(codes, len(self._tail))
        return self._head[head] + self._tail[tail]

    def sift(self, stop: int, bound: float, jobs: int = 1) -> np.ndarray:
        """The codes below `stop`, less some whose power provably exceeds `bound`."""

        def kept(start: int) -> np.ndarray:
            keep = np.empty(min(_CHUNK, stop - start), np.bool_)
            _sift(self._head, self._tail, start, np.float32(bound * SLACK), keep)
            return np.flatnonzero(keep) + start

        return np.concatenate(list(mapped(kept, range(0, stop, _CHUNK), jobs)))
