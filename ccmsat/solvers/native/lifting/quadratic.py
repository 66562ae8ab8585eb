"""All zeros of up to 64 quadratic equations over GF(2), by the crossbred method of Joux and Vitse in its simplest form.

The variables are the directions of a space. The first few are *free*, a choice for the next ones is a *stem*, and the
last ones are *outer*. Equations that hold only outer variables are solved first, by trying every choice.

Some sums of the equations hold no product of two free variables. Given the others, those sums are linear in the free
ones, and mostly they have no solution. That test is the hot loop: it takes 16 such sums as a *filter*, and 32 outer
choices side by side. Only what passes is tried with every choice of the free variables, on all the equations.

A stem is a bit mask: its lowest four bits are its *leaf*, and the others its *branch*. A branch's parent lacks its
lowest bit. So in ascending order each branch follows its parent, and differs from it by one variable. The *slope* of a
variable is what setting it would add to the equations.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.spaces import FIRST, OWNER, SECOND, VALUE, empty_space, point_at, project
from ccmsat.solvers.native.simd.bits import bit_count, low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import (
    SHORTS,
    WORDS,
    Words,
    in_span,
    load,
    load_several,
    store,
    where_set,
    xor_of_lanes,
    zero_lanes,
)
from ccmsat.solvers.native.simd.memory import aligned

MAX_VARIABLES = 31
FREE = 4
"""With more free variables, too few equations are left for the filter."""
MAX_OUTER = 16
"""A choice for them must fit a lane."""
ZERO_WIDTH = 3
"""A list of zeros has the columns `FIRST`, `SECOND` and `OWNER`."""
_SLOTS = MAX_VARIABLES + 1
_LINEAR = _CONSTANT = MAX_VARIABLES  # The row, and within it the slot, that follow those of the variables.
_PADDED_SLOTS = _SLOTS + 5  # Rows that are a power of two apart would compete for the same places in the cache.
_LEAF_BITS = 4
_LEAVES = 1 << _LEAF_BITS
_LEAF_SLOTS = FREE + 1
_FOUR = (0, 0, 0, 0)  # Tells `load_several` how many.
_FILTER_BITS = 16
_IN_LANES = 3  # The free variables whose choices make one vector of words.
_NUMBERS = np.arange(_SLOTS)
_BITS = 1 << _NUMBERS


class System(NamedTuple):
    """One thread's buffers.

    A table of coefficients is `_SLOTS` x `_SLOTS`. Entry [i, j], for j < i, is that of variable i times variable j,
    and else 0. The last row holds those of the single variables, and in slot `_CONSTANT` the constant.
    """

    space: np.ndarray
    """The space whose directions are the variables."""
    equations: np.ndarray
    """A table of words."""
    choices: np.ndarray
    """The choices for the outer variables that meet their own equations, in 16 bits."""
    chosen: np.ndarray
    """`_SLOTS` x 32 lanes: for each outer variable, all ones in the lanes that set it."""
    filters: np.ndarray
    """A table x 32 lanes, in 16 bits."""
    stack: np.ndarray
    """The same shape. Row d has the slopes and the value at the branch with d bits that is at hand."""
    leaves: np.ndarray
    """Leaves x `_LEAF_SLOTS` x 32 lanes: what each adds to the free slopes, and last the products within it."""
    leaf_values: np.ndarray
    """8 x 32 lanes: the value at the branch plus the slopes of a leaf's two high bits; the slopes of its low bits."""
    passed: np.ndarray
    """For each leaf of the branch at hand, the mask of the lanes in which it passed."""
    free_part: np.ndarray
    """For each choice of the free variables, the sum of the terms that hold no other."""
    outer_part: np.ndarray
    """The same for the outer variables."""
    scratch: np.ndarray
    """As long as that."""

    @classmethod
    def empty(cls) -> "System":
        """New buffers."""
        return cls(
            empty_space(),
            aligned((_SLOTS, _SLOTS), np.int64),
            aligned((1 << MAX_OUTER,), np.uint16),
            aligned((_SLOTS, SHORTS), np.uint16),
            aligned((_SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((_SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((_LEAVES, _LEAF_SLOTS, SHORTS), np.uint16),
            aligned((8, SHORTS), np.uint16),
            aligned((_LEAVES,), np.uint32),
            aligned((1 << FREE,), np.int64),
            aligned((1 << MAX_OUTER,), np.int64),
            aligned((1 << MAX_OUTER,), np.int64),
        )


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
def curved_equations(variables: int, points: np.ndarray) -> int:
    """From the values at the `samples`, a mask of the equations that hold a product of two variables."""
    values, curved = points[VALUE], signed(0)
    for variable in range(variables):
        start = _first_sample(variable)
        for earlier in range(variable):
            alone = values[start] ^ values[_first_sample(earlier)] ^ values[0]
            curved |= values[np.uint64(start + 1 + earlier)] ^ alone
    return curved


@helper
def linear_part(variables: int, points: np.ndarray) -> None:
    """From the values at the `samples`, make those at the corners, of the sums of equations that hold no product."""
    values, products, count = points[VALUE], points[FIRST], signed(0)
    for variable in range(variables):
        start = _first_sample(variable)
        for earlier in range(variable):
            alone = values[start] ^ values[_first_sample(earlier)] ^ values[0]
            products[np.uint64(count)] = values[np.uint64(start + 1 + earlier)] ^ alone
            count += 1
    for variable in range(variables):
        values[1 + variable] = values[_first_sample(variable)]
    project(values, variables + 1, products, count)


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
            store(table[variable], earlier, where_set(load(_BITS, earlier) & ((1 << variable) - 1), both))


@helper
def _tabulate_part(table: np.ndarray, first: int, count: int, sums: np.ndarray, scratch: np.ndarray) -> None:
    """For each choice of `count` variables from `first` on, sum the terms that hold no other, less the constant.

    This takes one variable at a time. `scratch` gets its slope at each choice of the earlier ones.
    """
    sums[0] = 0
    for variable in range(count):
        scratch[0] = table[_LINEAR, first + variable]
        for earlier in range(variable):
            product = table[first + variable, first + earlier]
            for choice in range(0, 1 << earlier, WORDS):
                store(scratch, (1 << earlier) + choice, load(scratch, choice) ^ product)
        for choice in range(0, 1 << variable, WORDS):
            store(sums, (1 << variable) + choice, load(sums, choice) ^ load(scratch, choice))


@helper
def _folded(words: Words) -> Words:
    """Each word as a polynomial modulo z^16 + z + 1. That keeps any 16 neighbouring equations apart.

    So would z^16 + 1. But that keeps the sum of all equations too, which is often 0, and would waste a bit.
    """
    for _ in range(4):  # Each round takes 15 off the degree.
        high = words >> _FILTER_BITS
        words = (words & ((1 << _FILTER_BITS) - 1)) ^ high ^ (high << 1)
    return words


@helper
def _take_equations(system: System, variables: int, points: np.ndarray) -> None:
    """Keep the equations, and leave in the row `VALUE` of the points their sums without products of free variables."""
    table, products, count = system.equations, system.scratch, signed(0)
    _tabulate(points[VALUE], variables, table)
    _tabulate_part(table, signed(0), signed(FREE), system.free_part, system.scratch)
    for variable in range(FREE):
        for earlier in range(variable):
            products[count] = table[variable, earlier]
            count += 1
    values, total = points[VALUE], _first_sample(variables)
    project(values, total, products, count)
    for start in range(0, total, WORDS):
        store(values, start, _folded(load(values, start)))


@helper
def _at(row: int, slot: int) -> int:
    """Where the 32 lanes of an entry start, in the filters or the stack."""
    return (row * _PADDED_SLOTS + slot) * SHORTS


@helper
def enter(system: System, variables: int, points: np.ndarray) -> None:
    """Take the equations, from their values at the `samples` of system.space."""
    _take_equations(system, variables, points)
    values, filters, linear = points[VALUE], system.filters, system.scratch
    store(filters, _at(_LINEAR, _CONSTANT), values[0])
    for variable in range(variables):
        start = _first_sample(variable)
        linear[variable] = values[start] ^ values[0]
        store(filters, _at(_LINEAR, variable), linear[variable])
        for earlier in range(variable):
            both = values[np.uint64(start + 1 + earlier)] ^ values[start] ^ linear[earlier]
            store(filters, _at(variable, earlier), both)


@helper
def _list_choices(system: System, inner: int, outer: int) -> int:
    """Fill system.choices. The outer variables follow `inner` others. Returns the number of choices."""
    table, shared, count = system.equations, signed(0), signed(0)
    for variable in range(inner + outer):
        for other in range(min(variable, inner)):
            shared |= table[variable, other]
    for variable in range(inner):
        shared |= table[_LINEAR, variable]
    _tabulate_part(table, inner, outer, system.outer_part, system.scratch)
    constant = table[_LINEAR, _CONSTANT]
    for choice in range(1 << outer):
        system.choices[np.uint64(count)] = choice
        count += 0 if (system.outer_part[choice] ^ constant) & ~shared else 1
    return count


@helper
def _choose(system: System, inner: int, outer: int, first: int) -> None:
    """Fill row 0 of the stack, for the 32 choices from `first` on. The slopes are summed four at a time.

    As in `_value_at`, each chosen variable gets its products with the later ones.
    """
    filters, chosen, stack, variables = system.filters, system.chosen, system.stack, inner + outer
    for bit in range(outer):
        store(chosen, (inner + bit) * SHORTS, where_set(load(system.choices, first) & (1 << bit), -1))
    for slot in range(0, variables, len(_FOUR)):
        a, b, c, d = load_several(filters, _at(_LINEAR, slot), _FOUR)
        for variable in range(max(inner, slot + 1), variables):
            row, mask = load_several(filters, _at(variable, slot), _FOUR), load(chosen, variable * SHORTS)
            a, b, c, d = a ^ (row[0] & mask), b ^ (row[1] & mask), c ^ (row[2] & mask), d ^ (row[3] & mask)
        for i, slope in enumerate((a, b, c, d)):
            store(stack, _at(signed(0), slot + i), slope)
    value = load(filters, _at(_LINEAR, _CONSTANT))
    for variable in range(inner, variables):
        value ^= load(stack, _at(signed(0), variable)) & load(chosen, variable * SHORTS)
    store(stack, _at(signed(0), _CONSTANT), value)


@helper
def _in_leaf(leaf: int, slot: int) -> int:
    """Where the 32 lanes of an entry of the leaves start."""
    return (leaf * _LEAF_SLOTS + slot) * SHORTS


@helper
def _tabulate_leaves(system: System) -> None:
    """Each leaf from its parent. Leaf 0 stays zero."""
    leaves, filters = system.leaves, system.filters
    for leaf in range(1, _LEAVES):
        parent, variable = leaf & (leaf - 1), FREE + lowest_bit(leaf)
        for slot in range(FREE):
            store(
                leaves, _in_leaf(leaf, slot), load(leaves, _in_leaf(parent, slot)) ^ load(filters, _at(variable, slot))
            )
        products = load(leaves, _in_leaf(parent, signed(FREE)))
        for bit in range(_LEAF_BITS):
            if (parent >> bit) & 1:
                products ^= load(filters, _at(FREE + bit, variable))
        store(leaves, _in_leaf(leaf, signed(FREE)), products)


@helper
def _step(system: System, depth: int, variable: int) -> None:
    """Fill a row of the stack from the one before it, by setting a variable. Only the lower ones still need a slope."""
    stack, filters = system.stack, system.filters
    store(stack, _at(depth, _CONSTANT), load(stack, _at(depth - 1, _CONSTANT)) ^ load(stack, _at(depth - 1, variable)))
    for slot in range(FREE + _LEAF_BITS):  # Apart from the others, because this loop can be unrolled.
        store(stack, _at(depth, slot), load(stack, _at(depth - 1, slot)) ^ load(filters, _at(variable, slot)))
    for slot in range(FREE + _LEAF_BITS, variable):
        store(stack, _at(depth, slot), load(stack, _at(depth - 1, slot)) ^ load(filters, _at(variable, slot)))


@helper
def _store_sums(out: np.ndarray, row: int, base: Words, first: Words, second: Words) -> None:
    """Fill four rows with `base` plus neither, the first, the second, and both."""
    store(out, row * SHORTS, base)
    store(out, (row + 1) * SHORTS, base ^ first)
    store(out, (row + 2) * SHORTS, base ^ second)
    store(out, (row + 3) * SHORTS, base ^ first ^ second)


@helper
def _test_leaves(system: System, depth: int) -> int:
    """Fill system.passed for a branch, and return a mask of the leaves that pass in any lane. This is the hot loop."""
    sums = system.leaf_values
    slopes = load_several(system.stack, _at(depth, signed(0)), _FOUR)
    a, b, c, d = load_several(system.stack, _at(depth, signed(FREE)), _FOUR)
    _store_sums(sums, signed(0), load(system.stack, _at(depth, _CONSTANT)), c, d)
    _store_sums(sums, signed(4), a ^ a, a, b)
    for leaf in range(_LEAVES):
        value = load(sums, (leaf >> 2) * SHORTS) ^ load(sums, (4 + (leaf & 3)) * SHORTS)
        value ^= load(system.leaves, _in_leaf(leaf, signed(FREE)))
        system.passed[leaf] = in_span(system.leaves, _in_leaf(leaf, signed(0)), slopes, value)
    return ~zero_lanes(load(system.passed, 0))


@helper
def _value_at(table: np.ndarray, choice: int, slopes: np.ndarray) -> int:
    """The value where the variables in `choice` are set, none of them free. `slopes` gets what they add to those.

    Summing the chosen rows gives each chosen variable its products with the later ones, so each product comes once.
    """
    a, b, c, d = load_several(table, _LINEAR * _SLOTS, _FOUR)
    rest = choice
    while rest:
        row = load_several(table, lowest_bit(rest) * _SLOTS, _FOUR)
        a, b, c, d, rest = a ^ row[0], b ^ row[1], c ^ row[2], d ^ row[3], rest & (rest - 1)
    store(slopes, 0, a ^ load(table[_LINEAR], 0))
    total, bits = a ^ a, load(_BITS, 0)
    for part, words in enumerate((a, b, c, d)):
        total ^= where_set(bits & (choice >> (part * WORDS)), words)
    return table[_LINEAR, _CONSTANT] ^ xor_of_lanes(total)


@helper
def _add_zeros(system: System, choice: int, dimension: int, owner: int, out: np.ndarray, count: int) -> int:
    """List the zeros that extend a choice of all but the free variables. Returns the new count."""
    slopes, numbers = system.scratch, load(_NUMBERS, 0)
    values = (numbers ^ numbers) ^ _value_at(system.equations, choice, slopes)
    for variable in range(_IN_LANES):
        values ^= where_set(numbers & (1 << variable), slopes[variable])
    for turn in range(1 << (FREE - _IN_LANES)):  # In Gray order, so that each turn changes one variable.
        if turn:
            values ^= slopes[_IN_LANES + lowest_bit(turn)]
        first = (turn ^ (turn >> 1)) << _IN_LANES
        zeros = zero_lanes(values ^ load(system.free_part, first))
        while zeros:
            free_choice, zeros = first + lowest_bit(zeros), zeros & (zeros - 1)
            if (free_choice >> dimension) == 0:
                if count == len(out):
                    return OVERFLOW
                out[count, FIRST], out[count, SECOND] = point_at(system.space, choice + free_choice)
                out[count, OWNER] = owner
                count += 1
    return count


@helper
def add_zeros(system: System, dimension: int, outer: int, owner: int, out: np.ndarray, count: int) -> int:
    """List the zeros of the system that was entered, after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

    `dimension` variables come before the `outer` ones. If they are fewer than `FREE`, zero directions fill them up.
    """
    inner = max(dimension, FREE)
    leaf_bits, choices = min(_LEAF_BITS, inner - FREE), _list_choices(system, inner, outer)
    _tabulate_leaves(system)
    for first in range(0, choices, SHORTS):
        _choose(system, inner, outer, first)
        for branch in range(1 << (inner - FREE - leaf_bits)):
            if branch:
                _step(system, bit_count(branch), FREE + _LEAF_BITS + lowest_bit(branch))
            passing = _test_leaves(system, bit_count(branch)) & low_bits(1 << leaf_bits)
            while passing:
                leaf, passing = lowest_bit(passing), passing & (passing - 1)
                stem = (branch << _LEAF_BITS) + leaf
                lanes = signed(system.passed[np.uint64(leaf)]) & low_bits(min(SHORTS, choices - first))
                while lanes:
                    choice = (signed(system.choices[first + lowest_bit(lanes)]) << inner) + (stem << FREE)
                    count, lanes = _add_zeros(system, choice, dimension, owner, out, count), lanes & (lanes - 1)
                    if count == OVERFLOW:
                        return OVERFLOW
    return count
