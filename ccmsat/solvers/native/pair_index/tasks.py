"""Which groups of even halves must meet which groups of odd halves.

A code is an even-position half E interleaved with an odd-position half O, and a *task* is a group of each. Three things
make the tasks few.

- Symmetry. Every code has an image in which E's group is the least of its orbit, O's group is not above its negative,
  and, where reversal swaps the groups of the halves, E's orbit is not above O's.
- Signatures. With cells modulo d, a task fixes the code's powers at the d-th roots of unity, and so its mate's. Unless
  some task has those, there is no mate.
- Choice. It is enough to find one code of a pair. Of a signature and its mate's, only the one with fewer codes is
  searched.
"""

from collections.abc import Iterator
from itertools import count, takewhile
from math import exp, gcd, prod
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.native.common import packing
from ccmsat.solvers.native.index.bitmap import BLOCK
from ccmsat.solvers.native.index.cells import MAX_CELLS, MAX_MEMBERS, Cells, Change, by_residue
from ccmsat.solvers.native.index.powers import Roots
from ccmsat.solvers.rounding import SLACK

_MAX_GROUPS = 1 << 22
_MAX_GROUP_PAIRS = 2e10
_MAX_TASKS = 6e7
_PAIRS_AT_ONCE = 1 << 20
_MAX_FIXED, _MAX_CENTRAL_GROUPS, _MAX_CENTRAL_TASKS = 5, 1 << 19, 1 << 20  # Stored runs depend on these.
_LEAST_CENTRAL_GROUP = 256  # Odd halves. Each group costs some calls from Python, which `Tasks.cost` leaves out.
_LEAST_GROUP = 16  # Halves, on average. With fewer, sorting the tasks costs more than it saves.

# Measured costs in nanoseconds. They decide the split of a search, so stored runs depend on them.
_ENTRY_COST = 130  # Sifting an even half, and entering it if it is flat.
_ODD_COST = 150  # Sifting an odd half, and indexing it.
_CHUNK_COST = 60_000  # Filling an index, however few it holds.
_AND_COST = 12  # An even half against a block, given that about half are flat.
_MATE_COST = 1500  # Looking for the mate of a flat code.
_GROUP_COST, _GROUP_PAIR_COST, _PLANNING_COST = 150, 12, 5e6


