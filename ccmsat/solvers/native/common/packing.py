"""Autocorrelations as additive integers.

A linear map from the cyclotomic coordinates of a column's sidelobes to 64-bit integers is given by its
*terms*: an N x p x W array whose entry [j, e] is what a product w^e at shift j contributes.
"""

import hashlib
from collections.abc import Iterable

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.kernels.jit import kernel
from ccmsat.solvers.native.common.codes import unpack, wrap

MAX_WORD = 1 << 62
"""Packed digits stay below this, which leaves room for a sign."""


def exact_terms(n: int, p: int, shifts: Iterable[int], columns: int) -> np.ndarray:
    """Terms under which a signed sum of up to `columns` columns is zero only if it is zero at all `shifts`.

    Each coordinate is a digit whose radix exceeds its greatest size. In a zero total the lowest digit is
    then a multiple of its radix, hence zero, and so on upwards. Later shifts take the higher digits.
    """
    table = coordinates(p)
    words, place = [np.zeros((n, p), np.int64)], 1
    for shift in shifts:
        for coordinate in table.T:
            radix = columns * (n - shift) * int(np.abs(coordinate).max()) + 1
            if place * radix >= MAX_WORD:
                words.append(np.zeros((n, p), np.int64))
                place = 1
            words[-1][shift] += place * coordinate
            place *= radix
    return np.stack(words, axis=2)


def scrambled(count: int) -> np.ndarray:
    """Fixed integers that look random, the same on every machine and in every version of NumPy."""
    return np.frombuffer(hashlib.shake_128(b"ccmsat").digest(8 * count), "<i8").astype(np.int64)


def hash_terms(n: int, p: int) -> np.ndarray:
    """N x p terms of a hash modulo 2^64. A nonzero total rules a match out; a zero one proves nothing."""
    table = coordinates(p)
    return scrambled(n * table.shape[1]).reshape(n, -1) @ table.T


@kernel
def _add_terms(codes: np.ndarray, terms: np.ndarray, column: np.ndarray, tally: np.ndarray, out: np.ndarray) -> None:
    """Add to `out`, codes x W, the sum of terms[j, e] over each code's products w^e at all shifts j.

    `terms` is N x p x W. `column` is scratch for N exponents, and `tally` is p zeros, which it leaves so.
    """
    n, p, width = terms.shape
    for c in range(len(codes)):
        unpack(codes[c], p, column)
        for shift in range(1, n):
            for i in range(n - shift):
                tally[np.uint64(wrap(column[i] - column[i + shift], p))] += 1
            for e in range(p):
                for w in range(width):
                    out[c, w] += tally[e] * terms[shift, e, w]
                tally[e] = 0


def evaluate(codes: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """The codes x W values of a linear map."""
    n, p, width = terms.shape
    out = np.zeros((len(codes), width), np.int64)
    scratch = np.empty(n, np.int64), np.zeros(p, np.int64)
    _add_terms(codes.astype(np.int64), np.ascontiguousarray(terms), *scratch, out)
    return out
