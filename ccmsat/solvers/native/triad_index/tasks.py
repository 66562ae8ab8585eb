"""Which codes of a triad must meet which.

A code's *signature* is its powers at the d-th roots of unity, and those of a triad add up to 3N. The moves permute the
signatures; a *kind* is an orbit of them, and holds its codes moved to its first signature. A *task* is two kinds and a
move of the second that leave a signature for the third code. It is enough to find two codes of a triad, so kinds are
ranked by their number of codes, and the third is always of the highest. For p = 3 or 6 and d = 3 or 6 the powers are
whole numbers below the prime, so a kind's codes all have the very same.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.kernels.jit import kernel, signed
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.native.common import packing
from ccmsat.solvers.native.index.cells import Cells, Change, by_residue
from ccmsat.solvers.native.index.powers import Roots
from ccmsat.solvers.rounding import SLACK

_WEIGHT_BITS = 20  # A hash is a sum of d weights times residues of 31 bits.


class Kinds:
    """The kinds, from the fewest codes to the most, and their groups."""

    def __init__(self, size: Size, d: int) -> None:
        self.cells = cells = Cells(size.n, size.p, by_residue(range(size.n), d))
        self.roots = roots = Roots(size.n, size.p, d)
        self._total = size.k * size.n
        self._weights = packing.scrambled(d) & ((1 << _WEIGHT_BITS) - 1)
        self._least = cells.least_images([Change(phase=1), Change(step=1), Change(sign=-1), Change(reverse=True)])
        self._orbits = roots.within(cells, np.flatnonzero(self._least == np.arange(cells.count)), self._total)
        signatures = self._signatures(self._orbits)
        groups, first_moves = self._orbits.copy(), signatures.argmin(axis=1)
        for number, move in enumerate(roots.moves):
            groups[first_moves == number] = cells.images(Change(*move))[groups[first_moves == number]]
        _, kind_of = np.unique(self._names(groups), axis=0, return_inverse=True)
        codes = np.bincount(kind_of.ravel(), cells.sizes(groups))
        self._kind_of_orbit = np.argsort(np.argsort(codes, kind="stable"))[kind_of.ravel()]
        order = np.argsort(self._kind_of_orbit, kind="stable")
        self.groups = groups[order]
        """One group of each orbit, kind by kind."""
        self.starts = np.searchsorted(self._kind_of_orbit[order], np.arange(len(codes) + 1))
        self.signatures = self._signatures(self.groups[self.starts[:-1]])
        """Kinds x moves: an additive hash of the signature after each move."""

    def _names(self, groups: np.ndarray) -> np.ndarray:
        """The powers modulo the prime."""
        residues = self.roots.residues(self.cells, groups)
        return residues[:, 0] * residues[:, 1] % self.roots.prime

    def _signatures(self, groups: np.ndarray) -> np.ndarray:
        powers = self._names(groups)
        return (
            np.stack([powers[:, shuffle] @ self._weights for shuffle in self.roots.shuffles], axis=1) % self.roots.prime
        )

    def thirds(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The hash of the signature that two others leave."""
        return (self._total * int(self._weights.sum()) - first - second) % self.roots.prime

    def of_codes(self, codes: np.ndarray) -> np.ndarray:
        """The kind of each code, which must be flat."""
        return self._kind_of_orbit[np.searchsorted(self._orbits, self._least[self.cells.locate(codes)[0]])]


class Tasks(NamedTuple):
    """By `seconds`, which is the second kind times the number of moves, plus the move."""

    firsts: np.ndarray
    seconds: np.ndarray


@kernel
def _fitting(powers: np.ndarray, room: np.ndarray, over: np.ndarray, out: np.ndarray) -> int:
    """Write to `out` the kinds below len(over) whose powers stay within `room`; return their number.

    `powers` is roots x kinds, and `room` has a bound for each root. `over` is zeroed bytes.
    """
    for z in range(len(room)):
        row = powers[z]
        for kind in range(len(over)):
            over[kind] += np.uint8(row[kind] > room[z])
    count = signed(0)
    for kind in range(len(over)):
        out[np.uint64(count)] = kind
        count += 1 if over[kind] == 0 else 0
    return count


def list_tasks(kinds: Kinds, total: int, jobs: int) -> Tasks:
    """The tasks in which the first kind is not above the second, nor that above the third."""
    powers = abs(kinds.roots.values(kinds.cells, kinds.groups[kinds.starts[:-1]])) ** 2
    by_root, move_count = np.ascontiguousarray(powers.T), kinds.signatures.shape[1]
    order = np.argsort(kinds.signatures.ravel(), kind="stable")  # Equal hashes then end in the highest kind.
    hashes, owners = kinds.signatures.ravel()[order], order // move_count

    def of_kind(kind: int) -> np.ndarray:
        parts, out = [], np.empty(kind + 1, np.int64)
        for shuffle in kinds.roots.shuffles:
            room = np.float32(total * SLACK) - powers[kind, shuffle]
            parts.append(out[: _fitting(by_root, room, np.zeros(kind + 1, np.uint8), out)].copy())
        firsts, moves = np.concatenate(parts), np.repeat(np.arange(move_count), list(map(len, parts)))
        wanted = kinds.thirds(kinds.signatures[firsts, 0], kinds.signatures[kind, moves])
        places = np.searchsorted(hashes, wanted, side="right") - 1
        keep = (hashes[places] == wanted) & (owners[places] >= kind)
        return np.array([firsts[keep], kind * move_count + moves[keep]], np.int32)

    return Tasks(*np.hstack([np.empty((2, 0), np.int32), *mapped(of_kind, range(len(powers)), jobs)]))