class Tasks(NamedTuple):
    """The tasks, in order of the odd group and then of the even group."""

    even_cells: Cells
    odd_cells: Cells
    even: np.ndarray
    odd: np.ndarray

    def odd_costs(self, size: Size) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The odd groups, where the tasks of each start, and what it costs to search one of its halves."""
        groups, starts = np.unique(self.odd, return_index=True)
        evens, which = np.unique(self.even, return_inverse=True)
        partners = np.add.reduceat(self.even_cells.sizes(evens)[which], starts) if len(starts) else starts
        sizes = self.odd_cells.sizes(groups)
        blocks = sizes // (2 * BLOCK) + 1
        flat_share = round(exp(-size.n * (0.3 if size.p == 2 else 0.55)) * 2**40) / 2**40
        each = _ODD_COST + (_CHUNK_COST + _AND_COST * partners) * blocks / sizes + _MATE_COST * flat_share * partners
        return groups, starts, each

    def cost(self, size: Size) -> float:
        """The time of the whole search."""
        groups, _, each = self.odd_costs(size)
        table = _ENTRY_COST * float(self.even_cells.sizes(np.unique(self.even)).sum())
        return table + float((each * self.odd_cells.sizes(groups)).astype(object).sum())


class _Reduced(NamedTuple):
    """The groups that symmetry leaves, each with the rank of its orbit."""

    groups: np.ndarray
    ranks: np.ndarray


def _reduced(even: Cells, odd: Cells, step: int, swapping: bool) -> tuple[_Reduced, _Reduced]:
    """`swapping` says that reversal takes the groups of each half to those of the other."""
    changes = [Change(phase=1), Change(step=step), Change(sign=-1)]
    if even.n % 2:  # Reversal then takes each half to itself.
        changes.append(Change(reverse=True))
    least = even.least_images(changes)
    evens = np.flatnonzero(least == np.arange(even.count))
    odds = np.flatnonzero(odd.images(Change(step=odd.p // 2)) >= np.arange(odd.count))
    ranks = least[odd.images(Change(reverse=True), even)[odds]] if swapping else np.full(len(odds), even.count)
    return _Reduced(evens, evens), _Reduced(odds, ranks.astype(np.int64))


def _central_cells(size: Size, parity: int, fixed: int) -> Cells:
    """Groups that fix so many entries of a half, from the middle outwards.

    These are two apart, so hardly any progressive multiplication leaves a group in place, whatever N and p share.
    """
    positions = sorted(range(parity, size.n, 2), key=lambda i: abs(size.n - 1 - 2 * i))
    rest = sorted(positions[fixed:])
    length = max(takewhile(lambda m: size.p**m <= min(MAX_MEMBERS, max(256, size.p)), count(1)))
    loose = [rest[i : i + length] for i in range(0, len(rest), length)][::-1]
    return Cells(size.n, size.p, [[i] for i in positions[:fixed]], loose)


def central_tasks(size: Size) -> Iterator[Tasks]:
    """Ways to choose tasks without signatures. More fixed entries use more of the symmetry, but make groups smaller."""
    n, p, length = size.n, size.p, size.n - size.n // 2
    for fixed in range(1, min(length, _MAX_FIXED) + 1):
        lopsided = n % 2 and fixed % 2 != length % 2  # Reversal must take the fixed positions to themselves.
        if lopsided or p**fixed > _MAX_CENTRAL_GROUPS:
            continue
        evens = _central_cells(size, 0, fixed)
        can_swap = n % 2 == 0 and p ** (length - fixed) >= _LEAST_CENTRAL_GROUP
        for swapping in (False, True):
            if swapping and not can_swap:
                continue
            odds = _central_cells(size, 1, fixed if swapping else 1)
            even, odd = _reduced(evens, odds, 1, swapping)
            if len(even.groups) * len(odd.groups) <= _MAX_CENTRAL_TASKS:
                o, e = np.nonzero(odd.ranks[:, None] >= even.ranks)
                yield Tasks(evens, odds, even.groups[e], odd.groups[o])


def by_centres(size: Size) -> Tasks:
    """The cheapest tasks without signatures, which suit any size."""
    return min(central_tasks(size), key=lambda tasks: tasks.cost(size))


class _ValuedGroups(NamedTuple):
    """The groups of one half that can be flat, with their values at the d-th roots of unity."""

    groups: np.ndarray
    ranks: np.ndarray
    values: np.ndarray
    """Real and imaginary parts x roots x groups."""
    residues: np.ndarray
    """Groups x 2 x roots: the values modulo the prime, and their conjugates."""


class _Signer(NamedTuple):
    prime: int
    total: int
    weights: np.ndarray
    """Moves x roots, of a hash of the powers after each move."""


def _valued(cells: Cells, reduced: _Reduced, roots: Roots) -> _ValuedGroups:
    groups = roots.within(cells, reduced.groups, 2 * cells.n)
    values = roots.values(cells, groups).T
    ranks = reduced.ranks[np.searchsorted(reduced.groups, groups)]
    return _ValuedGroups(groups, ranks, np.array([values.real, values.imag], order="C"), roots.residues(cells, groups))


@helper
def _signatures(even: np.ndarray, odd: np.ndarray, signer: _Signer, powers: np.ndarray) -> tuple[int, int]:
    """The least hash of the powers over all moves, and the same for the mate."""
    for z in range(powers.shape[1]):
        powers[0, z] = np.uint64((even[0, z] + odd[0, z]) * (even[1, z] + odd[1, z])) % np.uint64(signer.prime)
        rest = signer.total - powers[0, z]
        powers[1, z] = rest + signer.prime if rest < 0 else rest
    own = mate = signed(np.iinfo(np.int64).max)
    for weights in signer.weights:
        first = second = signed(0)
        for z in range(len(weights)):
            first, second = first + weights[z] * powers[0, z], second + weights[z] * powers[1, z]
        own, mate = min(own, first), min(mate, second)
    return own, mate


@kernel
def _sign(
    even: _ValuedGroups,
    odd: _ValuedGroups,
    start: int,
    stop: int,
    signer: _Signer,
    peaks: np.ndarray,
    powers: np.ndarray,
    out: np.ndarray,
) -> int:
    """Write the tasks of the odd groups start..stop-1 that stay within 2N to `out`; return their number.

    A row of `out` is the even group, the odd group, the signature and the mate's signature. `peaks` is scratch with a
    byte for each even group, and `powers` is scratch of 2 x d.
    """
    count, limit = signed(0), np.float32(signer.total * SLACK)
    for o in range(start, stop):
        reach = np.searchsorted(even.ranks, odd.ranks[o], side="right")
        for e in range(reach):
            peaks[e] = 0
        for z in range(odd.values.shape[1]):
            x, y, reals, imaginaries = odd.values[0, z, o], odd.values[1, z, o], even.values[0, z], even.values[1, z]
            for e in range(reach):
                real, imaginary = reals[e] + x, imaginaries[e] + y
                peaks[e] += np.uint8(real * real + imaginary * imaginary > limit)
        for e in range(reach):
            if peaks[e] == 0:
                out[count, 0], out[count, 1] = e, o
                out[count, 2], out[count, 3] = _signatures(even.residues[e], odd.residues[o], signer, powers)
                count += 1
    return count


def _chosen(own: np.ndarray, mates: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Which tasks have a possible mate, and no more codes under their signature than under the mate's."""
    names, own_at = np.unique(own, return_inverse=True)
    totals = np.bincount(own_at, codes)
    wanted, mate_at = np.unique(mates, return_inverse=True)
    mate_at = np.minimum(np.searchsorted(names, wanted), len(names) - 1)[mate_at]
    lighter = (totals[own_at] < totals[mate_at]) | ((totals[own_at] == totals[mate_at]) & (own <= mates))
    return (names[mate_at] == mates) & lighter


