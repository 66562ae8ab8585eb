"""The last stage: backtracking through a family from the outside in, with the exact sidelobes.

The sidelobe at shift N-1-k holds only the quads 0..k. A family's directions start at ever later quads. So once the
first few directions are decided, all quads before the start of the next are final, and so are their sidelobes.
"""

from collections.abc import Callable

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.spaces import COLUMNS, DIMENSION, FIRST, OWNER, SECOND

PAIR_WIDTH = 3
"""A list of pairs has the columns `FIRST`, `SECOND` and `OWNER`."""
_START, _TRIES = range(2)


def empty_trail() -> np.ndarray:
    """Room for the state of a walk: for each direction, its first quad and how many of its two choices were tried."""
    return np.zeros((2, COLUMNS), np.int64)


def backtracking(first_quad: Callable[..., int], cancels: Callable[..., bool]) -> Callable[..., int]:
    """The walk for one alphabet, from two helpers of its own.

    first_quad(first, second) is the outermost quad that a direction changes. cancels(length, owner, first, second,
    start, stop) says whether the sidelobes of a point vanish at the shifts N-1-k for start <= k < stop. There `owner`
    is the row of the owners that holds the pair's other bits.
    """

    @helper
    def add_pairs(
        length: int, owners: np.ndarray, family: np.ndarray, trail: np.ndarray, out: np.ndarray, count: int
    ) -> int:
        """List the pairs of one family. A direction that is left flipped does no harm: it changes no earlier quad."""
        dimension, owner = len(family) - 1, owners[family[0, OWNER]]
        starts, tries = trail[_START], trail[_TRIES]
        for level in range(1, dimension + 1):
            starts[level] = first_quad(family[level, FIRST], family[level, SECOND])
        starts[0], starts[dimension + 1] = 0, length - 1
        first, second, level = family[0, FIRST], family[0, SECOND], signed(0)
        while True:
            holds = cancels(length, owner, first, second, starts[level], starts[level + 1])
            if holds and level < dimension:
                level += 1
                tries[level] = 1
                continue
            if holds:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND], out[count, OWNER] = first, second, family[0, OWNER]
                count += 1
            while level > 0 and tries[level] == 2:
                level -= 1
            if level == 0:
                return count
            first, second, tries[level] = first ^ family[level, FIRST], second ^ family[level, SECOND], 2

    @helper
    def list_pairs(length: int, owners: np.ndarray, families: np.ndarray, trail: np.ndarray, out: np.ndarray) -> int:
        """Write the pairs of a list of families to `out`. Returns their number, or `OVERFLOW`."""
        row = count = signed(0)
        while row < len(families) and count != OVERFLOW:
            stop = row + 1 + families[row, DIMENSION]
            count, row = add_pairs(length, owners, families[row:stop], trail, out, count), stop
        return count

    return list_pairs
