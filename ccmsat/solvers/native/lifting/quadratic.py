"""All zeros of up to 64 quadratic equations over GF(2), by the crossbred method of Joux and Vitse in its simplest form.

The variables are the directions of a space. The first few are *free*, and a choice for the next ones is a *stem*.
Some sums of the equations hold no product of two free variables. Given a stem, those sums are linear in the free ones,
and for most stems they have no solution. That test is the hot loop: it takes 16 such sums as a *filter*, and 32 systems
side by side. Only a stem that passes is tried with every choice of the free variables, on all the equations.

A stem is a bit mask. Its *parent* lacks its lowest bit, so in ascending order each stem follows its parent, and differs
from it by one variable. The *slope* of a variable is what setting it would add to the equations.

The number of free variables, at least 3, is the length of a tuple `like`. That fixes it when a kernel is compiled.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.spaces import COLUMNS, FIRST, OWNER, SECOND, VALUE, point_at, project
from ccmsat.solvers.native.simd.bits import bit_count, highest_bit, lowest_bit
from ccmsat.solvers.native.simd.lanes import SHORTS, WORDS, in_span, load, shifted_down, store, where_set, zero_lanes
from ccmsat.solvers.native.simd.memory import aligned

Like = tuple[int, ...]
MAX_VARIABLES = 31
LANE_VARIABLES = 5
"""One system fills all 32 lanes if so many of its variables, the last, are fixed in each."""
ZERO_WIDTH = 3
"""A list of zeros has the columns `FIRST`, `SECOND` and `OWNER`."""
_SLOTS = MAX_VARIABLES + 1
_LINEAR = _CONSTANT = MAX_VARIABLES  # The row, and within it the slot, that follow those of the variables.
_MAX_FREE = 8
_IN_LANES = 3  # The free variables whose choices make one vector of words.
_LANE_NUMBERS = np.arange(SHORTS, dtype=np.uint16)
_WORD_NUMBERS = np.arange(WORDS)


class Systems(NamedTuple):
    """One thread's buffers, for up to 32 systems.

    A table of coefficients is `_SLOTS` x `_SLOTS`. Entry [i, j], for j < i, is that of variable i times variable j.
    The last row holds those of the single variables, and in its last slot the constant.
    """

    spaces: np.ndarray
    """Systems x 3 x `COLUMNS`: the space whose directions are the variables."""
    owners: np.ndarray
    """For each system, the number that its zeros are listed with."""
    equations: np.ndarray
    """Systems x a table of words."""
    filters: np.ndarray
    """A table x 32 lanes, in 16 bits."""
    stack: np.ndarray
    """`_SLOTS` x `_SLOTS` x 32 lanes. Row d has the slopes and the value at the stem with d bits that is at hand."""
    passed: np.ndarray
    """Stems x 2: a stem, and the mask of the lanes in which it passed."""
    free_parts: np.ndarray
    """Systems x 2^`_MAX_FREE`: the sum of the products of two free variables, for each choice of them."""
    scratch: np.ndarray
    """2^`_MAX_FREE` words."""

    @classmethod
    def empty(cls, stems: int) -> "Systems":
        """Buffers for walks over so many stems."""
        return cls(
            aligned((SHORTS, 3, COLUMNS), np.int64),
            np.zeros(SHORTS, np.int64),
            aligned((SHORTS, _SLOTS, _SLOTS), np.int64),
            aligned((_SLOTS, _SLOTS, SHORTS), np.uint16),
            aligned((_SLOTS, _SLOTS, SHORTS), np.uint16),
            np.empty((stems + 1, 2), np.int64),
            aligned((SHORTS, 1 << _MAX_FREE), np.int64),
            aligned((1 << _MAX_FREE,), np.int64),
        )


def route_through(stems: np.ndarray) -> np.ndarray:
    """The steps of a walk: the stems and all their ancestors, ascending, each doubled, plus 1 if it is to be tested."""
    nodes = parents = stems
    while parents.any():
        parents = np.unique(parents & (parents - 1))
        nodes = np.union1d(nodes, parents)
    return (2 * nodes + np.isin(nodes, stems)).astype(np.int32)


@helper
def _first_sample(variable: int) -> int:
    """The place of the sample with just this variable set. Those with one earlier variable too come next."""
    return 1 + variable * (variable + 1) // 2


@helper
def samples(space: np.ndarray, variables: int, points: np.ndarray) -> int:
    """List the points with at most two variables set, whose values fix a quadratic function. Returns their number."""
    for row in (FIRST, SECOND):
        points[row, 0] = space[row, 0]
        for variable in range(variables):
            start, alone = _first_sample(variable), space[row, 0] ^ space[row, 1 + variable]
            points[row, start] = alone
            for earlier in range(0, variable, WORDS):
                store(points[row], start + 1 + earlier, load(space[row], 1 + earlier) ^ alone)
    return _first_sample(variables)


@helper
def linear_part(variables: int, points: np.ndarray) -> None:
    """From the values at the `samples`, make those at the corners, of only the equations that hold no product."""
    values, curved = points[VALUE], signed(0)
    for variable in range(variables):
        start = _first_sample(variable)
        for earlier in range(variable):
            curved |= (
                values[np.uint64(start + 1 + earlier)] ^ values[start] ^ values[_first_sample(earlier)] ^ values[0]
            )
    values[0] &= ~curved
    for variable in range(variables):
        values[1 + variable] = values[_first_sample(variable)] & ~curved


@helper
def _tabulate(values: np.ndarray, variables: int, table: np.ndarray) -> None:
    """Fill a table of coefficients with the differences of the values at the `samples`."""
    constant = table[_LINEAR, _CONSTANT] = values[0]
    for variable in range(variables):
        table[_LINEAR, variable] = values[_first_sample(variable)] ^ constant
    for variable in range(variables):
        start = _first_sample(variable)
        for earlier in range(0, variable, WORDS):
            both = load(values, start + 1 + earlier) ^ load(table[_LINEAR], earlier) ^ values[start]
            store(table[variable], earlier, both)


@helper
def _tabulate_free_part(table: np.ndarray, free: int, sums: np.ndarray, scratch: np.ndarray) -> None:
    """Fill `sums`, one variable at a time. `scratch` gets that variable's slope at each choice of the earlier ones."""
    sums[0] = scratch[0] = 0
    for variable in range(free):
        for earlier in range(variable):
            for choice in range(1 << earlier):
                scratch[np.uint64((1 << earlier) + choice)] = scratch[choice] ^ table[variable, earlier]
        for choice in range(1 << variable):
            sums[np.uint64((1 << variable) + choice)] = sums[choice] ^ scratch[choice]


