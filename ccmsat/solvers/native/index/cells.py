"""Sequences over some positions of a code, in groups.

The positions are dealt into *cells*. A *member* of a cell is a choice of exponents for it, and its *label* is the exact
sum of those roots. A *group* is a label for each cell, so its sequences are a product of lists of members and can be
numbered without being stored. If the cells are the residues modulo d, a group fixes the values at all d-th roots of
unity.
"""

from collections.abc import Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates, roots

MAX_MEMBERS = 1 << 12
"""Of one cell. Sixteen cells can then number all their members in 16 bits."""
MAX_CELLS = 16


class Change(NamedTuple):
    """A symmetry of one code: exponent e at position i becomes sign e + step i + phase; then it may be reversed."""

    sign: int = 1
    step: int = 0
    phase: int = 0
    reverse: bool = False

    def __call__(self, codes: np.ndarray, p: int) -> np.ndarray:
        changed = (self.sign * codes.astype(np.int64) + self.step * np.arange(codes.shape[-1]) + self.phase) % p
        return changed[..., ::-1] if self.reverse else changed


UNCHANGED = Change()


class _Cell:
    def __init__(self, positions: Sequence[int], labelled: bool, p: int) -> None:
        self.positions, self._places = list(positions), p ** np.arange(len(positions))
        digits = np.arange(p ** len(positions))[:, None] // self._places % p
        sums = coordinates(p)[digits].sum(axis=1)
        if not labelled:
            sums[:] = 0
        self.label_of = np.unique(sums, axis=0, return_inverse=True)[1].ravel()
        order = np.argsort(self.label_of, kind="stable")
        self.digits, self.sizes = digits[order], np.bincount(self.label_of)
        self.starts = np.append(0, np.cumsum(self.sizes))
        self._member_of = np.argsort(order)

    def find(self, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The label that each code has here, and its place among that label's members."""
        number = codes[:, self.positions] @ self._places
        return self.label_of[number], self._member_of[number] - self.starts[self.label_of[number]]


class Cells:
    """The groups over some cells. A `loose` cell has one label for all its members."""

    def __init__(self, n: int, p: int, labelled: Sequence[Sequence[int]], loose: Sequence[Sequence[int]] = ()) -> None:
        self.n, self.p = n, p
        self._cells = [_Cell(cell, True, p) for cell in labelled] + [_Cell(cell, False, p) for cell in loose]
        self._labelled = len(labelled)
        self._shape = tuple(len(cell.sizes) for cell in self._cells)
        self._offsets = np.cumsum([0, *(len(cell.digits) for cell in self._cells)])
        self.count, self.width = prod(self._shape), len(self._cells)
        self.digits = np.zeros((self._offsets[-1], n), np.uint8)
        """For each member, by its number over all cells, its exponents in a code that is otherwise 0."""
        self._used = np.zeros_like(self.digits, bool)
        for cell, offset in zip(self._cells, self._offsets, strict=False):
            self.digits[offset : offset + len(cell.digits), cell.positions] = cell.digits
            self._used[offset : offset + len(cell.digits), cell.positions] = True

    def ranges(self, groups: np.ndarray) -> np.ndarray:
        """Groups x cells x 2: the number of the first member that a group has in a cell, and how many it has."""
        labels = np.unravel_index(groups, self._shape)
        parts = zip(self._cells, self._offsets, labels, strict=False)
        return np.stack([np.column_stack([at + cell.starts[own], cell.sizes[own]]) for cell, at, own in parts], axis=1)

    def sizes(self, groups: np.ndarray) -> np.ndarray:
        """How many sequences each group has."""
        return self.ranges(groups)[:, :, 1].prod(axis=1)

    def locate(self, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each code's group, and its number within that group, where the last cell counts fastest."""
        groups, numbers = np.zeros((2, len(codes)), np.int64)
        for cell in self._cells:
            labels, places = cell.find(codes)
            groups, numbers = groups * len(cell.sizes) + labels, numbers * cell.sizes[labels] + places
        return groups, numbers

    def images(self, change: Change, target: "Cells | None" = None) -> np.ndarray:
        """The group that each group becomes: of `target`, if the change takes these positions to those."""
        target, parts = target or self, []
        for index, (cell, offset) in enumerate(zip(self._cells, self._offsets, strict=False)):
            place = {self.n - 1 - i for i in cell.positions} if change.reverse else set(cell.positions)
            if index >= self._labelled:
                parts.append(np.zeros(1, np.int32))
                continue
            to = next(i for i, other in enumerate(target._cells) if set(other.positions) == place)
            labels = target._cells[to].find(change(self.digits[offset + cell.starts[:-1]], self.p))[0]
            parts.append((labels * prod(target._shape[to + 1 :])).astype(np.int32))
        return reduce(lambda a, b: np.add.outer(a, b).ravel(), parts)

    def least_images(self, changes: Sequence[Change]) -> np.ndarray:
        """For each group the least in its orbit, where every symmetry is a product of powers of `changes`, in order."""
        least = np.arange(self.count, dtype=np.int32)
        for change in changes:
            image = self.images(change)
            # No change has an order above p, and each round doubles the powers seen.
            for _ in range(self.p.bit_length()):
                least, image = np.minimum(least, least[image]), image[image]
        return least

    def member_sums(self, terms: np.ndarray) -> np.ndarray:
        """For each member, the sum of terms[i, e] over its positions i and their exponents e."""
        total = np.zeros((len(self.digits), *terms.shape[2:]), terms.dtype)
        for i in np.flatnonzero(self._used.any(axis=0)):
            total[self._used[:, i]] += terms[i, self.digits[self._used[:, i], i]]
        return total

    def group_sums(self, groups: np.ndarray, terms: np.ndarray) -> np.ndarray:
        """The same for each group's first sequence."""
        sums = self.member_sums(terms)
        return reduce(np.add, (sums[first] for first in self.ranges(groups)[:, :, 0].T))

    def codes(self, members: np.ndarray) -> np.ndarray:
        """The exponents of sequences given by a member of each cell."""
        return reduce(np.add, (self.digits.take(cell, axis=0) for cell in members.T))


def waves(n: int, p: int, frequencies: np.ndarray, change: Change = UNCHANGED) -> np.ndarray:
    """N x p x frequencies: what exponent e at position i adds to the changed code's value, at so many turns."""
    exponents = change(np.repeat(np.arange(p)[:, None], n, axis=1), p).T
    return roots(p)[exponents][:, :, None] * np.exp(2j * np.pi * np.outer(np.arange(n), frequencies))[:, None]


def by_residue(positions: Sequence[int], d: int) -> list[list[int]]:
    """The cells of positions that agree modulo d, the largest last."""
    return sorted(filter(None, ([i for i in positions if i % d == r] for r in range(d))), key=len)
