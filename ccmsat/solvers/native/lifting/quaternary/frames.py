"""Stage 1: the frames that meet digit 2.

Multiplying B by i complements d, so d_0 = 0. For even N, progressive multiplication by i complements e, so e_0 = 0.
Reversing B alone turns d into its *partner* d + e. A class then has the two guesses d and d + e, and one owns it.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.polynomials import common_divisor
from ccmsat.solvers.native.lifting.quaternary.digits import TAU, Conditions, D, E, evaluate_frames
from ccmsat.solvers.native.lifting.spaces import EMPTY, add_directions, corners, point_at, put, restrict
from ccmsat.solvers.native.simd.bits import highest_bit, low_bits
from ccmsat.solvers.native.simd.lanes import mirrored


@helper
def _crowding(length: int, d: int) -> int:
    """The degree that d, spread over all N positions, shares with 1 + z + ... + z^(N-1). Its frames grow with that."""
    return highest_bit(common_divisor(d | mirrored(d, length), low_bits(length))[0])


@helper
def _owns(length: int, d: int, e: int) -> bool:
    """Whether d rather than its partner owns a frame: the less crowded, else the one with 0 where they first differ.

    Any rule would be right. This one spreads the work evenly over the guesses.
    """
    gap = e ^ low_bits((length + 1) // 2) if e & 1 else e
    if length % 2 == 0:
        own, other = _crowding(length, d), _crowding(length, d ^ gap)
        if own != other:
            return own < other
    return (d & gap & -gap) == 0


@kernel
def list_frames(
    conditions: Conditions, start: int, stop: int, space: np.ndarray, points: np.ndarray, out: np.ndarray
) -> int:
    """Write the frames that the guesses start..stop-1 own to `out`. Returns their number, or `OVERFLOW`.

    Guess g stands for d = 2g. `out` is a list of frames. `space` and `points` are scratch, as `spaces` makes them.
    """
    length, count = conditions.length, signed(0)
    whole_quads = low_bits(length // 2)
    free_e = whole_quads if length % 2 else whole_quads - 1
    for d in range(2 * start, 2 * stop, 2):
        put(space, signed(0), signed(0), signed(0))
        dimension = add_directions(space, signed(0), free_e, whole_quads)
        evaluate_frames(conditions, d, points, corners(space, dimension, points))
        dimension = restrict(space, dimension, points)
        if dimension == EMPTY:
            continue
        for choice in range(1 << dimension):
            e, tau = point_at(space, choice)
            if _owns(length, d, e):
                if count == len(out):
                    return OVERFLOW
                out[count, D], out[count, E], out[count, TAU] = d, e, tau
                count += 1
    return count