@helper
def _take_system(systems: Systems, number: int, variables: int, like: Like, points: np.ndarray) -> None:
    """Keep the equations, and leave in the row `VALUE` of the points their sums without products of free variables."""
    table, products, count = systems.equations[number], systems.scratch, signed(0)
    _tabulate(points[VALUE], variables, table)
    _tabulate_free_part(table, len(like), systems.free_parts[number], systems.scratch)
    for variable in range(len(like)):
        for earlier in range(variable):
            products[count] = table[variable, earlier]
            count += 1
    values, total = points[VALUE], _first_sample(variables)
    project(values, total, products, count)
    for start in range(0, total, WORDS):  # Fold each word to 16 bits.
        words = load(values, start)
        words ^= shifted_down(words, 32)
        store(values, start, words ^ shifted_down(words, 16))


@helper
def _at(row: int, slot: int) -> int:
    """Where the 32 lanes of an entry start, in the filters or the stack."""
    return (row * _SLOTS + slot) * SHORTS


@helper
def enter_in_lane(systems: Systems, lane: int, variables: int, like: Like, points: np.ndarray) -> None:
    """Give one lane a system, from its values at the `samples` of systems.spaces[lane]."""
    _take_system(systems, lane, variables, like, points)
    values, filters, linear = points[VALUE], systems.filters, systems.scratch
    filters[_LINEAR, _CONSTANT, lane] = values[0]
    for variable in range(variables):
        start = _first_sample(variable)
        filters[_LINEAR, variable, lane] = linear[variable] = values[start] ^ values[0]
        for earlier in range(variable):
            both = values[np.uint64(start + 1 + earlier)] ^ values[start] ^ linear[earlier]
            filters[variable, earlier, np.uint64(lane)] = both


@helper
def enter_in_all_lanes(systems: Systems, variables: int, like: Like, points: np.ndarray) -> None:
    """Spread system 0 over the lanes, from its values at the `samples`. Lane l's last variables are the bits of l."""
    _take_system(systems, signed(0), variables, like, points)
    values, filters, linear = points[VALUE], systems.filters, systems.scratch
    store(filters, _at(_LINEAR, _CONSTANT), values[0])
    for variable in range(variables):
        start = _first_sample(variable)
        linear[variable] = values[start] ^ values[0]
        store(filters, _at(_LINEAR, variable), linear[variable])
        for earlier in range(variable):
            both = values[np.uint64(start + 1 + earlier)] ^ values[start] ^ linear[earlier]
            store(filters, _at(variable, earlier), both)
    for bit in range(LANE_VARIABLES - 1, -1, -1):
        variable, is_set = variables - LANE_VARIABLES + bit, load(_LANE_NUMBERS, 0) & (1 << bit)
        change = where_set(is_set, load(filters, _at(_LINEAR, variable)))
        store(filters, _at(_LINEAR, _CONSTANT), load(filters, _at(_LINEAR, _CONSTANT)) ^ change)
        for earlier in range(variable):
            change = where_set(is_set, load(filters, _at(variable, earlier)))
            store(filters, _at(_LINEAR, earlier), load(filters, _at(_LINEAR, earlier)) ^ change)


