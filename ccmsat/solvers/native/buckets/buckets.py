"""Cutting the join into buckets.

A CCM is split into a left half of K // 2 columns and a right half of the rest, with opposite sidelobes. A
*bucket* holds the splits whose left half has a given key. The moves permute the buckets, and for even K so
does swapping the halves; one bucket of each orbit is searched. For K = 4 the last sidelobes, four unit
vectors that add up to zero, are two opposite pairs, so only halves in which they cancel are needed.

The buckets near key 0 are hundreds of times the average size. They are cut into *slices* by the low bits of
the left half's hash, which is additive too, so that memory stays small and the join stays in cache.
"""

from math import comb, factorial
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.kernels.jit import kernel
from ccmsat.solvers.native.buckets.table import Forms, Groups

_GOOD_SLICE = 5e5  # About this many surviving halves keep the join in cache.
_MAX_SLICE_BITS = 10
_SLICE_PER_FORM = 1.5  # Slices grow with the table; finer ones would cut its groups too short for the vector loop.
_SURVIVING_SHARE = {3: 0, 4: 1 / 6}  # Of the halves tried, by K. The spectrum rejects less as K grows.
_MAX_SUM_KEYS = 1 << 27  # A gigabyte of image keys.
_SLOTS_PER_TERM = 8  # The first guess at the size of a sumset.
_SCATTER = 0x1E3779B97F4A7C15  # Multiplicative hashing by the golden ratio, less its top bit.
_SCATTER_SHIFT = 36  # The high bits of that product are the well mixed ones.
_MAX_PRODUCTS = 6e8  # Some seconds of convolution.

# Measured costs, in units of one half tried. They decide the split of a search, so stored runs depend on them.
SLICE_COST = 50_000  # The calls from Python for one slice.
_RUN_COST = 8  # Starting the vector loop on one run of partners.
_WALK_COST = 4  # One step of the walk over tuples of groups.
_PRODUCT_COST = 40.0  # One term of a sumset.
_PLANNING_SHARE = 0.1  # Planning may cost this much of the best search so far.


class Sums(NamedTuple):
    """The keys that several columns can add up to, ascending, and in how many ordered ways."""

    image_keys: np.ndarray
    """Sums x moves: the key after each move, the key itself first."""
    ways: np.ndarray


class Buckets(NamedTuple):
    """The buckets to search."""

    image_keys: np.ndarray
    """Buckets x moves: the left half's key after each move, the key itself first."""
    halves: np.ndarray
    """About how many halves each tries."""
    bits: np.ndarray
    """Each is cut into 2^bits slices."""


@kernel
def _convolve(
    a: np.ndarray, a_ways: np.ndarray, b: np.ndarray, b_ways: np.ndarray, slots: np.ndarray, ways: np.ndarray
) -> bool:
    """Tally the sums a[i] + b[j] in a hash table with open addressing. Returns False if that gets half full.

    `a` and `b` are keys, and `a_ways` and `b_ways` the ways to each. The table has a power of two of slots: `slots`,
    slots x 3, gets a sum with one (i, j) that gives it, and `ways`, which starts as zeros, gets the ways to that sum.
    """
    mask, used = len(ways) - 1, 0
    for i in range(len(a)):
        for j in range(len(b)):
            total = a[i] + b[j]
            slot = ((total * _SCATTER) >> _SCATTER_SHIFT) & mask
            while ways[slot] > 0 and slots[slot, 0] != total:
                slot = (slot + 1) & mask
            if ways[slot] == 0:
                used += 1
                if 2 * used > mask:
                    return False
                slots[slot, 0], slots[slot, 1], slots[slot, 2] = total, i, j
            ways[slot] += a_ways[i] * b_ways[j]
    return True


def _merged(image_keys: np.ndarray, ways: np.ndarray) -> Sums:
    _, first, index = np.unique(image_keys[:, 0], return_index=True, return_inverse=True)
    return Sums(image_keys[first], np.bincount(index, ways, len(first)))


def _add(a: Sums, b: Sums) -> Sums | None:
    """The sumset of `a` and `b`; None if it is too large to be worth having."""
    capacity = 1 << (_SLOTS_PER_TERM * (len(a.ways) + len(b.ways))).bit_length()
    while len(a.ways) * len(b.ways) <= _MAX_PRODUCTS and capacity * a.image_keys.shape[1] <= _MAX_SUM_KEYS:
        slots, ways = np.empty((capacity, 3), np.int64), np.zeros(capacity)
        if _convolve(a.image_keys[:, 0].copy(), a.ways, b.image_keys[:, 0].copy(), b.ways, slots, ways):
            _, i, j = slots[ways > 0].T
            return _merged(a.image_keys[i] + b.image_keys[j], ways[ways > 0])
        capacity *= 4
    return None