def by_signatures(size: Size, cells: list[Cells], d: int, jobs: int) -> Tasks | None:
    """Tasks for cells modulo d; None if they are too many to hold."""
    roots = Roots(size.n, size.p, d)
    reduced = _reduced(cells[0], cells[1], roots.step, size.n % 2 == 0)
    even, odd = (_valued(c, r, roots) for c, r in zip(cells, reduced, strict=True))
    signer = _Signer(roots.prime, 2 * size.n, packing.scrambled(d)[roots.shuffles])
    step = 1 + _PAIRS_AT_ONCE // (len(even.groups) + 1)

    def sign(start: int) -> np.ndarray:
        out = np.empty((step * len(even.groups), 4), np.int64)
        scratch = np.empty(len(even.groups), np.uint8), np.empty((2, d), np.int64)
        return out[: _sign(even, odd, start, min(start + step, len(odd.groups)), signer, *scratch, out)].copy()

    parts, total = [np.empty((0, 4), np.int64)], 0
    for part in mapped(sign, range(0, len(odd.groups), step), jobs):
        parts.append(part)
        if (total := total + len(part)) > _MAX_TASKS:
            return None
    evens, odds, own, mates = np.concatenate(parts).T
    del parts
    codes = cells[0].sizes(even.groups).astype(float)[evens] * cells[1].sizes(odd.groups)[odds]
    keep = _chosen(own, mates, codes) if total else slice(None)
    return Tasks(cells[0], cells[1], even.groups[evens[keep]], odd.groups[odds[keep]])


def residue_cells(size: Size, d: int) -> list[Cells] | None:
    """The cells of both halves modulo d, unless they are too large or too many."""
    layouts = [by_residue(range(parity, size.n, 2), d) for parity in (0, 1)]
    if size.p ** len(layouts[0][-1]) > MAX_MEMBERS or len(layouts[0]) > MAX_CELLS:
        return None
    cells = [Cells(size.n, size.p, layout) for layout in layouts]
    return cells if cells[0].count <= _MAX_GROUPS else None


def moduli(size: Size) -> Iterator[int]:
    """The even d worth trying. Small prime factors give many conditions, and a multiple of p keeps all symmetry."""
    multiples = (2, 4, 6, 8, 12, 16) if size.p == 2 else (2, 3, 4, 6, 8, 12, 16)
    for d in range(2, size.n, 2):
        if size.p % d == 0 or (d % size.p == 0 and d // size.p in multiples):
            yield d


def choose_tasks(size: Size, jobs: int) -> Tasks:
    """The cheapest tasks. A larger modulus is tried only if that costs less than the best search so far."""
    best = by_centres(size)
    least = best.cost(size)
    for d in moduli(size):
        if least > _PLANNING_COST and (cells := residue_cells(size, d)):
            symmetries = 4 * size.p * gcd(size.p, d)
            pairs = prod(part.count for part in cells) / symmetries
            too_fine = cells[0].count * _LEAST_GROUP > size.p ** (size.n - size.n // 2)
            if too_fine or pairs > _MAX_GROUP_PAIRS or _GROUP_PAIR_COST * pairs + _GROUP_COST * cells[0].count > least:
                break
            if (tasks := by_signatures(size, cells, d, jobs)) and (cost := tasks.cost(size)) < least:
                best, least = tasks, cost
    return best