@helper
def _step(systems: Systems, depth: int, variable: int, like: Like) -> None:
    """Fill a row of the stack from the one before it, by setting a variable. Later ones need no slope any more."""
    stack, filters = systems.stack, systems.filters
    value = load(stack, _at(depth - 1, _CONSTANT)) ^ load(stack, _at(depth - 1, variable))
    for slot in range(len(like), variable):
        store(stack, _at(depth, slot), load(stack, _at(depth - 1, slot)) ^ load(filters, _at(variable, slot)))
    for slot in range(len(like)):
        store(stack, _at(depth, slot), load(stack, _at(depth - 1, slot)) ^ load(filters, _at(variable, slot)))
    store(stack, _at(depth, _CONSTANT), value)


@helper
def _walk(systems: Systems, route: np.ndarray, like: Like, lanes: int) -> int:
    """Put the stems that pass the filter in any of the `lanes` into systems.passed. Returns their number."""
    for slot in range(_SLOTS):
        store(systems.stack, _at(signed(0), slot), load(systems.filters, _at(_LINEAR, slot)))
    count = signed(0)
    for step in route:
        stem = signed(step) >> 1
        depth = bit_count(stem)
        if stem:
            _step(systems, depth, len(like) + lowest_bit(stem), like)
        if step & 1:
            value = load(systems.stack, _at(depth, _CONSTANT))
            solvable = in_span(systems.stack, _at(depth, signed(0)), like, value) & lanes
            systems.passed[np.uint64(count), 0], systems.passed[np.uint64(count), 1] = stem, solvable
            count += 1 if solvable else 0
    return count


@helper
def _slopes_at(table: np.ndarray, choice: int, slopes: np.ndarray) -> int:
    """The value where the variables in `choice` are set. Fills in the slopes of those below all of them."""
    for start in range(0, _SLOTS, WORDS):
        store(slopes, start, load(table[_LINEAR], start))
    value = table[_LINEAR, _CONSTANT]
    while choice:
        variable = highest_bit(choice)
        value ^= slopes[np.uint64(variable)]
        for start in range(0, _SLOTS, WORDS):
            store(slopes, start, load(slopes, start) ^ load(table, variable * _SLOTS + start))
        choice ^= 1 << variable
    return value


@helper
def _add_zeros(
    systems: Systems, number: int, choice: int, like: Like, dimension: int, out: np.ndarray, count: int
) -> int:
    """List the zeros of a system that extend a choice of all but the free variables. Returns the new count."""
    slopes, numbers = systems.scratch, load(_WORD_NUMBERS, 0)
    values = (numbers ^ numbers) ^ _slopes_at(systems.equations[number], choice, slopes)
    for variable in range(_IN_LANES):
        values ^= where_set(numbers & (1 << variable), slopes[variable])
    for turn in range(1 << (len(like) - _IN_LANES)):  # In Gray order, so that each turn changes one variable.
        if turn:
            values ^= slopes[_IN_LANES + lowest_bit(turn)]
        first = (turn ^ (turn >> 1)) << _IN_LANES
        zeros = zero_lanes(values ^ load(systems.free_parts[number], first))
        while zeros:
            zero, zeros = choice + first + lowest_bit(zeros), zeros & (zeros - 1)
            if (zero >> dimension) == 0:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND] = point_at(systems.spaces[number], zero)
                out[count, OWNER] = systems.owners[number]
                count += 1
    return count


@helper
def add_zeros(
    systems: Systems,
    route: np.ndarray,
    like: Like,
    lanes: int,
    shared: int,
    dimension: int,
    out: np.ndarray,
    count: int,
) -> int:
    """List the zeros whose stems are on a route, after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

    `lanes` is a mask of those in use. If they all hold system 0, `shared` is the first variable that they fix; if each
    has its own, it is 0. Variables from `dimension` on only fill the system up, and are 0 in every zero listed.
    """
    for hit in range(_walk(systems, route, like, lanes)):
        stem, passed = systems.passed[hit, 0] << len(like), systems.passed[hit, 1]
        while passed:
            lane, passed = lowest_bit(passed), passed & (passed - 1)
            number, choice = (signed(0), stem + (lane << shared)) if shared else (lane, stem)
            count = _add_zeros(systems, number, choice, like, dimension, out, count)
            if count == OVERFLOW:
                return OVERFLOW
    return count
