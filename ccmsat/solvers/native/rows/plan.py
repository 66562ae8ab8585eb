"""The paper's outside-in search as a plan. A unit is a run of choices for the outermost rows.

It uses no spectra, no column table and no buckets, so it checks the column search independently. Its
`candidates` are the CCMs that pass the paper's cuts; the classes are those among them in canonical form.
"""

from collections.abc import Iterator

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.common import codes, packing
from ccmsat.solvers.native.rows.walk import Rows, Walk, advance, judge
from ccmsat.solvers.plan import Plan, cut_evenly

_MAX_ROWS = 1 << 24
_STEPS_AT_ONCE = 1 << 17
_FOUND_AT_ONCE = 1 << 12
_ENOUGH_PREFIXES = 500
_PIECE_VALUES = 256  # A piece of a row is one byte.
_BYTES_PER_ROW = 40  # Besides its entries and pieces: three 32-bit figures, and the sort by sum.


def _row_tables(k: int, p: int) -> Rows:
    entries = codes.digits(np.arange(p**k), k, p)
    width = max(w for w in range(1, k + 1) if p**w <= _PIECE_VALUES)
    pieces = np.zeros((len(entries), -(-k // width)), np.uint8)
    descents, ties, sums = np.zeros((3, len(entries)), np.int32)
    root_hashes = packing.hash_terms(1, p)[0].astype(np.int32)
    for c in range(k):
        pieces[:, c // width] += entries[:, c] * np.uint8(p ** (c % width))
        sums += root_hashes[-np.arange(p)][entries[:, c]]
        if c:
            descents |= (entries[:, c - 1] > entries[:, c]).astype(np.int32) << (c - 1)
            ties |= (entries[:, c - 1] == entries[:, c]).astype(np.int32) << (c - 1)
    piece = codes.digits(np.arange(p**width), width, p).astype(np.int64)
    products = root_hashes[(piece[:, None] - piece) % p].sum(axis=2, dtype=np.int32)
    by_sum = np.argsort(sums, kind="stable").astype(np.int32)
    distinct, starts = np.unique(sums[by_sum], return_index=True)
    padding = -k % width * int(root_hashes[0])
    return Rows(p, entries, pieces, products, padding, descents, ties, distinct, np.append(starts, p**k), by_sum)


class RowPlan(Plan):
    """Backtrack over rows from the outside in."""

    def __init__(self, size: Size) -> None:
        self.size = size
        n, k, p = size.n, size.k, size.p
        if p**k > _MAX_ROWS or p ** (n - 1) >= (1 << 63):
            raise TooLargeError(f"{size} is past the row search's limits of p^K <= 2^24 and p^(N-1) < 2^63")
        require_memory(f"the row table of {size}", p**k * (_BYTES_PER_ROW + 2 * k))
        self._table = _row_tables(k, p)
        self._prefixes, self._floor = np.zeros((1, n), np.int64), 0
        # Cut below the last two levels, where a prefix would be too little work to be worth a call.
        while 0 < len(self._prefixes) < _ENOUGH_PREFIXES and self._floor < max(n - 3, min(1, n - 2)):
            parts = [part for prefix in self._prefixes for part in self._extend(prefix, self._floor + 1)]
            self._prefixes, self._floor = np.concatenate(parts), self._floor + 1
        self._cuts, self.weights = cut_evenly(np.ones(len(self._prefixes), np.int64), 1)

    def layout(self) -> list[np.ndarray]:
        return [self._prefixes, self._cuts]

    def _extend(self, prefix: np.ndarray, depth: int) -> Iterator[np.ndarray]:
        """The extensions of a prefix to `depth` levels, some at a time, as row numbers."""
        n = self.size.n
        choices, stops, ties = np.full((3, n), -1)
        walk = Walk(prefix.copy(), choices, stops, ties, np.array([self._floor]))
        while walk.level[0] >= self._floor:
            out = np.empty((_FOUND_AT_ONCE, n), np.int64)
            yield out[: advance(self._table, walk, self._floor, depth, _STEPS_AT_ONCE, out)].copy()

    def run(self, unit: int) -> Iterator[Batch]:
        scratch = np.empty((2, self.size.k), np.int64)
        for prefix in self._prefixes[self._cuts[unit] : self._cuts[unit + 1]]:
            for rows in self._extend(prefix, self.size.n - 1):
                exponents, fixing = self._table.entries[rows], np.empty(len(rows), np.int64)
                columns = np.ascontiguousarray(exponents.transpose(0, 2, 1), np.int64)
                candidates = judge(columns, coordinates(self.size.p), scratch, fixing)
                yield Batch(self.size, exponents[fixing >= 0], fixing[fixing >= 0], {"candidates": candidates})
