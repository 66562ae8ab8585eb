"""All zeros of up to 64 quadratic equations over GF(2), by the crossbred method of Joux and Vitse in its simplest form.

The variables are the directions of a space. The first few are *free*, a choice for the next ones is a *stem*, and the
last ones are *outer*. Equations that hold only outer variables are solved first, by trying every choice.

Some sums of the equations hold no product of two free variables. Given the others, those sums are linear in the free
ones, and mostly they have no solution. That test is the hot loop: it takes 16 such sums as a *filter*, and 32 outer
choices side by side. Only what passes is tried with every choice of the free variables, on all the equations.

A stem is a bit mask: its lowest four bits are its *leaf*, and the others its *branch*. A branch's parent lacks its
lowest bit. So in ascending order each branch follows its parent, and differs from it by one variable.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.coefficients import (
    CONSTANT,
    FOUR,
    LINEAR,
    SLOTS,
    own_equations,
    sample_count,
    tabulate,
    tabulate_part,
    value_at,
)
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
    zero_lanes,
)
from ccmsat.solvers.native.simd.memory import aligned

FREE = 4
"""With more free variables, too few equations are left for the filter."""
MAX_OUTER = 16
"""A choice for them must fit a lane."""
ZERO_WIDTH = 3
"""A list of zeros has the columns `FIRST`, `SECOND` and `OWNER`."""
_PADDED_SLOTS = SLOTS + 5  # Rows that are a power of two apart would compete for the same places in the cache.
_LEAF_BITS = 4
_LEAVES = 1 << _LEAF_BITS
_LEAF_SLOTS = FREE + 1
_FILTER_BITS = 16
_FREE_CHOICES = np.arange(1 << FREE)


class System(NamedTuple):
    """One thread's buffers. `coefficients` says what a table is."""

    space: np.ndarray
    """The space whose directions are the variables."""
    equations: np.ndarray
    """A table."""
    sums: np.ndarray
    """A table of the filter."""
    choices: np.ndarray
    """The choices for the outer variables that meet their own equations, in 16 bits."""
    chosen: np.ndarray
    """`SLOTS` x 32 lanes: for each outer variable, all ones in the lanes that set it."""
    filters: np.ndarray
    """That table x 32 lanes, in 16 bits."""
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
            aligned((SLOTS, SLOTS), np.int64),
            aligned((SLOTS, SLOTS), np.int64),
            aligned((1 << MAX_OUTER,), np.uint16),
            aligned((SLOTS, SHORTS), np.uint16),
            aligned((SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((_LEAVES, _LEAF_SLOTS, SHORTS), np.uint16),
            aligned((8, SHORTS), np.uint16),
            aligned((_LEAVES,), np.uint32),
            aligned((1 << FREE,), np.int64),
            aligned((1 << MAX_OUTER,), np.int64),
            aligned((1 << MAX_OUTER,), np.int64),
        )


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
def _at(row: int, slot: int) -> int:
    """Where the 32 lanes of an entry start, in the filters or the stack."""
    return (row * _PADDED_SLOTS + slot) * SHORTS


@helper
def _make_filters(system: System, variables: int, values: np.ndarray) -> None:
    """From the values at the `samples`, which are overwritten."""
    products, count, total = system.scratch, signed(0), sample_count(variables)
    for variable in range(FREE):
        for earlier in range(variable):
            products[count] = system.equations[variable, earlier]
            count += 1
    project(values, total, products, count)
    for start in range(0, total, WORDS):
        store(values, start, _folded(load(values, start)))
    tabulate(values, variables, system.sums)
    store(system.filters, _at(LINEAR, CONSTANT), system.sums[LINEAR, CONSTANT])
    for variable in range(variables):
        store(system.filters, _at(LINEAR, variable), system.sums[LINEAR, variable])
        for earlier in range(variable):
            store(system.filters, _at(variable, earlier), system.sums[variable, earlier])


@helper
def enter(system: System, variables: int, points: np.ndarray) -> None:
    """Take the equations, from their values at the `samples` of system.space."""
    tabulate(points[VALUE], variables, system.equations)
    tabulate_part(system.equations, signed(0), signed(FREE), system.free_part, system.scratch)
    _make_filters(system, variables, points[VALUE])


@helper
def _list_choices(system: System, inner: int, outer: int) -> int:
    """Fill system.choices. The outer variables follow `inner` others. Returns the number of choices."""
    table, count = system.equations, signed(0)
    own, constant = own_equations(table, inner, inner + outer), table[LINEAR, CONSTANT]
    tabulate_part(table, inner, outer, system.outer_part, system.scratch)
    for choice in range(1 << outer):
        system.choices[np.uint64(count)] = choice
        count += 0 if (system.outer_part[choice] ^ constant) & own else 1
    return count


@helper
def _choose(system: System, inner: int, outer: int, first: int) -> None:
    """Fill row 0 of the stack, for the 32 choices from `first` on. The slopes are summed four at a time.

    As in `value_at`, each chosen variable gets its products with the later ones.
    """
    filters, chosen, stack, variables = system.filters, system.chosen, system.stack, inner + outer
    for bit in range(outer):
        store(chosen, (inner + bit) * SHORTS, where_set(load(system.choices, first) & (1 << bit), -1))
    for slot in range(0, variables, len(FOUR)):
        a, b, c, d = load_several(filters, _at(LINEAR, slot), FOUR)
        for variable in range(max(inner, slot + 1), variables):
            row, mask = load_several(filters, _at(variable, slot), FOUR), load(chosen, variable * SHORTS)
            a, b, c, d = a ^ (row[0] & mask), b ^ (row[1] & mask), c ^ (row[2] & mask), d ^ (row[3] & mask)
        for i, slope in enumerate((a, b, c, d)):
            store(stack, _at(signed(0), slot + i), slope)
    value = load(filters, _at(LINEAR, CONSTANT))
    for variable in range(inner, variables):
        value ^= load(stack, _at(signed(0), variable)) & load(chosen, variable * SHORTS)
    store(stack, _at(signed(0), CONSTANT), value)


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
    store(stack, _at(depth, CONSTANT), load(stack, _at(depth - 1, CONSTANT)) ^ load(stack, _at(depth - 1, variable)))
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
    slopes = load_several(system.stack, _at(depth, signed(0)), FOUR)
    a, b, c, d = load_several(system.stack, _at(depth, signed(FREE)), FOUR)
    _store_sums(sums, signed(0), load(system.stack, _at(depth, CONSTANT)), c, d)
    _store_sums(sums, signed(4), a ^ a, a, b)
    for leaf in range(_LEAVES):
        value = load(sums, (leaf >> 2) * SHORTS) ^ load(sums, (4 + (leaf & 3)) * SHORTS)
        value ^= load(system.leaves, _in_leaf(leaf, signed(FREE)))
        system.passed[leaf] = in_span(system.leaves, _in_leaf(leaf, signed(0)), slopes, value)
    return ~zero_lanes(load(system.passed, 0))


@helper
def _add_zeros(system: System, choice: int, dimension: int, owner: int, out: np.ndarray, count: int) -> int:
    """List the zeros that extend a choice of all but the free variables. Returns the new count."""
    slopes = system.scratch
    value = value_at(system.equations, choice, slopes)
    for first in range(0, 1 << FREE, WORDS):
        values = load(system.free_part, first) ^ value
        for variable in range(FREE):
            values ^= where_set(load(_FREE_CHOICES, first) & (1 << variable), slopes[variable])
        zeros = zero_lanes(values)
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