def _cancelling_pairs(single: Sums, last: np.ndarray, p: int) -> Sums | None:
    """The sums of two columns whose last exponents, `last`, are opposite."""
    parts = []
    for e in range(p // 2):
        first, second = (Sums(*(array[last == f] for array in single)) for f in (e, e + p // 2))
        if (part := _add(first, second)) is None:
            return None
        parts.append(part)
    return _merged(np.concatenate([s.image_keys for s in parts]), 2 * np.concatenate([s.ways for s in parts]))


def _half_sums(forms: Forms, groups: Groups) -> tuple[Sums, Sums] | None:
    """The keys of left halves and of right halves."""
    k, p = forms.size.k, forms.size.p
    single = Sums(groups.image_keys, groups.sizes.astype(float))
    if k == 4:
        last = np.empty(len(groups.keys), np.int64)
        last[groups.of_form] = forms.codes % p
        pairs = _cancelling_pairs(single, last, p)
        return None if pairs is None else (pairs, pairs)
    sums = [single]
    while len(sums) < k - k // 2:
        if (longer := _add(sums[-1], single)) is None:
            return None
        sums.append(longer)
    return sums[k // 2 - 1], sums[-1]


def _orders(forms: int, width: int) -> float:
    """In how many orders a half can be written, on average. Repeated columns matter once halves are wide."""
    return factorial(width) if width <= 2 else forms**width / comb(forms + width - 1, width)


def slice_bits(loads: np.ndarray, most: float) -> np.ndarray:
    """How often each load must be halved to be `most` or less, up to a limit."""
    return np.searchsorted(most * 2.0 ** np.arange(_MAX_SLICE_BITS), loads)


def _buckets(size: Size, forms: int, left: Sums, right: Sums) -> Buckets:
    """One bucket of each orbit, among those with halves on both sides."""
    keys, right_keys = left.image_keys[:, 0], right.image_keys[:, 0]
    keep = np.isin(-keys, right_keys) & (keys == left.image_keys.min(axis=1))
    if size.k % 2 == 0:
        keep &= keys <= -left.image_keys.max(axis=1)
    right_ways = right.ways[np.searchsorted(right_keys, -keys[keep])]
    halves = left.ways[keep] / _orders(forms, size.k // 2) + right_ways / _orders(forms, size.k - size.k // 2)
    surviving = halves * _SURVIVING_SHARE.get(size.k, 1)
    return Buckets(left.image_keys[keep], halves, slice_bits(surviving, max(_GOOD_SLICE, _SLICE_PER_FORM * forms)))


def _cost(size: Size, groups: Groups, buckets: Buckets) -> float:
    """The time of the whole search, in units of one half tried.

    Finer groups and slices make the inner loops shorter, and every slice pays for calls from Python and for a
    walk over the tuples of groups.
    """
    right, slices = size.k - size.k // 2, 2.0**buckets.bits
    typical_group = np.square(groups.sizes, dtype=float).sum() / groups.sizes.sum()
    walk = _WALK_COST * float(len(groups.keys)) ** (right - 1) / factorial(right)
    return float((buckets.halves * (1 + _RUN_COST * slices / typical_group)).sum() + slices.sum() * (SLICE_COST + walk))


def choose_buckets(forms: Forms) -> tuple[Groups, Buckets]:
    """Deepen the key one shift at a time for as long as the search gets cheaper."""
    size = forms.size
    best: tuple[float, Groups, Buckets] | None = None
    least_depth = 1 if size.k == 4 else 0  # Four codes need the last sidelobe, to tell the halves in which it cancels.
    for depth in range(least_depth, size.n):
        groups = forms.grouped(depth)
        if groups is None or (best and _planning_cost(size, groups) > _PLANNING_SHARE * best[0]):
            break
        if (sums := _half_sums(forms, groups)) is None:
            break
        buckets = _buckets(size, len(forms.codes), *sums)
        cost = _cost(size, groups, buckets)
        if best is None or cost < best[0]:
            best = cost, groups, buckets
        elif depth > 1:
            break
    assert best is not None, "the shallowest key always fits"
    return best[1:]


def _planning_cost(size: Size, groups: Groups) -> float:
    """What it would take, in the units of `_cost`, just to find out what these groups are worth."""
    return _PRODUCT_COST * len(groups.keys) ** 2 / (2 * size.p if size.k == 4 else 1)
