"""The symmetries that keep a frame. Each adds a constant to the types, so each lets one type bit be set to 0."""

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.lifting.quaternary.digits import HALF, TAU, D, E
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, eliminate, put
from ccmsat.solvers.native.simd.bits import ODD_BITS, low_bits

_SHIFTS = 6


@helper
def _put_shift(space: np.ndarray, column: int, p: int, sigma: int, gamma: int) -> None:
    put(space, signed(column), sigma | (p << HALF), gamma)


@helper
def _list_shifts(length: int, frame: np.ndarray, space: np.ndarray) -> None:
    """What six symmetries, which generate the others, add to p, sigma and gamma."""
    d, e, tau, none = frame[D], frame[E], frame[TAU], signed(0)
    quads, whole_quads = low_bits((length + 1) // 2), low_bits(length // 2)
    _put_shift(space, 0, none, quads, none)  # Negate B.
    _put_shift(space, 1, quads, d, e)  # Multiply both codes by i.
    _put_shift(space, 2, none, d, e)  # Conjugate both.
    _put_shift(space, 3, d, none, tau)  # Swap them.
    _put_shift(space, 4, e, tau ^ d, e)  # Reverse and conjugate both.
    if length % 2 == 0:
        _put_shift(space, 5, none, none, whole_quads)  # Negate every second row.
    else:  # Multiply row k by i^k. Bit 1 of k and of k' differs in every second quad.
        odd = quads & ODD_BITS
        unlike = whole_quads & (ODD_BITS if length % 4 == 1 else ~ODD_BITS)
        _put_shift(space, 5, odd, d & odd, (e & odd) ^ unlike)


@helper
def free_types(length: int, frame: np.ndarray, space: np.ndarray) -> tuple[int, int]:
    """A point whose set bits are the types that symmetry leaves open. `space` is scratch.

    The bits that are set to 0 are the pivots of the shifts, in sigma wherever a shift changes that.
    """
    quads = low_bits((length + 1) // 2)
    first, second = quads | (quads << HALF), low_bits(length // 2)
    _list_shifts(length, frame, space)
    for column in range(_SHIFTS):
        row = FIRST if space[FIRST, column] else SECOND
        pivot = space[row, column] & -space[row, column]
        if row == FIRST:
            first &= ~pivot
        else:
            second &= ~pivot
        eliminate(space, column, row, pivot, signed(_SHIFTS - 1))
    return first, second
