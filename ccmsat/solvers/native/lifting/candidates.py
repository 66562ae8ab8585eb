"""From choices that may extend to zeros of quadratic equations, to the zeros.

The first `FREE` variables are *free*. A *candidate* is a choice for all the others. 32 candidates at a time are tried
on the first 16 equations, with every choice of the free variables. The few that pass are tried on all equations.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.coefficients import CONSTANT, LINEAR, SLOTS, value_at
from ccmsat.solvers.native.lifting.spaces import FIRST, OWNER, SECOND, empty_space, point_at
from ccmsat.solvers.native.simd.bits import low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import SHORTS, WORDS, lesser, load, store, where_set, zero_lanes
from ccmsat.solvers.native.simd.memory import aligned

FREE = 4
"""With more free variables, too few equations are left for the filter of `quadratic`."""
LANE_BITS = 16
ZERO_WIDTH = 3
"""A list of zeros has the columns `FIRST`, `SECOND` and `OWNER`."""
_FREE_CHOICES = np.arange(1 << FREE)


class Candidates(NamedTuple):
    """One thread's list, and the equations that it is for."""

    space: np.ndarray
    """The space whose directions are the variables."""
    equations: np.ndarray
    """A table, as `coefficients` describes it."""
    free_part: np.ndarray
    """For each choice of the free variables, the sum of the terms that hold no other."""
    halves: np.ndarray
    """2 x candidates: the low and the high 16 bits of each. Bit 0 is the first variable that is not free."""
    lanes: np.ndarray
    """`SLOTS` x 32 lanes: what the others add to a free variable's slope, and for the others all ones where set."""
    slopes: np.ndarray
    """The former for one candidate, on all equations."""

    @classmethod
    def empty(cls, room: int) -> "Candidates":
        """New buffers, for so many candidates."""
        return cls(
            empty_space(),
            aligned((SLOTS, SLOTS), np.int64),
            aligned((1 << FREE,), np.int64),
            aligned((2, room + SHORTS), np.uint16),
            aligned((SLOTS, SHORTS), np.uint16),
            aligned((WORDS,), np.int64),
        )


@helper
def put_candidate(candidates: Candidates, place: int, choice: int) -> None:
    """Write to the list."""
    candidates.halves[0, np.uint64(place)], candidates.halves[1, np.uint64(place)] = choice, choice >> LANE_BITS


@helper
def _pass_the_first_equations(candidates: Candidates, variables: int, first: int) -> int:
    """A mask of the 32 candidates from `first` on for which some choice of the free variables meets those."""
    table, lanes = candidates.equations, candidates.lanes
    for bit in range(variables - FREE):
        is_set = load(candidates.halves[bit // LANE_BITS], first) & (1 << (bit % LANE_BITS))
        store(lanes, (FREE + bit) * SHORTS, where_set(is_set, -1))
    zeros = load(lanes, 0) & 0
    value = zeros ^ table[LINEAR, CONSTANT]
    for variable in range(variables):
        added = zeros
        for later in range(max(FREE, variable + 1), variables):
            added ^= load(lanes, later * SHORTS) & table[np.uint64(later), variable]
        if variable < FREE:
            store(lanes, variable * SHORTS, added)
        else:
            value ^= (added ^ table[LINEAR, variable]) & load(lanes, variable * SHORTS)
    least = value
    for turn in range(1, 1 << FREE):  # In Gray order, so that each turn changes one variable.
        value ^= load(lanes, lowest_bit(turn) * SHORTS)
        least = lesser(least, value ^ candidates.free_part[turn ^ (turn >> 1)])
    return zero_lanes(least)


@helper
def _add_zeros(candidates: Candidates, place: int, used: int, owner: int, out: np.ndarray, count: int) -> int:
    """List the zeros that extend one candidate. Returns the new count, or `OVERFLOW`."""
    choice = (signed(candidates.halves[0, place]) + (signed(candidates.halves[1, place]) << LANE_BITS)) << FREE
    value = value_at(candidates.equations, choice, candidates.slopes)
    for first in range(0, 1 << FREE, WORDS):
        values = load(candidates.free_part, first) ^ value
        for variable in range(FREE):
            values ^= where_set(load(_FREE_CHOICES, first) & (1 << variable), candidates.slopes[variable])
        zeros = zero_lanes(values)
        while zeros:
            free_choice, zeros = first + lowest_bit(zeros), zeros & (zeros - 1)
            if (free_choice >> used) == 0:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND] = point_at(candidates.space, choice + free_choice)
                out[count, OWNER] = owner
                count += 1
    return count


@helper
def add_confirmed(
    candidates: Candidates, length: int, variables: int, used: int, owner: int, out: np.ndarray, count: int
) -> int:
    """List the zeros of the first `length` candidates after `count` rows of `out`. Returns that count, or `OVERFLOW`.

    Free variables from `used` on are zero directions, and are 0 in every zero listed.
    """
    for first in range(0, length, SHORTS):
        passing = _pass_the_first_equations(candidates, variables, first) & low_bits(min(SHORTS, length - first))
        while passing:
            place, passing = first + lowest_bit(passing), passing & (passing - 1)
            count = _add_zeros(candidates, place, used, owner, out, count)
            if count == OVERFLOW:
                return OVERFLOW
    return count
