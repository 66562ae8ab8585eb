"""Kernels that write an unknown number of results into a buffer that they cannot grow."""

from collections.abc import Callable

import numpy as np

OVERFLOW = -1
"""What such a kernel returns in place of its count when the buffer is full."""
_FIRST_CELLS = 1 << 19
_GROWTH = 8


def all_found(search: Callable[[np.ndarray], int], width: int) -> np.ndarray:
    """The rows of `width` numbers that a kernel writes. It starts again with more room each time that it runs out."""
    out = np.empty((_FIRST_CELLS // width + 1, width), np.int64)
    while (count := search(out)) == OVERFLOW:
        out = np.empty((_GROWTH * len(out), width), np.int64)
    return out[:count]
