"""Golay pairs from delays and weights (Budisin, 1991), and the way back.

Start from A = B = (1). A *step* with delay D and weight W replaces A, B by W A + z^D B, W A - z^D B, where z^D shifts
by D chips. If the delays are the powers of 2 below N, in any order, the result is a Golay pair of length N.

>>> golay_pair([1, 2], [1, -1]).to_complex().real.T.tolist()
[[-1.0, -1.0, 1.0, -1.0], [-1.0, -1.0, -1.0, 1.0]]
"""

from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import MAX_ENTRIES, phase_count
from ccmsat.errors import InputError, TooLargeError, require_choice

STANDARDS = {
    "802.11ad": {
        32: ((1, 4, 8, 2, 16), (-1, 1, -1, 1, -1)),
        64: ((2, 1, 4, 8, 16, 32), (1, 1, -1, -1, 1, -1)),
        128: ((1, 8, 2, 4, 16, 32, 64), (-1, -1, -1, -1, 1, -1, -1)),
    }
}
"""For each length, the delays and weights that the standard states. Its sequences are the result, reversed."""
_WEIGHT_TOLERANCE = 1e-6


def _require_delays(delays: Sequence[int]) -> None:
    if 2 ** (len(delays) + 1) > MAX_ENTRIES:
        raise TooLargeError(f"a pair from {len(delays)} delays is past the limit of {MAX_ENTRIES:,} entries")
    if sorted(delays) != (powers := [2**step for step in range(len(delays))]):
        raise InputError(f"the delays must be {','.join(map(str, powers))}, each once, in any order")


def golay_pair(delays: Sequence[int], weights: Sequence[complex], p: int | None = None) -> Matrix:
    """The pair that these steps build. The weights are roots of unity; an odd p is doubled, since the pair holds -1."""
    _require_delays(delays)
    if len(weights) != len(delays):
        raise InputError(f"each delay needs a weight, but the numbers of them are {len(delays)} and {len(weights)}")
    p = None if p is None else lcm(2, phase_count(p))
    try:
        roots = Matrix.from_complex([[-1, *weights]], p, _WEIGHT_TOLERANCE)
    except InputError:
        kind = f"{p}-phase values" if p else "roots of unity, with -p if their order is above 64"
        raise InputError(f"the weights must be {kind}; write them as -1, i or e(1/6)") from None
    half, *exponents = roots.exponents[0]
    places, a, b = np.zeros((3, 1), np.int64)
    for delay, weight in zip(delays, exponents, strict=True):
        places, a, b = np.r_[places, places + delay], np.r_[a + weight, b], np.r_[a + weight, b + half]
    return Matrix(np.column_stack([a, b])[places.argsort()] % roots.p, roots.p)


def standard_pair(name: str, n: int, p: int | None = None) -> Matrix:
    """The sequences Ga and Gb of a standard."""
    require_choice("standard", name, STANDARDS)
    if n not in STANDARDS[name]:
        raise InputError(f"{name} has pairs of the lengths {', '.join(map(str, STANDARDS[name]))}, not {n}")
    pair = golay_pair(*STANDARDS[name][n], p)
    return Matrix(pair.exponents[::-1], pair.p)


class Steps(NamedTuple):
    """For each of M pairs of length 2^m, the steps that build it up to a factor on each code."""

    exist: np.ndarray
    """M flags. The other fields mean something only where this is set."""
    delays: np.ndarray
    """M x m."""
    weights: np.ndarray
    """M x m."""
    factors: np.ndarray
    """M x 2: the pair is what the steps build, times these."""


def steps_of(pairs: np.ndarray, tolerance: float) -> Steps:
    """Undo the steps of M x N x 2 values, N a power of 2, from the last to the first. No value may be 0.

    After a step, B / A changes sign just where the place holds the bit D, which shows the delay. The other places of A
    hold W times the earlier A, and these hold the earlier B. Both of those start with the same entry, which shows W.
    """
    (count, n, _), (a, b) = pairs.shape, pairs.transpose(2, 0, 1)
    places, exist = np.broadcast_to(np.arange(n), (count, n)), np.ones(count, bool)
    shape = (count, n.bit_length() - 1)
    delays, weights = np.zeros(shape, np.int64), np.zeros(shape, complex)
    for step in reversed(range(shape[1])):
        index, ratio = np.arange(2 ** (step + 1)), b / a * (a / b)[:, :1]
        bit = 2 ** (ratio[:, 2 ** np.arange(step + 1)].real < 0).argmax(axis=1, keepdims=True)
        exist &= abs(ratio - np.where(index & bit, -1, 1)).max(axis=1) <= tolerance
        delays[:, step] = np.take_along_axis(places, bit, 1)[:, 0]
        without_bit = index[: 2**step] + index[: 2**step] // bit * bit
        places, a, b = (
            np.take_along_axis(values, at, 1)
            for values, at in ((places, without_bit), (a, without_bit), (a, without_bit + bit))
        )
        weights[:, step] = a[:, 0] / b[:, 0]
    return Steps(exist, delays, weights, pairs[:, 0] / weights.prod(axis=1, keepdims=True))
