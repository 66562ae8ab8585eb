"""Weighted sums of the codes' sidelobes."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from ccmsat.algebra.correlation import autocorrelation, conjugates, entries
from ccmsat.algebra.matrix import Matrix
from ccmsat.checks.verdict import sidelobe_tolerance
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.read.interpret import Reading
from ccmsat.words import counted

_MAX_WEIGHT = 10**6  # Times the most entries of a matrix, this keeps the rounding of a sum far below 1/2.


def not_cancelling(reading: Reading, summed: Callable[[np.ndarray], np.ndarray], largest: int = 1) -> list[int]:
    """The shifts j >= 1 at which a sum of sidelobes is not 0, judged as strictly as a CCM is.

    `summed` maps N x K autocorrelations to N sums, with whole coefficients of at most `largest`.
    """
    if isinstance(reading.content, Matrix):
        versions, limit = conjugates(reading.content), 0.5
    else:
        versions, limit = iter([entries(reading.content)]), largest * sidelobe_tolerance(reading)
    failing = np.zeros(reading.shape[0], bool)
    for values in versions:
        failing |= abs(summed(autocorrelation(values))) > limit
    return (np.flatnonzero(failing[1:]) + 1).tolist()


def whole_weights(weights: Sequence[Fraction]) -> list[int]:
    """The least whole numbers in the same ratio."""
    if min(weights) <= 0:
        raise InputError("each weight must be above 0")
    scale = Fraction(lcm(*(w.denominator for w in weights)), gcd(*(w.numerator for w in weights)))
    if max(weights) * scale > _MAX_WEIGHT:
        raise TooLargeError(f"as whole numbers, the weights are past the limit of {_MAX_WEIGHT:,}; round them")
    return [int(weight * scale) for weight in weights]


def weighted_failing_shifts(reading: Reading, weights: Sequence[int]) -> list[int]:
    """The shifts at which the sum over the codes c of weights[c] A_c(j) is not 0."""
    if len(weights) != (k := reading.shape[1]):
        raise InputError(
            f"{reading.name}: {counted(len(weights), 'weight')} for {counted(k, 'code')}; give one for each code"
        )
    return not_cancelling(reading, lambda lobes: lobes @ np.array(weights), max(weights))
