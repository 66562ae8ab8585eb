"""A check, on every case, that the tasks of a 4-phase pair search leave no pair out.

Usage: python benchmarks/compressions.py N

A code's *compression* is its d sums over the residues modulo d. The compressions of a Golay pair have periodic
autocorrelations that add up to 2N at shift 0 and cancel elsewhere. So no pair is left out if, of any two such
autocorrelations, one has all its compressions among the images of the tasks. This lists every compression, with none of
the search's symmetries, signatures or hashes.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from ccmsat import Size
from ccmsat.solvers.native.pair_index.tasks import Tasks, choose_tasks

ROOTS = np.array([1, 1j, -1, -1j], np.complex64)
MARGIN = 0.5
"""Added to the bound on power, far beyond any rounding. What it lets through has no mate, and does no harm."""
PAIRS_AT_ONCE = 1 << 19


class Coverage(NamedTuple):
    """Numbers of compressions."""

    listed: int
    """Those within 2N at the d-th roots of unity."""
    with_mate: int
    left_out: int
    """Those outside the tasks that have a mate outside the tasks."""


def cell_sums(n: int, d: int, residue: int) -> Counter[complex]:
    """The sums that the entries of one residue can have, and in how many ways."""
    return Counter(complex(sum(entries)) for entries in product(ROOTS, repeat=len(range(residue, n, d))))


def halves(n: int, d: int, parity: int) -> tuple[np.ndarray, np.ndarray]:
    """The compressions of the halves of a parity that stay within 2N, and their values at d / 2 of the roots."""
    sums = np.array(list(product(*(cell_sums(n, d, r) if r % 2 == parity else [0] for r in range(d)))), np.complex64)
    values = np.fft.fft(sums)[:, : d // 2].astype(np.complex64)
    keep = (abs(values) ** 2).max(axis=1) <= 2 * n + MARGIN
    return sums[keep], values[keep].T.copy()


def all_compressions(n: int, d: int) -> Iterator[np.ndarray]:
    """At z and -z a code has the values E + O and E - O, and the greater power is |E|^2 + |O|^2 + 2 |Re(E conj O)|."""
    (evens, even_values), (odds, odd_values) = halves(n, d, 0), halves(n, d, 1)
    step, spare = 1 + PAIRS_AT_ONCE // len(odds), 2 * n + MARGIN - abs(odd_values) ** 2
    odd_parts = np.stack([2 * odd_values.real, 2 * odd_values.imag], axis=1)
    for start in range(0, len(evens), step):
        within = True
        for values, parts, room in zip(even_values[:, start : start + step], odd_parts, spare, strict=True):
            within &= abs(np.column_stack([values.real, values.imag]) @ parts) + abs(values[:, None]) ** 2 <= room
        e, o = np.nonzero(within)
        yield evens[start + e] + odds[o]


def packed(numbers: np.ndarray, bound: int) -> np.ndarray:
    """Rows of integers from -bound to bound as one integer each. Sums of rows become sums of integers."""
    assert (2 * bound + 1) ** numbers.shape[1] < 2**63 and abs(numbers).max(initial=0) <= bound
    return numbers.astype(np.int64) @ (2 * bound + 1) ** np.arange(numbers.shape[1])


def correlations(sums: np.ndarray, n: int) -> np.ndarray:
    """The periodic autocorrelations, packed with shift 0 lowest. Floats hold these small integers exactly."""
    half = sums.shape[1] // 2
    lobes = np.column_stack([np.einsum("ij,ij->i", sums, np.roll(sums, s, axis=1).conj()) for s in range(half + 1)])
    return packed(np.column_stack([lobes.real, lobes.imag[:, 1:half]]), 2 * n)


def compressed(codes: np.ndarray, d: int) -> np.ndarray:
    return np.column_stack([ROOTS[codes[:, residue::d] % 4].sum(axis=1) for residue in range(d)])


def searched(tasks: Tasks, n: int, d: int) -> np.ndarray:
    """The autocorrelation of each compression that is an image of a task's."""
    sides = (tasks.even_cells, tasks.even), (tasks.odd_cells, tasks.odd)
    codes = sum(cells.codes(cells.ranges(groups)[:, :, 0]).astype(np.int64) for cells, groups in sides)
    ways = [cell_sums(n, d, residue) for residue in range(d)]
    sizes = [prod(way[total] for way, total in zip(ways, sums, strict=True)) for sums in compressed(codes, d).tolist()]
    assert sizes == prod(cells.sizes(groups) for cells, groups in sides).tolist(), "a task is not all of a compression"
    names, lobes = [], []
    for sign, step, phase, order in product((1, -1), range(4), range(4), (1, -1)):
        sums = compressed((sign * codes + step * np.arange(n) + phase)[:, ::order], d)
        names.append(packed(np.column_stack([sums.real, sums.imag]), -(-n // d)))
        lobes.append(correlations(sums, n))
    return np.concatenate(lobes)[np.unique(np.concatenate(names), return_index=True)[1]]


def coverage(tasks: Tasks, n: int) -> Coverage:
    """For tasks whose cells are the residues modulo a multiple of 4."""
    d = tasks.even_cells.width + tasks.odd_cells.width
    lobes, listed = np.unique(
        np.concatenate([correlations(sums, n) for sums in all_compressions(n, d)]), return_counts=True
    )
    inside = searched(tasks, n, d)
    outside = listed - np.bincount(np.searchsorted(lobes, inside), minlength=len(lobes))
    assert np.isin(inside, lobes).all() and outside.min() >= 0
    with_mate, left_out = np.isin(2 * n - lobes, lobes), np.isin(2 * n - lobes, lobes[outside > 0])
    return Coverage(int(listed.sum()), int(listed[with_mate].sum()), int(outside[left_out].sum()))


def main(n: int) -> None:
    tasks = choose_tasks(size := Size(n, 2, 4), 1)
    listed, with_mate, left_out = coverage(tasks, n)
    print(f"{size}, {len(tasks.even)} tasks: {listed} compressions, {with_mate} with a mate, {left_out} left out")
    sys.exit(left_out > 0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
