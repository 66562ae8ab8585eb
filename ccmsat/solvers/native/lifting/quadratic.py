"""All zeros of up to 64 quadratic equations over GF(2), by the crossbred method of Joux and Vitse in its simplest form.

The variables are the directions of a space. The first few are *free*, a choice for the next ones is a *stem*, and the
last ones are *outer*. Equations that hold only outer variables are solved first, by trying every choice.
At 4-phase length 53 that drops about seven in ten. Before that, each sum of equations that is linear halves the space.

Some sums of the equations hold no product of two free variables. Given the others, those sums are linear in the free
ones, and mostly they have no solution. That test is the hot loop: it takes 16 such sums as a *filter*, and 32 outer
choices side by side. Only what passes goes on to `candidates`.

A stem is a bit mask: its lowest four bits are its *leaf*, and the others its *branch*. A branch's parent lacks its
lowest bit. So in ascending order each branch follows its parent, and differs from it by one variable.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.common.overflow import OVERFLOW
from ccmsat.solvers.native.lifting.candidates import FREE, LANE_BITS, Candidates, add_confirmed, put_candidate
from ccmsat.solvers.native.lifting.coefficients import (
    CONSTANT,
    FOUR,
    LINEAR,
    MAX_VARIABLES,
    SLOTS,
    own_equations,
    sample_count,
    tabulate,
    tabulate_part,
)
from ccmsat.solvers.native.lifting.spaces import VALUE, project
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

MAX_OUTER = LANE_BITS
_PADDED_SLOTS = SLOTS + 5  # Rows that are a power of two apart would compete for the same places in the cache.
_LEAF_BITS = 4
_LEAVES = 1 << _LEAF_BITS
_LEAF_SLOTS = FREE + 1
_MAX_STEM_BITS = MAX_VARIABLES - MAX_OUTER - FREE
_ENOUGH_WAITING = 256  # Candidates.


class System(NamedTuple):
    """One thread's buffers. `coefficients` says what a table is."""

    candidates: Candidates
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
    passed: np.ndarray
    """For each stem, the mask of the lanes in which it passed."""
    outer_part: np.ndarray
    """For each choice of the outer variables, the sum of the terms that hold no other."""
    scratch: np.ndarray
    """As long as that."""

    @classmethod
    def empty(cls) -> "System":
        """New buffers."""
        return cls(
            Candidates.empty(_ENOUGH_WAITING + (SHORTS << _MAX_STEM_BITS)),
            aligned((SLOTS, SLOTS), np.int64),
            aligned((1 << MAX_OUTER,), np.uint16),
            aligned((SLOTS, SHORTS), np.uint16),
            aligned((SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((SLOTS, _PADDED_SLOTS, SHORTS), np.uint16),
            aligned((_LEAVES, _LEAF_SLOTS, SHORTS), np.uint16),
            aligned((1 << _MAX_STEM_BITS,), np.uint32),
            aligned((1 << MAX_OUTER,), np.int64),
            aligned((1 << MAX_OUTER,), np.int64),
        )


@helper
def _folded(words: Words) -> Words:
    """Each word as a polynomial modulo z^16 + z + 1. That keeps any 16 neighbouring equations apart.

    So would z^16 + 1. But that keeps the sum of all equations too, which is often 0, and would waste a bit.
    """
    for _ in range(4):  # Each round takes 15 off the degree.
        high = words >> LANE_BITS
        words = (words & ((1 << LANE_BITS) - 1)) ^ high ^ (high << 1)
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
            products[count] = system.candidates.equations[variable, earlier]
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
    """Take the equations, from their values at the `samples` of the candidates' space."""
    tabulate(points[VALUE], variables, system.candidates.equations)
    tabulate_part(system.candidates.equations, signed(0), signed(FREE), system.candidates.free_part, system.scratch)
    _make_filters(system, variables, points[VALUE])


@helper
def _list_choices(system: System, inner: int, outer: int) -> int:
    """Fill system.choices. The outer variables follow `inner` others. Returns the number of choices."""
    table, count = system.candidates.equations, signed(0)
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
def _passing_lanes(system: System, leaf: int, slopes: tuple[Words, ...], value: Words) -> int:
    """A mask of the lanes in which a leaf passes. `value` lacks only the products within the leaf."""
    products = load(system.leaves, _in_leaf(leaf, signed(FREE)))
    return in_span(system.leaves, _in_leaf(leaf, signed(0)), slopes, value ^ products)


@helper
def _test_leaves(system: System, branch: int) -> None:
    """Fill system.passed for the stems of a branch. This is the hot loop: four tests at a time overlap well."""
    depth = bit_count(branch)
    slopes = load_several(system.stack, _at(depth, signed(0)), FOUR)
    a, b, c, d = load_several(system.stack, _at(depth, signed(FREE)), FOUR)
    at_branch = load(system.stack, _at(depth, CONSTANT))
    for high in range(_LEAVES // 4):
        leaf, value = 4 * high, at_branch ^ (c & -(high & 1)) ^ (d & -(high >> 1))
        masks = (
            _passing_lanes(system, leaf, slopes, value),
            _passing_lanes(system, leaf + 1, slopes, value ^ a),
            _passing_lanes(system, leaf + 2, slopes, value ^ b),
            _passing_lanes(system, leaf + 3, slopes, value ^ a ^ b),
        )
        for low, mask in enumerate(masks):
            system.passed[np.uint64(branch * _LEAVES + leaf + low)] = mask


@helper
def _walk(system: System, stem_bits: int) -> None:
    """Fill system.passed, from row 0 of the stack. With fewer stems than leaves, the other entries mean nothing."""
    for branch in range(1 << max(0, stem_bits - _LEAF_BITS)):
        if branch:
            _step(system, bit_count(branch), FREE + _LEAF_BITS + lowest_bit(branch))
        _test_leaves(system, branch)


@helper
def _list_passed(system: System, stem_bits: int, choices: np.ndarray, waiting: int) -> int:
    """Add what passed to the `waiting` candidates, and return their number. `choices` are those in the lanes."""
    for first in range(0, 1 << stem_bits, _LEAVES):
        leaves = ~zero_lanes(load(system.passed, first)) & low_bits(min(_LEAVES, 1 << stem_bits))
        while leaves:
            stem, leaves = first + lowest_bit(leaves), leaves & (leaves - 1)
            lanes = signed(system.passed[np.uint64(stem)]) & low_bits(len(choices))
            while lanes:
                put_candidate(system.candidates, waiting, (signed(choices[lowest_bit(lanes)]) << stem_bits) + stem)
                waiting, lanes = waiting + 1, lanes & (lanes - 1)
    return waiting


@helper
def add_zeros(system: System, dimension: int, outer: int, owner: int, out: np.ndarray, count: int) -> int:
    """List the zeros of the system that was entered, after `count` rows of `out`. Returns the new count, or `OVERFLOW`.

    `dimension` variables come before the `outer` ones. If they are fewer than `FREE`, zero directions fill them up.
    Between the free and the outer ones are at most `_MAX_STEM_BITS`.
    """
    inner = max(dimension, FREE)
    choices, waiting = _list_choices(system, inner, outer), signed(0)
    _tabulate_leaves(system)
    for first in range(0, choices, SHORTS):
        stop = min(choices, first + SHORTS)
        _choose(system, inner, outer, first)
        _walk(system, inner - FREE)
        waiting = _list_passed(system, inner - FREE, system.choices[first:stop], waiting)
        if waiting >= _ENOUGH_WAITING or stop == choices:
            count, waiting = add_confirmed(system.candidates, waiting, inner + outer, dimension, owner, out, count), 0
            if count == OVERFLOW:
                break
    return count
